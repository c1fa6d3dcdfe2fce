"""`--init` keeps what the starting model knew, and says whether training helped."""

import re
from pathlib import Path
from random import Random

import numpy as np
import pytest

import depparse
from depparse.lemmas.lemmatizer import Lemmatizer
from depparse.models.biaffine.bilstm.training.fine_tuning import chosen_share
from depparse.models.biaffine.constraints.tables import LabelConstraints
from depparse.models.biaffine.inventory import ClassInventory
from tests.lemmas.test_lemmas import lemmas, words
from tests.samples import ROOT, TEST, TRAIN, sentence

TEXT = (ROOT / "data" / "sample.txt").read_text() + (
    "\n\nDr. Amis didn’t send the “final” e-mail to Acme Inc. on 3/4/2021 — it cost $4.50. "
    "She saw the geese, and they've been flying since 6 p.m. Nobody knows why."
)


@pytest.fixture(scope="module")
def english():
    return depparse.load()


def relabelled(corpus):
    """With a label that no model has."""
    corpus = [each.copy() for each in corpus]
    for each in corpus:
        each.deprels = [label.replace("det", "det:article") for label in each.deprels]
    return corpus


def test_the_models_own_parses_change_nothing(run, english):
    depparse.write(english.parse(" ".join(each.text for each in depparse.read(TEST))), "own")
    notes = run("train", "own", "--init=en", "--epochs=3").stderr
    assert "dev before:" in notes and "dev after:" in notes and "training did not help" in notes
    tuned = depparse.load("model.depparse")
    assert tuned.parse(TEXT, confidence=True) == english.parse(TEXT, confidence=True)


def test_a_new_label_is_learned_and_the_gain_is_shown(run, gold):
    depparse.write(relabelled(depparse.read(TRAIN)), "new")
    notes = run("train", "new", "--init=en").stderr
    before, after = map(float, re.findall(r"dev (?:before|after):.* LAS ([\d.]+)", notes))
    assert "holding out 8 sentences" in notes and "did not help" not in notes and after > before
    parses = depparse.load("model.depparse").parse(gold)
    found = [label for each in parses for label in each.deprels]
    assert "det:article" in found and "det" not in found
    assert depparse.evaluate(gold, parses)["metrics"]["LAS"]["f1"] > 90


def test_text_is_rehearsed_unless_the_model_does_not_fit_the_corpus(run):
    Path("text").write_text(TEXT)
    arguments = "--init=en", "--epochs=1", "--text", "text"
    assert "sentences of the text" in run("train", TRAIN, *arguments).stderr
    assert "the starting model's own words" in run("train", TRAIN, *arguments[:2]).stderr
    depparse.write([sentence("The/X/0/root big/X/1/dep dog/X/2/dep barks/X/3/dep")] * 9, "odd")
    notes = run("train", "odd", *arguments).stderr
    assert "trained in full" in notes and "rehearsing" not in notes


def test_a_narrow_domain_costs_little_by_default(treebanks, english):
    def las(parser, name, size=None):
        dev = list(depparse.read(treebanks / name / f"{name}-ud-dev.conllu"))[:size]
        return depparse.evaluate(dev, parser.parse(dev))["metrics"]["LAS"]["f1"]

    atis = list(depparse.read(treebanks / "en_atis" / "en_atis-ud-train.conllu"))
    tuned = depparse.train(Random(1).sample(atis, 200), init="en", jobs=1)
    assert las(tuned, "en_atis") > las(english, "en_atis") + 7
    assert las(tuned, "en_ewt") > las(english, "en_ewt") - 2.5


def test_columns_that_the_corpus_lacks_and_its_few_crossing_arcs_change_nothing(english):
    corpus = [*relabelled(depparse.read(TRAIN)), *[sentence("a/X/3 b/X/4 c/X/0 d/X/3")] * 9]
    for each in corpus:
        each.feats = each.xpos = ["_"] * len(each)
    tuned = depparse.train(corpus, init="en", epochs=12, jobs=1)
    assert tuned.info()["decoder"] == "projective"
    (before,), (after,) = (each.parse("The owners sold the boats.") for each in (english, tuned))
    assert (after.feats, after.xpos) == (before.feats, before.xpos)


