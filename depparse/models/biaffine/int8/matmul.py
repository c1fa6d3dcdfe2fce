"""Quantization to int8, and matrix multiplication of quantized inputs and weights.

Quantization is symmetric, with a scale for each row. Inputs are quantized as they come, so no
row's result depends on another's:

    scale = max |row| / 127        values = round(row / scale)
    out[i, j] = input_scale[i] * weight_scale[j] * Σ over k of inputs[i, k] * weights[j, k]
"""

from typing import NamedTuple

import numpy as np

from depparse.base.arrays import Array, aligned
from depparse.base.compiled import exact_helper, exact_kernel
from depparse.base.stored import State, Stored
from depparse.models.biaffine.int8.microkernel import (
    COLUMNS,
    GROUP_QUADS,
    ROWS,
    ZERO_POINT,
    multiply_block,
)

ROWS_IN_CACHE = 8 * ROWS
INPUT_LEVELS = 127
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

    @classmethod
    def empty(cls, rows: int, columns: int) -> "Quantized":
        """Room for some inputs, padded to a multiple of ROWS. A row stands for zeros until it is
        filled in, as its scale is 0."""
        rows += -rows % ROWS
        return cls(np.empty((rows, columns), np.uint8), np.zeros(rows, np.float32))

    def dequantize(self) -> Array:
        return self.values * self.scales[:, None]

    def state(self) -> State:
        return self._asdict()

    @classmethod
    def restore(cls, stored: Stored, rows: int, columns: int) -> "Quantized":
        scales = stored.array("scales", np.float32, [rows], (0, 100))
        return cls(stored.array("values", np.int8, [rows, columns]), scales)


@exact_helper
def quantize_row(row: Array, levels: int, zero: int, out: Array) -> float:
    """Fills `out` from the start of `row`, and returns the scale."""
    # largest = max(abs(row)), but at least 2^-63. Positive floats are ordered as their bits are,
    # and a maximum of integers vectorises.
    largest = np.int32(0x20000000)
    for j in range(len(out)):
        largest = max(largest, np.int32(np.float32(row[j]).view(np.int32) & 0x7FFFFFFF))
    scale = np.int32(largest).view(np.float32) / np.float32(levels)
    factor = np.float32(1) / scale
    for j in range(len(out)):
        out[j] = np.int32(np.rint(row[j] * factor)) + np.int32(zero)
    return scale  # type: ignore[return-value]


@exact_helper
def quantize_inputs(floats: Array, out: Quantized) -> None:
    """The rows that fill the last block repeat the last real one."""
    values, scales = out.values, out.scales
    for index in range(len(scales)):
        row = floats[min(index, len(floats) - 1)]
        scales[index] = quantize_row(row, INPUT_LEVELS, ZERO_POINT, values[index])


@exact_helper
def copy_row(source: Quantized, row: int, target: Quantized, place: int) -> None:
    values, out = source.values[row], target.values[place]
    for j in range(len(out)):
        out[j] = values[j]
    target.scales[place] = source.scales[row]


@exact_kernel
def _quantize(floats: Array, out: Quantized) -> None:
    quantize_inputs(floats, out)


def quantize_rows(floats: Array) -> Quantized:
    """A contiguous matrix, as the inputs of an `Int8Linear`."""
    _quantize(floats, out := Quantized.empty(*floats.shape))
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


class Int8Linear(NamedTuple):
    """leaky_relu(inputs @ weights + bias), in blocks of ROWS. A slope of 1 leaves it linear."""

    panels: PackedWeights
    factors: Array  # [panel, scale or bias, COLUMNS]
    negative_slope: float

    @classmethod
    def of(cls, transposed: Quantized, bias: Array, negative_slope: float = 1.0) -> "Int8Linear":
        (values, scales), padding = transposed, -len(bias) % COLUMNS
        panels = PackedWeights.of(np.pad(values, ((0, padding), (0, 0))))
        factors = np.pad([scales, bias], ((0, 0), (0, padding))).reshape(2, -1, COLUMNS)
        return cls(panels, factors.transpose(1, 0, 2).copy(), negative_slope)

    @property
    def padded_outputs(self) -> int:
        return len(self.factors) * COLUMNS

    def applied_to(self, inputs: Quantized) -> Array:
        out = aligned((len(inputs.scales), self.padded_outputs), np.float32)
        _multiply(inputs, self, aligned((ROWS, COLUMNS), np.int32), out)
        return out


@exact_helper
def multiply_rows(
    values: Array, scales: Array, count: int, layer: Int8Linear, sums: Array, out: Array
) -> None:
    """For the first `count` rows, and the rest of their last block. `sums` is scratch."""
    weights, zeros, is_small = layer.panels.weights, layer.panels.zeros, layer.panels.is_small
    factors, slope, width = layer.factors, np.float32(layer.negative_slope), values.shape[1]
    for panel in range(len(factors)):
        own_scales, bias = factors[panel, 0], factors[panel, 1]
        for top in range(0, count, ROWS):
            multiply_block(values[top], width, weights[panel], zeros[panel], is_small, sums)
            for row in range(ROWS):
                scale, result = scales[top + row], out[top + row][panel * COLUMNS :]
                for j in range(COLUMNS):
                    value = np.float32(sums[row, j]) * scale * own_scales[j] + bias[j]
                    result[j] = max(value, slope * value)


@exact_kernel
def _multiply(inputs: Quantized, layer: Int8Linear, sums: Array, out: Array) -> None:
    for first in range(0, len(out), ROWS_IN_CACHE):
        count = min(ROWS_IN_CACHE, len(out) - first)
        multiply_rows(inputs.values[first:], inputs.scales[first:], count, layer, sums, out[first:])
