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
_BLOCK = 256
_SLOT = np.dtype([("key", np.int64), ("count", np.int32)])


@functools.cache
def _multiplier(name: str) -> Array:
    digest = hashlib.sha256(name.encode()).digest()
    return np.array([int.from_bytes(digest[:8], "little", signed=True) | 1])


def keys_of(fields: Fields, names: Iterable[str]) -> Array:
    """A key for each combination of the named fields: a random linear form modulo 2^64."""
    terms = sorted((fields[name] * _multiplier(name) for name in names), key=np.size)
    return functools.reduce(np.add, terms) if terms else np.zeros(1, np.int64)


@inlined
def _first_slot(slots: Array, key: int) -> int:
    # Keys are linear in their fields and would crowd together unless mixed.
    return ((key ^ key >> 31) * 0x2545F4914F6CDD1D >> 33 & 0x7FFFFFFF) * len(slots) >> 31


@inlined
def _slot(slots: Array, key: int) -> int:
    """The slot that holds a key, or the empty one where it belongs."""
    slot = _first_slot(slots, key)
    while slots[slot].count and slots[slot].key != key:
        slot = slot + 1 if slot + 1 < len(slots) else 0
    return slot


@kernel
def _insert(slots: Array, keys: Array, counts: Array) -> None:
    for k in range(len(keys)):
        slot = slots[_slot(slots, keys[k])]
        slot.key, slot.count = keys[k], counts[k]


@kernel
def _look_up(slots: Array, keys: Array, counts: Array) -> None:
    """Replace each nonzero entry of `counts` by its key's count.

    The first pass over a block does not branch on what it reads, so its cache misses overlap.
    It also settles the keys whose first slot is empty.
    """
    for start in range(0, len(keys), _BLOCK):
        stop = min(start + _BLOCK, len(keys))
        for k in range(start, stop):
            if counts[k]:
                counts[k] = slots[_first_slot(slots, keys[k])].count
        for k in range(start, stop):
            if counts[k]:
                counts[k] = slots[_slot(slots, keys[k])].count


class Counts:
    def __init__(self, keys: Array, counts: Array) -> None:
        # A sparse table is quicker to search, but a large one must be dense to fit.
        self.slots = np.zeros(1 + len(keys) * 3 // 2 + min(len(keys), 100_000) * 2, _SLOT)
        _insert(self.slots, keys, counts.astype(np.int32, copy=False))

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
        used = self.slots[self.slots["count"] != 0]
        order = used["key"].argsort()
        return {"keys": used["key"][order], "counts": used["count"][order]}

    @classmethod
    def restore(cls, stored: Stored) -> "Counts":
        keys = stored.array("keys", np.int64, [None])
        return cls(keys, stored.array("counts", np.int32, [len(keys)], (1, 2**31)))
