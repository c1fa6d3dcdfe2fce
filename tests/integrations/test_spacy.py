"""The spaCy component and tokenizer."""

import functools
import pickle
import subprocess
import sys
from itertools import pairwise
from pathlib import Path

import pytest
import spacy
from hypothesis import given
from spacy import displacy
from spacy.matcher import DependencyMatcher
from spacy.tokens import Doc
from spacy.util import ignore_error

import depparse
from tests.pipeline.test_documents import bundled, texts

TEXT = "Mary Jones didn't sell the shop. Her brother did.\n\nWhy not?"


def analysis(doc):
    return [(t.text, t.lemma_, t.pos_, t.tag_, str(t.morph), t.dep_, t.head.i) for t in doc]


def with_component(language="en", **config):
    pipeline = spacy.blank(language)
    pipeline.add_pipe("depparse", config={"model": language, **config})
    return pipeline


@functools.cache
def nlp():
    return depparse.to_spacy(bundled())


@given(texts)
def test_spacy_has_the_text_and_the_sentences(text):
    doc = nlp()(text)
    assert doc.text == text
    if sentences := bundled().parse(text):
        assert len(list(doc.sents)) == len(sentences)


def test_spacys_tools_work():
    ((doc, context),) = nlp().pipe(
        [(" Mary's  old dog didn't bite\nthe bus driver.", 7)], as_tuples=True
    )
    assert [chunk.text for chunk in doc.noun_chunks] == ["Mary's  old dog", "the bus driver"]
    matcher = DependencyMatcher(doc.vocab)
    verb = {"RIGHT_ID": "v", "RIGHT_ATTRS": {"LEMMA": "bite", "DEP": "ROOT"}}
    subject = {"LEFT_ID": "v", "REL_OP": ">", "RIGHT_ID": "s", "RIGHT_ATTRS": {"DEP": "nsubj"}}
    matcher.add("rule", [[verb, subject]])
    assert [[doc[k].text for k in match] for _, match in matcher(doc)] == [["bite", "dog"]]
    assert "nsubj" in displacy.render(doc, jupyter=False) and context == 7


def test_to_spacy_gives_the_parsers_own_analysis():
    words = [word for sentence in bundled().parse(TEXT) for word in sentence]
    tokens = [token for token in nlp()(TEXT) if not token.is_space]
    assert [(t.text, t.lemma_, t.tag_, t.dep_.lower(), t.head.text) for t in tokens] == [
        (w.form, w.lemma, w.xpos, w.deprel, (w.parent or w).form) for w in words
    ]


@pytest.mark.parametrize("own_tokenizer", [True, False])
def test_a_contraction_is_parsed_as_its_words_and_stays_one_token(own_tokenizer):
    pipeline = depparse.to_spacy(bundled("pt")) if own_tokenizer else with_component("pt")
    doc = pipeline("Ela veio do Porto.")
    assert [(t.text, t.pos_, t.dep_, t.head.i) for t in doc][2] == ("do", "ADP", "case", 3)


def test_given_words_are_parsed():
    doc = nlp()(Doc(nlp().vocab, words=["The", "New York", "office", "closed", "."]))
    assert [token.dep_ for token in doc] == ["det", "compound", "nsubj", "ROOT", "punct"]


@pytest.mark.parametrize(
    "starts, firsts",
    [({}, [0, 3]), ({3: False}, [0]), ({1: True}, [0, 1, 3]), ({3: False, 4: True}, [0, 4])],
)
def test_sentence_starts_that_are_set_stay_and_the_rest_are_found(starts, firsts):
    pipeline = with_component()
    doc = pipeline.make_doc("Prices fell. We were glad.")
    for place, value in starts.items():
        doc[place].is_sent_start = value
    assert [sentence.start for sentence in pipeline(doc).sents] == firsts


