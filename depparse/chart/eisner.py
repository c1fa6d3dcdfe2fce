"""Eisner's (1996) O(n^3) chart for projective trees, split at heads.

It chooses senses and arcs together, and is second-order: an arc's score may depend on the previous
sibling. For senses h, c and s and a boundary state q, the items are:

    COMPLETE[h, q]    h with all its descendants on one side, as far as q, and its stop score
    INCOMPLETE[h, c]  h with its children up to c, and c's complete span that faces h
    SIBLING[c, s]     the complete spans of c and of its previous sibling s, facing each other

⊕ is the maximum for Viterbi decoding, and log-sum-exp for inside scores.

All tables are squares in one flat array, so an item is an index. So that each inner loop reads two
contiguous runs, COMPLETE has a transposed copy, and STOPPED is INCOMPLETE plus the stop score.
"""

import math
from typing import Any

import numpy as np

from depparse.base.arrays import Array
from depparse.base.compiled import inlined, kernel, maximum
from depparse.chart.scores import LEFT, RIGHT, START, Scores

COMPLETE, COMPLETE_BY_STATE, INCOMPLETE, STOPPED, SIBLING = range(5)
TABLES = 5
# A term this far below the largest adds nothing that a float32 score could show.
NEGLIGIBLE = -17.0


def table_size(side: int) -> int:
    """The cells of a chart whose squares have this side: the tables, the goal and a zero."""
    return TABLES * side * side + 2


def filled_chart(scores: Scores, summing: bool) -> Array:
    chart = np.empty(table_size(max(len(scores.reading), int(scores.first_state[-1]))))
    fill(scores, chart, summing)
    return chart


@inlined
def side_of(scores: Scores) -> int:
    return max(len(scores.reading), int(scores.first_state[len(scores.first_state) - 1]))


@inlined
def cell(side: int, table: int, row: int, column: int) -> int:
    return (table * side + row) * side + column


@inlined
def _semiring_add(left: float, right: float, summing: bool) -> float:
    high, low = (left, right) if left > right else (right, left)
    if summing and low > high + NEGLIGIBLE:
        return high + math.log1p(math.exp(low - high))
    return high


@inlined
def _semiring_dot(chart: Array, left: int, right: int, count: int, summing: bool) -> float:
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
def _incomplete(
    scores: Scores, chart: Array, head: int, child: int, near: int, far: int, summing: bool
) -> float:
    """INCOMPLETE[head, child]; `near` and `far` are their words."""
    side = side_of(scores)
    arc = scores.arc[scores.reading[head], scores.reading[child]]
    # The first child: h's bare side meets c's half at a state q next to h.
    #   exit[h, q] + COMPLETE[c, q] + arc[h, c, START]
    if near < far:
        total = -np.inf
        states = scores.first_state[near + 1]
        for state in range(states, scores.first_state[near + 2]):
            term = scores.exit[head, state - states] + chart[cell(side, COMPLETE, child, state)]
            total = _semiring_add(total, term, summing)
    else:
        total = chart[cell(side, COMPLETE, child, scores.entry[head])]
    total += arc[START]
    # A later child, after the sibling s:
    #   INCOMPLETE[h, s] + SIBLING[c, s] + arc[h, c, tag(s)]
    first, last = scores.first_sense[min(near, far) + 1], scores.first_sense[max(near, far)]
    if len(arc) == 1:
        runs = cell(side, INCOMPLETE, head, first), cell(side, SIBLING, child, first)
        later = _semiring_dot(chart, runs[0], runs[1], last - first, summing)
        return _semiring_add(total, later + arc[START], summing)
    arc_marginals, gaps = (
        np.uint64(cell(side, INCOMPLETE, head, 0)),
        np.uint64(cell(side, SIBLING, child, 0)),
    )
    best = total
    for s in range(np.uint64(first), np.uint64(last)):
        term = chart[arc_marginals + s] + chart[gaps + s] + arc[np.uint64(scores.tag[s])]
        best = term if term > best else best
    if not summing or best == -np.inf:
        return best
    total = math.exp(total - best)
    for s in range(np.uint64(first), np.uint64(last)):
        excess = chart[arc_marginals + s] + chart[gaps + s] + arc[np.uint64(scores.tag[s])] - best
        if excess > NEGLIGIBLE:
            total += math.exp(excess)
    return best + math.log(total)


