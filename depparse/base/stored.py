"""Checked access to what a model file holds.

Kernels do not check bounds, so every shape and index is checked here, once, on loading.
"""

import math
from collections.abc import Sequence
from typing import Any, TypeVar

import numpy as np
from numpy.typing import DTypeLike

from depparse.base.arrays import Array

# JSON values and arrays, in nested dictionaries.
State = dict[str, Any]
Value = TypeVar("Value")


class DamagedError(ValueError):
    """Stored state is not what its owner wrote."""


def require(condition: object, complaint: str) -> None:
    if not condition:
        raise DamagedError(complaint)


class Stored:
    def __init__(self, state: State) -> None:
        self.state = state

    def __contains__(self, name: str) -> bool:
        return name in self.state

    def value(self, name: str, kind: type[Value]) -> Value:
        value = self.state.get(name)
        if not isinstance(value, kind):
            raise DamagedError(f"{name} is missing or of the wrong type")
        return value

    def part(self, name: str) -> "Stored":
        return Stored(self.value(name, dict))

    def number(self, name: str, low: float, high: float = math.inf) -> float:
        value = self.value(name, float)
        require(low <= value <= high and math.isfinite(value), f"{name} is out of range")
        return value

    def strings(self, name: str) -> list[str]:
        """A list of strings, each fit to be a CoNLL cell."""
        values = self.value(name, list)
        joined = "".join(values)
        joined.encode()
        require(not any(mark in joined for mark in "\t\n\r"), f"{name} holds a tab or line end")
        return values

    def array(
        self,
        name: str,
        dtype: DTypeLike,
        shape: Sequence[int | None],
        within: tuple[float, float] | None = None,
    ) -> Array:
        """An array of this type and shape (None: any size), with values in [low, high)."""
        array: Array = self.value(name, np.ndarray)
        fits = array.ndim == len(shape) and all(
            wanted in (None, size) for wanted, size in zip(shape, array.shape, strict=True)
        )
        require(fits and array.dtype == dtype, f"{name} has the wrong shape or type")
        if array.dtype.kind == "f":
            within = within or (-1e9, 1e9)
        if within and array.size:
            low, high = within
            values = array
            if array.dtype == np.float16:  # slow to compare, so each distinct value only once
                values = np.flatnonzero(np.bincount(array.view(np.uint16).ravel()))
                values = values.astype(np.uint16).view(np.float16).astype(np.float32)
            require(low <= values.min() and values.max() < high, f"{name} is out of range")
        return np.ascontiguousarray(array)
