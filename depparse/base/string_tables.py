"""Fixed sets of strings as hash tables that kernels can search. A string is its 64-bit hash."""

from collections.abc import Collection, Sequence

import numpy as np

from depparse.base.arrays import Array
from depparse.base.compiled import inlined, integer, kernel
from depparse.base.strings import Spans, Strings

_ABSENT, _PREFIX, _WHOLE = range(3)


@inlined
def _extended(key: int, code: int) -> int:
    """The hash of a string with one more character."""
    return ((key ^ key >> 29) + integer(code) + 1) * 0x2545F4914F6CDD1D


@inlined
def _slot(table: Array, key: int) -> int:
    slot = (key >> 32) & (len(table) - 1)
    while table[slot, 1] != _ABSENT and table[slot, 0] != key:
        slot = (slot + 1) & (len(table) - 1)
    return slot


@kernel
def _insert(strings: Spans, table: Array) -> None:
    codes, starts, ends = strings
    for index in range(len(starts)):
        key = integer(0)
        for place in range(starts[index], ends[index]):
            key = _extended(key, codes[place])
            slot, kind = _slot(table, key), _WHOLE if place + 1 == ends[index] else _PREFIX
            table[slot, 0], table[slot, 1] = key, max(table[slot, 1], kind)


@kernel
def _search(table: Array, codes: Array, starts: Array, may_end: Array, spans: Array) -> int:
    """Returns the number of matches. Only as many as fit are written to `spans`."""
    count = 0
    for start in starts:
        key = integer(0)
        for place in range(start, len(codes)):
            key = _extended(key, codes[place])
            kind = table[_slot(table, key), 1]
            if kind == _ABSENT:
                break
            if kind == _WHOLE and may_end[place + 1]:
                if count < len(spans):
                    spans[count, 0], spans[count, 1] = start, place + 1
                count += 1
    return count


class Literals:
    """Finds any of many strings in a text. It is a trie, kept as a table of all their prefixes."""

    def __init__(self, strings: Collection[str]) -> None:
        packed = Strings.of(list(strings))
        self._table = np.zeros((4 << len(packed.codes).bit_length(), 2), np.int64)
        _insert(packed.arrays, self._table)

    def spans(self, codes: Array, starts: Array, ends: Array) -> Array:
        """[match, start or end], for all that start at one of `starts` and end at one of `ends`."""
        may_end, spans = np.zeros(len(codes) + 1, bool), np.empty((len(starts), 2), np.int64)
        may_end[ends] = True
        while (count := _search(self._table, codes, starts, may_end, spans)) > len(spans):
            spans = np.empty((count, 2), np.int64)
        return spans[:count]


@kernel
def _number(strings: Spans, table: Array) -> None:
    codes, starts, ends = strings
    for index in range(len(starts)):
        key = integer(0)
        for code in codes[starts[index] : ends[index]]:
            key = _extended(key, code)
        slot = _slot(table, key)
        table[slot, 0], table[slot, 1] = key, index + 1


@kernel
def _find(table: Array, initials: Array, strings: Spans, ids: Array) -> None:
    """All the hashes come first, so that the cache misses of the look-ups can overlap."""
    codes, starts, ends = strings
    for index in range(len(ids)):
        key = _extended(integer(0), initials[index % len(initials)])
        for code in codes[starts[index] : ends[index]]:
            key = _extended(key, code)
        ids[index] = key
    for index in range(len(ids)):
        ids[index] = table[_slot(table, ids[index]), 1] - 1


class StringIndex:
    """Finds strings' places in a list, with no Python object for any of them."""

    def __init__(self, values: Sequence[str]) -> None:
        self._table = np.zeros((2 << len(values).bit_length(), 2), np.int64)
        _number(Strings.of(values).arrays, self._table)

    def find(self, initials: Array, rests: Strings) -> Array:
        """The place, or -1, of each string that is an initial and a rest. The initials repeat."""
        ids = np.empty(len(rests), np.int64)
        _find(self._table, initials, rests.arrays, ids)
        return ids
