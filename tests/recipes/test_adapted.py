"""The parts of the recipe for languages with little gold data."""

from random import Random

import pytest

import depparse
from depparse.data.sentence import Multiword
from depparse.io.lexicon import Entry
from depparse.models.biaffine.constraints.tables import categories_of
from scripts.recipes.adapted import paradigms, rare_tokens
from scripts.recipes.adapted.checking import FeatureChecker, with_listed_lemmas
from scripts.recipes.adapted.conventions import conforming, cut_alike
from scripts.recipes.adapted.enclitics import Enclitics
from scripts.recipes.adapted.languages import FINNISH, FRENCH, ITALIAN, LANGUAGES, ROMANIAN, SPANISH
from scripts.recipes.adapted.paradigms import ANY_FORM, IS_LEMMA, WordClass, paradigms_in
from scripts.recipes.adapted.respelling import Respelling, respelled_copies
from scripts.recipes.adapted.segmentation import in_units, in_words
from scripts.recipes.bundle import RECIPES
from scripts.recipes.guidelines import with_guidelines
from tests.samples import TRAIN, sentence

SECOND = "Mood=Ind|Number=Sing|Person=2|Tense=Pres|VerbForm=Fin"
COMMAND = "VERB|Mood=Imp|Number=Sing|Person=2|VerbForm=Fin"
LEXICON = [
    Entry("duermes", "dormir", f"VERB|{SECOND}"),
    Entry("compra", "comprar", COMMAND),
    Entry("da", "dar", COMMAND),
    Entry("vela", "vela", "NOUN"),
    Entry("ve", "ver", COMMAND),
]


def test_a_verb_gets_the_person_of_the_lexicon():
    parse = sentence("Hola/NOUN/3/nsubj ,/PUNCT/1/punct duermes/VERB/0/root")
    parse.feats[2] = SECOND.replace("2", "3")
    assert FeatureChecker(LEXICON, ["hola"]).correct(parse)
    assert (parse.upos[0], parse.deprels[0], parse.feats[2]) == ("INTJ", "discourse", SECOND)


@pytest.mark.parametrize(
    "first",
    [
        "duermes/NOUN/2/obj",
        "duermes/PRON/2/obj",
        "duermes/VERB/2/nsubj",
        "has/SCONJ/2/aux",
        "compra/ADP/2/case",
    ],
)
def test_a_sentence_with_a_missed_verb_is_dropped(first):
    assert not FeatureChecker(LEXICON, []).correct(sentence(f"{first} bien/ADV/0/root"))


@pytest.mark.parametrize(
    ("spec", "needs_subject", "mood"),
    [
        ("compra/VERB/0/root pan/NOUN/1/obj", False, "Ind"),
        ("compra/VERB/0/root pan/NOUN/1/obj", True, "Imp"),
        ("compra/VERB/0/root !/PUNCT/1/punct", False, "Imp"),
        ("compra/VERB/0/root ?/PUNCT/1/punct", True, "Ind"),
        ("compra/VERB/0/root Ana/PROPN/1/nsubj !/PUNCT/1/punct", True, "Ind"),
    ],
)
def test_the_tree_tells_a_command_from_a_statement(spec, needs_subject, mood):
    statement = SECOND.replace("2", "3")
    parse = sentence(spec)
    parse.feats[0] = statement
    lexicon = [*LEXICON, Entry("compra", "comprar", f"VERB|{statement}")]
    assert FeatureChecker(lexicon, [], needs_subject).correct(parse)
    assert parse[0].features["Mood"] == mood


@pytest.mark.parametrize(
    ("token", "words"),
    [
        ("Cómpralo", "Compra lo"),
        ("dámelo", "da me lo"),
        ("dame", "da me"),
        ("vela", "vela"),
        ("pelo", "pelo"),
    ],
)
def test_the_lexicon_divides_a_verb_from_its_pronouns(token, words):
    split = Enclitics(SPANISH.enclitics, LEXICON).split(sentence(f"{token}/X/0"))
    assert split.forms == words.split() and [each.form for each in split.tokens()] == [token]


def test_a_made_up_lemma_gives_way_to_the_lexicons():
    gold = sentence("Duermes/VERB/0 compra/NOUN/1 vela/NOUN/1")
    gold.lemmas = ["duermer", "compra", "_"]
    assert with_listed_lemmas([gold], LEXICON)[0].lemmas == ["dormir", "compra", "_"]


def test_the_tokenizer_learns_from_no_sibling_that_cuts_a_word_of_the_standard():
    whole, cut = sentence("aujourd'hui/ADV/0"), sentence("aujourd'/ADP/2 hui/NOUN/0")
    cut.misc[0] = "SpaceAfter=No"
    assert list(cut_alike([cut, whole], [whole] * 3)) == [whole]
    assert list(cut_alike([cut, whole], [whole] * 3 + [cut])) == [cut, whole]


def test_a_sibling_keeps_only_the_subtypes_and_features_of_the_standard():
    standard = sentence("il/PRON/2/nsubj dort/VERB/0/root")
    standard.feats[1] = "Person=3"
    sibling = sentence("tu/PRON/2/nsubj:outer dors/VERB/0/root")
    sibling.feats[1] = "Person=2|Style=Coll"
    (result,) = conforming([sibling], [standard])
    assert (result.deprels, result.feats[1]) == (["nsubj", "root"], "Person=2")


