"""Remembering a row of numbers for each string met so far. Only a new string costs any Python."""

import os
import threading
from collections.abc import Callable

import numpy as np

from depparse.base.arrays import Array
from depparse.base.compiled import integer, kernel
from depparse.base.strings import Spans, Strings

CAPACITY = 1 << 16
# A string is known by a 63-bit hash alone. The seed keeps collisions from being planned.
_SEED = int.from_bytes(os.urandom(7))


@kernel
def _number(
    strings: Spans,
    salts: Array,
    table: Array,
    known: int,
    ids: Array,
    new: Array,
) -> int:
    """`table` holds hashes and IDs, by open addressing. Returns how many strings were `new`."""
    (codes, starts, ends), mask, added = strings, len(table) - 1, 0
    for index in range(len(ids)):
        key = salts[index] * 0x5851F42D4C957F2D
        for code in codes[starts[index] : ends[index]]:
            key = ((key ^ key >> 29) + integer(code)) * 0x2545F4914F6CDD1D
        slot, key = (key >> 40) & mask, key | 1
        while table[slot, 0] and table[slot, 0] != key:
            slot = (slot + 1) & mask
        if not table[slot, 0]:
            table[slot, 0], table[slot, 1], new[added] = key, known + added, index
            added += 1
        ids[index] = table[slot, 1]
    return added


class StringMemo:
    """Starts afresh when full. Threads may share one."""

    def __init__(self, width: int, dtype: type) -> None:
        self._lock = threading.Lock()
        self._rows: Array = np.empty((0, width), dtype)
        self._table, self._known = np.zeros((0, 2), np.int64), 0

    def _clear(self, least: int) -> None:
        capacity = max(CAPACITY, 1 << least.bit_length())
        self._table, self._known = np.zeros((2 * capacity, 2), np.int64), 0
        self._rows = np.empty((capacity, self._rows.shape[1]), self._rows.dtype)

    def look_up(
        self, strings: Strings, compute: Callable[[Array], Array], salts: Array | int = 0
    ) -> tuple[Array, Array]:
        """Rows, and each string's place among them. `compute` gives the rows of the strings at some
        places. Equal strings with other `salts` are other strings.
        """
        count = len(strings)
        ids, new, seeds = (
            np.empty(count, np.int64),
            np.empty(count, np.int64),
            np.empty(count, np.int64),
        )
        seeds[:] = salts ^ _SEED
        with self._lock:
            if self._known + count >= len(self._rows):
                self._clear(count)
            added = _number(strings.arrays, seeds, self._table, self._known, ids, new)
            try:
                if added:
                    self._rows[self._known : self._known + added] = compute(new[:added])
            except BaseException:
                self._clear(0)
                raise
            self._known += added
            return self._rows, ids

    def rows(
        self, strings: Strings, compute: Callable[[Array], Array], salts: Array | int = 0
    ) -> Array:
        rows, ids = self.look_up(strings, compute, salts)
        return rows.take(ids, axis=0)
