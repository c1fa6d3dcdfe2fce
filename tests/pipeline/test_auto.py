"""`-m auto`, and the identifier under it."""

import csv
import json
import pickle
from io import StringIO
from pathlib import Path

import pytest

import depparse
from depparse.identification.classifier import guesses
from depparse.identification.decision import Chooser
from depparse.identification.weights import languages_and_weights
from depparse.segment import passages
from depparse.store.installed import installed_path
from tests.samples import oldest_release

TEXTS = {
    "en": "The ferry left the harbour early. Nobody on the quay had seen it go.",
    "pt": "A Ana e o Rui pintaram a casa no verão. Ninguém gostou da cor que escolheram.",
    "ja": "田中さんは駅で新聞を買った。電車はもう出ていた。",
}
POLISH = "Wczoraj kupiłem nowy rower i pojechałem nim do pracy, chociaż padał deszcz."
MIXED = ["pt", "en", "ja", "en", "pt", "pt", "ja"]


@pytest.fixture(scope="module")
def auto():
    return depparse.load("auto")


def write_records(texts, name="records.jsonl"):
    Path(name).write_text("".join(json.dumps({"text": text}) + "\n" for text in texts))
    return name


def rows(output):
    return list(csv.DictReader(StringIO(output), delimiter="\t"))


def analysis(sentences):
    return [
        (s.forms, s.lemmas, s.heads, s.deprels, s.misc, s.starts, s.multiwords) for s in sentences
    ]


def languages(parser, texts):
    return [document[0].meta["lang"] for document in parser.parse_documents(texts)]


@pytest.mark.parametrize(
    ("text", "language", "probability"),  # as fastText's own program gives them
    [("я не знаю", "ru", 0.8517), ("tôi không biết", "vi", 0.9939), ("猫が好きです。", "ja", 1.0)],
)
def test_the_classifier_agrees_with_fasttext(text, language, probability):
    (found,) = guesses([text]).probabilities
    assert found[languages_and_weights()[0].index(language)] == pytest.approx(probability, abs=1e-3)
    assert found.sum() == pytest.approx(1, abs=1e-4)


@pytest.mark.parametrize("options", [{}, {"kbest": 2}, {"confidence": True}, {"offsets": True}])
@pytest.mark.parametrize("jobs", [1, 2])
def test_each_document_gets_what_its_own_model_gives(auto, options, jobs):
    documents = list(auto.parse_documents([TEXTS[each] for each in MIXED], jobs=jobs, **options))
    for document, language in zip(documents, MIXED, strict=True):
        assert analysis(document) == analysis(
            depparse.load(language).parse(TEXTS[language], **options)
        )
        assert {each.meta["lang"] for each in document} == {language}


def test_long_documents_among_short_ones(auto, monkeypatch):
    monkeypatch.setattr(passages, "WINDOW", 1_500)
    texts = [f"{TEXTS[each]} " * (45 if k in (1, 4) else 1) for k, each in enumerate(MIXED)]
    documents = list(auto.parse_documents(texts, jobs=2))
    for document, language in zip(documents, MIXED, strict=True):
        alone = depparse.load(language).parse(document.text)
        assert [each.text for each in document] == [each.text for each in alone]
    ids = [each.comment("sent_id") for document in documents for each in document]
    assert ids == [str(number) for number in range(1, len(ids) + 1)]


def test_it_is_the_default_and_says_each_language(run):
    name = write_records(TEXTS[each] for each in MIXED)
    output = run("parse", name).stdout
    declared = [line[9:] for line in output.splitlines() if line.startswith("# lang = ")]
    assert declared == [each for each in MIXED if each != "en"]
    table = rows(run("parse", name, "--format=tsv").stdout)
    assert list(table[0])[-2:] == ["end", "lang"]
    assert list({row["doc_id"]: row["lang"] for row in table}.values()) == MIXED
    assert "lang" not in rows(run("parse", name, "--format=tsv", "-m", "en").stdout)[0]


def test_short_records_take_the_language_around_them(auto):
    assert languages(auto, ["OK!", TEXTS["pt"], "10/10", TEXTS["pt"], "Top"]) == ["pt"] * 5
    assert languages(auto, ["OK!", "10/10"]) == ["en"] * 2


@pytest.mark.parametrize("text", ["x ëx", "ők", "да"])
def test_a_few_letters_are_never_refused(run, text):
    assert "\troot\t" in run("parse", input=text).stdout


@pytest.mark.parametrize(
    "text",
    ["Rio de Janeiro", "I love Rio de Janeiro.", "Universidad Nacional Autónoma de México", "π"],
)
def test_a_name_does_not_change_the_language(auto, text):
    assert languages(auto, [text]) == ["en"]
    assert languages(auto, [TEXTS["en"], text, TEXTS["en"]]) == ["en"] * 3