@pytest.mark.parametrize("language", LANGUAGES, ids=lambda each: each.code)
def test_a_declaration_names_its_own_treebanks(language):
    assert all(name.startswith(f"{language.code}_") for name in RECIPES[language.code].treebanks)


def test_a_french_object_after_a_command_is_no_subject():
    parse = sentence("Donne/VERB/0/root -moi/PRON/1/expl:subj ça/PRON/1/obj")
    assert [each.deprels[1] for each in FRENCH.corrected(parse)] == ["iobj"]


def test_an_italian_command_with_a_pronoun_takes_the_tree_of_its_plural():
    plural, misread = sentence("Date/VERB/0/root mi/PRON/1/iobj"), sentence("Da/ADP/2 mi/PRON/0")
    plural.multiwords = [Multiword(1, 2, "Datemi", "_")]
    misread.multiwords = [Multiword(1, 2, "Dammi", "_")]
    _, singular = ITALIAN.corrected(plural)
    assert (singular.forms, singular.deprels) == (["Da", "mi"], ["root", "iobj"])
    assert not ITALIAN.corrected(misread)


@pytest.mark.parametrize(
    ("forms", "units", "places"),
    [
        (["大学生", "买", "T恤"], "大 学 生 买 T 恤", "BMESBE"),
        (["sinh viên", "mua", "xe đạp"], "sinh viên mua xe đạp", "BESBE"),
    ],
)
def test_words_are_cut_into_units_and_joined_again(forms, units, places):
    words = sentence("a/NOUN/2/nsubj b/VERB/0/root c/NOUN/2/obj")
    words.forms[:] = forms
    cut = in_units(words)
    assert (cut.forms, "".join(cut.xpos)) == (units.split(), places)
    assert cut.heads[0] == cut.heads[-2] == places.index("S") + 1 and cut.heads[1] == 1
    assert in_words(cut).forms == forms


def test_a_respelled_copy_keeps_the_tree_and_the_spacing():
    parse, same = sentence("şi/CCONJ/2/cc el/PRON/0/root"), sentence("el/PRON/0/root")
    parse.misc[0] = "SpaceAfter=No"
    respelling = Respelling(lambda form: form.replace("ş", "s"), 1)
    (copy,) = respelled_copies([parse, same], [respelling], Random(0))
    assert (copy.forms, copy.heads, copy.misc) == (["si", "el"], parse.heads, parse.misc)
    assert parse.forms[0] == "şi"


def test_a_word_is_classed_by_its_forms_and_gets_back_those_listed_under_another(monkeypatch):
    monkeypatch.setattr(paradigms, "frequencies", lambda language: {"køre": 1e-4, "kører": 1e-4})
    verb = WordClass("VERB", "ende", {IS_LEMMA: "VerbForm=Inf", "e|r": ""}, {"e": "er/ede"})
    noun = WordClass("NOUN", "ens", {ANY_FORM: ""})
    listed = paradigms_in([("kørerens", "kører"), ("kørende", "køre"), ("kørt", "køre")])
    assert [" ".join(each) for each in paradigms.classified(listed, [noun, verb], "da")] == [
        "køre køre VERB|VerbForm=Inf",
        "kørende køre VERB",
        "kører køre VERB",
        "kører kører NOUN",
        "kørerens kører NOUN",
        "kørt køre X",
    ]


def test_the_guidelines_forbid_an_oblique_of_a_nominal_and_a_second_subject():
    model = depparse.load("de")._pipeline.model
    empty = model.constraints._replace(
        head_child=0 * model.constraints.head_child, siblings=0 * model.constraints.siblings
    )
    constraints = with_guidelines(empty, model.inventory)
    label = model.inventory.classes["deprel"].ids
    categories = list(dict.fromkeys(categories_of(model.inventory)))
    below = constraints.head_child[:, label["obj"], label["obl"]]
    assert below[categories.index("NOUN")] and not below[categories.index("ADJ")]
    assert constraints.siblings[label["nsubj"], label["csubj"]]
    assert not constraints.siblings[label["nsubj"], label["obj"]]


def test_a_finnish_verb_gets_the_person_of_its_ending():
    parse = sentence("Yritätkö/VERB/0/root on/AUX/1/aux")
    parse.feats = ["Mood=Ind|Number=Sing|Person=3"] * 2
    assert [word.features["Person"] for word in FINNISH.corrected(parse)[0]] == ["2", "3"]


def test_a_romanian_verb_with_a_pronoun_after_it_is_a_command():
    (parse,) = ROMANIAN.corrected(sentence("Spuneți/VERB/0/root -mi/PRON/1/iobj"))
    assert parse.feats[0] == "Mood=Imp|Number=Plur|Person=2|VerbForm=Fin"


def test_rare_tokens_are_shown_inside_sentences_and_with_their_lemmas():
    gold, patterns = list(depparse.read(TRAIN)), ["{acronym}:s"]
    for each in rare_tokens.in_sentences(patterns, gold):
        (token,) = (form for form in each.forms[1:-1] if form.endswith(":s"))
        assert f" {token} " in each.text
    words = [each[0] for each in rare_tokens.with_lemmas(patterns, gold)]
    assert words and all(word.form == f"{word.lemma}:s" for word in words)
