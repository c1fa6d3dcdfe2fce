"""Names for array types, and ragged data as consecutive runs in one array."""

import ctypes
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

_CACHE_LINE = 64


def aligned(shape: tuple[int, ...], dtype: type) -> Array:
    """Unfilled. A vector that straddles two cache lines takes twice as long to load."""
    size = np.dtype(dtype).itemsize * math.prod(shape)
    memory = np.empty(size + _CACHE_LINE, np.uint8)
    start = -ctypes.addressof(ctypes.c_char.from_buffer(memory.data)) % _CACHE_LINE
    return np.ndarray(shape, dtype, memory, start)


def offsets(lengths: Sequence[int] | Array) -> Array:
    """Where each of some consecutive runs starts, and where the last one ends."""
    bounds = np.zeros(len(lengths) + 1, np.int64)
    bounds[1:] = lengths
    return np.add.accumulate(bounds, out=bounds)


def rolled(values: Array, shift: int) -> Array:
    """As `np.roll` by one place, which takes ten times as long on a short array."""
    return np.concatenate((values[-shift:], values[:-shift]))


def run_indices(bounds: Array, runs: Array) -> Array:
    """The indices of all the items in the chosen runs, in the order of `runs`."""
    starts = bounds[runs]
    lengths = bounds[runs + 1] - starts
    return np.arange(lengths.sum()) + np.repeat(starts - offsets(lengths)[:-1], lengths)
