"""Writing LLVM's portable vector instructions, for loops that numba cannot keep in registers."""

from typing import Any

from llvmlite import ir

BYTE, SHORT, INT, LONG = (ir.IntType(bits) for bits in (8, 16, 32, 64))
FLOAT = ir.FloatType()


def constants(element: Any, values: Any) -> Any:
    return ir.Constant(ir.VectorType(element, len(values)), list(values))


class VectorBuilder:
    def __init__(self, builder: Any) -> None:
        self.builder = builder

    def at(self, base: Any, kind: Any, *indices: Any) -> Any:
        """A pointer to the item of a type that lies so many such items, in sum, after `base`."""
        pointer = self.builder.bitcast(base, kind.as_pointer())
        for index in indices:
            pointer = self.builder.gep(pointer, [LONG(index) if isinstance(index, int) else index])
        return pointer

    def load(self, base: Any, kind: Any, *indices: Any) -> Any:
        return self.builder.load(self.at(base, kind, *indices), align=1)

    def store(self, value: Any, base: Any, *indices: Any) -> None:
        self.builder.store(value, self.at(base, value.type, *indices), align=1)

    def spread(self, value: Any, lanes: int) -> Any:
        empty = ir.VectorType(value.type, lanes)(ir.Undefined)
        single = self.builder.insert_element(empty, value, INT(0))
        return self.builder.shuffle_vector(single, single, constants(INT, [0] * lanes))

    def call(self, name: str, result: Any, *arguments: Any) -> Any:
        module, signature = self.builder.module, [argument.type for argument in arguments]
        function = module.globals.get(name) or ir.Function(
            module, ir.FunctionType(result, signature), name
        )
        return self.builder.call(function, arguments)


def data_of(context: Any, builder: Any, signature: Any, arguments: Any) -> list[Any]:
    """An intrinsic's arguments, with each array as the address of its first item."""
    return [
        context.make_array(kind)(context, builder, value).data if hasattr(kind, "ndim") else value
        for kind, value in zip(signature.args, arguments, strict=True)
    ]
