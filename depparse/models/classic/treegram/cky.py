"""Viterbi CKY for a large weighted grammar with unary rules, on a sparse chart.

Each span has a run of *entries*, one for each symbol that it can be. Symbol 0 is the start. Symbols
belong to classes, by which one grammar's chart can prune another's.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from depparse.base.arrays import Array
from depparse.base.compiled import allocating_kernel, inlined, integer, kernel

FREE = -1  # the class of a symbol that is never pruned
MAX_ENTRIES, MAX_EDGES = 6_000_000, 200_000
NONE = -1


class RuleIndex(NamedTuple):
    """Binary rules by owner: a left child, or a right child plus the number of symbols."""

    first_binary: Array
    other: Array
    parent: Array
    score: Array
    head: Array  # the side that has the parent's head word, or NONE among dependents
    first_unary: Array  # by child
    unary_parent: Array
    unary_score: Array
    classes: Array
    # A span keeps the entries whose score plus prior is within `margin` of its best.
    prior: Array
    margin: float


class Leaves(NamedTuple):
    """The symbols that words may be, in the order of the words."""

    words: int
    position: Array
    symbol: Array
    score: Array


class Entries(NamedTuple):
    symbol: Array
    score: Array
    left: Array  # the entries that its best derivation is made of
    right: Array
    spans: Array  # [start, stop, (first entry, end of its entries)]


class Edges(NamedTuple):
    """Applications of rules."""

    parts: Array  # [edge, (parent entry, left, right or NONE, the head's side)]
    scores: Array


@inlined
def _note(edges: Edges, count: int, parts: tuple[int, int, int, int], score: float) -> int:
    """Edges past the end are only counted."""
    if count < len(edges.scores):
        edges.scores[count] = score
        for k in range(4):
            edges.parts[count, k] = parts[k]
    return count + 1


@inlined
def _mark(entries: Entries, start: int, stop: int, where: Array, present: bool) -> None:
    """Let `where[symbol]` find a span's entries, or undo that."""
    for entry in range(entries.spans[start, stop, 0], entries.spans[start, stop, 1]):
        where[entries.symbol[entry]] = entry if present else NONE


@inlined
def _offer(
    entries: Entries, where: Array, end: int, symbol: int, score: float, left: int, right: int
) -> int:
    """Keep the better derivation of a symbol; return the new end of the entries."""
    entry = where[symbol]
    if entry == NONE:
        entry = where[symbol] = end
        entries.symbol[entry], end = symbol, end + 1
    elif score <= entries.score[entry]:
        return end
    entries.score[entry], entries.left[entry], entries.right[entry] = score, left, right
    return end


@kernel
def _thin(
    rules: RuleIndex, entries: Entries, where: Array, first: int, end: int, floor: float
) -> int:
    """Drop a span's entries that are below the floor; return the new end of the entries."""
    kept = first
    for entry in range(first, end):
        symbol, score = entries.symbol[entry], entries.score[entry]
        where[symbol] = NONE
        if score + rules.prior[symbol] >= floor:
            kept = _offer(
                entries, where, kept, symbol, score, entries.left[entry], entries.right[entry]
            )
    return kept


@kernel
def _close(
    rules: RuleIndex,
    entries: Entries,
    allowed: Array,
    where: Array,
    first: int,
    end: int,
    floor: float,
) -> int:
    """Apply unary rules until nothing improves. No score is positive, so no cycle gains."""
    again = first
    while again < end:
        entry, again = again, len(entries.symbol)
        while entry < end:
            child = entries.symbol[entry]
            for rule in range(rules.first_unary[child], rules.first_unary[child + 1]):
                parent, score = (
                    rules.unary_parent[rule],
                    entries.score[entry] + rules.unary_score[rule],
                )
                if score + rules.prior[parent] < floor or not allowed[rules.classes[parent]]:
                    continue
                old = where[parent]
                if old == NONE or score > entries.score[old]:
                    end = _offer(entries, where, end, parent, score, entry, NONE)
                    if old != NONE and old < entry:
                        again = min(again, old)
            entry += 1
    return end


