import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import depparse
from depparse.base.strings import Strings
from depparse.lemmas.lemmatizer import Lemmatizer
from depparse.lemmas.verbatim import CODE, GROUPED_NUMBER
from tests.lemmas import definition
from tests.samples import LANGUAGES, awkward_forms, bundled, sentence


def lemmas(lemmatizer, forms, **tags):
    columns = {name: Strings.of([tag] * len(forms)) for name, tag in tags.items()}
    return lemmatizer.lemmas(Strings.of(forms), None, columns).values


@pytest.mark.parametrize("language", LANGUAGES)
@settings(max_examples=60)
@given(data=st.data())
def test_any_form_gets_the_lemma_of_the_definition(language, data):
    model = bundled(language).model
    forms = data.draw(st.lists(awkward_forms(language), min_size=1, max_size=20))
    upos, feats = data.draw(st.sampled_from(model.inventory.classes["feats"].values[:40])).split()
    feats += data.draw(st.sampled_from(["", "|Typo=Yes"] if feats != "_" else [""]))
    xpos = data.draw(st.sampled_from(model.inventory.classes["xpos"].values[:12] or ["_"]))
    expected = [definition.lemma(model.lemmatizer, form, upos, xpos, feats) for form in forms]
    for _ in ("new", "cached"):
        assert lemmas(model.lemmatizer, forms, upos=upos, xpos=xpos, feats=feats) == expected


@pytest.mark.parametrize(("language", "name"), LANGUAGES.items())
def test_a_treebanks_words_get_the_lemmas_of_the_definition(treebanks, language, name):
    lemmatizer = bundled(language).model.lemmatizer
    for each in list(depparse.read(treebanks / name / f"{name}-ud-dev.conllu"))[:600]:
        tags = {x: Strings.of(each.column(x)) for x in ("upos", "xpos", "feats", "deprel")}
        found = lemmatizer.lemmas(Strings.of(each.forms), np.array(each.heads) - 1, tags)
        assert found.values == list(definition.lemmas_in(lemmatizer, each))


@pytest.fixture(scope="module")
def appending():
    """It adds an x to any word that is neither code nor a number with commas."""
    corpus = sentence("oar/NOUN/0/root Boat/NOUN/1/dep SAIL/NOUN/1/dep 1,000/NUM/1/dep")
    corpus.lemmas = ["oarx", "boatx", "sailx", "1000"]
    return Lemmatizer.train([corpus], None)


@settings(max_examples=400)
@given(
    st.text("abC_@#\\./:'’é1", min_size=1, max_size=8)
    | st.from_regex(r"[0-9,.]{1,12}", fullmatch=True)
    | st.from_regex(GROUPED_NUMBER, fullmatch=True)
)
def test_code_and_numbers_are_those_of_their_patterns(appending, form):
    (lemma,) = lemmas(appending, [form], upos="NOUN")
    assert lemma.endswith("x") != bool(re.match(CODE, form) or re.fullmatch(GROUPED_NUMBER, form))


def test_lemmas_longer_than_the_room_for_them_are_whole():
    forms = [f"{'la' * size}tions" for size in (3, 20, 3000)]
    found = lemmas(bundled("en").model.lemmatizer, forms, upos="NOUN", feats="Number=Plur")
    assert found == [form[:-1] for form in forms]
