"""The layers other than the LSTM. Each returns its output and its backward pass.

A backward pass takes the gradient of the loss with respect to the output, and returns its gradients
with respect to the arguments.
"""

from collections.abc import Callable

import numpy as np

from depparse.base.arrays import Array
from depparse.base.compiled import exact_kernel, inlined, kernel

Backward = Callable[[Array], tuple[Array, ...]]

NEGATIVE_SLOPE = 0.1
MAX_DISTANCE = 24  # arcs longer than this share a bias


@exact_kernel
def _add_rows(table: Array, scales: Array, ids: Array, out: Array) -> None:
    for word in range(len(ids)):
        total = out[word]
        for j in range(len(total)):
            total[j] = 0
        for slot in range(ids.shape[1]):
            if ids[word, slot] >= 0:
                row, scale = table[ids[word, slot]], scales[ids[word, slot]]
                for j in range(len(total)):
                    total[j] += row[j] * scale


def embed(table: Array, scales: Array, ids: Array) -> Array:
    """For each row of `ids`, the sum of the table's scaled rows that it names; -1 names none."""
    out = np.empty((len(ids), table.shape[1]), scales.dtype)
    _add_rows(table, scales, ids, out)
    return out


@kernel
def _scatter_rows(gradient: Array, slots: Array, out: Array) -> None:
    for word in range(len(slots)):
        for slot in slots[word]:
            for j in range(gradient.shape[1]):
                out[slot, j] += gradient[word, j]


def sum_by_row(gradient: Array, ids: Array) -> tuple[Array, Array]:
    """The backward pass of `embed`: the rows of the table that were used, and their gradients."""
    rows, slots = np.unique(ids, return_inverse=True)
    gradients = np.zeros((len(rows), gradient.shape[1]), gradient.dtype)
    _scatter_rows(gradient, slots.reshape(ids.shape), gradients)
    return rows[rows >= 0], gradients[rows >= 0]


def linear(inputs: Array, weights: Array, bias: Array) -> tuple[Array, Backward]:
    out = inputs @ weights
    out += bias
    return out, lambda gradient: (gradient @ weights.T, inputs.T @ gradient, gradient.sum(axis=0))


def leaky_relu(inputs: Array) -> tuple[Array, Backward]:
    gain = (inputs > 0) * inputs.dtype.type(1 - NEGATIVE_SLOPE) + inputs.dtype.type(NEGATIVE_SLOPE)
    return inputs * gain, lambda gradient: (gradient * gain,)


def cross_entropy(logits: Array, labels: Array, smoothing: float = 0.0) -> tuple[float, Array]:
    """The summed loss of the rows whose label is not -1, and its gradient in the logits.

    A share `smoothing` of each target is spread over all classes.
    """
    known = labels >= 0
    if not known.any():
        return 0.0, np.zeros_like(logits)
    shifted = logits - logits.max(axis=1, keepdims=True)
    gradient = np.exp(shifted)
    totals = gradient.sum(axis=1)
    gold = np.arange(len(labels)), labels
    losses = np.log(totals) - (1 - smoothing) * shifted[gold] - smoothing * shifted.mean(axis=1)
    gradient /= totals[:, None]
    gradient -= smoothing / logits.shape[1]
    gradient[gold] -= 1 - smoothing
    gradient[~known] = 0
    return float(losses[known].sum()), gradient


@inlined
def distance_slot(head: int, child: int) -> int:
    return min(max(child - head, -MAX_DISTANCE), MAX_DISTANCE) + MAX_DISTANCE


@kernel
def _score_arcs(
    heads: Array, children: Array, root: Array, distance: Array, lengths: Array, arcs: Array
) -> None:
    first = cell = 0
    for words in lengths:
        for head in range(words):
            for child in range(words):
                left, right = (
                    root if head == child else heads[first + head],
                    children[first + child],
                )
                total = distance[distance_slot(head, child)]
                for j in range(len(root)):
                    total += left[j] * right[j]
                arcs[cell] = total
                cell += 1
        first += words


@kernel
def _score_arcs_backward(
    heads: Array,
    children: Array,
    root: Array,
    lengths: Array,
    gradient: Array,
    gradients: tuple[Array, Array, Array, Array],
) -> None:
    grad_heads, grad_children, grad_root, grad_distance = gradients
    first = cell = 0
    for words in lengths:
        for head in range(words):
            for child in range(words):
                left, right = (
                    root if head == child else heads[first + head],
                    children[first + child],
                )
                grad_left = grad_root if head == child else grad_heads[first + head]
                grad_right, step = grad_children[first + child], gradient[cell]
                grad_distance[distance_slot(head, child)] += step
                if abs(step) > 1e-9:
                    for j in range(len(root)):
                        grad_left[j] += step * right[j]
                        grad_right[j] += step * left[j]
                cell += 1
        first += words


def arc_scores(
    heads: Array, children: Array, root: Array, distance: Array, lengths: Array
) -> tuple[Array, Backward]:
    """arcs[h, c] = heads[h] · children[c] + distance[c - h], with `root` as a word's own head.

    The result is a square for each sentence, end to end, as the chart takes it.
    """
    heads, children = np.ascontiguousarray(heads), np.ascontiguousarray(children)
    arcs = np.empty(lengths @ lengths, heads.dtype)
    _score_arcs(heads, children, root, distance, lengths, arcs)

    def backward(gradient: Array) -> tuple[Array, ...]:
        zeros = np.zeros_like
        gradients = zeros(heads), zeros(children), zeros(root), zeros(distance)
        _score_arcs_backward(heads, children, root, lengths, gradient.astype(arcs.dtype), gradients)
        return gradients

    return arcs, backward


def sibling_scores(vectors: Array, distance: Array, lengths: Array) -> tuple[Array, Backward]:
    """siblings[s, c] = vectors[s]'s first half · vectors[c]'s second + distance[c - s]."""
    inner, outer = np.hsplit(vectors, 2)
    scores, arcs_backward = arc_scores(inner, outer, np.zeros_like(inner[0]), distance, lengths)

    def backward(gradient: Array) -> tuple[Array, ...]:
        grad_inner, grad_outer, _, grad_distance = arcs_backward(gradient)
        return np.hstack([grad_inner, grad_outer]), grad_distance

    return scores, backward


def pair_features(children: Array, heads: Array, head_of: Array) -> tuple[Array, Backward]:
    """For each word: its vector, its head's, and their product."""
    chosen = heads[head_of]

    def backward(gradient: Array) -> tuple[Array, ...]:
        grad_child, grad_head, grad_product = np.hsplit(gradient, 3)
        grad_heads = np.zeros(heads.shape, heads.dtype)
        _scatter_rows(grad_head + grad_product * children, head_of.reshape(-1, 1), grad_heads)
        return grad_child + grad_product * chosen, grad_heads

    return np.hstack([children, chosen, children * chosen]), backward
