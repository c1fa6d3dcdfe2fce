"""Memoization of a function's results for the word types met so far."""

from collections.abc import Callable, Hashable
from typing import TypeVar

Key = TypeVar("Key", bound=Hashable)
Value = TypeVar("Value")

_CAPACITY = 1 << 15


class Memo(dict[Key, Value]):
    """Starts afresh when full. A hit is a plain look-up, much cheaper than one in `lru_cache`."""

    def __init__(self, function: Callable[[Key], Value]) -> None:
        self.function = function

    def __missing__(self, key: Key) -> Value:
        if len(self) >= _CAPACITY:
            self.clear()
        value = self[key] = self.function(key)
        return value
