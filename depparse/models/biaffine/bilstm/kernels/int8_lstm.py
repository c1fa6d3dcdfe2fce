"""A quantized BiLSTM layer. `lstm.py` has its formulas.

The sentences of a batch are packed end to end into a few *lanes*, which advance in step, so that
each time step is one matrix multiplication with no padding to speak of. A batch that is too
small to fill a block of lanes goes in a single lane, and its blocks then span several time steps.
"""

import math
from typing import NamedTuple

import numpy as np

from depparse.base.arrays import Array, aligned, offsets
from depparse.base.compiled import exact_helper, exact_kernel, kernel
from depparse.models.biaffine.bilstm.kernels.cell import H_LEVELS, UNITS, step_cell
from depparse.models.biaffine.int8.matmul import (
    PackedWeights,
    Quantized,
    quantize_inputs,
)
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


class LayerState(NamedTuple):
    """What the layers work on, each in turn."""

    state: Array  # [row, 2 * width]: the sum of the layers' outputs so far
    # Room for the sums of the input and of h, for h before and after a step, and for c.
    sums: Array
    hidden: Array
    cells: Array

    @classmethod
    def sized(cls, lanes: Lanes, width: int) -> "LayerState":
        rows = lanes.mask.shape[1]
        return cls(
            aligned((rows, 2 * width), np.float32),
            aligned((width // UNITS + 1, ROWS, COLUMNS), np.int32),
            np.empty((2, lanes.width, width), np.uint8),
            np.empty((lanes.width, width), np.float32),
        )


class QuantizedLSTM(NamedTuple):
    """One direction."""

    w_ih: PackedWeights
    w_hh: PackedWeights
    factors: Array

    @classmethod
    def of(cls, w_ih: Quantized, bias: Array, w_hh: Quantized) -> "QuantizedLSTM":
        """The matrices are transposed."""
        # Each panel gets all four gates of its units.
        order = np.arange(len(bias)).reshape(4, -1, UNITS).transpose(1, 0, 2).ravel()
        factors = np.stack([w_ih.scales, w_hh.scales / np.float32(H_LEVELS), bias])
        factors[:, : 3 * len(bias) // 4] /= 2  # as `scalar_cell` explains
        by_panel = aligned((len(bias) // COLUMNS, 3, COLUMNS), np.float32)
        by_panel[:] = factors[:, order].reshape(3, -1, COLUMNS).transpose(1, 0, 2)
        return cls(
            PackedWeights.of(w_ih.values[order]), PackedWeights.of(w_hh.values[order]), by_panel
        )


@exact_helper
def _add_direction(
    inputs: Quantized, lstm: QuantizedLSTM, mask: Array, is_backward: int, layer: LayerState
) -> None:
    """Add h to this direction's half of the state."""
    values, scales, factors = inputs.values, inputs.scales, lstm.factors
    w_ih, ih_zeros, is_ih_small = lstm.w_ih.weights, lstm.w_ih.zeros, lstm.w_ih.is_small
    w_hh, hh_zeros, is_hh_small = lstm.w_hh.weights, lstm.w_hh.zeros, lstm.w_hh.is_small
    state, hidden, cells, all_sums = layer.state, layer.hidden, layer.cells, layer.sums
    hidden_sums = all_sums[len(all_sums) - 1]
    lanes, width = cells.shape
    steps, input_size = len(state) // lanes, values.shape[1]
    is_single = lanes == 1
    for lane in range(lanes):
        for unit in range(width):
            hidden[0, lane, unit], cells[lane, unit] = ZERO_POINT, 0
    for k in range(steps):
        first = (steps - 1 - k if is_backward else k) * lanes
        h_previous, h_next = hidden[k % 2], hidden[1 - k % 2]
        for panel in range(len(factors)):
            # A single lane keeps each panel's sums for the next ROWS steps.
            unit, sums = panel * UNITS, all_sums[panel if is_single else 0]
            for top in range(0, lanes, ROWS):
                if not is_single or k % ROWS == 0:
                    x = values[first - first % ROWS + top]
                    multiply_block(x, input_size, w_ih[panel], ih_zeros[panel], is_ih_small, sums)
                h, weights, zeros = h_previous[top], w_hh[panel], hh_zeros[panel]
                if is_single:
                    multiply_row(h, width, weights, zeros, is_hh_small, hidden_sums)
                else:
                    multiply_block(h, width, weights, zeros, is_hh_small, hidden_sums)
                for lane in range(top, min(top + ROWS, lanes)):
                    step_cell(
                        sums[first % ROWS + lane - top],
                        scales[first + lane],
                        hidden_sums[lane - top],
                        factors[panel],
                        mask[first + lane],
                        cells[lane, unit:],
                        h_next[lane, unit:],
                        state[first + lane, is_backward * width + unit :],
                    )


@exact_kernel
def add_layer(
    inputs: Quantized,
    directions: tuple[QuantizedLSTM, QuantizedLSTM],
    mask: Array,
    layer: LayerState,
    out: Quantized,
) -> None:
    """`out` gets the new state."""
    for side in range(2):
        _add_direction(inputs, directions[side], mask[side], side, layer)
    quantize_inputs(layer.state, out)
