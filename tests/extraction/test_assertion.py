"""A triple never states what its sentence only reports, supposes, denies or asks."""

import functools
import json
import pickle

import pytest

import depparse
from depparse.store.archive import read_archive, write_archive
from depparse.store.installed import BUNDLED, bundled_path
from scripts.recipes.bundle import RECIPES
from tests.extraction.test_triples import shown
from tests.extraction.trees import tree
from tests.samples import RELEASED

load = functools.cache(depparse.load)


@pytest.mark.parametrize(
    ("text", "context"),
    [
        ("It is untrue that Mia broke the vase.", "It is untrue that …"),
        (
            "The court rejected reports that Mia broke the vase.",
            "The court rejected reports that …",
        ),
        ("Tom fancied that Mia broke the vase.", "Tom fancied that …"),
        ("Tom left before Mia broke the vase.", "Tom left before …"),
        ("The story is that Mia broke the vase.", "The story is that …"),
        ("Tom thinks that he lied and Mia broke the vase.", "Tom thinks that he lied and …"),
        ("If Mia broke the vase, Tom will cry.", "If …, Tom will cry."),
        ("Mia broke the vase?", "…?"),
        ("Neighbours: Mia broke the vase", "Neighbours: …"),
        ("“Mia broke the vase.”", "“….”"),
        ("Mia broke the vase or Tom hid it.", "… or Tom hid it."),
        ("Tom says that Mia, who broke the vase, left.", "Tom says that Mia, …, left."),
    ],
)
def test_an_embedded_clause_comes_only_on_request_and_with_its_context(text, context):
    (sentence,) = load().parse(text)
    assert "Mia | broke | the vase" not in shown([sentence])
    found = depparse.triples(sentence, embedded=True)
    assert [each.context for each in found if each.object.text == "the vase"] == [context]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("If it snows, Mia will wax the skis.", ["Mia | If it snows, will wax | the skis"]),
        ("Mia will wax the skis unless it rains.", ["Mia | will wax | the skis unless it rains"]),
        ("Had it snowed, Mia would wax the skis.", ["Mia | Had it snowed, would wax | the skis"]),
        (
            "If it snows, Mia waxes the skis and Tom clears the road.",
            ["Mia | If it snows, waxes | the skis", "Tom | If it snows, clears | the road"],
        ),
        ("Because it snowed, Mia waxed the skis.", ["Mia | waxed | the skis"]),
        ("Mia left before Tom cooked the fish.", ["Mia | left | before Tom cooked the fish"]),
        ("According to Tom, Mia broke the vase.", ["Mia | According to Tom, broke | the vase"]),
        ("Mia, witnesses said, broke the vase.", ["Mia | witnesses said, broke | the vase"]),
        ("Maybe Mia broke the vase.", ["Mia | Maybe broke | the vase"]),
        ("The river is ten metres wide.", ["The river | is | ten metres wide"]),
        ("Mia and Tom own three cars together.", ["Mia and Tom | own | three cars together"]),
        ("Mia and Tom hate each other.", ["Mia and Tom | hate | each other"]),
        ("Mia and Tom are a team.", ["Mia and Tom | are | a team"]),
        ("Mia did not like the film, nor did the critics.", ["Mia | did not like | the film !"]),
        ("Anyone who breaks a vase pays a fine.", ["Anyone who breaks a vase | pays | a fine"]),
        ("Mia broke the vase؟", []),
        ("did Mia break the vase", []),
        ("Find a man who owns a boat.", []),
    ],
)
def test_a_row_keeps_what_it_depends_on(text, expected):
    assert shown(load().parse(text)) == expected


@pytest.mark.parametrize(
    ("language", "text", "expected"),
    [
        ("ja", "彼は薬を飲まなければならない。", ["彼 | 飲まなければならない | 薬"]),
        ("ja", "彼は薬を飲まざるを得ない。", ["彼 | 飲まざるを得ない | 薬"]),
        ("ja", "彼は薬を飲まなかった。", ["彼 | 飲まなかった | 薬 !"]),
        ("ja", "彼は薬を飲みましたか。", []),
        ("ja", "熱が出たら、彼は薬を飲む。", ["彼 | 熱が出たら、飲む | 薬"]),
        ("ja", "スープは冷たい。", ["スープ | be | 冷たい"]),
        ("ru", "Суп очень солёный.", ["Суп | be | очень солёный"]),
        ("tr", "Ali ne eti ne de balığı sevdi.", ["Ali | sevdi | ne eti ne de balığı !"]),
        ("pt", "Se chover, o Rui fecha a loja.", ["o Rui | Se chover, fecha | a loja"]),
        ("pt", "O Rui nunca fecha a loja.", ["O Rui | nunca fecha | a loja !"]),
    ],
)
def test_the_other_bundled_languages(language, text, expected):
    assert shown(load(language).parse(text)) == expected


@pytest.mark.parametrize("language", [None, "en"])
@pytest.mark.parametrize(
    ("spec", "expected"),
    [
        (
            "Eva/PROPN/4/nsubj oder/CCONJ/3/cc Max/PROPN/1/conj kauft/VERB/0/root Brot/NOUN/4/obj",
            ["Eva oder Max | kauft | Brot"],
        ),
        (
            "Eva/PROPN/2/nsubj kauft/VERB/0/root Brot/NOUN/2/obj oder/CCONJ/6/cc Max/PROPN/6/nsubj "
            "holt/VERB/2/conj Reis/NOUN/6/obj",
            ["Eva | kauft | Brot oder Max holt Reis"],
        ),
        (
            "Если/SCONJ/3/mark Ева/PROPN/3/nsubj купит/VERB/6/advcl хлеб/NOUN/3/obj "
            "Макс/PROPN/6/nsubj сварит/VERB/0/root суп/NOUN/6/obj",
            ["Макс | Если Ева купит хлеб сварит | суп"],
        ),
    ],
)
def test_unknown_words_get_the_safe_reading(spec, expected, language):
    sentences = [tree(spec)]
    assert shown(load(language).parse(sentences, keep="all") if language else sentences) == expected


@pytest.mark.parametrize("language", BUNDLED)
def test_a_bundled_model_stores_its_recipes_cues(language):
    assert read_archive(bundled_path(language))["cues"] == RECIPES[language].cues.state()


def test_cues_go_with_copies_of_a_model_and_of_its_parses():
    text, split = "Mia and Tom sold it.", ["Mia | sold | it", "Tom | sold | it"]
    assert shown(pickle.loads(pickle.dumps(load().parse(text)))) == split
    state = read_archive(bundled_path("en"))
    del state["cues"]
    write_archive("without", state)
    assert shown(depparse.load("without").parse(text)) == ["Mia and Tom | sold | it"]
    released = read_archive(RELEASED / "format-3" / "c.depparse")
    write_archive("released", released | {"about": {"language": "en"}})
    assert shown(depparse.load("released").parse(load().parse(text), keep="all")) == split


def test_the_command(run):
    def rows(*options):
        arguments = "extract", "triples", "--format=jsonl", *options
        lines = run(*arguments, input="Tom said Mia sold it.").stdout.splitlines()
        return [(row["subject"], row.get("context")) for row in map(json.loads, lines)]

    assert rows() == [("Tom", None)]
    assert rows("--embedded") == [("Tom", ""), ("Mia", "Tom said …")]
    assert "for triples" in run("extract", "phrases", "--embedded", status=2).stderr