@given(texts)
def test_the_sentencizers_sentences_stay_whatever_the_text(text):
    doc = sentencized()(text)
    words = [token for token in doc if token.text.isalpha() and token.is_ascii]

    def same_sentence():
        return [first.sent.start == second.sent.start for first, second in pairwise(words)]

    before = same_sentence()
    nlp().get_pipe("depparse")(doc)
    assert doc.text == text and same_sentence() == before


@functools.cache
def sentencized():
    pipeline = spacy.blank("en", vocab=nlp().vocab)
    pipeline.add_pipe("sentencizer")
    return pipeline


def test_a_doc_that_fails_is_dropped_and_the_others_keep_their_contexts():
    pipeline = depparse.to_spacy(bundled())
    pipeline.set_error_handler(ignore_error)
    endless = Doc(pipeline.vocab, ["go"] * 10_001, sent_starts=[True] + [False] * 10_000)
    results = pipeline.pipe([("It fell.", 1), (endless, 2), ("It rose.", 3)], as_tuples=True)
    assert [(doc[1].lemma_, context) for doc, context in results] == [("fall", 1), ("rise", 3)]


@pytest.mark.parametrize("own_tokenizer", [True, False])
def test_a_pipeline_survives_saving_pickling_and_other_processes(own_tokenizer):
    Path("mine.toml").write_text('[words]\nshop = { lemma = "store" }')
    if own_tokenizer:
        pipeline = depparse.to_spacy(depparse.load(overrides="mine.toml"))
    else:
        pipeline = with_component(overrides="mine.toml")
    expected = analysis(pipeline(TEXT))
    assert ("shop", "store") in [row[:2] for row in expected]
    pipeline.to_disk("saved")
    Path("mine.toml").unlink()
    from_bytes = spacy.util.load_model_from_config(pipeline.config).from_bytes(pipeline.to_bytes())
    for copy in (spacy.load("saved"), from_bytes, pickle.loads(pickle.dumps(pipeline))):
        assert analysis(copy(TEXT)) == expected
    assert (
        list(map(analysis, pipeline.pipe([TEXT] * 3, n_process=2, batch_size=2))) == [expected] * 3
    )


def test_a_japanese_pipeline_loads_without_spacys_own_segmenter():
    depparse.to_spacy(bundled("ja")).to_disk("saved")
    assert [token.text for token in spacy.load("saved")("猫が寝た。")] == [
        "猫",
        "が",
        "寝",
        "た",
        "。",
    ]


MATCHING = """
import sys, spacy
from spacy.matcher import DependencyMatcher
assert "depparse" not in sys.modules
nlp = spacy.load("saved")
matcher = DependencyMatcher(nlp.vocab)
verb = {"RIGHT_ID": "verb", "RIGHT_ATTRS": {"LEMMA": "buy"}}
company = {"DEP": "nsubj", "ENT_TYPE": "ORG"}
buyer = {"LEFT_ID": "verb", "REL_OP": ">", "RIGHT_ID": "buyer", "RIGHT_ATTRS": company}
matcher.add("deal", [[verb, buyer]])
doc = nlp("Ann bought a hat. Then Acme bought the factory.")
print([[doc[k].text for k in match] for _, match in matcher(doc)], list(doc.noun_chunks)[-1])
"""


def test_a_saved_pipeline_works_in_a_program_that_never_imports_depparse():
    pipeline = spacy.blank("en")
    pipeline.add_pipe("entity_ruler").add_patterns([{"label": "ORG", "pattern": "Acme"}])
    pipeline.add_pipe("depparse")
    pipeline.to_disk("saved")
    output = subprocess.check_output([sys.executable, "-c", MATCHING], text=True)
    assert output == "[['bought', 'Acme']] the factory\n"


def test_a_sourced_component_brings_its_noun_chunker():
    other = spacy.blank("en")
    other.add_pipe("depparse", source=depparse.to_spacy(depparse.load()))
    assert [each.text for each in other("Ann fed the old dog.").noun_chunks] == [
        "Ann",
        "the old dog",
    ]
