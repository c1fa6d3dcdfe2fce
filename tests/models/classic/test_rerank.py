from collections import Counter
from random import Random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import depparse
from depparse.chart.scores import LEFT, RIGHT
from depparse.loglinear import estimators
from depparse.models.classic.rerank import training
from depparse.models.classic.rerank.coordination import Conjuncts
from depparse.models.classic.rerank.features import GENERAL, features_of
from depparse.models.classic.rerank.structure import Structure
from depparse.models.kinds import checked_options
from depparse.models.prediction import SentenceInput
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
    base_models = trained("rerank")._pipeline.model.base_models
    found = base_models.candidates(SentenceInput(FORMS, {}), 20)
    for model, log_probs in zip(base_models.models.values(), found.log_probs.T, strict=True):
        scores = model.scores(found.search.readings)
        expected = [score_of(scores, tree.heads, tree.senses) for tree in found.trees]
        assert log_probs == pytest.approx(expected, abs=1e-3)


def test_parsing_scores_candidates_as_training_did(trained):
    model, corpus = trained("rerank")._pipeline.model, list(depparse.read(TRAIN))
    lists = list(training.jackknifed(corpus, model.options, 1))
    candidates, keys = training.as_candidates(iter(lists), counting=True)
    assert keys.tolist() == model.keys.tolist() and len(candidates) == len(lists)
    expected = candidates.values @ np.concatenate([model.general, model.weights])
    assert np.concatenate([model.score(each.features) for each in lists]) == pytest.approx(
        expected, abs=1e-4
    )


def test_general_features_of_a_known_tree(trained):
    base_models = trained("rerank")._pipeline.model.base_models
    gold = sentence("She/PRON/2 sells/VERB/0 old/ADJ/4 clocks/NOUN/2 and/CCONJ/6 radios/NOUN/4")
    found = base_models.candidates(
        SentenceInput(gold.forms, {"head": gold.heads, "upos": gold.upos}), 1
    )
    values = dict(zip(GENERAL, features_of(base_models, found, gold.forms).general[0], strict=True))
    assert values["left arguments"] + values["left adjuncts"] == 3
    assert (values["low attachment"], values["right spine"]) == (5, 2)
    assert (values["parallel coordination"], values["non-parallel coordination"]) == (1, 0)


@pytest.mark.parametrize(
    ("text", "pair"),
    [
        # As in UD, under the second conjunct
        ("cats/N/0 ,/,/4 and/CC/4 dogs/N/1", "cats dogs"),
        ("cats/N/0 and/CC/4 big/A/4 dogs/N/1", "cats dogs"),
        ("cats/N/0 and/CC/4 ,/,/4 dogs/N/1", "cats dogs"),
        # As by Collins's rules, under the first
        ("cats/N/0 ,/,/1 and/CC/1 dogs/N/1", "cats dogs"),
        ("ran/V/0 far/R/1 and/CC/1 ,/,/1 fell/V/1", "ran fell"),
        # Between two dependents of a later head
        ("red/A/5 ,/,/5 and/CC/5 blue/A/5 cars/N/0", "red blue"),
        ("But/CC/3 we/N/3 ran/V/0", ""),
    ],
)
def test_a_conjunction_joins_its_conjuncts(text, pair):
    tree = sentence(text)
    tags, kin = np.array([tree.upos]), Structure.of(*np.array([[tree.heads], [[0] * len(tree)]]))
    found = Conjuncts.of(kin, tags == "CC", np.isin(tags, ["CC", ","]))
    joined = (*found.first[found.joins], *found.second[found.joins])
    assert " ".join(tree.forms[k] for k in joined) == pair


def test_the_prior_is_scaled_by_each_features_largest_value(trained):
    options, corpus = trained("rerank")._pipeline.model.options, list(depparse.read(TRAIN))[:30]
    lists = list(training.jackknifed(corpus, options | {"candidates": 5}, 1))
    candidates, keys = training.as_candidates(iter(lists), counting=True)
    most = Counter()
    for each in lists:
        for own in each.features.keys:
            most |= Counter(own.ravel().tolist())
    general = np.abs(np.vstack([each.features.general for each in lists])).max(axis=0)
    largest = np.array([*general, *(most[key] for key in keys.tolist())])
    assert largest[len(GENERAL) :].max() > 1
    expected = 1 / (7 * np.where(largest > 0, largest, 1)) ** 2
    assert estimators.prior_precision(candidates, 7) == pytest.approx(expected, rel=1e-5)


def test_a_margin_widens_the_lead_over_parses_with_wrong_heads(gold):
    def lead(margin):
        options = {"folds": 2, "candidates": 10, "margin": margin}
        model = depparse.train(depparse.read(TRAIN), kind="rerank", **options)._pipeline.model
        return sum(np.ptp(model.ranked(SentenceInput(each.forms, {}))[1]) for each in gold)

    assert lead(4) > 1.5 * lead(0)


def test_agreement_in_feats_decides_between_two_heads():
    def phrase(first, second, adjective):
        """The adjective has the ending, and the gender, of its own noun."""
        head = 1 if adjective[-1] == first[-1] else 3
        tree = sentence(f"{first}/N/0/root de/P/3/case {second}/N/1/nmod {adjective}/A/{head}/amod")
        tree.feats[:] = [f"Gender={form[-1]}" if form != "de" else "_" for form in tree.forms]
        return tree

    def phrases(count):
        for _ in range(count):
            endings = [*random.sample("ao", 2), random.choice("ao")]
            yield phrase(*("".join(random.choices("bcdfglmnprst", k=6)) + e for e in endings))

    def right(corpus):
        parser = depparse.train(corpus, kind="rerank", folds=3, candidates=10, sigma=3)
        parses = parser.parse(unseen, keep="upos")
        return sum(ours.heads == gold.heads for ours, gold in zip(parses, unseen, strict=True))

    random = Random(0)
    corpus, unseen = list(phrases(120)), list(phrases(40))
    assert right(corpus) == 40
    for tree in corpus:
        tree.feats[:] = "____"
    assert right(corpus) < 35


def test_a_sentence_is_never_in_the_model_that_lists_its_parses(monkeypatch):
    corpus, seen = list(depparse.read(TRAIN))[:6], []
    monkeypatch.setattr(training.BaseModels, "train", lambda sentences, options: sentences)
    monkeypatch.setattr(
        training,
        "scored_candidates",
        lambda base_models, each, wanted: seen.append((each, base_models)),
    )
    list(training.jackknifed(corpus, checked_options("rerank", {"folds": 3}), 1))
    assert len(seen) == 6 and all(
        each not in base_models and len(base_models) == 4 for each, base_models in seen
    )


def test_the_other_estimators(trained, gold, monkeypatch):
    monkeypatch.setattr(estimators, "ANNEALING_STEPS", 1000)
    annealed, uniform = (
        depparse.train(depparse.read(TRAIN), kind="rerank", estimator=name, folds=3, dev=gold)
        for name in ("correct-parses", "baseline")
    )
    assert annealed.info()["features"] == len(GENERAL)
    assert depparse.evaluate(gold, annealed.parse(gold))["metrics"]["UAS"]["f1"] > 75
    assert uniform.parse(gold) == trained("c").parse(gold)
