"""Counts by 64-bit key, in a hash table that is looked up an array at a time."""

import functools
import hashlib
from collections.abc import Iterable, Mapping

import numpy as np

from depparse.base.arrays import Array
from depparse.base.compiled import inlined, kernel
from depparse.base.stored import State, Stored

# Named integer arrays that broadcast against each other.
Fields = Mapping[str, Array]


@functools.cache
def _multiplier(name: str) -> Array:
    digest = hashlib.sha256(name.encode()).digest()
    return np.array([int.from_bytes(digest[:8], "little", signed=True) | 1])


def keys_of(fields: Fields, names: Iterable[str]) -> Array:
    """A key for each combination of the named fields: a random linear form modulo 2^64."""
    terms = sorted((fields[name] * _multiplier(name) for name in names), key=np.size)
    return functools.reduce(np.add, terms) if terms else np.zeros(1, np.int64)


@inlined
def _slot(slots: Array, key: int) -> int:
    """The slot that holds a key, or the empty one where it belongs. A slot is (key, count)."""
    mask = len(slots) - 1
    # Keys are linear in their fields and would crowd together unless mixed.
    slot = ((key ^ key >> 31) * 0x2545F4914F6CDD1D >> 32) & mask
    while slots[slot, 1] and slots[slot, 0] != key:
        slot = (slot + 1) & mask
    return slot


@kernel
def _insert(slots: Array, keys: Array, counts: Array) -> None:
    for k in range(len(keys)):
        slot = _slot(slots, keys[k])
        slots[slot, 0], slots[slot, 1] = keys[k], counts[k]


@kernel
def _look_up(slots: Array, keys: Array, counts: Array) -> None:
    for k in range(len(keys)):
        if counts[k]:
            counts[k] = slots[_slot(slots, keys[k]), 1]


class Counts:
    def __init__(self, keys: Array, counts: Array) -> None:
        self.keys, self.counts = keys, counts.astype(np.int32)
        self.slots = np.zeros((2 << len(keys).bit_length(), 2), np.int64)
        _insert(self.slots, self.keys, self.counts)

    @classmethod
    def of(cls, keys: Array) -> "Counts":
        return cls(*np.unique(keys, return_counts=True))

    def __getitem__(self, keys: Array) -> Array:
        return self.where(keys, True)

    def where(self, keys: Array, possible: Array | bool) -> Array:
        """The counts of keys, sparing the search for those known to be absent."""
        counts = np.empty(keys.shape, np.float32)
        counts[...] = possible
        _look_up(self.slots, keys.ravel(), counts.ravel())
        return counts

    def state(self) -> State:
        return {"keys": self.keys, "counts": self.counts}

    @classmethod
    def restore(cls, stored: Stored) -> "Counts":
        keys = stored.array("keys", np.int64, [None])
        return cls(keys, stored.array("counts", np.int32, [len(keys)], (1, 2**31)))
