"""Read-only collections of strings that stay packed as UTF-8 until something is looked up in them.

A model reads its long word lists once, to make the arrays for its kernels. As Python objects they
would be a third of its memory. No string may hold a line end.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping, Set, ValuesView
from functools import cached_property


class PackedStrings(Collection[str]):
    def __init__(self, strings: Collection[str]) -> None:
        self._packed, self._size = "\n".join(strings).encode(), len(strings)

    def __len__(self) -> int:
        return self._size

    def __iter__(self) -> Iterator[str]:
        return iter(self._packed.decode().split("\n") if self._size else ())

    @cached_property
    def _members(self) -> frozenset[str]:
        return frozenset(self)

    def __contains__(self, string: object) -> bool:
        return string in self._members

    @cached_property
    def _list(self) -> list[str]:
        return list(self)

    def __getitem__(self, place: int) -> str:
        return self._list[place]


class PackedSet(PackedStrings, Set[str]):
    @classmethod
    def _from_iterable(cls, strings: Iterable[str]) -> frozenset[str]:  # type: ignore[override]
        """The type of a union, or of any other operator's result."""
        return frozenset(strings)


class PackedMap(Mapping[str, str]):
    def __init__(self, keys: Collection[str], values: Collection[str]) -> None:
        if len(keys) != len(values):
            raise ValueError("the keys and the values differ in number")
        self._keys, self._values = PackedStrings(keys), PackedStrings(values)

    def __len__(self) -> int:
        return len(self._keys)

    def __iter__(self) -> Iterator[str]:
        return iter(self._keys)

    def values(self) -> ValuesView[str]:
        return dict(enumerate(self._values)).values()

    @cached_property
    def _unpacked(self) -> dict[str, str]:
        return dict(zip(self._keys, self._values, strict=True))

    def __getitem__(self, key: str) -> str:
        return self._unpacked[key]
