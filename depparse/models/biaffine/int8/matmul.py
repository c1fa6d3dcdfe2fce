"""Quantization to int8, and matrix multiplication of quantized inputs and weights.

Quantization is symmetric, with a scale for each row. Inputs are quantized as they come, so no
row's result depends on another's:

    scale = max |row| / 127        values = round(row / scale)
    out[i, j] = input_scale[i] * weight_scale[j] * Σ over k of inputs[i, k] * weights[j, k]
"""

import math
from typing import NamedTuple

import numpy as np

from depparse.base.arrays import Array, aligned
from depparse.base.compiled import exact_kernel
from depparse.base.stored import State, Stored
from depparse.models.biaffine.int8.microkernel import (
    COLUMNS,
    GROUP_QUADS,
    ROWS,
    ZERO_POINT,
    multiply_block,
)

_ROWS_IN_CACHE = 8 * ROWS
_LARGEST_GROUP = 128  # 255 times this fits 16 bits


def _group_sizes(matrix: Array) -> Array:
    """For the weights that share one 16-bit sum, the total of the positive ones or of the negative
    ones, whichever is larger. Inputs are 0 to 255, so that bounds the sum."""
    outputs, inputs = matrix.shape
    # [group, quad, which 16-bit sum, which of its two weights, output]
    groups = np.ascontiguousarray(matrix.T).reshape(
        inputs // (4 * GROUP_QUADS), GROUP_QUADS, 2, 2, outputs
    )
    magnitude, balance = (each.sum((1, 3), matrix.dtype) for each in (np.abs(groups), groups))
    sizes: Array = (magnitude + np.abs(balance)) / np.float32(2)
    return sizes.reshape(2 * len(groups), outputs).T


class Quantized(NamedTuple):
    """A matrix as integers, with a scale for each row."""

    values: Array
    scales: Array

    @classmethod
    def of(cls, matrix: Array) -> "Quantized":
        return cls._scaled_to(matrix, np.abs(matrix))

    @classmethod
    def for_matmul(cls, matrix: Array) -> "Quantized":
        """With a scale that keeps each pair of neighbouring weights within the kernels' bound."""
        return cls._scaled_to(matrix, np.abs(matrix[:, ::2]) + np.abs(matrix[:, 1::2]))

    @classmethod
    def small(cls, matrix: Array) -> "Quantized":
        """With a coarser scale, at which AVX2 is faster. The width must be a multiple of 16."""
        # Rounding may add a half to each of the weights in a group.
        sizes = _group_sizes(matrix) * (127 / (_LARGEST_GROUP - GROUP_QUADS))
        pairs = np.abs(matrix[:, ::2]) + np.abs(matrix[:, 1::2])
        return cls._scaled_to(matrix, np.hstack([sizes, pairs]))

    @classmethod
    def _scaled_to(cls, matrix: Array, sizes: Array) -> "Quantized":
        scales = (sizes.max(axis=1, initial=1e-12) / 127).astype(np.float32)
        return cls(np.rint(matrix / scales[:, None]).astype(np.int8, order="C"), scales)

    def taken(self, rows: Array) -> "Quantized":
        """Some rows, padded to a multiple of ROWS."""
        rows = rows.take(np.arange(len(rows) + -len(rows) % ROWS), mode="clip")
        return Quantized(self.values.take(rows, axis=0), self.scales[rows])

    def dequantize(self) -> Array:
        return self.values * self.scales[:, None]

    def state(self) -> State:
        return self._asdict()

    @classmethod
    def restore(cls, stored: Stored, rows: int, columns: int) -> "Quantized":
        scales = stored.array("scales", np.float32, [rows], (0, 100))
        return cls(stored.array("values", np.int8, [rows, columns]), scales)