@inlined
def _set_complete(chart: Array, side: int, head: int, state: int, value: float) -> None:
    chart[cell(side, COMPLETE, head, state)] = value
    chart[cell(side, COMPLETE_BY_STATE, state, head)] = value


@kernel
def fill(scores: Scores, chart: Array, summing: Any) -> float:
    """Fill the chart with best scores or, if `summing`, inside scores; return the goal's."""
    senses, states, reading = scores.first_sense, scores.first_state, scores.reading
    words, side = len(senses) - 1, side_of(scores)

    # A word with no children on a side.
    for i in range(words):
        for h in range(senses[i], senses[i + 1]):
            left = scores.stop[reading[h], LEFT, START]
            right = scores.stop[reading[h], RIGHT, START]
            for q in range(states[i], states[i + 1]):
                _set_complete(chart, side, h, q, left if q == scores.entry[h] else -np.inf)
            for q in range(states[i + 1], states[i + 2]):
                _set_complete(chart, side, h, q, right + scores.exit[h, q - states[i + 1]])

    for width in range(1, words):
        for i in range(words - width):
            j = i + width
            inner, count = states[i + 1], states[j + 1] - states[i + 1]
            for a in range(senses[i], senses[i + 1]):
                for b in range(senses[j], senses[j + 1]):
                    # SIBLING[c, s] = sibling[s, c] + ⊕ over q: COMPLETE[s, q] + COMPLETE[c, q]
                    halves = cell(side, COMPLETE, a, inner), cell(side, COMPLETE, b, inner)
                    gap = _semiring_dot(chart, halves[0], halves[1], count, summing)
                    for h, c, near, far in ((a, b, i, j), (b, a, j, i)):
                        chart[cell(side, SIBLING, c, h)] = (
                            gap + scores.sibling[reading[h], reading[c]]
                        )
                        arc = _incomplete(scores, chart, h, c, near, far, summing)
                        stop = scores.stop[reading[h], RIGHT if near < far else LEFT, scores.tag[c]]
                        chart[cell(side, INCOMPLETE, h, c)], chart[cell(side, STOPPED, h, c)] = (
                            arc,
                            arc + stop,
                        )

            # COMPLETE[h, q] = ⊕ over the last child c:
            #     INCOMPLETE[h, c] + stop[h, tag(c)] + COMPLETE[c, q]
            for word, boundary, start in ((i, j + 1, i + 1), (j, i, i)):
                first, count = senses[start], senses[start + width] - senses[start]
                for h in range(senses[word], senses[word + 1]):
                    for q in range(states[boundary], states[boundary + 1]):
                        runs = (
                            cell(side, STOPPED, h, first),
                            cell(side, COMPLETE_BY_STATE, q, first),
                        )
                        _set_complete(
                            chart,
                            side,
                            h,
                            q,
                            _semiring_dot(chart, runs[0], runs[1], count, summing),
                        )

    # The goal has exactly one root: ⊕ over h:
    #     COMPLETE[h, first state] + root[h] + COMPLETE[h, last state]
    goal = -np.inf
    for h in range(senses[words]):
        both = chart[cell(side, COMPLETE, h, 0)] + chart[cell(side, COMPLETE, h, states[words])]
        goal = _semiring_add(goal, both + scores.root[reading[h]], summing)
    chart[cell(side, TABLES, 0, 0)] = goal
    chart[cell(side, TABLES, 0, 1)] = 0.0
    return goal
