"""One direction of a quantized LSTM layer. `lstm.py` has its formulas.

The sentences of a batch are packed end to end into a few *lanes*, which advance in step, so that
each time step is one matrix multiplication with no padding to speak of. A batch that is too
small to fill a block of lanes goes in a single lane, and its blocks then span several time steps.
"""

import math
from typing import NamedTuple

import numpy as np

from depparse.base.arrays import Array, aligned, offsets
from depparse.base.compiled import exact_kernel, kernel
from depparse.models.biaffine.bilstm.kernels.cell import H_LEVELS, UNITS, step_cell
from depparse.models.biaffine.int8.matmul import PackedWeights, Quantized
from depparse.models.biaffine.int8.microkernel import (
    COLUMNS,
    ROWS,
    ZERO_POINT,
    multiply_block,
    multiply_row,
)

MAX_LANES = 8 * ROWS
# A word costs less in a single lane than in a block of lanes that is under half full.
MIN_FULL_LANES = ROWS // 2 + 1


@kernel
def _pack_into_lanes(
    lengths: Array, firsts: Array, order: Array, filled: Array, rows: Array
) -> None:
    """Put each sentence, in `order`, at the end of the lane that is shortest so far."""
    for sentence in order:
        lane = 0
        for other in range(len(filled)):
            lane = other if filled[other] < filled[lane] else lane
        for word in range(lengths[sentence]):
            rows[firsts[sentence] + word] = (filled[lane] + word) * len(filled) + lane
        filled[lane] += lengths[sentence]


class Lanes(NamedTuple):
    """Row `step * width + lane`. A lane that ends one sentence begins the next, so that blocks stay
    full to the end of the longest."""

    width: int
    row_of_word: Array
    mask: Array  # [direction, row]: 1 if the next word that way is in the same sentence

    @classmethod
    def of(cls, lengths: Array) -> "Lanes":
        bounds = offsets(lengths)
        # As many whole blocks of lanes as the words can fill to the longest sentence's length.
        full = int(bounds[-1] // lengths.max())
        count = 1 if full < MIN_FULL_LANES else min(max(full // ROWS, 1) * ROWS, MAX_LANES)
        filled, rows = np.zeros(count, np.int64), np.empty(bounds[-1], np.int64)
        _pack_into_lanes(lengths, bounds, np.argsort(-lengths), filled, rows)
        mask = np.zeros((2, math.ceil(count * filled.max() / ROWS) * ROWS), np.float32)
        mask[:, rows] = 1
        last_words, first_words = bounds[1:] - 1, bounds[:-1]
        mask[0, rows[last_words]] = mask[1, rows[first_words]] = 0
        return cls(count, rows, mask)


Scratch = tuple[Array, Array, Array, Array]


def lstm_scratch(lanes: Lanes, width: int) -> Scratch:
    """Room for the sums of the input and of h, for h before and after a step, and for c."""
    sums = aligned((width // UNITS + 1, ROWS, COLUMNS), np.int32)
    hidden = np.empty((2, lanes.width, width), np.uint8)
    return sums[1:], sums[0], hidden, np.empty((lanes.width, width), np.float32)


@exact_kernel
def _run(
    inputs: Quantized,
    w_ih: PackedWeights,
    w_hh: PackedWeights,
    factors: Array,
    mask: Array,
    is_backward: int,
    scratch: Scratch,
    state: Array,
) -> None:
    input_sums, hidden_sums, hidden, cells = scratch
    lanes, width = cells.shape
    steps, input_size = len(state) // lanes, inputs.values.shape[1]
    is_single = lanes == 1
    for lane in range(lanes):
        for unit in range(width):
            hidden[0, lane, unit], cells[lane, unit] = ZERO_POINT, 0
    for k in range(steps):
        first = (steps - 1 - k if is_backward else k) * lanes
        h_previous, h_next = hidden[k % 2], hidden[1 - k % 2]
        for panel in range(len(factors)):
            # A single lane keeps each panel's sums for the next ROWS steps.
            unit, sums = panel * UNITS, input_sums[panel if is_single else 0]
            for top in range(0, lanes, ROWS):
                if not is_single or k % ROWS == 0:
                    x = inputs.values[first - first % ROWS + top]
                    weights, zeros = w_ih.weights[panel], w_ih.zeros[panel]
                    multiply_block(x, input_size, weights, zeros, w_ih.is_small, sums)
                h, weights, zeros = h_previous[top], w_hh.weights[panel], w_hh.zeros[panel]
                if is_single:
                    multiply_row(h, width, weights, zeros, w_hh.is_small, hidden_sums)
                else:
                    multiply_block(h, width, weights, zeros, w_hh.is_small, hidden_sums)
                for lane in range(top, min(top + ROWS, lanes)):
                    step_cell(
                        sums[first % ROWS + lane - top],
                        inputs.scales[first + lane],
                        hidden_sums[lane - top],
                        factors[panel],
                        mask[first + lane],
                        cells[lane, unit:],
                        h_next[lane, unit:],
                        state[first + lane, is_backward * width + unit :],
                    )


class QuantizedLSTM:
    def __init__(self, w_ih: Quantized, bias: Array, w_hh: Quantized, is_backward: int) -> None:
        """The matrices are transposed. `is_backward` is 0 or 1."""
        self.is_backward = is_backward
        # Each panel gets all four gates of its units.
        order = np.arange(len(bias)).reshape(4, -1, UNITS).transpose(1, 0, 2).ravel()
        self.w_ih, self.w_hh = (
            PackedWeights.of(w_ih.values[order]),
            PackedWeights.of(w_hh.values[order]),
        )
        factors = np.stack([w_ih.scales, w_hh.scales / np.float32(H_LEVELS), bias])
        factors[:, : 3 * len(bias) // 4] /= 2  # as `scalar_cell` explains
        self.factors = aligned((len(bias) // COLUMNS, 3, COLUMNS), np.float32)
        self.factors[:] = factors[:, order].reshape(3, -1, COLUMNS).transpose(1, 0, 2)

    def add(self, inputs: Quantized, lanes: Lanes, scratch: Scratch, state: Array) -> None:
        """Add h to this direction's half of `state`."""
        mask = lanes.mask[self.is_backward]
        _run(inputs, self.w_ih, self.w_hh, self.factors, mask, self.is_backward, scratch, state)
