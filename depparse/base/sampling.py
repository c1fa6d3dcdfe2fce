"""Reservoir sampling: a random sample of bounded size from a stream of any length."""

import heapq
from collections.abc import Iterable, Iterator, Sized
from random import Random
from typing import Generic, TypeVar

Item = TypeVar("Item", bound=Sized)


class Reservoir(Generic[Item]):
    """Each item draws a random key. Those with the largest keys are kept, while they fit."""

    def __init__(self, capacity: int, seed: int) -> None:
        """`capacity` bounds the sum of the items' lengths."""
        self.room, self.seen = capacity, 0
        self._random, self._threshold = Random(int(seed)), 0.0
        self._heap: list[tuple[float, int, Item]] = []

    def add(self, item: Item) -> None:
        self.seen += 1
        # Without the threshold, short items would fill the room that a long one leaves.
        if (key := self._random.random()) < self._threshold:
            return
        heapq.heappush(self._heap, (key, self.seen, item))
        self.room -= len(item)
        while self.room < 0:
            self._threshold, _, dropped = heapq.heappop(self._heap)
            self.room += len(dropped)

    def sampling(self, items: Iterable[Item]) -> Iterator[Item]:
        """Pass the items on, and add each."""
        for item in items:
            self.add(item)
            yield item

    def items(self) -> list[Item]:
        """In random order."""
        return [item for _, _, item in sorted(self._heap)]
