"""Float matrix multiplication by weights that are packed once, for training's recurrent steps.

These multiply few rows by the same weights again and again, and BLAS would repack the weights at
every call.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from depparse.base.arrays import Array
from depparse.base.compiled import kernel
from depparse.base.simd import LONG, VectorBuilder, data_of

# Twelve 256-bit sums and their operands just fill the sixteen registers of AVX2.
ROWS, COLUMNS = 6, 16
_ROWS_IN_CACHE = 2 * ROWS


def scalar_add_matmul(inputs: Array, panels: Array, out: Array) -> None:
    """What `add_matmul` computes, as plain loops. The tests compare it with this."""
    for row in range(len(inputs)):
        for column in range(out.shape[1]):
            for k in range(inputs.shape[1]):
                out[row, column] += inputs[row, k] * panels[column // COLUMNS, k, column % COLUMNS]


def _write_block(builder: Any, vector: Any, rows: int, *arguments: Any) -> None:
    inputs, width, panel, out, out_width = arguments
    write, fused = VectorBuilder(builder), ["contract"]
    sums = [cgutils.alloca_once_value(builder, vector(None)) for _ in range(rows)]
    with cgutils.for_range(builder, width) as loop:
        weights = write.load(panel, vector, loop.index)
        for row, total in enumerate(sums):
            value = write.load(inputs, vector.element, builder.mul(width, LONG(row)), loop.index)
            product = builder.fmul(write.spread(value, COLUMNS), weights, flags=fused)
            builder.store(builder.fadd(builder.load(total), product, flags=fused), total)
    for row, total in enumerate(sums):
        place = write.at(out, vector.element, builder.mul(out_width, LONG(row)))
        write.store(builder.fadd(write.load(place, vector), builder.load(total)), place)


@intrinsic  # type: ignore[untyped-decorator]
def _add_block(
    typing: Any, rows: Any, inputs: Any, width: Any, panel: Any, out: Any, out_width: Any
) -> Any:
    """out[:rows, :COLUMNS] += inputs[:rows] @ panel, given each one's first row and its width."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        wanted, *rest = data_of(context, builder, signature, arguments)
        vector = ir.VectorType(context.get_value_type(out.dtype), COLUMNS)
        for count in range(1, ROWS + 1):
            with builder.if_then(builder.icmp_signed("==", wanted, LONG(count))):
                _write_block(builder, vector, count, *rest)

    return types.void(types.int64, inputs, types.int64, panel, out, types.int64), emit


@kernel
def add_matmul(inputs: Array, panels: Array, out: Array) -> None:
    """out += inputs @ weights, for contiguous arrays."""
    for first in range(0, len(inputs), _ROWS_IN_CACHE):
        last = min(first + _ROWS_IN_CACHE, len(inputs))
        for panel in range(len(panels)):
            for row in range(first, last, ROWS):
                rows, place = min(ROWS, last - row), out[row, panel * COLUMNS :]
                _add_block(rows, inputs[row], inputs.shape[1], panels[panel], place, out.shape[1])


def float_panels(weights: Array) -> Array:
    """From [input, output] to [panel, input, COLUMNS]."""
    return np.ascontiguousarray(weights.reshape(len(weights), -1, COLUMNS).transpose(1, 0, 2))