@exact_kernel
def _quantize(floats: Array, first: int, levels: int, zero: int, out: Array, scales: Array) -> None:
    width = out.shape[1]
    for index in range(len(out)):
        # The rows that fill the last block repeat the last real one.
        row, quantized = floats[min(index, len(floats) - 1)][first:], out[index]
        # largest = max(abs(row)), but at least 2^-63. Positive floats are ordered as their bits
        # are, and a maximum of integers vectorises.
        largest = np.int32(0x20000000)
        for j in range(width):
            largest = max(largest, np.int32(np.float32(row[j]).view(np.int32) & 0x7FFFFFFF))
        scales[index] = np.int32(largest).view(np.float32) / np.float32(levels)
        factor = np.float32(1) / scales[index]
        for j in range(width):
            quantized[j] = np.int32(np.rint(row[j] * factor)) + zero


def quantize_rows(floats: Array, columns: slice = slice(None), dtype: type = np.uint8) -> Quantized:
    """Some columns of a contiguous matrix, padded to blocks of ROWS: in 8 bits, or 12 for int16."""
    first, stop, _ = columns.indices(floats.shape[1])
    count = math.ceil(len(floats) / ROWS) * ROWS
    out = Quantized(np.empty((count, stop - first), dtype), np.empty(count, np.float32))
    # 256 products of 12-bit numbers fit 32 bits.
    levels, zero = (127, ZERO_POINT) if dtype is np.uint8 else (2047, 0)
    _quantize(floats, first, levels, zero, *out)
    return out


class PackedWeights(NamedTuple):
    weights: Array  # [panel, inputs / 4, COLUMNS, 4]
    zeros: Array  # [panel, COLUMNS]: what to add to a sum for the inputs' ZERO_POINT
    is_small: bool

    @classmethod
    def of(cls, transposed: Array) -> "PackedWeights":
        quads = transposed.shape[1] // 4
        blocks = transposed.view(np.int32).reshape(-1, COLUMNS, quads).transpose(0, 2, 1)
        weights = aligned(blocks.shape, np.int32)
        weights[:] = blocks
        zeros = -ZERO_POINT * transposed.sum(axis=1, dtype=np.int32).reshape(-1, COLUMNS)
        is_small = quads % GROUP_QUADS == 0 and bool(
            _group_sizes(transposed.astype(np.int16)).max(initial=0) <= _LARGEST_GROUP
        )
        return cls(weights, zeros, is_small)


@exact_kernel
def _multiply(
    inputs: Quantized,
    panels: PackedWeights,
    factors: Array,
    negative_slope: float,
    sums: Array,
    out: Array,
) -> None:
    count, width = inputs.values.shape
    for first in range(0, count, _ROWS_IN_CACHE):
        for panel in range(len(factors)):
            scales, bias = factors[panel, 0], factors[panel, 1]
            for top in range(first, min(first + _ROWS_IN_CACHE, count), ROWS):
                weights, zeros = panels.weights[panel], panels.zeros[panel]
                multiply_block(inputs.values[top], width, weights, zeros, panels.is_small, sums)
                for row in range(ROWS):
                    scale, result = inputs.scales[top + row], out[top + row][panel * COLUMNS :]
                    for j in range(COLUMNS):
                        value = np.float32(sums[row, j]) * scale * scales[j] + bias[j]
                        result[j] = max(value, np.float32(negative_slope) * value)


class Int8Linear:
    """leaky_relu(inputs @ weights + bias), in blocks of ROWS. A slope of 1 leaves it linear."""

    def __init__(self, transposed: Quantized, bias: Array, negative_slope: float = 1.0) -> None:
        values, scales = transposed
        padding, self.negative_slope = -len(bias) % COLUMNS, negative_slope
        self.panels = PackedWeights.of(np.pad(values, ((0, padding), (0, 0))))
        factors = np.pad([scales, bias], ((0, 0), (0, padding))).reshape(2, -1, COLUMNS)
        self.factors = factors.transpose(1, 0, 2).copy()

    def __call__(self, inputs: Quantized) -> Array:
        out = aligned((len(inputs.scales), len(self.factors) * COLUMNS), np.float32)
        _multiply(
            inputs,
            self.panels,
            self.factors,
            self.negative_slope,
            aligned((ROWS, COLUMNS), np.int32),
            out,
        )
        return out
