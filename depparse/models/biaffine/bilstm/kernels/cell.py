"""An LSTM cell for a few units, straight from the integer sums of a microkernel.

No operation here is fused or reordered, so every processor rounds alike.
"""

import math
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from depparse.base.arrays import Array
from depparse.base.simd import BYTE, FLOAT, INT, VectorBuilder, constants, data_of
from depparse.models.biaffine.int8.microkernel import COLUMNS, ZERO_POINT

UNITS = COLUMNS // 4  # a panel holds i, f, o and g for so many
H_LEVELS = 127  # h lies between -1 and 1, so it is quantized with a fixed scale
_FLOATS, _INTS = ir.VectorType(FLOAT, UNITS), ir.VectorType(INT, UNITS)
# Adding this to a small float leaves it rounded, in the sum's lowest bits.
_ROUNDER = 1.5 * 2**23

_TANH_LIMIT = 3.64  # where the approximation reaches 1


def scalar_cell(
    input_sums: Array,
    input_scale: float,
    hidden_sums: Array,
    factors: Array,
    keep: float,
    cell: Array,
    hidden: Array,
    state: Array,
) -> None:
    """What `step_cell` approximates, as a plain loop. The tests compare it with this.

    The sums are [gate * UNITS + unit], and `factors` has three such rows: the scales of the two
    sums, and the bias. Those of i, f and o are halved, since σ(z) = (1 + tanh(z / 2)) / 2.
    `keep` is 0 at a sentence's last word, so that the next one starts from zeros, and else 1.
    """
    z = input_sums * input_scale * factors[0] + hidden_sums * factors[1] + factors[2]
    for unit in range(UNITS):
        i, f, o = ((1 + math.tanh(z[gate * UNITS + unit])) / 2 for gate in range(3))
        g = math.tanh(z[3 * UNITS + unit])
        c = f * cell[unit] + i * g
        h = o * math.tanh(c)
        state[unit] += h
        cell[unit] = c * keep
        hidden[unit] = round(h * keep * H_LEVELS) + ZERO_POINT


class _Floats:
    """A vector of UNITS floats, whose arithmetic emits instructions."""

    def __init__(self, builder: Any, value: Any) -> None:
        self.builder = builder
        self.value = constants(FLOAT, [value] * UNITS) if isinstance(value, float | int) else value

    def _with(self, operation: str, other: "_Floats | float") -> "_Floats":
        right = other if isinstance(other, _Floats) else _Floats(self.builder, other)
        return _Floats(self.builder, getattr(self.builder, operation)(self.value, right.value))

    def __add__(self, other: "_Floats | float") -> "_Floats":
        return self._with("fadd", other)

    def __mul__(self, other: "_Floats | float") -> "_Floats":
        return self._with("fmul", other)

    def __truediv__(self, other: "_Floats") -> "_Floats":
        return self._with("fdiv", other)

    def within(self, limit: float) -> "_Floats":
        value, build = self.value, self.builder
        for comparison, end in (("<", limit), (">", -limit)):
            bound = _Floats(build, end).value
            value = build.select(build.fcmp_ordered(comparison, value, bound), value, bound)
        return _Floats(build, value)


def _tanh(value: _Floats) -> tuple[_Floats, _Floats]:
    """As a numerator and a denominator, good to 0.0014, from Lambert's continued fraction."""
    x = value.within(_TANH_LIMIT)
    square = x * x
    return x * ((square + 105) * square + 945), (square * 15 + 420) * square + 945


def _twice_sigmoid(half: _Floats) -> tuple[_Floats, _Floats]:
    above, below = _tanh(half)
    return above + below, below


def _write(builder: Any, *arguments: Any) -> None:
    input_sums, input_scale, hidden_sums, factors, keep, cell, hidden, state = arguments
    write = VectorBuilder(builder)

    def floats(base: Any, index: int = 0) -> _Floats:
        return _Floats(builder, write.load(base, _FLOATS, index))

    def sums(base: Any, gate: int) -> _Floats:
        return _Floats(builder, builder.sitofp(write.load(base, _INTS, gate), _FLOATS))

    scale, kept = (_Floats(builder, write.spread(each, UNITS)) for each in (input_scale, keep))
    zs = [
        sums(input_sums, k) * scale * floats(factors, k)
        + sums(hidden_sums, k) * floats(factors, 4 + k)
        + floats(factors, 8 + k)
        for k in range(4)
    ]
    (i, under_i), (f, under_f), (o, under_o) = map(_twice_sigmoid, zs[:3])
    g, under_g = _tanh(zs[3])
    c = (f * floats(cell) / under_f + i * g / (under_i * under_g)) * 0.5
    squashed, under_c = _tanh(c)
    h = o * squashed / (under_o * under_c) * 0.5
    write.store((floats(state) + h).value, state)
    write.store((c * kept).value, cell)
    rounded = builder.bitcast((h * kept * H_LEVELS + (_ROUNDER + ZERO_POINT)).value, _INTS)
    write.store(builder.trunc(rounded, ir.VectorType(BYTE, UNITS)), hidden)


@intrinsic  # type: ignore[untyped-decorator]
def step_cell(
    typing: Any,
    input_sums: Any,
    input_scale: Any,
    hidden_sums: Any,
    factors: Any,
    keep: Any,
    cell: Any,
    hidden: Any,
    state: Any,
) -> Any:
    """As `scalar_cell`, in vector instructions, for contiguous arrays. Nothing is checked."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        _write(builder, *data_of(context, builder, signature, arguments))

    single = types.float32
    return types.void(input_sums, single, hidden_sums, factors, single, cell, hidden, state), emit
