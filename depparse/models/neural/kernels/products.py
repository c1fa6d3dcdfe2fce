"""Matrix products with weights packed once: in floats, or in 8-bit weights and 16-bit inputs."""

from typing import NamedTuple

import numpy as np

from depparse.base.arrays import Array
from depparse.base.compiled import inlined, kernel
from depparse.base.stored import State, Stored
from depparse.models.neural.kernels.tile import COLUMNS, ROWS, add_tile

# Activations are 16-bit fixed-point numbers with this unit, so they reach from -32 to 32. Sums
# of up to 512 products with 8-bit weights then fit 32 bits.
UNIT = 1024.0
_ROWS_IN_CACHE = 2 * ROWS


@kernel
def add_product(inputs: Array, panels: Array, scales: Array, out: Array) -> None:
    """out += inputs @ weights. A row's result does not depend on the other rows."""
    for first in range(0, len(inputs), _ROWS_IN_CACHE):
        last = min(first + _ROWS_IN_CACHE, len(inputs))
        for panel in range(len(panels)):
            for row in range(first, last, ROWS):
                rows = min(ROWS, last - row)
                add_tile(inputs, panels[panel], scales, out, row, panel * COLUMNS, rows)


def float_panels(weights: Array) -> Array:
    return np.ascontiguousarray(weights.reshape(len(weights), -1, COLUMNS).transpose(1, 0, 2))


@inlined
def fixed_point(value: float) -> np.int16:
    scaled = np.float32(value) * np.float32(UNIT)
    limit = np.float32(32767)
    return np.int16(np.int32(np.rint(min(max(scaled, -limit), limit))))


@kernel
def _to_fixed(values: Array, out: Array) -> None:
    for k in range(len(values)):
        out[k] = fixed_point(values[k])


def to_fixed(values: Array) -> Array:
    out = np.empty(values.shape, np.int16)
    _to_fixed(values.ravel(), out.ravel())
    return out


class Quantised(NamedTuple):
    """A matrix as 8-bit integers, with a scale for each row."""

    values: Array
    scales: Array

    @classmethod
    def of(cls, matrix: Array) -> "Quantised":
        scales = (np.abs(matrix).max(axis=1, initial=1e-12) / 127).astype(np.float32)
        return cls(np.rint(matrix / scales[:, None]).astype(np.int8, order="C"), scales)

    def floats(self) -> Array:
        return self.values * self.scales[:, None]

    def state(self) -> State:
        return self._asdict()

    @classmethod
    def restore(cls, stored: Stored, rows: int, columns: int) -> "Quantised":
        scales = stored.array("scales", np.float32, [rows], (0, 100))
        return cls(stored.array("values", np.int8, [rows, columns]), scales)


class Linear:
    """inputs @ weights + bias, for fixed-point inputs of even width."""

    def __init__(self, transposed: Quantised, bias: Array | None = None) -> None:
        self.outputs, inputs = transposed.values.shape
        padding = -self.outputs % COLUMNS
        values = np.pad(transposed.values, ((0, padding), (0, 0))).astype(np.int16)
        self.panels = values.reshape(-1, COLUMNS, inputs // 2, 2).transpose(0, 2, 1, 3).copy()
        self.scales = np.pad(transposed.scales, (0, padding)) / np.float32(UNIT)
        self.bias = np.zeros_like(self.scales) if bias is None else np.pad(bias, (0, padding))

    def __call__(self, inputs: Array) -> Array:
        out = np.empty((len(inputs), len(self.bias)), np.float32)
        out[:] = self.bias
        add_product(inputs, self.panels, self.scales, out)
        return out[:, : self.outputs]
