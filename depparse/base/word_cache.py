"""A row of numbers for each word met lately, which kernels on any number of threads can share.

A key has one slot, and takes it from any other. There is no lock: a slot holds its key mixed with
a checksum of its row, so a row that another thread was writing just counts as absent (Hyatt and
Mann 2002, "A lock-less transposition table implementation").
"""

import functools
import os

import numpy as np

from depparse.base.arrays import Array
from depparse.base.compiled import inlined, integer

SLOTS = 1 << 16


def new_cache(width: int) -> Array:
    """[slot, cell], for rows of so many 32-bit numbers. The last two cells are the check."""
    return np.zeros((SLOTS, width + 2), np.uint32)


_shared_cache = functools.cache(new_cache)


class WordCache:
    """All models share one table for each width, so twenty take no more memory than one."""

    def __init__(self, width: int) -> None:
        self.width, self.table = width, _shared_cache(width)
        # A word is known by its 64-bit hash alone. Starting that from a random number keeps each
        # owner's words apart, and collisions from being planned.
        self.seed = int.from_bytes(os.urandom(7))

    def __reduce__(self) -> tuple[type["WordCache"], tuple[int]]:
        return WordCache, (self.width,)


@inlined
def _check(key: int, row: Array, width: int) -> int:
    for cell in range(width):
        key = ((key ^ key >> 29) + integer(row[cell])) * 0x2545F4914F6CDD1D
    return key


@inlined
def fetch(cache: Array, key: int, row: Array) -> bool:
    """Whether the key's row was there. The start of `row` is overwritten either way."""
    slot, width = cache[(key >> 40) & (len(cache) - 1)], cache.shape[1] - 2
    for cell in range(width):
        row[cell] = slot[cell]
    return _check(key, row, width) == integer(slot[width]) << 32 | integer(slot[width + 1])


@inlined
def store(cache: Array, key: int, row: Array) -> None:
    slot, width = cache[(key >> 40) & (len(cache) - 1)], cache.shape[1] - 2
    for cell in range(width):
        slot[cell] = row[cell]
    check = _check(key, row, width)
    slot[width], slot[width + 1] = check >> 32, check