@allocating_kernel
def _inside(rules: RuleIndex, leaves: Leaves, allowed: Array, entries: Entries) -> None:
    """Fill the chart, as far as there is room."""
    symbols, end = len(rules.classes), integer(0)
    where, partner = np.full(symbols, NONE, np.int32), np.full(symbols, NONE, np.int32)
    for width in range(1, leaves.words + 1):
        for start in range(leaves.words - width + 1):
            stop, first = start + width, end
            if end + symbols > len(entries.symbol):
                return
            open_classes = allowed[start, stop]
            for leaf in range(len(leaves.position) if width == 1 else 0):
                symbol = leaves.symbol[leaf]
                if leaves.position[leaf] == start and open_classes[rules.classes[symbol]]:
                    end = _offer(entries, where, end, symbol, leaves.score[leaf], NONE, NONE)
            # best[A, start, stop] = max over splits and A -> B C:
            #     score(A -> B C) + best[B, start, split] + best[C, split, stop]
            for split in range(start + 1, stop):
                halves = (start, split), (split, stop)
                for side in range(2):
                    own, others = halves[side], halves[1 - side]
                    if entries.spans[own][0] == entries.spans[own][1]:
                        break
                    _mark(entries, others[0], others[1], partner, True)
                    for entry in range(entries.spans[own][0], entries.spans[own][1]):
                        owner = entries.symbol[entry] + side * symbols
                        for rule in range(rules.first_binary[owner], rules.first_binary[owner + 1]):
                            other, parent = integer(partner[rules.other[rule]]), rules.parent[rule]
                            if other != NONE and open_classes[rules.classes[parent]]:
                                score = (
                                    entries.score[entry] + entries.score[other] + rules.score[rule]
                                )
                                left, right = (other, entry) if side else (entry, other)
                                end = _offer(entries, where, end, parent, score, left, right)
                    _mark(entries, others[0], others[1], partner, False)
            floor = -np.inf
            for entry in range(first, end if width < leaves.words else first):
                floor = max(
                    floor, entries.score[entry] + rules.prior[entries.symbol[entry]] - rules.margin
                )
            end = _thin(rules, entries, where, first, end, floor)
            end = _close(rules, entries, open_classes, where, first, end, floor)
            entries.spans[start, stop, 0], entries.spans[start, stop, 1] = first, end
            _mark(entries, start, stop, where, False)


@allocating_kernel
def _outside(
    rules: RuleIndex, entries: Entries, goal: int, floor: float, alive: Array, edges: Edges
) -> int:
    """Mark each span's classes that are in some derivation scoring at least `floor`.

    List those derivations' edges, from the widest span down, and return their number.
    """
    symbols, words, count = len(rules.classes), len(entries.spans) - 1, integer(0)
    where, partner = np.full(symbols, NONE, np.int32), np.full(symbols, NONE, np.int32)
    outside = np.full(entries.spans[0, words, 1], -np.inf, np.float32)
    outside[goal] = 0
    for width in range(words, 0, -1):
        for start in range(words - width + 1):
            stop = start + width
            first, end = entries.spans[start, stop, 0], entries.spans[start, stop, 1]
            _mark(entries, start, stop, where, True)
            changed = True
            while changed:
                changed = False
                for entry in range(end - 1, first - 1, -1):
                    child = entries.symbol[entry]
                    for rule in range(rules.first_unary[child], rules.first_unary[child + 1]):
                        above = where[rules.unary_parent[rule]]
                        if (
                            above != NONE
                            and outside[above] + rules.unary_score[rule] > outside[entry]
                        ):
                            outside[entry], changed = outside[above] + rules.unary_score[rule], True
            for entry in range(first, end):
                if outside[entry] + entries.score[entry] >= floor:
                    alive[start, stop, rules.classes[entries.symbol[entry]]] = True
                    alive[start, stop, FREE] = True
                else:
                    where[entries.symbol[entry]] = NONE
            for entry in range(first, end if len(edges.scores) else first):
                child = entries.symbol[entry]
                for rule in range(rules.first_unary[child], rules.first_unary[child + 1]):
                    above, score = integer(where[rules.unary_parent[rule]]), rules.unary_score[rule]
                    if above != NONE and outside[above] + score + entries.score[entry] >= floor:
                        count = _note(edges, count, (above, entry, NONE, NONE), score)
            # outside[B] = max: outside[A] + score(A -> B C) + best[C], and likewise for C
            for split in range(start + 1, stop if alive[start, stop, FREE] else 0):
                halves = (start, split), (split, stop)
                for side in range(2):
                    own, others = halves[side], halves[1 - side]
                    _mark(entries, others[0], others[1], partner, True)
                    for entry in range(entries.spans[own][0], entries.spans[own][1]):
                        owner = entries.symbol[entry] + side * symbols
                        for rule in range(rules.first_binary[owner], rules.first_binary[owner + 1]):
                            above, other = where[rules.parent[rule]], partner[rules.other[rule]]
                            if above != NONE and other != NONE:
                                shared = outside[above] + rules.score[rule]
                                outside[entry] = max(outside[entry], shared + entries.score[other])
                                outside[other] = max(outside[other], shared + entries.score[entry])
                                if shared + entries.score[entry] + entries.score[other] >= floor:
                                    pair = (
                                        (integer(other), entry) if side else (entry, integer(other))
                                    )
                                    parts = (
                                        integer(above),
                                        pair[0],
                                        pair[1],
                                        integer(rules.head[rule]),
                                    )
                                    count = _note(edges, count, parts, rules.score[rule])
                    _mark(entries, others[0], others[1], partner, False)
            _mark(entries, start, stop, where, False)
    return count


