"""The innermost block of a matrix product, written in LLVM's portable vector instructions.

Recurrent steps multiply few rows by the same weights again and again. BLAS would repack the
weights at every call, and has no integer product at all; numba's own loops do not keep a block of
sums in registers.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

# Twelve 256-bit sums and their operands just fill the sixteen registers of AVX2.
ROWS, COLUMNS = 6, 16
_LANES = 8
_INT32 = ir.IntType(32)


def _lanes(numbers: Any) -> Any:
    return ir.Constant(ir.VectorType(_INT32, len(numbers)), list(numbers))


class _Emitter:
    def __init__(self, context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        self.builder = builder
        self.inputs, self.panel, self.scales, self.out = (
            context.make_array(kind)(context, builder, value)
            for kind, value in zip(signature.args[:4], arguments, strict=False)
        )
        self.row, self.column = arguments[4:6]
        self.integer = signature.args[0].dtype == types.int16
        self.real = ir.VectorType(context.get_value_type(signature.args[3].dtype), _LANES)
        self.sum = ir.VectorType(_INT32, _LANES) if self.integer else self.real

    def row_of(self, array: Any, row: int) -> Any:
        build = self.builder
        width = build.extract_value(array.shape, 1)
        return build.gep(array.data, [build.mul(build.add(self.row, self.row.type(row)), width)])

    def pointer(self, base: Any, index: Any, kind: Any) -> Any:
        """The `index`th item of a type after `base`."""
        index = self.row.type(index) if isinstance(index, int) else index
        return self.builder.gep(self.builder.bitcast(base, kind.as_pointer()), [index])

    def load(self, base: Any, index: Any, kind: Any) -> Any:
        return self.builder.load(self.pointer(base, index, kind), align=2)

    def multiply_add(self, total: Any, factor: Any, weights: Any) -> Any:
        build = self.builder
        if not self.integer:
            return build.fadd(
                total, build.fmul(factor, weights, flags=["contract"]), flags=["contract"]
            )
        # Each 32-bit lane holds two 16-bit terms. This is the pattern that becomes one pmaddwd.
        narrow, wide = ir.VectorType(ir.IntType(16), 2 * _LANES), ir.VectorType(_INT32, 2 * _LANES)
        left, right = (build.sext(build.bitcast(each, narrow), wide) for each in (factor, weights))
        products = build.mul(left, right)
        even, odd = (
            build.shuffle_vector(products, products, _lanes(range(first, 2 * _LANES, 2)))
            for first in (0, 1)
        )
        return build.add(total, build.add(even, odd))

    def block(self, rows: int) -> None:
        build, vectors = self.builder, COLUMNS // _LANES
        cells = [(row, vector) for row in range(rows) for vector in range(vectors)]
        sums = {cell: cgutils.alloca_once_value(build, self.sum(None)) for cell in cells}
        inputs = [self.row_of(self.inputs, row) for row in range(rows)]
        with cgutils.for_range(build, build.extract_value(self.panel.shape, 0)) as loop:
            first = build.mul(loop.index, loop.index.type(vectors))
            step = self.pointer(self.panel.data, first, self.sum)
            weights = [self.load(step, vector, self.sum) for vector in range(vectors)]
            for row in range(rows):
                value = self.load(inputs[row], loop.index, self.sum.element)
                single = build.insert_element(self.sum(ir.Undefined), value, _INT32(0))
                factor = build.shuffle_vector(single, single, _lanes([0] * _LANES))
                for vector in range(vectors):
                    total = build.load(sums[row, vector])
                    build.store(
                        self.multiply_add(total, factor, weights[vector]), sums[row, vector]
                    )
        for row, vector in cells:
            total = build.load(sums[row, vector])
            if self.integer:
                scales = self.load(build.gep(self.scales.data, [self.column]), vector, self.real)
                total = build.fmul(build.sitofp(total, self.real), scales)
            out = build.gep(self.row_of(self.out, row), [self.column])
            total = build.fadd(self.load(out, vector, self.real), total)
            build.store(total, self.pointer(out, vector, self.real), align=2)


@intrinsic  # type: ignore[untyped-decorator]
def add_tile(
    typing: Any, inputs: Any, panel: Any, scales: Any, out: Any, row: Any, column: Any, rows: Any
) -> Any:
    """out[row : row + rows, column : column + COLUMNS] += inputs[row : row + rows] @ panel.

    A float panel is `[inputs, COLUMNS]`. An int16 panel is `[inputs / 2, COLUMNS, 2]`, and its
    sums are multiplied by `scales[column:]`. `rows` is at most ROWS. Nothing is checked.
    """
    if any(array.layout != "C" for array in (inputs, panel, scales, out)):
        return None

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        emitter = _Emitter(context, builder, signature, arguments)
        for count in range(1, ROWS + 1):
            with builder.if_then(builder.icmp_signed("==", arguments[6], arguments[6].type(count))):
                emitter.block(count)

    return types.void(inputs, panel, scales, out, types.intp, types.intp, types.intp), emit
