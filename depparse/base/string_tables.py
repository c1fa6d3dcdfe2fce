"""Fixed sets of strings as hash tables that kernels can search. A string is its 64-bit hash."""

from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

import numpy as np

from depparse.base.arrays import Array, offsets
from depparse.base.compiled import helper, inlined, integer, kernel, view_helper
from depparse.base.strings import Categorical, Spans, Strings, code_points

_ABSENT, _PREFIX, _WHOLE = range(3)


@inlined
def key_with(key: int, code: int) -> int:
    """The hash of a string with one more character."""
    return ((key ^ key >> 29) + integer(code) + 1) * 0x2545F4914F6CDD1D


@helper
def key_of(text: Array, key: int) -> int:
    """The hash of a string that goes on with this text. That of an empty string is 0."""
    for place in range(len(text)):
        key = key_with(key, text[place])
    return key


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
            key = key_with(key, codes[place])
            slot, kind = _slot(table, key), _WHOLE if place + 1 == ends[index] else _PREFIX
            table[slot, 0], table[slot, 1] = key, max(table[slot, 1], kind)


@kernel
def _search(table: Array, codes: Array, starts: Array, may_end: Array, spans: Array) -> int:
    """Returns the number of matches. Only as many as fit are written to `spans`."""
    count = 0
    for start in starts:
        key = integer(0)
        for place in range(start, len(codes)):
            key = key_with(key, codes[place])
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
        key = key_of(codes[starts[index] : ends[index]], 0)
        slot = _slot(table, key)
        table[slot, 0], table[slot, 1] = key, index + 1


def string_index(values: Iterable[str]) -> Array:
    """A table in which `find` gives a string's place among these."""
    strings = Strings.of(list(values))
    table = np.zeros((2 << (5 * len(strings) // 8).bit_length(), 2), np.int64)
    _number(strings.arrays, table)
    return table


@helper
def find(index: Array, key: int) -> int:
    """The place of the string with this hash, or -1."""
    return integer(index[_slot(index, key), 1]) - 1


@helper
def contains(index: Array, text: Array) -> bool:
    return find(index, key_of(text, 0)) >= 0


@kernel
def _find_all(index: Array, strings: Spans, places: Array) -> None:
    codes, starts, ends = strings
    for word in range(len(places)):
        places[word] = find(index, key_of(codes[starts[word] : ends[word]], 0))


def find_all(index: Array, strings: Strings) -> Array:
    places = np.empty(len(strings), np.int64)
    _find_all(index, strings.arrays, places)
    return places


@kernel
def _number_distinct(strings: Spans, table: Array, ids: Array, firsts: Array) -> int:
    codes, starts, ends = strings
    count = 0
    for index in range(len(ids)):
        key = integer(0)
        for place in range(starts[index], ends[index]):
            key = key_with(key, codes[place])
        slot = _slot(table, key)
        if table[slot, 1] == _ABSENT:
            table[slot, 0], table[slot, 1], firsts[count] = key, count + 1, index
            count += 1
        ids[index] = table[slot, 1] - 1
    return count


def distinct_in(strings: Strings) -> tuple[list[str], Array]:
    """Some values among which is each string, and where it is."""
    if isinstance(strings, Categorical):
        return strings.names.values, strings.ids
    ids, firsts = np.empty((2, len(strings)), np.int64)
    table = np.zeros((2 << len(strings).bit_length(), 2), np.int64)
    count = _number_distinct(strings.arrays, table, ids, firsts)
    return strings.pick(firsts[:count]), ids


class StringMap(NamedTuple):
    """A `dict[str, str]` for kernels, with each value cut into fields at its control characters
    U+001E and U+001F."""

    keys: Array  # a string index, which gives the place of each key's value
    firsts: Array  # [value]: its first field, with one more entry for the end of the last
    codes: Array
    starts: Array  # [field], likewise; one separator lies between each and the next

    @classmethod
    def of(cls, mapping: Mapping[str, str]) -> "StringMap":
        """Keys with equal values share them."""
        keys, places = string_index(mapping), dict[str, int]()
        numbers = [places.setdefault(value, len(places) + 1) for value in mapping.values()]
        keys[:, 1] = np.array([_ABSENT, *numbers])[keys[:, 1]]
        return cls.listing(places)._replace(keys=keys)

    @classmethod
    def listing(cls, values: Collection[str]) -> "StringMap":
        """With no keys: a value is known by its place."""
        codes = code_points("\x1f".join([*values, ""]))
        starts = np.append(0, np.flatnonzero(codes | 1 == 0x1F) + 1)
        value_starts = offsets(np.fromiter(map(len, values), np.int64) + 1)
        return cls(string_index(()), starts.searchsorted(value_starts), codes, starts)

    @property
    def longest(self) -> int:
        """The length of the longest value."""
        return int(np.diff(self.starts[self.firsts]).max(initial=0))


@helper
def fields_of(strings: StringMap, value: int) -> tuple[int, int]:
    """The range of the fields of a value. It is empty for -1."""
    return (strings.firsts[value], strings.firsts[value + 1]) if value >= 0 else (0, 0)


@helper
def fields_for(strings: StringMap, key: int) -> tuple[int, int]:
    """The range of the fields under the key with this hash, which is empty if there is none."""
    return fields_of(strings, find(strings.keys, key))


@view_helper
def field(strings: StringMap, number: int) -> Array:
    return strings.codes[strings.starts[number] : strings.starts[number + 1] - 1]


@view_helper
def value_for(strings: StringMap, key: int) -> Array:
    """The whole value under the key with this hash, or an empty text."""
    first, stop = fields_for(strings, key)
    return strings.codes[strings.starts[first] : max(strings.starts[stop] - 1, 0)]
