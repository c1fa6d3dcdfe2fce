"""The 8-bit network against plain floating-point arithmetic."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from depparse.models.biaffine.bilstm.kernels.float_microkernel import add_matmul, float_panels
from depparse.models.biaffine.bilstm.kernels.int8_lstm import Lanes
from depparse.models.biaffine.bilstm.kernels.layers import MAX_DISTANCE, NEGATIVE_SLOPE
from depparse.models.biaffine.bilstm.network.quantized import QuantizedNetwork
from depparse.models.biaffine.bilstm.network.shape import Shape
from depparse.models.biaffine.int8.matmul import Int8Linear, Quantized, quantize_rows
from depparse.models.biaffine.int8.microkernel import ROWS
from depparse.store.migrations import _requantize


def in_bytes(vectors):
    """Each vector as the network rounds it."""
    unit = np.abs(vectors).max(axis=-1, keepdims=True) / 127
    return np.rint(vectors / unit) * unit


@given(st.integers(1, 110), st.integers(1, 20), st.integers(0, 150))
def test_int8_matmul_equals_numpy(rows, quads, outputs):
    random = np.random.default_rng(rows)
    inputs = random.integers(-127, 128, (rows, 4 * quads)).astype(np.float32)
    inputs[:, 0] = 127
    inputs *= 2.0 ** random.integers(-9, -2, (rows, 1))
    weights = Quantized.for_matmul(random.standard_normal((outputs, 4 * quads), np.float32))
    bias = random.standard_normal(outputs, np.float32)
    found = Int8Linear.of(weights, bias).applied_to(quantize_rows(inputs))[:rows, :outputs]
    np.testing.assert_allclose(found, inputs @ weights.dequantize().T + bias, atol=1e-3)

    left, right = (random.standard_normal(s, np.float32) for s in ((rows, quads), (quads, 32)))
    out = np.ones((rows, 32), np.float32)
    add_matmul(left, float_panels(right), out)
    np.testing.assert_allclose(out, 1 + left @ right, atol=1e-4)


def test_weights_whose_pairs_would_saturate_are_requantized():
    old = Quantized.of(np.array([[1, 1, -1, 0.5]], np.float32))
    matrices = {"old": old.state()}
    _requantize(matrices)
    values, scales = Quantized(**matrices["old"])
    assert np.abs(values[0, :2].astype(int)).sum() <= 128
    assert values * scales == pytest.approx(old.dequantize(), abs=0.01)


@given(st.lists(st.integers(1, 30), min_size=1, max_size=200))
def test_lanes_hold_each_word_once_and_waste_less_than_a_sentence_each(lengths):
    lanes = Lanes.of(np.array(lengths))
    assert len(set(lanes.row_of_word)) == sum(lengths)
    for rows in np.split(lanes.row_of_word, np.cumsum(lengths)[:-1]):
        assert (np.diff(rows) == lanes.width).all()
        assert lanes.mask[0, rows].tolist() == [1] * (len(rows) - 1) + [0]
        assert lanes.mask[1, rows].tolist() == [0] + [1] * (len(rows) - 1)
    waste = lanes.mask.shape[1] - sum(lengths)
    assert waste < (ROWS if lanes.width == 1 else lanes.width * max(lengths))


def plain_lstm(inputs, weights, name):
    h = c = np.zeros(len(weights[f"recurrent{name}"]))
    for x in inputs:
        z = (
            in_bytes(x) @ weights[f"input{name}"]
            + weights[f"input{name}.bias"]
            + np.rint(127 * h) / 127 @ weights[f"recurrent{name}"]
        )
        i, f, o, _ = np.split(1 / (1 + np.exp(-z)), 4)
        c = f * c + i * np.tanh(np.split(z, 4)[3])
        h = o * np.tanh(c)
        yield h


def test_a_batch_scores_as_each_sentence_would_alone_in_floats():
    shape, random = Shape(16, 3, 16, 16, 16, 8), np.random.default_rng(0)
    sizes = shape.matrices(5, 4) | shape.vectors(5, 4) | {"embeddings": (9, 16)}
    scorer = QuantizedNetwork.of(
        shape, {k: 0.3 * random.standard_normal(n, np.float32) for k, n in sizes.items()}
    )
    weights, lengths = scorer.dequantize(), np.array([3, 1, 7, 3])
    features, types = random.integers(9, size=(6, 4), dtype=np.int32), random.integers(6, size=14)
    scores = scorer.score(features, types, lengths)

    tags, arcs = [], []
    for words in np.split(types, np.cumsum(lengths)[:-1]):
        states = [weights["embeddings"][features[words]].sum(axis=1)]
        for layer in range(3):
            forwards = list(plain_lstm(states[-1], weights, f"{layer}.0"))
            backwards = list(plain_lstm(states[-1][::-1], weights, f"{layer}.1"))[::-1]
            states.append(np.hstack([forwards, backwards]) + (states[-1] if layer else 0))
        tags.append(in_bytes(states[2]) @ weights["tagger"] + weights["tagger.bias"])
        vectors = in_bytes(states[3]) @ weights["projection"] + weights["projection.bias"]
        head, child, _, _ = np.hsplit(np.maximum(vectors, NEGATIVE_SLOPE * vectors), shape.cuts)
        wanted = in_bytes(child) @ weights["biaffine"] + weights["biaffine.bias"]
        square, place = head @ wanted.T, np.arange(len(words))
        square[place, place] = wanted @ weights["root"]
        inner, outer = np.hsplit(
            in_bytes(states[3]) @ weights["siblings"] + weights["siblings.bias"], 2
        )
        apart, siblings = (
            place - place[:, None] + MAX_DISTANCE,
            inner @ outer.T * (1 - np.eye(len(words))),
        )
        both = [square + weights["distance"][apart], siblings + weights["sibling_distance"][apart]]
        arcs.append(np.reshape(both, (2, -1)))
    assert scores.tags[:, :5] == pytest.approx(np.concatenate(tags), abs=0.02)
    assert scores.arcs == pytest.approx(np.hstack(arcs), abs=0.05)
