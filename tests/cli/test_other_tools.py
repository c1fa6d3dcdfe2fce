"""Other people's tools read what we write."""

import json
from pathlib import Path

import conllu
import pytest
import udapi
from spacy.tokens import Doc
from spacy.training.converters import conllu_to_docs
from spacy.vocab import Vocab

import depparse

TEXT = "Zoë doesn't like  the price.\n\nIt fell."


@pytest.fixture(scope="module")
def parses():
    return depparse.load().parse(TEXT, confidence=True)


@pytest.fixture
def output(parses):
    depparse.write(parses, "out.conllu")
    return Path("out.conllu").read_text("utf-8")


def test_conllu(parses, output):
    for ours, theirs in zip(parses, conllu.parse(output), strict=True):
        words = theirs.filter(id=lambda id: isinstance(id, int))
        assert [(w["form"], w["head"]) for w in words] == [(w.form, w.head) for w in ours]
        assert theirs.metadata["text"] == ours.text and float(words[0]["misc"]["HeadProb"]) > 0


def test_udapi(parses, output):
    document = udapi.Document()
    document.from_conllu_string(output)
    for ours, theirs in zip(parses, document.trees, strict=True):
        assert [node.parent.ord for node in theirs.descendants] == ours.heads
        assert theirs.compute_text() == ours.text


def test_spacy(parses, output):
    first = parses[0]
    heads = [(word.head or word.id) - 1 for word in first]
    direct = Doc(Vocab(), words=first.forms, heads=heads, deps=first.deprels, pos=first.upos)
    for document in (direct, next(conllu_to_docs(output, n_sents=1, no_print=True))):
        assert [token.text for token in document[3].children] == [
            "Zoë",
            "does",
            "n't",
            "price",
            ".",
        ]


def test_json_lines_have_offsets_into_the_input(run):
    records = list(
        map(json.loads, run("parse", "--format=jsonl", input="\ufeff" + TEXT).stdout.splitlines())
    )
    assert [TEXT[record["start"] : record["end"]] for record in records] == TEXT.split("\n\n")
    tokens = [TEXT[word["start"] : word["end"]] for word in records[0]["words"]]
    assert tokens == ["Zoë", "doesn't", "doesn't", "like", "the", "price", "."]
    assert records[0]["multiwords"] == [{"first": 2, "last": 3, "form": "doesn't"}]
    assert records[1]["words"][1] | {"feats": None} == {
        "id": 2, "form": "fell", "lemma": "fall", "upos": "VERB", "xpos": "VBD", "feats": None,
        "head": 0, "deprel": "root", "deps": None, "misc": "SpaceAfter=No", "start": 33, "end": 37,
    }  # fmt: skip


def test_without_an_input_text_offsets_are_into_the_sentences_own(run, output):
    record = json.loads(run("convert", "out.conllu", "--format=jsonl").stdout.splitlines()[1])
    assert [record["text"][w["start"] : w["end"]] for w in record["words"]] == ["It", "fell", "."]
