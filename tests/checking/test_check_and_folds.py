"""`depparse check`, and cross-validation."""

import csv
import json
from io import StringIO
from itertools import islice
from pathlib import Path
from random import Random

import pytest

import depparse
from depparse.checking.consistency import pooled
from depparse.checking.suspect import Suspect
from depparse.checking.typos import is_slip_for, typos_in
from depparse.training import folds
from scripts.experiments.checking import found_share, spoil
from tests.samples import TRAIN, corpus_for, sentence

TEXT = "The old man sold his boat to a neighbour. She reads the paper in the garden every day. " * 3


def rows(result):
    return list(csv.DictReader(StringIO(result.stdout), delimiter="\t"))


def documents(*sizes):
    sentences = [sentence("a/X/0/root") for _ in range(sum(sizes))]
    for number in range(len(sizes)):
        sentences[sum(sizes[:number])].comments = ["# newdoc"]
    depparse.write(sentences, "documents.conllu")
    return list(depparse.read("documents.conllu"))


def test_folds_are_of_whole_documents_if_there_are_enough(run):
    assert folds.folds_of(documents(4, 3, 5, 2, 6), 3) == (
        [slice(0, 7), slice(7, 14), slice(14, 20)],
        True,
    )
    assert folds.folds_of(documents(11, 1), 3) == ([slice(0, 4), slice(4, 8), slice(8, 12)], False)
    uneven = [depparse.Sentence(["a"] * size) for size in (1, 90, 1, 1)]
    assert folds.folds_of(uneven, 4)[0] == [slice(k, k + 1) for k in range(4)]
    assert "cannot make 30 folds" in run("eval", "documents.conllu", "--folds=30", status=1).stderr


def test_no_model_has_seen_its_fold(run, monkeypatch):
    corpus, seen = list(islice(depparse.read(TRAIN), 20)), []
    train = folds.train_pipeline
    monkeypatch.setattr(
        folds,
        "train_pipeline",
        lambda data, *a, **k: seen.append(data.sentences) or train(data, *a, **k),
    )
    parts = [
        part
        for part, _ in folds.CrossValidation(3, "baseline", {}, jobs=1).run(corpus, lambda *_: 0)
    ]
    assert [each for part in parts for each in part] == corpus
    for part, rest in zip(parts, seen, strict=True):
        assert sorted(map(id, part + rest)) == sorted(map(id, corpus))


def test_the_tables_cover_all_words_and_give_the_spread(run):
    command = "eval", TRAIN, "--folds=3", "--kind=c"
    result = run(*command, "--json", "--jobs=2")
    report = json.loads(result.stdout)
    assert report["classes"]["all"]["tokens"] == sum(map(len, depparse.read(TRAIN)))
    scores = report["folds"]["UAS"]["scores"]
    assert len(scores) == 3 and min(scores) < report["metrics"]["UAS"]["f1"] < max(scores)
    assert "fold 3 of 3" in result.stderr and "training kind" not in result.stderr
    assert run(*command, "--json", "--jobs=1").stdout == result.stdout
    assert "F1 by fold" in run(*command, "--raw").stdout
    assert "Deviation" in run("eval", corpus_for("treegram"), "--folds=2", "--kind=treegram").stdout


def test_folds_may_adapt_a_model(run):
    depparse.write(islice(depparse.read(TRAIN), 6), "few.conllu")
    report = json.loads(run("eval", "few.conllu", "--folds=2", "--init=en", "--json").stdout)
    assert report["metrics"]["LAS"]["f1"] > 80  # which three sentences alone could not teach
    assert "need --folds" in run("eval", "few.conllu", "-m", "en", "--init=en", status=2).stderr


@pytest.mark.parametrize(
    ("written", "is_slip"),
    [
        ("NUON", True),
        ("NOUNN", True),
        ("NON", True),
        ("noun", True),
        ("NOUM", True),
        ("NUM", False),
    ],
)
def test_slips(written, is_slip):
    assert is_slip_for(written, "NOUN") == is_slip


def test_a_rare_label_of_ud_is_no_typo():
    corpus = [sentence("a/ADJ/2/obj b/X/0/root")] * 9 + [sentence("a/ADP/2/iobj b/X/0/root")]
    assert not list(typos_in(corpus))


@pytest.fixture
def spoilt(run):
    corpus = depparse.load().parse(TEXT)
    corpus[0][2].upos, corpus[2][0].deprel = "NUON", "dett"
    corpus[1][1].upos, corpus[3][3].deprel, corpus[4][0].head = "ADJ", "advmod", 6
    depparse.write(corpus, "spoilt.conllu")


def test_a_cell_that_the_treebank_repeats_is_less_suspect():
    usual, slip = "a/DET/2/det dog/NOUN/0/root", "a/VERB/2/det cat/NOUN/0/root"
    treebank = [sentence(spec) for spec in [usual] * 4 + [slip]]
    suspects = [Suspect(treebank[k], 0, "upos", "PRON", 0.01) for k in (0, 4)]
    repeated, alone = pooled(suspects, treebank, 1 / 3)
    assert alone.probability < 0.1 * repeated.probability < 0.1


def test_typos_come_first_and_then_the_improbable(run, spoilt):
    found = rows(run("check", "spoilt.conllu", "-m", "en"))
    assert list(found[0]) == "sentence_id id form column given suggested probability line".split()
    cells = [(x["sentence_id"], x["form"], x["column"], x["given"], x["suggested"]) for x in found]
    assert cells[:2] == [
        ("1", "man", "upos", "NUON", "NOUN"),
        ("3", "The", "deprel", "dett", "det"),
    ]
    assert set(cells[2:]) == {
        ("2", "reads", "upos", "ADJ", "VERB"),
        ("4", "paper", "deprel", "advmod", "obj"),
        ("5", "The", "head", "6", "3"),
    }
    lines = Path("spoilt.conllu").read_text().splitlines()
    assert all(lines[int(x["line"]) - 1].split("\t")[:2] == [x["id"], x["form"]] for x in found)
    page = run("check", "spoilt.conllu", "-m", "en", "--format=html").stdout
    assert page.count("<figcaption>Given") == page.count("<figcaption>Suggested") == 5
    assert (
        "input"
        in run(
            "check", "spoilt.conllu", "-m", "en", "-o", "spoilt.conllu", "--format=tsv", status=1
        ).stderr
    )


def test_training_notes_the_typos(run, spoilt):
    notes = run("train", "spoilt.conllu", "--kind=baseline").stderr
    assert (
        "spoilt.conllu:6: UPOS 'NUON' occurs only here; is it 'NOUN'?" in notes
        and "'dett'" in notes
    )


def test_with_no_model_it_uses_folds(run):
    corpus = list(islice(depparse.read(TRAIN), 30))
    word = next(each for each in corpus[5] if each.upos == "PUNCT")
    word.upos = "NOUN"
    depparse.write(corpus, "small.conllu")
    found = rows(run("check", "small.conllu", "--folds=2"))
    assert (word.form, "NOUN", "PUNCT") in [(x["form"], x["given"], x["suggested"]) for x in found]


def test_spoilt_words_of_ewt_are_found(run, treebanks):
    corpus = list(depparse.read(treebanks / "en_ewt/en_ewt-ud-dev.conllu"))
    spoilt = spoil(corpus, Random(0))
    depparse.write(corpus, "spoilt.conllu")
    assert found_share(spoilt, run("check", "spoilt.conllu", "-m", "en").stdout) >= 0.8
