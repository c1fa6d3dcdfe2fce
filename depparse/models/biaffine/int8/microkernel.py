"""The microkernel of int8 matrix multiplication, for each kind of processor.

It multiplies ROWS rows of inputs by a *panel* of COLUMNS columns of weights. Every one gives the
same 32-bit sums as `scalar_microkernel`.

Inputs are stored with a zero point of 128, because x86 multiplies unsigned bytes by signed ones. A
panel is `[inputs / 4, COLUMNS, 4]`, so that each 32-bit lane takes the dot product of four bytes.
The magnitudes of two neighbouring weights sum to at most 128, or AVX2's 16-bit sums would saturate.
With *small* weights, AVX2 stays in 16 bits for GROUP_QUADS steps, and so multiplies 3/8 less.
"""

from collections.abc import Callable
from functools import reduce
from typing import Any, NamedTuple

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from depparse.base.arrays import Array
from depparse.base.simd import (
    BYTE,
    INT,
    LONG,
    SHORT,
    VectorBuilder,
    constants,
    data_of,
)
from depparse.models.biaffine.int8.processor import Processor, features_of, target_processor

ROWS, COLUMNS = 6, 64
ZERO_POINT = 128
GROUP_QUADS = 4


def scalar_microkernel(inputs: Array, width: int, panel: Array, zeros: Array, sums: Array) -> None:
    """What each microkernel computes, as plain loops. The tests compare them with this.

    sums = (inputs - ZERO_POINT) @ weights, given zeros = -ZERO_POINT * the sum of each column
    """
    weights = panel.view(np.int8).reshape(width // 4, COLUMNS, 4)
    for row in range(ROWS):
        for column in range(COLUMNS):
            total = int(zeros[column])
            for k in range(width):
                total += int(inputs[row, k]) * int(weights[k // 4, column, k % 4])
            sums[row, column] = total


def _as(write: VectorBuilder, element: Any, vector: Any) -> Any:
    bits = vector.type.count * vector.type.element.width
    return write.builder.bitcast(vector, ir.VectorType(element, bits // element.width))


def _vnni(write: VectorBuilder, total: Any, inputs: Any, weights: Any) -> Any:
    name = f"llvm.x86.avx512.vpdpbusd.{32 * total.type.count}"
    return write.call(name, total.type, total, inputs, weights)


def _avx2(write: VectorBuilder, total: Any, *inputs_and_weights: Any) -> Any:
    """For one or more quads, each given as its inputs and then its weights."""
    ones, operands = constants(SHORT, [1] * 16), [_as(write, BYTE, x) for x in inputs_and_weights]
    products = (
        write.call("llvm.x86.avx2.pmadd.ub.sw", ones.type, inputs, weights)
        for inputs, weights in zip(operands[::2], operands[1::2], strict=True)
    )
    shorts = reduce(write.builder.add, products)
    return write.builder.add(total, write.call("llvm.x86.avx2.pmadd.wd", total.type, shorts, ones))


def _arm(write: VectorBuilder, total: Any, inputs: Any, weights: Any) -> Any:
    signed = write.builder.xor(_as(write, BYTE, inputs), constants(BYTE, [-ZERO_POINT] * 16))
    name = "llvm.aarch64.neon.sdot.v4i32.v16i8"
    return write.call(name, total.type, total, signed, _as(write, BYTE, weights))


def _portable(write: VectorBuilder, total: Any, inputs: Any, weights: Any) -> Any:
    """Each 16-bit lane holds two bytes, and each 32-bit lane two of their sums."""
    build, lanes = write.builder, total.type.count
    inputs, weights = _as(write, SHORT, inputs), _as(write, SHORT, weights)
    eight, sixteen = constants(SHORT, [8] * 2 * lanes), constants(INT, [16] * lanes)
    low = build.mul(
        build.lshr(build.shl(inputs, eight), eight), build.ashr(build.shl(weights, eight), eight)
    )
    high = build.mul(build.lshr(inputs, eight), build.ashr(weights, eight))
    pairs = _as(write, INT, build.add(low, high))
    both = build.ashr(build.shl(pairs, sixteen), sixteen), build.ashr(pairs, sixteen)
    return build.add(total, build.add(*both))


class Microkernel(NamedTuple):
    needs: frozenset[str]  # the processor's features, as LLVM names them
    multiply_add: Callable[..., Any]
    # A block of sums, `rows` by `vectors` of `lanes` each, fills the registers.
    lanes: int
    rows: int
    vectors: int
    signed: bool = False  # whether it takes ZERO_POINT off the inputs itself
    quads: int = 1  # how many groups of four inputs `multiply_add` takes at once
    for_small_weights: "Microkernel | None" = None

    def for_one_row(self) -> "Microkernel":
        """With a wider block, since there are registers to spare."""
        return self._replace(rows=1, vectors=min(COLUMNS // self.lanes, 8))

    def write(self, builder: Any, *operands: Any, height: int = ROWS) -> None:
        """Emit `scalar_microkernel` as vector instructions, with a block of sums held in registers.

        `height` is the number of rows to multiply: ROWS, or a multiple of the block's.
        """
        inputs, width, panel, zeros, sums = operands
        write, vector = VectorBuilder(builder), ir.VectorType(INT, self.lanes)
        across, quads = COLUMNS // self.lanes, builder.lshr(width, LONG(2))
        cells = [(row, place) for row in range(self.rows) for place in range(self.vectors)]
        totals = {cell: cgutils.alloca_once(builder, vector) for cell in cells}
        with (
            cgutils.for_range(builder, LONG(across // self.vectors)) as columns,
            cgutils.for_range(builder, LONG(height // self.rows)) as rows,
        ):
            left = builder.mul(columns.index, LONG(self.vectors))
            top = builder.mul(rows.index, LONG(self.rows))
            starts = [builder.mul(builder.add(top, LONG(k)), quads) for k in range(self.rows)]
            for row, place in cells:
                start = vector(None) if self.signed else write.load(zeros, vector, left, place)
                builder.store(start, totals[row, place])
            with cgutils.for_range(builder, builder.udiv(quads, LONG(self.quads))) as step:
                quad = builder.mul(step.index, LONG(self.quads))
                block = builder.add(builder.mul(quad, LONG(across)), left)
                for row, place in cells:
                    factors: list[Any] = []
                    for k in range(self.quads):
                        four = write.load(inputs, INT, starts[row], quad, k)
                        weights = write.load(panel, vector, block, k * across + place)
                        factors += write.spread(four, self.lanes), weights
                    total = builder.load(totals[row, place])
                    builder.store(self.multiply_add(write, total, *factors), totals[row, place])
            first = builder.mul(top, LONG(across))
            for row, place in cells:
                write.store(
                    builder.load(totals[row, place]), sums, first, left, row * across + place
                )


_GROUPED_AVX2 = Microkernel(frozenset(["avx2"]), _avx2, 8, 1, 8, quads=GROUP_QUADS)
# Fastest first.
MICROKERNELS = {
    "AVX-512 VNNI": Microkernel(frozenset(["avx512vnni", "avx512bw"]), _vnni, 16, 6, 4),
    "AVX-VNNI": Microkernel(frozenset(["avxvnni"]), _vnni, 8, 6, 2),
    "AVX2": Microkernel(frozenset(["avx2"]), _avx2, 8, 2, 4, for_small_weights=_GROUPED_AVX2),
    "ARM dot product": Microkernel(frozenset(["dotprod"]), _arm, 4, 6, 4, signed=True),
    "portable": Microkernel(frozenset(), _portable, 4, 3, 2),
}


def usable_microkernels(processor: Processor) -> list[str]:
    return [
        name
        for name, microkernel in MICROKERNELS.items()
        if microkernel.needs <= features_of(processor)
    ]


def microkernel_in_use() -> str:
    return usable_microkernels(target_processor())[0]


def microkernel_matmul(name: str | None = None, height: int = ROWS) -> Any:
    """An intrinsic that uses a named microkernel, or else the fastest. `height` is ROWS or 1."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        inputs, width, panel, zeros, is_small, sums = data_of(
            context, builder, signature, arguments
        )

        def write(microkernel: Microkernel) -> None:
            sized = microkernel if height == ROWS else microkernel.for_one_row()
            sized.write(builder, inputs, width, panel, zeros, sums, height=height)

        microkernel = MICROKERNELS[name or microkernel_in_use()]
        if not microkernel.for_small_weights:
            write(microkernel)
            return
        with builder.if_else(is_small) as (small, large):
            with small:
                write(microkernel.for_small_weights)
            with large:
                write(microkernel)

    @intrinsic  # type: ignore[untyped-decorator]
    def multiply(
        typing: Any, inputs: Any, width: Any, panel: Any, zeros: Any, is_small: Any, sums: Any
    ) -> Any:
        return types.void(inputs, types.int64, panel, zeros, types.boolean, sums), emit

    return multiply


# As `scalar_microkernel`, for contiguous arrays, with a flag for small weights. Nothing is checked.
multiply_block = microkernel_matmul()
# The same, for the first row alone.
multiply_row = microkernel_matmul(height=1)
