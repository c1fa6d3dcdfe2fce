"""Walking a filled chart from the top: the ways to build an item, and the best tree."""

from typing import NamedTuple

import numpy as np

from depparse.base.arrays import Array
from depparse.base.compiled import inlined, integer, kernel
from depparse.chart.eisner import (
    COMPLETE,
    INCOMPLETE,
    SIBLING,
    STOPPED,
    TABLES,
    cell,
    filled_chart,
    side_of,
)
from depparse.chart.scores import START, Scores


class ScoredTree(NamedTuple):
    score: float
    heads: Array  # counted from 1, with 0 for the root
    senses: Array


@inlined
def run_containing(bounds: Array, index: int) -> int:
    """The word that has a sense, or the boundary that has a state."""
    low, high = 0, min(index + 1, len(bounds) - 1)
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if bounds[middle] <= index else (low, middle)
    return low


@inlined
def _note(values: Array, parts: Array, count: int, value: float, one: int, other: int) -> int:
    values[count], parts[count, 0], parts[count, 1] = value, one, other
    return count + 1


@kernel
def list_edges(scores: Scores, chart: Array, item: int, values: Array, parts: Array) -> int:
    """List each way to build an item, with its score and its two parts; return their number.

    These are the terms of the recurrences in `fill`. The chart's last cell stands for no part.
    """
    senses, states, side = scores.first_sense, scores.first_state, side_of(scores)
    table, head, other = item // (side * side), item // side % side, item % side
    nothing, count = cell(side, TABLES, 0, 1), integer(0)
    if table == TABLES:
        for h in range(len(scores.reading)):
            left, right = (
                cell(side, COMPLETE, h, 0),
                cell(side, COMPLETE, h, states[len(senses) - 1]),
            )
            value = chart[left] + chart[right] + scores.root[scores.reading[h]]
            count = _note(values, parts, count, value, left, right)
        return count

    near = run_containing(senses, head)
    if table == COMPLETE:
        boundary = run_containing(states, other)
        start, stop = (near + 1, boundary) if boundary > near else (boundary, near)
        for c in range(senses[start], senses[stop]):
            half = cell(side, COMPLETE, c, other)
            value = chart[cell(side, STOPPED, head, c)] + chart[half]
            count = _note(values, parts, count, value, cell(side, INCOMPLETE, head, c), half)
        return count

    far = run_containing(senses, other)
    low, high = min(near, far), max(near, far)
    if table == SIBLING:
        sibling = scores.sibling[scores.reading[other], scores.reading[head]]
        for q in range(states[low + 1], states[high + 1]):
            left, right = cell(side, COMPLETE, head, q), cell(side, COMPLETE, other, q)
            count = _note(values, parts, count, chart[left] + chart[right] + sibling, left, right)
        return count

    arc = scores.arc[scores.reading[head], scores.reading[other]]
    first = states[near + 1] if near < far else scores.entry[head]
    for q in range(first, states[near + 2] if near < far else first + 1):
        half = cell(side, COMPLETE, other, q)
        value = chart[half] + arc[START] + (scores.exit[head, q - first] if near < far else 0.0)
        count = _note(values, parts, count, value, half, nothing)
    for s in range(senses[low + 1], senses[high]):
        inner, gap = cell(side, INCOMPLETE, head, s), cell(side, SIBLING, other, s)
        value = chart[inner] + chart[gap] + arc[scores.tag[s]]
        count = _note(values, parts, count, value, inner, gap)
    return count


@inlined
def best_edge(values: Array, count: int) -> int:
    best = integer(0)
    for edge in range(1, count):
        best = edge if values[edge] > values[best] else best
    return best


@inlined
def follow_edge(
    scores: Scores, item: int, parts: Array, stack: Array, depth: int, tree: Array
) -> int:
    """Note any arc that an edge makes, push its parts, and return the stack's new depth."""
    side = side_of(scores)
    goal = cell(side, TABLES, 0, 0)
    if item == goal or item // (side * side) == INCOMPLETE:
        child = parts[0] // side if item == goal else item % side
        word = run_containing(scores.first_sense, child)
        head = -1 if item == goal else run_containing(scores.first_sense, item // side % side)
        tree[0, word], tree[1, word] = head + 1, child
    for k in range(2):
        if parts[k] < goal:
            stack[depth] = parts[k]
            depth += 1
    return depth


@kernel
def trace_best(
    scores: Scores, chart: Array, values: Array, parts: Array, stack: Array, tree: Array
) -> None:
    """Write the best tree's heads to `tree[0]` and its senses to `tree[1]`."""
    stack[0], depth = cell(side_of(scores), TABLES, 0, 0), integer(1)
    while depth:
        depth -= 1
        item = stack[depth]
        count = list_edges(scores, chart, item, values, parts)
        if count:
            edge = best_edge(values, count)
            depth = follow_edge(scores, item, parts[edge], stack, depth, tree)


def edge_scratch(scores: Scores) -> tuple[Array, Array]:
    rows = len(scores.reading) + int(scores.first_state[-1]) + 2
    return np.empty(rows), np.empty((rows, 2), np.int64)


def best_tree(scores: Scores) -> ScoredTree:
    """The best projective tree with one root. Its score is minus infinity if none is allowed."""
    chart = filled_chart(scores, summing=False)
    values, parts = edge_scratch(scores)
    tree = np.empty((2, len(scores.first_sense) - 1), np.int64)
    trace_best(scores, chart, values, parts, np.empty(2 * len(values), np.int64), tree)
    return ScoredTree(float(chart[-2]), tree[0], tree[1])
