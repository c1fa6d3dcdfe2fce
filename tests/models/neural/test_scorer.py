"""The fixed-point network against plain floating-point arithmetic."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from depparse.models.neural.kernels.layers import LEAK, REACH
from depparse.models.neural.kernels.products import (
    UNIT,
    Linear,
    Quantised,
    add_product,
    float_panels,
)
from depparse.models.neural.network.scorer import Scorer
from depparse.models.neural.network.shape import Shape


@given(st.integers(1, 110), st.integers(1, 40), st.integers(0, 50))
def test_products_equal_numpy(rows, pairs, outputs):
    random = np.random.default_rng(rows)
    inputs = random.integers(-32767, 32768, (rows, 2 * pairs)).astype(np.int16)
    weights = Quantised.of(random.standard_normal((outputs, 2 * pairs), np.float32))
    bias = random.standard_normal(outputs, np.float32)
    expected = inputs / UNIT @ weights.floats().T + bias
    np.testing.assert_allclose(Linear(weights, bias)(inputs), expected, atol=1e-3)

    left, right = (random.standard_normal(s, np.float32) for s in ((rows, pairs), (pairs, 32)))
    out = np.ones((rows, 32), np.float32)
    add_product(left, float_panels(right), out[0], out)
    np.testing.assert_allclose(out, 1 + left @ right, atol=1e-4)


def plain_lstm(inputs, weights, name):
    h = c = np.zeros(len(weights[f"recurrent{name}"]))
    for x in inputs:
        z = (
            x @ weights[f"input{name}"]
            + weights[f"input{name}.bias"]
            + h @ weights[f"recurrent{name}"]
        )
        i, f, o, _ = np.split(1 / (1 + np.exp(-z)), 4)
        c = f * c + i * np.tanh(np.split(z, 4)[3])
        h = o * np.tanh(c)
        yield h


def test_a_batch_scores_as_each_sentence_would_alone_in_floats():
    shape, random = Shape(16, 3, 16, 16, 16, 8), np.random.default_rng(0)
    sizes = shape.matrices(5, 4) | shape.vectors(5, 4) | {"embeddings": (9, 16)}
    scorer = Scorer.of(
        shape, {k: 0.3 * random.standard_normal(n, np.float32) for k, n in sizes.items()}
    )
    weights, lengths = scorer.floats(), np.array([3, 1, 7, 3])
    features, types = random.integers(9, size=(6, 4), dtype=np.int32), random.integers(6, size=14)
    scores = scorer.score(features, types, lengths)

    tags, arcs = [], []
    for words in np.split(types, np.cumsum(lengths)[:-1]):
        states = [weights["embeddings"][features[words]].sum(axis=1)]
        for layer in range(3):
            forwards = list(plain_lstm(states[-1], weights, f"{layer}.0"))
            backwards = list(plain_lstm(states[-1][::-1], weights, f"{layer}.1"))[::-1]
            states.append(np.hstack([forwards, backwards]) + (states[-1] if layer else 0))
        tags.append(states[2] @ weights["tagger"] + weights["tagger.bias"])
        vectors = states[3] @ weights["projection"] + weights["projection.bias"]
        head, child, _, _ = np.hsplit(np.maximum(vectors, LEAK * vectors), shape.cuts)
        wanted = child @ weights["biaffine"] + weights["biaffine.bias"]
        square, place = head @ wanted.T, np.arange(len(words))
        square[place, place] = wanted @ weights["root"]
        inner, outer = np.hsplit(states[3] @ weights["siblings"] + weights["siblings.bias"], 2)
        apart, siblings = place - place[:, None] + REACH, inner @ outer.T * (1 - np.eye(len(words)))
        both = [square + weights["distance"][apart], siblings + weights["sibling_distance"][apart]]
        arcs.append(np.reshape(both, (2, -1)))
    assert scores.tags == pytest.approx(np.concatenate(tags), abs=0.02)
    assert scores.arcs == pytest.approx(np.hstack(arcs), abs=0.05)
