"""A trained LSTM layer in bytes, over sentences laid end to end in lanes."""

from typing import NamedTuple

import numpy as np

from depparse.base.arrays import Array, offsets
from depparse.base.compiled import exact_kernel, kernel
from depparse.models.neural.kernels.cell import H_LEVELS, UNITS, step_cell
from depparse.models.quantization.int8_tile import COLUMNS, ROWS, ZERO, multiply_tile
from depparse.models.quantization.matmul import Panels, Quantised, aligned

MOST_LANES = 8 * ROWS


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
    goes_on: Array  # [direction, row]: 1 if the next word that way is in the same sentence

    @classmethod
    def of(cls, lengths: Array) -> "Lanes":
        bounds = offsets(lengths)
        count = min(max(int(bounds[-1] // lengths.max()) // ROWS, 1) * ROWS, MOST_LANES)
        filled, rows = np.zeros(count, np.int64), np.empty(bounds[-1], np.int64)
        _deal(lengths, bounds, np.argsort(-lengths), filled, rows)
        goes_on = np.zeros((2, count * filled.max()), np.float32)
        goes_on[:, rows] = 1
        goes_on[0, rows[bounds[1:] - 1]] = goes_on[1, rows[bounds[:-1]]] = 0
        return cls(count, rows, goes_on)


@exact_kernel
def _run(
    inputs: Quantised,
    entry: Panels,
    memory: Panels,
    factors: Array,
    goes_on: Array,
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
                multiply_tile(given, entering, entry.weights[panel], entry.zeros[panel], sums[0])
                multiply_tile(
                    before[top], width, memory.weights[panel], memory.zeros[panel], sums[1]
                )
                for lane in range(top, top + ROWS):
                    step_cell(
                        sums[0, lane - top],
                        inputs.scales[first + lane],
                        sums[1, lane - top],
                        factors[panel],
                        goes_on[first + lane],
                        cells[lane, unit:],
                        after[lane, unit:],
                        state[first + lane, side * width + unit :],
                    )


class Direction:
    def __init__(self, entry: Quantised, bias: Array, memory: Quantised, side: int) -> None:
        """The matrices are transposed. `side` is 1 for the direction that runs backwards."""
        entry, memory, self.side = entry.fit_for_product(), memory.fit_for_product(), side
        # Each panel gets all four gates of its units.
        order = np.arange(len(bias)).reshape(4, -1, UNITS).transpose(1, 0, 2).ravel()
        self.entry, self.memory = Panels.of(entry.values[order]), Panels.of(memory.values[order])
        factors = np.stack([entry.scales, memory.scales / np.float32(H_LEVELS), bias])
        factors[:, : 3 * len(bias) // 4] /= 2
        self.factors = aligned((len(bias) // COLUMNS, 3, COLUMNS), np.float32)
        self.factors[:] = factors[:, order].reshape(3, -1, COLUMNS).transpose(1, 0, 2)

    def add(self, inputs: Quantised, lanes: Lanes, state: Array) -> None:
        """Add h to this direction's half of `state`."""
        shape = lanes.width, state.shape[1] // 2
        sums, hidden = aligned((2, ROWS, COLUMNS), np.int32), np.full((2, *shape), ZERO, np.uint8)
        scratch, side = (sums, hidden, np.zeros(shape, np.float32)), self.side
        _run(
            inputs, self.entry, self.memory, self.factors, lanes.goes_on[side], side, scratch, state
        )
