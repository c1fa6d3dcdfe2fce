"""Learning from a parser's trees beside the gold ones."""

from pathlib import Path

import pytest

import depparse
from depparse.base.sampling import Reservoir
from depparse.models.biaffine import silver
from depparse.models.biaffine.bilstm.training.hyperparameters import (
    LARGEST_BATCH,
    MAX_UPDATES,
    Hyperparameters,
)
from tests.samples import TEST, TRAIN, sentence

SMALL = {"layers": 1, "width": 32, "jobs": 1}
FLAGS = ["--layers=1", "--width=32", "--epochs=2"]


def clause(noun, verb, verb_first, label="nsubj"):
    words = f"{verb}/VERB/0/root {noun}/NOUN/1/{label}", f"{noun}/NOUN/2/{label} {verb}/VERB/0/root"
    return sentence(words[not verb_first])


def clauses(nouns, verbs, **options):
    pairs = [(noun, verb) for noun in nouns.split() for verb in verbs.split()]
    return [clause(*pair, first, **options) for pair in pairs for first in (True, False)]


GOLD = clauses("ka lo mi", "pu ra se")


def test_words_that_only_the_silver_trees_have_are_learned():
    made = clauses("ta vo wi xe", "bu da fe go")
    unseen = [made.pop(k) for k in (31, 20, 11, 0)]
    parser = depparse.train(GOLD, silver=iter(made), epochs=40, **SMALL)
    parses = parser.parse([each.forms for each in unseen])
    assert [(each.heads, each.upos) for each in parses] == [(e.heads, e.upos) for e in unseen]


def test_classes_lemmas_and_constraints_come_from_the_gold_trees(caplog):
    made = clauses("ta vo", "bu da", label="agent")
    for each in made:
        each.lemmas, each.xpos = ["wrong"] * 2, ["ODD"] * 2
    gold = list(depparse.read(TRAIN))
    states = [
        depparse.train(gold, silver=given, epochs=1, **SMALL)._pipeline.model.state()
        for given in (None, made)
    ]
    for part in ("labels", "lemmatizer", "rules"):
        assert repr(states[0][part]) == repr(states[1][part])
    assert (
        "50% of the silver words have a DEPREL that the corpus lacks, such as agent" in caplog.text
    )


def test_silver_with_no_features_adds_no_feature_loss():
    gold, made = clauses("ka lo", "pu ra"), clauses("ta vo wi xe", "bu da fe go")
    for each in gold:
        each.feats = ["Tense=Past" if tag == "VERB" else "_" for tag in each.upos]
    gold.append(clause("ka", "zi", True))
    (parsed,) = depparse.train(gold, silver=made, epochs=40, **SMALL).parse([["ta", "bu"]])
    assert parsed.feats == ["_", "Tense=Past"]


def test_what_is_left_out_is_counted(run):
    dev, own = list(depparse.read(TEST)), clause("ta", "bu", True)
    shouted = dev[0].copy()
    shouted.forms, shouted.comments = [form.upper() for form in shouted.forms], []
    depparse.write([shouted, *dev[1:3], next(depparse.read(TRAIN))], "one")
    depparse.write([own, own, sentence("no/X/_ heads/X/_")], "two")
    notes = run("train", TRAIN, "--silver", "one", "two", "--dev", TEST, *FLAGS).stderr
    for note in (
        "left out 3 silver sentences also in the dev set",
        "left out 1 silver sentence also in the corpus",
        "left out 1 silver sentence repeating the one before",
        "left out 1 silver sentence with no heads",
        "also learning from 1 silver sentence, 2 words",
    ):
        assert note in notes
    assert "no silver sentence can be used" in run("train", TRAIN, "--silver", TRAIN, *FLAGS).stderr


def test_mistakes_are_named_and_nothing_is_overwritten(run):
    assert (
        "does not apply to kind c"
        in run("train", TRAIN, "--silver", TEST, "--kind=c", status=2).stderr
    )
    Path("bad").write_text(TEST.read_text().replace("\t0\troot", "\t99\troot", 1))
    assert "\nbad:" in run("train", TRAIN, "--silver", "bad", *FLAGS, status=1).stderr
    run("train", TRAIN, "--silver", "bad", "-o", "bad", status=1)
    assert "99" in Path("bad").read_text()
    with pytest.raises(depparse.DepparseError, match="silver is of type str"):
        depparse.train(GOLD, silver="silver.conllu", **SMALL)


def test_a_long_stream_is_sampled_from_end_to_end(monkeypatch):
    monkeypatch.setattr(silver, "MAX_SILVER_WORDS", 200)
    stream = (clause(str(number), "bu", True) for number in range(3_000))
    numbers = [int(each.forms[1]) for each in silver.usable_silver(stream, GOLD, [], seed=1)]
    assert len(set(numbers)) == 100 and min(numbers) < 300 and max(numbers) > 2_700


def test_a_sample_favours_neither_short_items_nor_long():
    sample = Reservoir(20_000, seed=1)
    for item in ["a", "b" * 39] * 10_000:
        sample.add(item)
    assert 0.45 < sample.items().count("a") / len(sample.items()) < 0.55
    assert 20_000 - 39 <= len("".join(sample.items())) <= 20_000


@pytest.mark.parametrize("gold", [2_000, 40_000, 300_000, 5_000_000])
@pytest.mark.parametrize("made", [100, 100_000, 1_000_000, silver.MAX_SILVER_WORDS])
def test_the_schedule_keeps_to_the_budget(gold, made):
    hyperparameters = Hyperparameters.with_silver(gold, made, None)
    batches = min(
        (gold + made / hyperparameters.silver_shards) / hyperparameters.batch_words,
        hyperparameters.max_batches or 1e9,
    )
    assert (
        hyperparameters.epochs * batches <= 1.2 * MAX_UPDATES
        and hyperparameters.batch_words <= LARGEST_BATCH
    )
    assert hyperparameters.epochs >= min(hyperparameters.silver_shards, 4)
