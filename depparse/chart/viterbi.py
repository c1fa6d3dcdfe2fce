"""The best projective trees of many sentences at once, each in one lane of the vector registers.

These are the recurrences of `eisner.py` for one sense a word, as `inside_outside.py` writes them
out, with max for Σ and + for ·. Each cell of the chart holds a score for each of LANES sentences of
about the same length. The short loops of a single sentence would leave most of a register idle.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from depparse.base.arrays import Array, aligned, offsets
from depparse.base.compiled import inlined, integer, kernel
from depparse.base.simd import VectorBuilder, data_of
from depparse.chart.eisner import cell

LANES = 4
# COMPLETE_BY_BOUNDARY is COMPLETE transposed. The diagonal of INCOMPLETE holds the root scores.
_COMPLETE, _COMPLETE_BY_BOUNDARY, _INCOMPLETE, _SIBLING, _SCRATCH = range(5)


def scalar_add_best(chart: Array, out: int, first: int, left: int, right: int, count: int) -> None:
    """What `add_best` computes, as plain loops. The tests compare it with this."""
    for lane in range(LANES):
        best = chart[first, lane]
        for k in range(count):
            best = max(best, chart[left + k, lane] + chart[right + k, lane])
        chart[out, lane] += best


@intrinsic  # type: ignore[untyped-decorator]
def add_best(
    typing: Any, chart: Any, out: Any, first: Any, left: Any, right: Any, count: Any
) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        chart, out, first, left, right, count = data_of(context, builder, signature, arguments)
        write, vector = VectorBuilder(builder), ir.VectorType(ir.DoubleType(), LANES)
        best = cgutils.alloca_once_value(builder, write.load(chart, vector, first))
        with cgutils.for_range(builder, count) as loop:
            terms = (write.load(chart, vector, run, loop.index) for run in (left, right))
            new, old = builder.fadd(*terms), builder.load(best)
            builder.store(builder.select(builder.fcmp_ordered(">", old, new), old, new), best)
        write.store(builder.fadd(write.load(chart, vector, out), builder.load(best)), chart, out)

    return types.void(chart, *[types.int64] * 5), emit


@inlined
def _load_scores(arcs: Array, start: int, words: int, side: int, lane: int, chart: Array) -> None:
    """Each item starts with its own score, and `_fill` adds that of its best parts."""
    for head in range(words):
        for child in range(words):
            pair = np.uint64(start + head * words + child)
            chart[np.uint64(cell(side, _INCOMPLETE, head, child)), lane] = arcs[0, pair]
            chart[np.uint64(cell(side, _SIBLING, child, head)), lane] = arcs[1, pair]


@inlined
def _fill(chart: Array, side: int) -> None:
    """A span that runs past the end of a shorter sentence gets a score that nothing reads."""
    impossible, gap = cell(side, _SCRATCH, 0, 0), cell(side, _SCRATCH, 0, 1)
    for lane in range(LANES):
        chart[impossible, lane] = -np.inf
    for width in range(1, side - 1):
        for i in range(side - 1 - width):
            j = i + width
            for lane in range(LANES):
                chart[gap, lane] = 0
            left, right = cell(side, _COMPLETE, i, i + 1), cell(side, _COMPLETE, j, i + 1)
            add_best(chart, gap, impossible, left, right, width)
            # Each direction has a boundary next to the head, a far boundary, and a leftmost child.
            for h, c, near, far, leftmost in ((i, j, i + 1, j + 1, i + 1), (j, i, j, i, i)):
                add_best(chart, cell(side, _SIBLING, c, h), gap, 0, 0, 0)

                item, first_child = cell(side, _INCOMPLETE, h, c), cell(side, _COMPLETE, c, near)
                left, right = cell(side, _INCOMPLETE, h, i + 1), cell(side, _SIBLING, c, i + 1)
                add_best(chart, item, first_child, left, right, width - 1)

                item, left = cell(side, _COMPLETE, h, far), cell(side, _INCOMPLETE, h, leftmost)
                right = cell(side, _COMPLETE_BY_BOUNDARY, far, leftmost)
                add_best(chart, item, impossible, left, right, width)
                add_best(chart, cell(side, _COMPLETE_BY_BOUNDARY, far, h), item, 0, 0, 0)


@inlined
def _best_term(scores: Array, left: int, right: int, low: int, high: int) -> tuple[int, float]:
    """The first k in a range with the greatest scores[left + k] + scores[right + k], and that."""
    choice, best = low, -np.inf
    for k in range(low, high):
        if scores[left + k] + scores[right + k] > best:
            choice, best = k, scores[left + k] + scores[right + k]
    return choice, best


@inlined
def _trace(scores: Array, side: int, stack: Array, heads: Array) -> None:
    """Follow one lane down from the root. `stack` has complete spans as (head, boundary)."""
    words, root, best = len(heads), integer(0), -np.inf
    for h in range(words):
        halves = scores[cell(side, _COMPLETE, h, 0)] + scores[cell(side, _COMPLETE, h, words)]
        if halves + scores[cell(side, _INCOMPLETE, h, h)] > best:
            root, best = h, halves + scores[cell(side, _INCOMPLETE, h, h)]
    heads[root], depth = 0, 2
    stack[0, 0], stack[0, 1], stack[1, 0], stack[1, 1] = root, 0, root, words
    while depth:
        depth -= 1
        h, far = stack[depth, 0], stack[depth, 1]
        low, high = (h + 1, far) if far > h else (far, h)
        if low == high:
            continue
        arcs = cell(side, _INCOMPLETE, h, 0)
        c, _ = _best_term(scores, arcs, cell(side, _COMPLETE_BY_BOUNDARY, far, 0), low, high)
        # Take the head's children on this side from the outside in, each with both its halves.
        near, outer = h + 1 if far > h else h, far
        while c >= 0:
            heads[c] = h + 1
            gaps, own = cell(side, _SIBLING, c, 0), cell(side, _COMPLETE, c, 0)
            s, later = _best_term(scores, arcs, gaps, min(h, c) + 1, max(h, c))
            if later > scores[own + near]:
                theirs = cell(side, _COMPLETE, s, 0)
                inner, _ = _best_term(scores, own, theirs, min(s, c) + 1, max(s, c) + 1)
            else:
                s, inner = -1, near
            stack[depth, 0], stack[depth, 1] = c, outer
            stack[depth + 1, 0], stack[depth + 1, 1] = c, inner
            depth, c, outer = depth + 2, s, inner


@kernel
def _decode(
    arcs: Array,
    bounds: Array,
    squares: Array,
    order: Array,
    chart: Array,
    stack: Array,
    heads: Array,
) -> None:
    for first in range(0, len(order), LANES):
        group = order[first : first + LANES]
        side = bounds[group[0] + 1] - bounds[group[0]] + 1
        for item in range(cell(side, _SCRATCH, 0, 0)):
            for lane in range(LANES):
                chart[item, lane] = 0
        for lane, sentence in enumerate(group):
            words = bounds[sentence + 1] - bounds[sentence]
            _load_scores(arcs, squares[sentence], words, side, lane, chart)
        _fill(chart, side)
        for lane, sentence in enumerate(group):
            _trace(chart[:, lane], side, stack, heads[bounds[sentence] : bounds[sentence + 1]])


def best_heads(arcs: Array, lengths: Array) -> Array:
    """Each word's head in its sentence's best projective tree, from 1, with 0 for the root."""
    bounds, order = offsets(lengths), np.argsort(-lengths)
    side = int(lengths[order[0]]) + 1
    chart, stack = (
        aligned((_SCRATCH * side**2 + 2, LANES), np.float64),
        np.empty((2 * side, 2), np.int64),
    )
    heads = np.empty(bounds[-1], np.int64)
    _decode(arcs, bounds, offsets(lengths**2), order, chart, stack, heads)
    return heads
