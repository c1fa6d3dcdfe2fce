"""A trained network's layers above the BiLSTM, from quantized states to scores.

Words go through them in blocks, so that what lies between two layers stays in the cache.
"""

from typing import NamedTuple

import numpy as np

from depparse.base.arrays import Array, aligned
from depparse.base.compiled import exact_helper, exact_kernel
from depparse.models.biaffine.bilstm.kernels.layers import distance_slot
from depparse.models.biaffine.int8.matmul import (
    INPUT_LEVELS,
    ROWS_IN_CACHE,
    Int8Linear,
    Quantized,
    copy_row,
    multiply_rows,
    quantize_row,
)
from depparse.models.biaffine.int8.microkernel import COLUMNS, ROWS, ZERO_POINT

_PAIR_LEVELS = 2047  # 256 products of 12-bit numbers fit 32 bits
# The vectors whose products score pairs of words.
_AS_HEAD, _AS_CHILD, _AS_INNER, _AS_OUTER = range(4)


class Block(NamedTuple):
    """Room for one block of words at one layer."""

    inputs: Quantized
    sums: Array
    outputs: Array

    @classmethod
    def sized(cls, inputs: int, outputs: int) -> "Block":
        sums, floats = (
            aligned((ROWS, COLUMNS), np.int32),
            aligned((ROWS_IN_CACHE, outputs), np.float32),
        )
        return cls(Quantized.empty(ROWS_IN_CACHE, inputs), sums, floats)


class PairLayers(NamedTuple):
    projection: Int8Linear
    biaffine: Int8Linear
    siblings: Int8Linear
    root: Array
    distances: Array  # [arcs or siblings, slot]
    sibling_size: int


@exact_helper
def _apply(layer: Int8Linear, inputs: Quantized, count: int, sums: Array, out: Array) -> None:
    multiply_rows(inputs.values, inputs.scales, count, layer, sums, out)


@exact_helper
def _gather(states: Quantized, rows: Array, first: int, block: Block) -> int:
    """Returns how many words the block has."""
    count = min(ROWS_IN_CACHE, len(rows) - first)
    for k in range(count):
        copy_row(states, rows[first + k], block.inputs, k)
    return count


@exact_kernel
def score_tags(
    states: Quantized, rows: Array, tagger: Int8Linear, block: Block, out: Array
) -> None:
    """For the words at some rows of the states. `out` is padded to whole blocks of ROWS."""
    for first in range(0, len(rows), ROWS_IN_CACHE):
        _apply(tagger, block.inputs, _gather(states, rows, first, block), block.sums, out[first:])


@exact_helper
def _keep(floats: Array, size: int, pairs: Quantized, role: int, word: int) -> None:
    pairs.scales[role, word] = quantize_row(
        floats, _PAIR_LEVELS, 0, pairs.values[role, word][:size]
    )


@exact_helper
def _score_squares(
    pairs: Quantized, role: int, size: int, distance: Array, lengths: Array, out: Array
) -> None:
    """As `layers.arc_scores`, for the 12-bit vectors of one role and the next. The last row of the
    first stands for the root."""
    heads, children, root = pairs.values[role], pairs.values[role + 1], pairs.values.shape[1] - 1
    head_scales, child_scales = pairs.scales[role], pairs.scales[role + 1]
    first = cell = 0
    for sentence in range(len(lengths)):
        for head in range(lengths[sentence]):
            for child in range(lengths[sentence]):
                row, column = (
                    np.uint64(root if head == child else first + head),
                    np.uint64(first + child),
                )
                left, right, total = heads[row], children[column], np.int32(0)
                for j in range(size):
                    total = np.int32(total + np.int32(left[j]) * np.int32(right[j]))
                scale = head_scales[row] * child_scales[column]
                out[cell] = np.float32(total) * scale + distance[distance_slot(head, child)]
                cell += 1
        first += lengths[sentence]


@exact_kernel
def score_pairs(
    states: Quantized,
    rows: Array,
    lengths: Array,
    layers: PairLayers,
    block: Block,
    children: Quantized,
    pairs: Quantized,
    label_vectors: Array,
    arcs: Array,
) -> None:
    """Fills `label_vectors` and `arcs`. `children` is scratch for one block. So is `pairs` for all,
    as [role, word], with one more word for the root; its scales start as zeros."""
    size, sibling_size, floats = len(layers.root), layers.sibling_size, block.outputs
    _keep(layers.root, size, pairs, _AS_HEAD, len(rows))
    for first in range(0, len(rows), ROWS_IN_CACHE):
        count = _gather(states, rows, first, block)
        _apply(layers.projection, block.inputs, count, block.sums, floats)
        for k in range(count):
            _keep(floats[k], size, pairs, _AS_HEAD, first + k)
            own, vectors = floats[k][size:], label_vectors[first + k]
            children.scales[k] = quantize_row(own, INPUT_LEVELS, ZERO_POINT, children.values[k])
            for j in range(len(vectors)):
                vectors[j] = own[np.uint64(size + j)]
        _apply(layers.biaffine, children, count, block.sums, floats)
        for k in range(count):
            _keep(floats[k], size, pairs, _AS_CHILD, first + k)
        _apply(layers.siblings, block.inputs, count, block.sums, floats)
        for k in range(count if sibling_size else 0):
            _keep(floats[k], sibling_size, pairs, _AS_INNER, first + k)
            _keep(floats[k][sibling_size:], sibling_size, pairs, _AS_OUTER, first + k)
    for k in range(len(arcs)):
        role, own_size = (_AS_INNER, sibling_size) if k else (_AS_HEAD, size)
        _score_squares(pairs, role, own_size, layers.distances[k], lengths, arcs[k])


@exact_kernel
def score_labels(
    vectors: Array, children: Array, heads: Array, labeller: Int8Linear, block: Block, out: Array
) -> None:
    """From the features of `layers.pair_features`. A word's vector as head comes first."""
    size, inputs, floats = vectors.shape[1] // 2, block.inputs, block.outputs
    for first in range(0, len(out), ROWS_IN_CACHE):
        count = min(ROWS_IN_CACHE, len(out) - first)
        for k in range(count):
            head, child = vectors[heads[first + k]], vectors[children[first + k]][size:]
            for_child, for_head, for_both = floats[0], floats[0][size:], floats[0][2 * size :]
            for j in range(size):
                for_child[j], for_head[j], for_both[j] = child[j], head[j], child[j] * head[j]
            inputs.scales[k] = quantize_row(floats[0], INPUT_LEVELS, ZERO_POINT, inputs.values[k])
        _apply(labeller, inputs, count, block.sums, floats)
        for k in range(count):
            for label in range(out.shape[1]):
                out[first + k, label] = floats[k, label]
