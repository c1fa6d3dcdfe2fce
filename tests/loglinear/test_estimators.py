import json
import math
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from depparse import loglinear
from depparse.loglinear import estimators
from depparse.loglinear.estimators import penalised_loss, prior_precision

TRUE = {"a": 1.5, "b": -1.0, "c": 0.0}


def record(*rows, correct=(0,)):
    return {
        "candidates": [{"features": row, "correct": k in correct} for k, row in enumerate(rows)]
    }


def sampled(sets, seed=0):
    """Sets whose correct candidate is drawn from the model with the TRUE weights."""
    random, records = np.random.default_rng(seed), []
    for _ in range(sets):
        values = random.integers(4, size=(random.integers(2, 6), 3))
        chosen = (values @ list(TRUE.values()) + random.gumbel(size=len(values))).argmax()
        rows = (dict(zip(TRUE, row, strict=True)) for row in values.tolist())
        records.append(record(*rows, correct=[chosen]))
    return records


@given(st.integers(0, 1000))
def test_the_gradient_equals_finite_differences(seed):
    records = sampled(6, seed)
    records[0]["candidates"][0]["correct"] = records[0]["candidates"][1]["correct"] = True
    sets = loglinear.Candidates.from_records(records)
    weights, precision = np.random.default_rng(seed).standard_normal(3), prior_precision(sets, 0.5)
    expected = [
        (
            penalised_loss(weights + step, sets, precision)[0]
            - penalised_loss(weights - step, sets, precision)[0]
        )
        / 2e-6
        for step in 1e-6 * np.eye(3)
    ]
    assert penalised_loss(weights, sets, precision)[1] == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("large", [0, 1000])
def test_pseudo_likelihood_recovers_the_weights_with_either_optimiser(large, monkeypatch):
    monkeypatch.setattr(estimators, "LARGE", large)
    weights = loglinear.estimate(loglinear.Candidates.from_records(sampled(3000)))
    assert weights == pytest.approx(TRUE, abs=0.1)


def test_the_prior_keeps_a_pseudo_maximal_weight_finite():
    weight = loglinear.estimate(loglinear.Candidates.from_records([record({"f": 2}, {})]))["f"]
    # At the optimum of equation 9, the likelihood's slope equals weight / sigma^2.
    assert 2 / (1 + math.exp(2 * weight)) == pytest.approx(weight / 14**2, rel=1e-3)


def test_annealing_finds_the_most_correct_parses_where_likelihood_does_not(monkeypatch):
    monkeypatch.setattr(estimators, "ANNEALING_STEPS", 500)
    sets = loglinear.Candidates.from_records([record({"f": 1}, {})] * 3 + [record({}, {"f": 50})])
    found = {
        name: loglinear.measure(sets, loglinear.estimate(sets, name))["correct_parses"]
        for name in ("correct-parses", "pseudo-likelihood", "baseline")
    }
    assert found == {"correct-parses": 3, "pseudo-likelihood": 1, "baseline": 2}


def test_ties_share_the_credit_and_unambiguous_sets_do_not_count():
    tied = record({"f": 1}, {"f": 1}, {"f": 1}, {})
    sets = loglinear.Candidates.from_records([tied, record({}), record({}, {}, correct=[])])
    assert loglinear.measure(sets, {"f": math.log(2)}) == pytest.approx(
        {"sets": 1, "correct_parses": 1 / 3, "negative_log_pl": math.log(7 / 2)}
    )


def test_pseudo_constant_maximal_and_minimal_features():
    first = record({"same": 3, "most": 1, "mixed": 1}, {"same": 3, "least": 1, "negative": -1})
    second = record({"most": 2}, {"most": 2, "mixed": 1})
    counts = loglinear.describe(loglinear.Candidates.from_records([first, second, record({})]))
    assert list(counts.values()) == [3, 2, 4, 5, 1, 2, 1]


def test_cross_validation_tests_on_what_it_did_not_train_on():
    sets = loglinear.Candidates.from_records(record({f"own{k}": 1}, {}) for k in range(20))
    assert loglinear.measure(sets, loglinear.estimate(sets))["correct_parses"] == 20
    assert loglinear.cross_validate(sets) == pytest.approx(
        {"sets": 20, "correct_parses": 10, "negative_log_pl": 20 * math.log(2)}
    )


def test_the_command_compares_ranks_and_shows_weights(run):
    Path("judged").write_text("\ufeff" + "\r\n\r\n".join(map(json.dumps, sampled(100))), "utf-8")
    results = json.loads(run("rank", "judged", "--json").stdout)["estimators"]
    assert (
        results["pseudo-likelihood"]["correct_parses"] > results["baseline"]["correct_parses"] + 20
    )
    assert "Pseudo maximal" in run("rank", "judged").stdout
    assert json.loads(run("rank", "judged", "--weights").stdout)["b"] < 0
    new = {"id": 7, "candidates": [{"tree": "(x)", "features": {"b": 2}}, {"features": {"z": 1}}]}
    ranked = json.loads(run("rank", "judged", "-", input=json.dumps(new)).stdout)
    assert ranked["id"] == 7 and ranked["candidates"][1]["tree"] == "(x)"
    assert sum(each["probability"] for each in ranked["candidates"]) == pytest.approx(1)


@pytest.mark.parametrize(
    "line",
    ["{", "[]", '{"candidates": [1]}', '{"candidates": [{"features": {"a": NaN}}]}', "[" * 100_000],
    ids=range(5),
)
def test_a_bad_line_is_named(run, line):
    error = run("rank", "-", input=json.dumps(record({}, {})) + "\n" + line, status=1).stderr
    assert error.startswith("<stdin>:2: ")
