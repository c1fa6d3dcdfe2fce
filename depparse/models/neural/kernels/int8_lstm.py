"""A trained LSTM layer in bytes, over sentences laid end to end in lanes."""

from typing import NamedTuple

import numpy as np

from depparse.base.arrays import Array, offsets
from depparse.base.compiled import exact_kernel, kernel
from depparse.models.neural.kernels.cell import H_LEVELS, UNITS, step_cell
from depparse.models.quantization.int8_tile import COLUMNS, ROWS, ZERO_POINT, multiply_tile
from depparse.models.quantization.matmul import PackedWeights, Quantized, aligned

MAX_LANES = 8 * ROWS


@kernel
def _deal(lengths: Array, firsts: Array, order: Array, filled: Array, rows: Array) -> None:
    for sentence in order:
        lane = 0
        for other in range(len(filled)):
            lane = other if filled[other] < filled[lane] else lane
        for word in range(lengths[sentence]):
            rows[firsts[sentence] + word] = (filled[lane] + word) * len(filled) + lane
        filled[lane] += lengths[sentence]


class Lanes(NamedTuple):
    """Row `step * width + lane`. A lane that ends one sentence begins the next, so that tiles stay
    full to the end of the longest."""

    width: int
    row_of_word: Array
    mask: Array  # [direction, row]: 1 if the next word that way is in the same sentence

    @classmethod
    def of(cls, lengths: Array) -> "Lanes":
        bounds = offsets(lengths)
        count = min(max(int(bounds[-1] // lengths.max()) // ROWS, 1) * ROWS, MAX_LANES)
        filled, rows = np.zeros(count, np.int64), np.empty(bounds[-1], np.int64)
        _deal(lengths, bounds, np.argsort(-lengths), filled, rows)
        mask = np.zeros((2, count * filled.max()), np.float32)
        mask[:, rows] = 1
        mask[0, rows[bounds[1:] - 1]] = mask[1, rows[bounds[:-1]]] = 0
        return cls(count, rows, mask)


@exact_kernel
def _run(
    inputs: Quantized,
    w_ih: PackedWeights,
    w_hh: PackedWeights,
    factors: Array,
    mask: Array,
    side: int,
    scratch: tuple[Array, Array, Array],
    state: Array,
) -> None:
    sums, hidden, cells = scratch
    lanes, width = cells.shape
    steps, entering = len(state) // lanes, inputs.values.shape[1]
    for k in range(steps):
        first = (steps - 1 - k if side else k) * lanes
        before, after = hidden[k % 2], hidden[1 - k % 2]
        for panel in range(len(factors)):
            unit = panel * UNITS
            for top in range(0, lanes, ROWS):
                given = inputs.values[first + top]
                multiply_tile(given, entering, w_ih.weights[panel], w_ih.zeros[panel], sums[0])
                multiply_tile(before[top], width, w_hh.weights[panel], w_hh.zeros[panel], sums[1])
                for lane in range(top, top + ROWS):
                    step_cell(
                        sums[0, lane - top],
                        inputs.scales[first + lane],
                        sums[1, lane - top],
                        factors[panel],
                        mask[first + lane],
                        cells[lane, unit:],
                        after[lane, unit:],
                        state[first + lane, side * width + unit :],
                    )


class QuantizedLSTM:
    def __init__(self, w_ih: Quantized, bias: Array, w_hh: Quantized, side: int) -> None:
        """The matrices are transposed. `side` is 1 for the direction that runs backwards."""
        w_ih, w_hh, self.side = w_ih.fit_for_matmul(), w_hh.fit_for_matmul(), side
        # Each panel gets all four gates of its units.
        order = np.arange(len(bias)).reshape(4, -1, UNITS).transpose(1, 0, 2).ravel()
        self.w_ih, self.w_hh = (
            PackedWeights.of(w_ih.values[order]),
            PackedWeights.of(w_hh.values[order]),
        )
        factors = np.stack([w_ih.scales, w_hh.scales / np.float32(H_LEVELS), bias])
        factors[:, : 3 * len(bias) // 4] /= 2
        self.factors = aligned((len(bias) // COLUMNS, 3, COLUMNS), np.float32)
        self.factors[:] = factors[:, order].reshape(3, -1, COLUMNS).transpose(1, 0, 2)

    def add(self, inputs: Quantized, lanes: Lanes, state: Array) -> None:
        """Add h to this direction's half of `state`."""
        shape = lanes.width, state.shape[1] // 2
        sums, hidden = (
            aligned((2, ROWS, COLUMNS), np.int32),
            np.full((2, *shape), ZERO_POINT, np.uint8),
        )
        scratch, side = (sums, hidden, np.zeros(shape, np.float32)), self.side
        _run(inputs, self.w_ih, self.w_hh, self.factors, lanes.mask[side], side, scratch, state)