@pytest.mark.parametrize(
    ("errors_a_sentence", "share"),
    [
        ([[0] * 20, [0] * 20, [0] * 20, [1] * 20, [1] * 20], 0),
        ([[2, 2, 0], [2, 2, 0], [0, 0, 0], [0, 0, 0], [0, 0, 0]], 0.5),
        ([[5] * 20, [4] * 20, [3] * 20, [2] * 20, [1] * 20], 1),
        ([[5] * 20, [4] * 20, [3] * 20, [0, 2] * 9 + [1, 2], [2, 0] * 10], 0.75),
        ([[2, 0] * 10, [2, 0] * 10, [2, 0] * 10, [0, 2] * 10, [0, 2] * 9 + [0, 0]], 0),
        ([[2, 0] * 10, [2, 0] * 9 + [1, 0], [2, 0] * 10, [0, 2] * 10, [0, 2] * 9 + [0, 0]], 0.25),
    ],
)
def test_only_a_clear_gain_earns_a_large_change(errors_a_sentence, share):
    assert chosen_share(np.array(errors_a_sentence)) == share


def test_constraints_are_relaxed_by_the_new_corpus_and_never_added():
    old_corpus = 120 * [
        sentence("ko/NOUN/4/nsubj ta/DET/3/det mi/NOUN/4/obj ru/VERB/0/root na/AUX/4/aux"),
        sentence("ko/PRON/3/nsubj so/NOUN/3/obl ru/VERB/0/root"),
    ]
    corpus = 120 * [sentence("ta/DET/3/obj lo/PART/3/new ru/VERB/0/root wu/AUX/3/aux")]
    for each in old_corpus + corpus:
        each.lemmas = each.forms
    old_labels = ClassInventory.of(old_corpus, None)
    inventory, old = (
        ClassInventory.of(corpus, old_labels),
        LabelConstraints.learn(old_corpus, old_labels),
    )
    new = old.relaxed(old_labels, corpus, inventory)

    def forbids(constraints, upos, label):
        category, number = (
            inventory.classes["upos"].ids[upos],
            inventory.classes["deprel"].ids[label],
        )
        return constraints.unary[0, category, number]

    assert forbids(old, "DET", "obj") and not forbids(new, "DET", "obj")
    assert forbids(new, "NOUN", "det") and not forbids(new, "NOUN", "obj")
    assert not forbids(new, "VERB", "new") and not forbids(new, "PART", "det")
    assert all(after.sum() <= before.sum() for before, after in zip(old[:3], new[:3], strict=True))
    assert (old.auxiliaries, new.auxiliaries) == (["na"], ["na", "wu"])


def test_the_lemmatizer_takes_corrections_and_keeps_the_rest():
    past = " ".join(f"{verb}ed:{verb}:VERB:Past" for verb in "row sail walk kick lift".split())
    old = Lemmatizer.train([words(f"{past} saw:see:VERB:Past bases:basis:NOUN")], None)
    corpus = words("saw:saw:VERB:Inf baked:bake:VERB:Past bases:base:NOUN oxen:ox:NOUN")
    new = Lemmatizer.train([corpus], old)
    asked = "saw:VERB:Past saw:VERB:Inf baked:VERB:Past parked:VERB:Past bases:NOUN Oxen:NOUN"
    assert lemmas(new, asked) == "see saw bake park base ox"
    many = words("timed:time:VERB:Past named:name:VERB:Past blamed:blame:VERB:Past")
    asked = "tamed:VERB:Past parked:VERB:Past"
    assert lemmas(Lemmatizer.train([many], old), asked) == "tame park"