def test_a_document_is_not_judged_by_its_opening_alone():
    text = f"{TEXTS['en']} " * 4 + f"{TEXTS['pt']} " * 40
    assert Chooser(TEXTS, "en").decide([text])[0].language == "pt"


def test_a_file_in_a_language_with_no_model_is_refused(run):
    Path("list.txt").write_text(POLISH)
    error = run("parse", "list.txt", "-o", "out.conllu", status=1).stderr
    assert "list.txt: this text is in Polish" in error and "depparse train --treebank pl" in error
    assert not Path("out.conllu").exists()
    assert "# fallback" in run("parse", "list.txt", "--skip-invalid").stdout


def test_such_a_record_gets_tokens_and_is_counted(run):
    name = write_records([TEXTS["en"], POLISH, TEXTS["pt"]])
    result = run("parse", name, "--enhanced", "--confidence", "-o", "out.conllu")
    assert "1 sentence marked `# fallback`: in Polish" in result.stderr
    (polish,) = (each for each in depparse.read("out.conllu") if each.comment("fallback"))
    assert polish.forms[:2] == ["Wczoraj", "kupiłem"] and polish.meta["lang"] == "pl"
    assert not polish.has("head") and not polish.has("upos") and "Prob" not in "".join(polish.misc)
    assert depparse.triples(polish) == depparse.noun_phrases(polish) == []
    for source in (name, "out.conllu"):
        assert {row["lang"] for row in rows(run("extract", "phrases", source).stdout)} == {
            "en",
            "pt",
        }
    for format in ("tree", "html", "jsonl", "csv", "latex"):
        assert "Wczoraj" in run("parse", name, "--format", format).stdout


def test_an_installed_model_is_chosen_too(run):
    parser = depparse.load(oldest_release("neural"))
    parser._pipeline.about["language"] = "pl"
    installed_path("mine").parent.mkdir(parents=True)
    parser.save(installed_path("mine"))
    assert analysis(depparse.load("auto").parse(POLISH)) == analysis(parser.parse(POLISH))


def test_given_sentences_are_parsed_by_their_documents_language(run):
    name = write_records(TEXTS[each] for each in MIXED)
    expected = run("parse", name).stdout
    tokens = run("parse", name, "--only=tokens").stdout
    undeclared = "".join(x for x in tokens.splitlines(True) if not x.startswith("# lang"))
    assert run("parse", input=tokens).stdout == run("parse", input=undeclared).stdout == expected


def test_triples_use_each_languages_own_words(run, auto):
    Path("parsed.conllu").write_text(run("parse", write_records(TEXTS.values())).stdout)
    subjects = {row["subject"] for row in rows(run("extract", "triples", "parsed.conllu").stdout)}
    assert {"A Ana", "o Rui"} <= subjects
    found = depparse.triples(auto.parse(TEXTS["pt"])[0])
    assert {each.subject.text for each in found} == {"A Ana", "o Rui"}


def test_it_can_be_pickled_but_not_saved(auto):
    assert pickle.loads(pickle.dumps(auto)).parse(TEXTS["ja"]) == auto.parse(TEXTS["ja"])
    assert set(TEXTS) <= set(auto.info()["languages"])
    with pytest.raises(depparse.DepparseError, match="needs one model"):
        auto.save("model")


def test_models_are_opened_when_first_needed():
    parser = depparse.load("auto")
    parser.parse(TEXTS["pt"])
    assert list(parser._stages._opened) == ["pt"]


@pytest.mark.parametrize("language", ["pt", "ja"])
def test_a_named_model_notes_two_sentences_of_another_language(run, language):
    assert (
        "does not look like English" in run("parse", "-m", "en", input=TEXTS[language] * 2).stderr
    )
    assert (
        "does not look like" not in run("parse", "-m", language, input=TEXTS[language] * 2).stderr
    )


@pytest.mark.parametrize(
    ("text", "language"),
    [
        ("Vi har ikke fått noe svar fra kommunen etter møtet.", "no"),
        ("Det er mye vi ikke vet om hvordan det skjedde.", "no"),
        ("Vi har ikke fået noget svar fra kommunen efter mødet.", "da"),
        ("Vi har inte fått något svar från kommunen efter mötet.", "sv"),
        ("Kami bisa datang ke kantor karena mobil sudah siap.", "id"),
        ("Kami boleh datang ke pejabat kerana kereta sudah sedia.", "ms"),
    ],
)
def test_close_relatives_are_told_apart_by_their_words(text, language):
    chooser = Chooser(["en", "no", "da", "sv", "id", "ms"], "en")
    assert chooser.decide([text])[0].language == language


def test_a_few_letters_do_not_outweigh_many_records():
    texts = [TEXTS["en"]] * 5 + ["- er", "5:00 PT ** 8:00 ET"] + [TEXTS["en"]] * 5
    assert {each.language for each in Chooser(["en", "da", "fr"], "en").decide(texts)} == {"en"}
