"""A map from strings to numbers as a minimal acyclic automaton (Daciuk et al. 2000).

Words that end alike and have the same numbers share their states, so a regular inflection is stored
once, however many words have it.
"""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Self

import numpy as np

from depparse.base.arrays import Array, offsets
from depparse.base.compiled import helper, inlined, integer, kernel
from depparse.base.stored import State, Stored, require
from depparse.base.strings import Spans, Strings

ABSENT = -1


@inlined
def _register(value: int, arcs: Array, table: Array, states: Array, kept: Array, count: int) -> int:
    """The state with this value and these arcs, which is number `count` if it is new.

    `states[state]` has its value and where its arcs start in `kept`. `table` holds states by hash.
    """
    key = value
    for arc in range(len(arcs)):
        key = ((key ^ key >> 29) + (arcs[arc, 0] << 32) + arcs[arc, 1]) * 0x2545F4914F6CDD1D
    slot = ((key + 1) * 0x5851F42D4C957F2D >> 32) & (len(table) - 1)
    while table[slot] != ABSENT:
        state = table[slot]
        first = states[state, 1]
        is_same = states[state, 0] == value and states[state + 1, 1] - first == len(arcs)
        for arc in range(len(arcs) * is_same):
            is_same &= kept[first + arc, 0] == arcs[arc, 0] and kept[first + arc, 1] == arcs[arc, 1]
        if is_same:
            return integer(state)
        slot = (slot + 1) & (len(table) - 1)
    table[slot], first = count, states[count, 1]
    states[count, 0], states[count + 1, 1] = value, first + len(arcs)
    for arc in range(len(arcs)):
        kept[first + arc, 0], kept[first + arc, 1] = arcs[arc, 0], arcs[arc, 1]
    return count


@kernel
def _build(
    words: Spans, values: Array, table: Array, states: Array, kept: Array, path: Array, arcs: Array
) -> int:
    """From sorted words. Returns the number of states, of which the last is the start.

    The states along the last word are still open: `path[depth]` has the value of one, and where its
    arcs start on the stack `arcs`. An arc is a character and a state.
    """
    (codes, starts, ends), count, depth, top = words, integer(0), integer(0), integer(0)
    path[0, 0], path[0, 1] = ABSENT, 0
    for word in range(len(starts) + 1):
        shared = integer(0)
        length = ends[word] - starts[word] if word < len(starts) else 0
        while (
            shared < min(depth, length)
            and codes[starts[word] + shared] == codes[starts[word - 1] + shared]
        ):
            shared += 1
        while depth > shared:
            state = _register(
                path[depth, 0], arcs[path[depth, 1] : top], table, states, kept, count
            )
            count, top, depth = max(count, state + 1), path[depth, 1], depth - 1
            arcs[top - 1, 1] = state
        while depth < length:
            arcs[top, 0], top, depth = codes[starts[word] + depth], top + 1, depth + 1
            path[depth, 0], path[depth, 1] = ABSENT, top
        if word < len(starts):
            path[depth, 0] = values[word]
    return _register(path[0, 0], arcs[:top], table, states, kept, count) + 1


# Each state's value, each state's first arc, and each arc's character and target.
AutomatonArrays = tuple[Array, Array, Array, Array]


@helper
def number_of(automaton: AutomatonArrays, word: Array) -> int:
    """As `Automaton.get`. A state's arcs are in order, and so are searched by bisection."""
    values, firsts, labels, targets = automaton
    state = len(values) - 1
    for place in range(len(word)):
        arc, stop = firsts[state], firsts[state + 1]
        while stop - arc > 1:
            middle = (arc + stop) >> 1
            arc, stop = (middle, stop) if labels[middle] <= word[place] else (arc, middle)
        if arc == stop or labels[arc] != word[place]:
            return ABSENT
        state = targets[arc]
    return integer(values[state])


class Automaton:
    def __init__(self, values: Array, sizes: Array, labels: Array, targets: Array) -> None:
        """Each state has a value and so many arcs, each with a character and an earlier state."""
        self.values, self.sizes, self.labels, self.targets = values, sizes, labels, targets

    @classmethod
    def of(cls, mapping: Mapping[str, int]) -> Self:
        if not mapping:  # which needs no kernel
            return cls(*(np.array(each, np.int32) for each in ([ABSENT], [0], [], [])))
        words = Strings.of(sorted(mapping))
        most, values = len(words.codes) + 2, np.array([mapping[x] for x in words.values], np.int64)
        table = np.full(2 << most.bit_length(), ABSENT, np.int32)
        states, kept, path, arcs = np.zeros((4, most, 2), np.int64)
        count = _build(words.arrays, values, table, states, kept, path, arcs)
        parts = states[:count, 0], np.diff(states[: count + 1, 1]), *kept[: states[count, 1]].T
        return cls(*(each.astype(np.int32) for each in parts))

    @cached_property
    def arrays(self) -> AutomatonArrays:
        return self.values, offsets(self.sizes), self.labels, self.targets

    @cached_property
    def _views(self) -> tuple[str, memoryview, memoryview]:
        labels = self.labels.tobytes().decode("utf-32-le", "surrogatepass")
        return labels, self.arrays[1].data, self.targets.data

    def get(self, word: str) -> int:
        """Its number, or ABSENT."""
        (labels, firsts, targets), state = self._views, len(self.values) - 1
        for character in word:
            if (arc := labels.find(character, firsts[state], firsts[state + 1])) < 0:
                return ABSENT
            state = targets[arc]
        return int(self.values.item(state))

    def items(self) -> Iterator[tuple[str, int]]:
        """In sorted order."""
        (labels, firsts, targets), stack = self._views, [("", len(self.values) - 1)]
        while stack:
            word, state = stack.pop()
            if (value := self.values.item(state)) != ABSENT:
                yield word, value
            arcs = reversed(range(firsts[state], firsts[state + 1]))
            stack += ((word + labels[arc], targets[arc]) for arc in arcs)

    def state(self) -> State:
        """An arc to the state just before its own is written as 0, since most are such."""
        is_adjacent = self.targets == np.arange(len(self.sizes)).repeat(self.sizes) - 1
        targets = np.where(is_adjacent, 0, self.targets + 1).astype(np.int32)
        return {
            "values": self.values + 1,
            "sizes": self.sizes,
            "labels": self.labels,
            "targets": targets,
        }

    @classmethod
    def restore(cls, stored: Stored, numbers: int) -> Self:
        """Its values are below `numbers`."""
        values = stored.array("values", np.int32, [None], (0, numbers + 1))
        labels = stored.array("labels", np.int32, [None], (0, 0x110000))
        sizes = stored.array("sizes", np.int32, [len(values)], (0, len(labels) + 1))
        require(len(values) and sizes.sum() == len(labels), "an automaton's arcs do not add up")
        sources = np.arange(len(sizes), dtype=np.int32).repeat(sizes)
        targets = stored.array("targets", np.int32, [len(labels)])
        targets = np.where(targets, targets, sources) - 1
        require(((targets >= 0) & (targets < sources)).all(), "an automaton has a cycle")
        return cls(values - 1, sizes, labels, targets)
