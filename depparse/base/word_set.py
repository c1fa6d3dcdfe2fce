"""A large set of words, kept as short hashes at little more than a byte each."""

from collections.abc import Iterable
from typing import Self
from zlib import crc32

import numpy as np

from depparse.base.arrays import Array
from depparse.base.stored import State, Stored

BITS = 25


def _hash(word: str) -> int:
    return crc32(word.encode()) >> 32 - BITS


class WordSet:
    """It takes one stranger in 300 for a member, when it has 100,000."""

    def __init__(self, hashes: Array) -> None:
        """`hashes` are sorted."""
        self.hashes = hashes

    @classmethod
    def of(cls, words: Iterable[str] = ()) -> Self:
        return cls(np.unique(np.fromiter(map(_hash, words), np.int32)))

    def __len__(self) -> int:
        return len(self.hashes)

    def __contains__(self, word: str) -> bool:
        place = self.hashes.searchsorted(np.int32(key := _hash(word)))
        return bool(place < len(self.hashes) and self.hashes.item(place) == key)

    def __or__(self, other: "WordSet") -> "WordSet":
        return WordSet(np.union1d(self.hashes, other.hashes))

    def state(self) -> State:
        return {"gaps": np.diff(self.hashes, prepend=0).astype(np.int32)}

    @classmethod
    def restore(cls, stored: Stored) -> Self:
        return cls(stored.array("gaps", np.int32, [None], (0, 1 << BITS)).cumsum(dtype=np.int32))
