import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import depparse
from depparse.chart.scores import LEFT, RIGHT
from depparse.loglinear import estimators
from depparse.models.kinds import checked_options
from depparse.models.protocol import Problem
from depparse.models.rerank import training
from depparse.models.rerank.features import GENERAL, features_of
from depparse.models.rerank.structure import Structure
from tests.oracles import all_trees, children_outwards, score_of
from tests.samples import TRAIN, sentence

FORMS = "They paint that barn in spring and leaks".split()


@given(st.sampled_from(all_trees(5)))
def test_structure_equals_a_plain_walk(heads):
    kin = Structure(*(table[0] for table in Structure.of(np.array([heads]), np.zeros((1, 5), int))))
    for word in range(5):
        for side, last in ((LEFT, kin.last_left), (RIGHT, kin.last_right)):
            chain = [5, *children_outwards(heads, word, side), 5]
            assert last[word] == chain[-2]
            assert kin.inner[chain[1:-1]].tolist() == chain[:-2]
            assert kin.outer[chain[1:-1]].tolist() == chain[2:]
        assert kin.start[word] == (
            word if kin.last_left[word] == 5 else kin.start[kin.last_left[word]]
        )
        assert kin.end[word] == (
            word if kin.last_right[word] == 5 else kin.end[kin.last_right[word]]
        )
        assert kin.depth[word] == (kin.depth[heads[word] - 1] + 1 if heads[word] else 0)


def test_each_models_log_probability_equals_brute_force(trained):
    panel = trained("rerank")._model.panel
    found = panel.candidates(Problem(FORMS, {}), 20)
    for model, log_probs in zip(panel.models.values(), found.log_probs.T, strict=True):
        scores = model.scores(found.search.readings)
        expected = [score_of(scores, tree.heads, tree.senses) for tree in found.trees]
        assert log_probs == pytest.approx(expected, abs=1e-3)


def test_parsing_scores_candidates_as_training_did(trained):
    model, corpus = trained("rerank")._model, list(depparse.read(TRAIN))
    lists = list(training.jackknifed(corpus, model.options, 1))
    candidates, keys = training.as_candidates(iter(lists), counting=True)
    assert keys.tolist() == model.keys.tolist() and len(candidates) == len(lists)
    expected = candidates.values @ np.concatenate([model.general, model.weights])
    assert np.concatenate([model.score(each.features) for each in lists]) == pytest.approx(
        expected, abs=1e-4
    )


def test_general_features_of_a_known_tree(trained):
    panel = trained("rerank")._model.panel
    gold = sentence("She/PRON/2 sells/VERB/0 old/ADJ/4 clocks/NOUN/2 and/CCONJ/6 radios/NOUN/4")
    found = panel.candidates(Problem(gold.forms, {"head": gold.heads, "upos": gold.upos}), 1)
    values = dict(zip(GENERAL, features_of(panel.base, found, gold.forms).general[0], strict=True))
    assert values["left arguments"] + values["left adjuncts"] == 3
    assert (values["low attachment"], values["right spine"]) == (5, 2)
    assert (values["parallel coordination"], values["non-parallel coordination"]) == (1, 0)


def test_a_sentence_is_never_in_the_model_that_lists_its_parses(monkeypatch):
    corpus, seen = list(depparse.read(TRAIN))[:6], []
    monkeypatch.setattr(training.Panel, "train", lambda sentences, options: sentences)
    monkeypatch.setattr(training, "judged", lambda panel, each, wanted: seen.append((each, panel)))
    list(training.jackknifed(corpus, checked_options("rerank", {"folds": 3}), 1))
    assert len(seen) == 6 and all(each not in panel and len(panel) == 4 for each, panel in seen)


def test_the_other_estimators(trained, gold, monkeypatch):
    monkeypatch.setattr(estimators, "ANNEALING_STEPS", 1000)
    annealed, uniform = (
        depparse.train(depparse.read(TRAIN), kind="rerank", estimator=name, folds=3, dev=gold)
        for name in ("correct-parses", "baseline")
    )
    assert annealed.info()["features"] == len(GENERAL)
    assert depparse.evaluate(gold, annealed.parse(gold))["metrics"]["UAS"]["f1"] > 75
    assert uniform.parse(gold) == trained("c").parse(gold)
