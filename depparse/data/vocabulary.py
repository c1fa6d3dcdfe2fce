"""Numbering the values that a corpus holds."""

from collections import Counter
from collections.abc import Hashable, Iterable
from functools import cached_property
from itertools import repeat
from typing import Generic, TypeVar

import numpy as np

from depparse.base.arrays import Array
from depparse.data.sentence import BLANK, Sentence

Value = TypeVar("Value", bound=Hashable)


class Vocabulary(Generic[Value]):
    def __init__(self, values: Iterable[Value]) -> None:
        self.values = list(values)

    @cached_property
    def ids(self) -> dict[Value, int]:
        return {value: number for number, value in enumerate(self.values)}

    @classmethod
    def by_frequency(
        cls, occurrences: Iterable[Value], least: int = 1, most: int | None = None
    ) -> "Vocabulary[Value]":
        """The `most` commonest values among those seen `least` times, commonest first."""
        counts = Counter(occurrences).most_common(most)
        return cls(value for value, count in counts if count >= least)

    def __len__(self) -> int:
        return len(self.values)

    def add(self, value: Value) -> int:
        """A value's ID, which is a new one if need be."""
        if value not in self.ids:
            self.ids[value] = len(self.values)
            self.values.append(value)
        return self.ids[value]

    def encode(self, values: Iterable[Value], unknown: int = -1) -> Array:
        return np.fromiter(map(self.ids.get, values, repeat(unknown)), np.int64)

    def decode(self, ids: Array) -> list[Value]:
        return list(map(self.values.__getitem__, ids.tolist()))


def root_label(sentences: Iterable[Sentence], otherwise: str = "root") -> str:
    """What a corpus most often calls the root's arc."""
    names = Vocabulary.by_frequency(
        label
        for sentence in sentences
        for label, head in zip(sentence.deprels, sentence.heads, strict=True)
        if head == 0 and label != BLANK
    )
    return names.values[0] if names else otherwise