def _room_for(count: int) -> Edges:
    return Edges(np.empty((count, 4), np.int64), np.empty(count, np.float32))


class Chart:
    def __init__(
        self, rules: RuleIndex, leaves: Leaves, classes: int, allowed: Array | None
    ) -> None:
        """`allowed[start, stop, class]` is as `survivors` gives it; its last class is FREE."""
        self.rules, self.words = rules, leaves.words
        self._shape = (leaves.words + 1, leaves.words + 1, classes + 1)
        # Only the pages that are written to take up memory.
        room = min(MAX_ENTRIES, (leaves.words**2 + 1) * len(rules.classes))
        symbol, left, right = np.empty((3, room), np.int32)
        spans = np.zeros((*self._shape[:2], 2), np.int64)
        self.entries = Entries(symbol, np.empty(room, np.float32), left, right, spans)
        _inside(
            rules, leaves, np.ones(self._shape, bool) if allowed is None else allowed, self.entries
        )
        first, end = spans[0, leaves.words]
        self.goal = int(first + symbol[first:end].argmin()) if first < end else NONE
        self.complete = bool(self.goal != NONE and symbol[self.goal] == 0)

    @property
    def score(self) -> float:
        return float(self.entries.score[self.goal]) if self.complete else -np.inf

    def survivors(self, beam: float) -> Array:
        """The classes over each span that some derivation within `beam` of the best one has."""
        alive = np.zeros(self._shape, bool)
        if self.complete:
            _outside(self.rules, self.entries, self.goal, self.score - beam, alive, _room_for(0))
        alive[..., FREE] = self.complete
        return alive

    def edges(self, margin: float) -> Edges:
        """Of the derivations within a margin of the best, narrowed if there are too many."""
        edges, alive = _room_for(MAX_EDGES), np.zeros(self._shape, bool)
        while (
            count := _outside(
                self.rules, self.entries, self.goal, self.score - margin, alive, edges
            )
        ) > MAX_EDGES and margin > 0.01:
            margin /= 2
        return Edges(*(each[:count][::-1].copy() for each in edges))

    def spans_of(self, entries: Array) -> Array:
        """[entry, (start, stop)]."""
        firsts, ends = self.entries.spans[..., 0], self.entries.spans[..., 1]
        filled = np.argwhere(firsts < ends)
        filled = filled[np.argsort(firsts[tuple(filled.T)])]
        return filled[firsts[tuple(filled.T)].searchsorted(entries, "right") - 1]

    def derivation(self, entry: int) -> Iterator[tuple[int, int, int, list[int]]]:
        """(entry, symbol, its word if it is a leaf, its parts), with parts before wholes."""
        entries, order = self.entries, [entry]
        parts = {}
        for each in order:
            parts[each] = [int(k) for k in (entries.left[each], entries.right[each]) if k != NONE]
            order += parts[each]
        word_ends = entries.spans.diagonal(1)[1]
        for each in reversed(order):
            word = 0 if parts[each] else int(np.searchsorted(word_ends, each, "right"))
            yield each, int(entries.symbol[each]), word, parts[each]

    def widest(self, start: int, wanted: Array) -> tuple[int, int]:
        """The best entry of a wanted symbol on the widest span from `start`, and where it stops."""
        for stop in range(self.words, start, -1):
            found = np.arange(*self.entries.spans[start, stop])
            if len(found := found[wanted[self.entries.symbol[found]]]):
                return int(found[self.entries.score[found].argmax()]), stop
        return NONE, start + 1
