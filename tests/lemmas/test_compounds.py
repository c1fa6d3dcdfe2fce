"""Lemmas that name the parts of a compound, and those that include a verb's particle."""

import numpy as np
import pytest

from depparse.base.stored import Stored
from depparse.base.strings import Strings
from depparse.io.lexicon import Entry
from depparse.lemmas.lemmatizer import Lemmatizer
from tests.lemmas.test_lemmas import lemmas, words

ROWS = """
    boten,boot,NOUN boot,boot,NOUN havens,haven,NOUN haven,haven,NOUN ton,ton,NOUN
    kanton,kanton,NOUN geroeid,roeien,VERB kan,kan_,MODIFIER zeil,zeil_,MODIFIER
    vissers,visser_,MODIFIER weg,weg_,MODIFIER -,_,MODIFIER
"""
CORPUS = words("boten:boot:NOUN havens:haven:NOUN geroeid:roeien:VERB Ida:Ida:PROPN")


@pytest.mark.parametrize(
    ("word", "lemma"),
    [
        ("zeilboten:NOUN", "zeil_boot"),
        ("Vissershavens:NOUN", "visser_haven"),
        ("visserszeilboot:NOUN", "visser_zeil_boot"),
        ("weggeroeid:VERB", "weg_roeien"),
        ("NAVO-havens:NOUN", "NAVO_haven"),
        ("3-D-zeilboten:NOUN", "3_D_zeil_boot"),
        ("kanton:NOUN", "kanton"),
        ("stoomhaven:NOUN", "stoomhaven"),
        ("Zeilhaven:PROPN", "Zeilhaven"),
        ("-haven:NOUN", "-haven"),
        ("zeil" * 300 + "haven:NOUN", "zeil" * 300 + "haven"),
    ],
    ids=lambda each: each[:20],
)
def test_listed_modifiers_and_a_listed_head_make_a_lemma(word, lemma):
    lexicon = [Entry(*row.split(",")) for row in ROWS.split()]
    assert lemmas(Lemmatizer.train([CORPUS], None, lexicon), word) == lemma


def separated(verb, lemma, particle, label="compound:prt"):
    made = words(f"{verb}:{lemma}:VERB {particle}:{particle}:ADP")
    made.deprels = ["root", label]
    return made


def parsed(lemmatizer, spec, parents):
    forms, upos, labels = map(Strings.of, zip(*(x.split("/") for x in spec.split()), strict=True))
    columns = {"upos": upos, "deprel": labels}
    return " ".join(lemmatizer.lemmas(forms, np.array(parents), columns).values)


@pytest.mark.parametrize(
    ("gold", "expected"), [("af_varen", "op_varen"), ("afvaren", "opvaren"), ("varen", "varen")]
)
def test_a_verbs_lemma_includes_its_particle_if_the_corpus_shows_that(gold, expected):
    trained = Lemmatizer.train([separated("voer", gold, "af") for _ in range(12)], None)
    for each in (trained, Lemmatizer.restore(Stored(trained.state()))):
        assert parsed(each, "Op/ADP/compound:prt voer/VERB/root", [1, -1]) == f"Op {expected}"
        assert parsed(each, "voer/VERB/root op/ADP/obl", [-1, 0]) == "varen op"
        idiom = "voer/VERB/root op/ADP/compound:prt af/ADP/fixed"
        assert parsed(each, idiom, [-1, 0, 1]) == "varen op af"
        assert lemmas(each, "voer:VERB") == "varen"


def test_a_few_corrections_leave_the_convention_for_particles_alone():
    old = Lemmatizer.train([separated("voer", "af_varen", "af") for _ in range(12)], None)
    new = Lemmatizer.train([separated("liep", "in_lopen", "in")], old)
    assert parsed(new, "liep/VERB/root af/ADP/compound:prt", [-1, 0]) == "af_lopen af"


def test_an_abbreviation_teaches_no_edit_script():
    corpus = words("pr.:prospekt:NOUN lodki:lodka:NOUN volny:volna:NOUN more:more:NOUN")
    found = lemmas(Lemmatizer.train([corpus], None), "pr.:NOUN fr.:NOUN")
    assert found == "prospekt fr."
