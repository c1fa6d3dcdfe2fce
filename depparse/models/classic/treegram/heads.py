"""The most probable derivation when each arc between head words is scored too.

A *reading* is a word with a tag. Each entry of the forest has a score for every reading h. If h is
inside the entry's span, that is its best derivation with h as its head word; if h is outside, its
best as one or more dependents of h. So a rule adds its parts' scores for the same h.
"""

from collections.abc import Iterator

import numpy as np

from depparse.base.arrays import Array
from depparse.base.compiled import inlined, kernel
from depparse.chart.scores import LEFT
from depparse.models.classic.treegram.cky import NONE, Chart, Edges

_AS_DEPENDENT = -2  # a step of this, less the reading that heads the phrase


@inlined
def _attach(best: Array, steps: Array, child: int, start: int, stop: int, arcs: Array) -> None:
    # best[phrase, h outside] = max over c inside: best[phrase, c] + arc[h, c]
    for head in range(len(best)):
        score = best[child] + arcs[head, child]
        if (head < start or head >= stop) and score > best[head]:
            best[head], steps[head] = score, _AS_DEPENDENT - child


@inlined
def _relax(
    edges: Edges, edge: int, spans: Array, whole: Array, arcs: Array, best: Array, steps: Array
) -> bool:
    # best[parent, h] = score + best[left, h] + best[right, h], with h in the part that has the head
    parent, left, right, side = edges.parts[edge]
    start, stop = spans[parent]
    low, high, changed = 0, len(arcs), False
    if side != NONE:
        low, high = spans[left if side == LEFT else right]
    elif whole[parent]:
        low, high = start, stop
    for head in range(low, high):
        score = edges.scores[edge] + best[left, head] + (0 if right == NONE else best[right, head])
        if score > best[parent, head]:
            best[parent, head], steps[parent, head], changed = score, edge, True
            if whole[parent]:
                _attach(best[parent], steps[parent], head, start, stop, arcs)
    return changed


@kernel
def _fill(
    edges: Edges, leaves: Array, spans: Array, whole: Array, arcs: Array, best: Array, steps: Array
) -> None:
    """`spans` are in readings. A `whole` entry is a finished phrase or tag, and has one head."""
    for entry, reading in leaves:
        _attach(best[entry], steps[entry], reading, spans[entry, 0], spans[entry, 1], arcs)
    first = 0
    while first < len(edges.scores):
        own, end, changed = spans[edges.parts[first, 0]], first, True
        while end < len(edges.scores):
            other = spans[edges.parts[end, 0]]
            if other[0] != own[0] or other[1] != own[1]:
                break
            end += 1
        again = False
        while changed:  # a span's unary rules may come in any order
            changed = False
            for edge in range(first, end):
                if not again or edges.parts[edge, 2] == NONE:
                    changed |= _relax(edges, edge, spans, whole, arcs, best, steps)
            again = True
        first = end


class HeadedForest:
    """The derivations of a chart that are within a margin of its best."""

    def __init__(self, chart: Chart, labels: Array, margin: float) -> None:
        """`labels` has each symbol's, or -1 if it completes no node."""
        parts, scores = chart.edges(margin)
        entries, numbers = np.unique(np.append(parts[:, :3], NONE), return_inverse=True)
        entries, parts[:, :3] = entries[1:], numbers[:-1].reshape(-1, 3) - 1
        self.edges, self.symbols = Edges(parts, scores), chart.entries.symbol[entries]
        self.top, self.whole = int(entries.searchsorted(chart.goal)), labels[self.symbols] >= 0
        self.spans = chart.spans_of(entries)
        leaves = np.flatnonzero(chart.entries.left[entries] == NONE)
        tagged = np.column_stack([self.spans[leaves, 0], labels[self.symbols[leaves]]])
        self.readings, reading = np.unique(tagged, axis=0, return_inverse=True)
        self.leaves = np.column_stack([leaves, reading.ravel()])
        self.leaf_scores = chart.entries.score[entries[leaves]]

    def best(self, arcs: Array) -> tuple[float, tuple[int, int]]:
        """The score and the item of the best derivation, given `arcs[head, child]` by reading."""
        best = np.full((len(self.symbols), len(arcs)), -np.inf, np.float32)
        best[tuple(self.leaves.T)] = self.leaf_scores
        self.steps = np.full(best.shape, NONE, np.int32)
        spans = self.readings[:, 0].searchsorted(self.spans)
        arcs = np.ascontiguousarray(arcs, np.float32)
        _fill(self.edges, self.leaves, spans, self.whole, arcs, best, self.steps)
        return float(best[self.top].max()), (self.top, int(best[self.top].argmax()))

    def derivation(self, item: tuple[int, int]) -> Iterator[tuple[object, int, int, list[object]]]:
        """As `Chart.derivation`, for an item from `best`."""
        order, parts = [item], dict[tuple[int, int], list[object]]()
        for entry, head in order:
            step = int(self.steps[entry, head])
            own = head if step > _AS_DEPENDENT else _AS_DEPENDENT - step
            edge = self.steps[entry, own]
            below = self.edges.parts[edge, 1:3].tolist() if edge != NONE else []
            found = [(part, own) for part in below if part != NONE]
            parts[entry, head] = list(found)
            order += found
        for entry, head in reversed(order):
            symbol, start = int(self.symbols[entry]), int(self.spans[entry, 0])
            yield (entry, head), symbol, start, parts[entry, head]
