"""Many strings as spans of one array of code points, which kernels can read."""

import re
from collections.abc import Sequence
from functools import cached_property, lru_cache

import numpy as np

from depparse.base.arrays import Array, offsets

Spans = tuple[Array, Array, Array]  # code points, starts and ends

_CODEC = "utf-32-le", "surrogatepass"
_SURROGATE = re.compile("[\ud800-\udfff]")


def encodable(text: str) -> str:
    """With U+FFFD for each half of a surrogate pair, which UTF-8 cannot hold."""
    return text if text.isascii() else _SURROGATE.sub("\ufffd", text)


def code_points(text: str) -> Array:
    return np.array([text], f"U{len(text) or 1}").view(np.uint32)[: len(text)]


def text_of(codes: Array) -> str:
    return str(codes.data, *_CODEC)


@lru_cache(16)
def membership(characters: str) -> Array:
    """[code point]: whether it is among them. The last entry stands for all that are higher."""
    table = np.zeros(max(map(ord, characters), default=0) + 2, bool)
    table[code_points(characters)] = True
    return table


def is_among(codes: Array, characters: str) -> Array:
    """A mask of the code points that are one of these characters."""
    return membership(characters).take(codes, mode="clip")


class Strings:
    def __init__(self, codes: Array, starts: Array, ends: Array) -> None:
        self.codes, self.starts, self.ends = codes, starts, ends

    @staticmethod
    def of(values: Sequence[str]) -> "Strings":
        bounds = offsets(list(map(len, values)))
        strings = Strings(code_points("".join(values)), bounds[:-1], bounds[1:])
        strings.values = list(values)
        return strings

    @staticmethod
    def concatenated(parts: Sequence["Strings"]) -> "Strings":
        shifts = offsets([len(part.codes) for part in parts])[:-1].repeat(list(map(len, parts)))
        codes, starts, ends = map(np.concatenate, zip(*(x.arrays for x in parts), strict=True))
        return Strings(codes, starts + shifts, ends + shifts)

    @property
    def arrays(self) -> Spans:
        return self.codes, self.starts, self.ends

    @cached_property
    def values(self) -> list[str]:
        return self.pick(slice(None))

    @cached_property
    def text(self) -> str:
        """All of `codes`."""
        return text_of(self.codes)

    def pick(self, indices: Array | list[int] | slice) -> list[str]:
        text = self.text
        spans = zip(self.starts[indices].tolist(), self.ends[indices].tolist(), strict=True)
        return [text[start:end] for start, end in spans]

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, index: int) -> str:
        return self.text[self.starts.item(index) : self.ends.item(index)]

    def taken(self, indices: Array | slice) -> "Strings":
        return Strings(self.codes, self.starts[indices], self.ends[indices])

    def replaced(self, indices: Sequence[int] | Array, values: Sequence[str]) -> "Strings":
        if not values:
            return Strings(*self.arrays)
        new, starts, ends = Strings.of(values), self.starts.copy(), self.ends.copy()
        starts[indices], ends[indices] = new.starts + len(self.codes), new.ends + len(self.codes)
        return Strings(np.concatenate([self.codes, new.codes]), starts, ends)

    def filled(self, mask: Array, value: str) -> "Strings":
        """With one value wherever the mask is true."""
        if not np.count_nonzero(mask):
            return self
        start, end = len(self.codes), len(self.codes) + len(value)
        codes = np.concatenate([self.codes, code_points(value)])
        return Strings(codes, np.where(mask, start, self.starts), np.where(mask, end, self.ends))

    def containing(self, characters: str) -> Array:
        """The indices of the strings that have any of these characters."""
        matches = is_among(self.codes, characters)
        if not np.count_nonzero(matches):
            return np.zeros(0, np.int64)
        places = matches.nonzero()[0]
        return (places.searchsorted(self.ends) > places.searchsorted(self.starts)).nonzero()[0]

    def categorical(self) -> "Categorical":
        return Categorical.of(self.values)

    def equal_to(self, character: str) -> Array:
        """A mask of the strings that consist of just this character."""
        mask: Array = self.ends - self.starts == 1
        mask[mask] = self.codes[self.starts[mask]] == ord(character)
        return mask


class Terminated(Strings):
    """Strings that lie end to end, each followed by U+0000, which none of them has."""

    def __init__(self, codes: Array, bounds: Array) -> None:
        super().__init__(codes, bounds[:-1], bounds[1:] - 1)

    @cached_property
    def values(self) -> list[str]:
        return text_of(self.codes).split("\0")[:-1]


class Categorical(Strings):
    """Strings that are each one of a few `names`, as in a categorical column."""

    def __init__(self, names: Strings, ids: Array) -> None:
        super().__init__(names.codes, names.starts.take(ids), names.ends.take(ids))
        self.names, self.ids = names, ids

    @staticmethod
    def of(values: Sequence[str]) -> "Categorical":
        ids: dict[str, int] = {}
        chosen = [ids.setdefault(value, len(ids)) for value in values]
        return Categorical(Strings.of(list(ids)), np.array(chosen, np.int64))

    @staticmethod
    def repeated(value: str, count: int) -> "Categorical":
        return Categorical(Strings.of([value]), np.zeros(count, np.int64))

    def taken(self, indices: Array | slice) -> "Categorical":
        return Categorical(self.names, self.ids[indices])

    def pick(self, indices: Array | list[int] | slice) -> list[str]:
        return list(map(self.names.values.__getitem__, self.ids[indices].tolist()))

    def categorical(self) -> "Categorical":
        return self

    def __getitem__(self, index: int) -> str:
        return self.names.values[self.ids[index]]

    def has_value(self, value: str) -> Array:
        """A mask of the strings that are equal to this one."""
        names = self.names.values
        mask: Array = self.ids == (names.index(value) if value in names else -1)
        return mask
