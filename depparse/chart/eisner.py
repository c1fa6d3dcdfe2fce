"""Eisner's O(n^3) chart, split at heads, choosing senses and links together.

The items, for senses h, c, s and a joint q:

    HALF[h, q]  h with all its descendants on one side, as far as q; its stop score is paid
    LINK[h, c]  h with its children up to c, and c's half that faces h
    GAP[c, s]   the halves of c and of its previous sibling s, facing each other

All tables are squares in one flat array, so an item is an index. HALF has a transposed copy, and
SEALED is LINK plus the stop score, so that each inner loop reads two contiguous runs.
"""

import math
from typing import Any

import numpy as np

from depparse.base.arrays import Array
from depparse.base.compiled import inlined, kernel, maximum
from depparse.chart.scores import LEFT, RIGHT, START, Scores

HALF, HALF_BY_JOINT, LINK, SEALED, GAP = range(5)
TABLES = 5
# A term this far below the largest adds nothing that a float32 score could show.
NEGLIGIBLE = -17.0


def table_size(side: int) -> int:
    """The cells of a chart whose squares have this side: the tables, the goal and a zero."""
    return TABLES * side * side + 2


def filled_chart(scores: Scores, summing: bool) -> Array:
    chart = np.empty(table_size(max(len(scores.reading), int(scores.first_joint[-1]))))
    fill(scores, chart, summing)
    return chart


@inlined
def side_of(scores: Scores) -> int:
    return max(len(scores.reading), int(scores.first_joint[len(scores.first_joint) - 1]))


@inlined
def cell(side: int, table: int, row: int, column: int) -> int:
    return (table * side + row) * side + column


@inlined
def _plus(left: float, right: float, summing: bool) -> float:
    high, low = (left, right) if left > right else (right, left)
    if summing and low > high + NEGLIGIBLE:
        return high + math.log1p(math.exp(low - high))
    return high


@inlined
def _join(chart: Array, left: int, right: int, count: int, summing: bool) -> float:
    """The maximum, or the log of the summed exponentials, of two runs added term by term."""
    # Unsigned indices spare the check for negative ones, which would stop vectorisation.
    x, y = np.uint64(left), np.uint64(right)
    best = -np.inf
    for k in range(np.uint64(count)):
        best = maximum(best, chart[x + k] + chart[y + k])
    if not summing or best == -np.inf:
        return best
    total = 0.0
    for k in range(np.uint64(count)):
        excess = chart[x + k] + chart[y + k] - best
        if excess > NEGLIGIBLE:
            total += math.exp(excess)
    return best + math.log(total)


@inlined
def _link(
    scores: Scores, chart: Array, head: int, child: int, near: int, far: int, summing: bool
) -> float:
    """LINK[head, child]; `near` and `far` are their words."""
    side = side_of(scores)
    link = scores.link[scores.reading[head], scores.reading[child]]
    # The first child: h's bare side meets c's half at a joint q next to h.
    #   exit[h, q] + HALF[c, q] + link[h, c, START]
    if near < far:
        total = -np.inf
        joints = scores.first_joint[near + 1]
        for joint in range(joints, scores.first_joint[near + 2]):
            term = scores.exit[head, joint - joints] + chart[cell(side, HALF, child, joint)]
            total = _plus(total, term, summing)
    else:
        total = chart[cell(side, HALF, child, scores.entry[head])]
    total += link[START]
    # A later child, after the sibling s:
    #   LINK[h, s] + GAP[c, s] + link[h, c, tag(s)]
    first, last = scores.first_sense[min(near, far) + 1], scores.first_sense[max(near, far)]
    if len(link) == 1:
        runs = cell(side, LINK, head, first), cell(side, GAP, child, first)
        later = _join(chart, runs[0], runs[1], last - first, summing)
        return _plus(total, later + link[START], summing)
    links, gaps = np.uint64(cell(side, LINK, head, 0)), np.uint64(cell(side, GAP, child, 0))
    best = total
    for s in range(np.uint64(first), np.uint64(last)):
        term = chart[links + s] + chart[gaps + s] + link[np.uint64(scores.tag[s])]
        best = term if term > best else best
    if not summing or best == -np.inf:
        return best
    total = math.exp(total - best)
    for s in range(np.uint64(first), np.uint64(last)):
        excess = chart[links + s] + chart[gaps + s] + link[np.uint64(scores.tag[s])] - best
        if excess > NEGLIGIBLE:
            total += math.exp(excess)
    return best + math.log(total)


@inlined
def _set_half(chart: Array, side: int, head: int, joint: int, value: float) -> None:
    chart[cell(side, HALF, head, joint)] = value
    chart[cell(side, HALF_BY_JOINT, joint, head)] = value


@kernel
def fill(scores: Scores, chart: Array, summing: Any) -> float:
    """Fill the chart with best scores or, if `summing`, inside scores; return the goal's."""
    senses, joints, reading = scores.first_sense, scores.first_joint, scores.reading
    words, side = len(senses) - 1, side_of(scores)

    # A word with no children on a side.
    for i in range(words):
        for h in range(senses[i], senses[i + 1]):
            left = scores.stop[reading[h], LEFT, START]
            right = scores.stop[reading[h], RIGHT, START]
            for q in range(joints[i], joints[i + 1]):
                _set_half(chart, side, h, q, left if q == scores.entry[h] else -np.inf)
            for q in range(joints[i + 1], joints[i + 2]):
                _set_half(chart, side, h, q, right + scores.exit[h, q - joints[i + 1]])

    for width in range(1, words):
        for i in range(words - width):
            j = i + width
            inner, count = joints[i + 1], joints[j + 1] - joints[i + 1]
            for a in range(senses[i], senses[i + 1]):
                for b in range(senses[j], senses[j + 1]):
                    # GAP[c, s] = sibling[s, c] + ⊕ over q: HALF[s, q] + HALF[c, q]
                    halves = cell(side, HALF, a, inner), cell(side, HALF, b, inner)
                    gap = _join(chart, halves[0], halves[1], count, summing)
                    for h, c, near, far in ((a, b, i, j), (b, a, j, i)):
                        chart[cell(side, GAP, c, h)] = gap + scores.sibling[reading[h], reading[c]]
                        link = _link(scores, chart, h, c, near, far, summing)
                        stop = scores.stop[reading[h], RIGHT if near < far else LEFT, scores.tag[c]]
                        chart[cell(side, LINK, h, c)], chart[cell(side, SEALED, h, c)] = (
                            link,
                            link + stop,
                        )

            # HALF[h, q] = ⊕ over the last child c: LINK[h, c] + stop[h, tag(c)] + HALF[c, q]
            for word, boundary, start in ((i, j + 1, i + 1), (j, i, i)):
                first, count = senses[start], senses[start + width] - senses[start]
                for h in range(senses[word], senses[word + 1]):
                    for q in range(joints[boundary], joints[boundary + 1]):
                        runs = cell(side, SEALED, h, first), cell(side, HALF_BY_JOINT, q, first)
                        _set_half(chart, side, h, q, _join(chart, runs[0], runs[1], count, summing))

    # The goal has exactly one root: ⊕ over h: HALF[h, first joint] + root[h] + HALF[h, last joint]
    goal = -np.inf
    for h in range(senses[words]):
        both = chart[cell(side, HALF, h, 0)] + chart[cell(side, HALF, h, joints[words])]
        goal = _plus(goal, both + scores.root[reading[h]], summing)
    chart[cell(side, TABLES, 0, 0)] = goal
    chart[cell(side, TABLES, 0, 1)] = 0.0
    return goal
