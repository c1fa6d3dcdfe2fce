"""Functions that only kernels call.

numba would optimize each one and make machine code of it, and then do both again in every function
that calls it, and so on up. These stay LLVM source until they are linked into a kernel, which is
optimized as a whole.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

from llvmlite import binding, ir
from numba.core import cgutils
from numba.core.types.containers import StarArgTuple
from numba.core.types.misc import unliteral
from numba.extending import intrinsic

from depparse.base.kernel_references import as_argument, passed

# A helper makes no arrays, so it need not count references to them, and these are left empty.
_REFERENCE_COUNTING = "NRT_incref", "NRT_decref"


@cache
def _library_class() -> Any:
    from numba.core.codegen import JITCodeLibrary

    class SourceLibrary(JITCodeLibrary):  # type: ignore[misc]
        """It only lists the libraries that it needs, for a kernel to link each once."""

        def __init__(self, codegen: Any, name: str, attributes: tuple[str, ...]) -> None:
            super().__init__(codegen, name)
            self.attributes, self.needed = attributes, {self: None}

        def add_linking_library(self, library: Any) -> None:
            self.needed |= getattr(library, "needed", {library: None})

        def add_ir_module(self, module: Any) -> None:
            for function in module.functions:
                if function.name in _REFERENCE_COUNTING:
                    ir.IRBuilder(function.append_basic_block()).ret_void()
                    function.linkage = "internal"
                elif not function.is_declaration and not function.linkage:
                    function.linkage = "linkonce_odr"
                    for attribute in self.attributes:
                        function.attributes.add(attribute)
            self.source = binding.parse_assembly(str(module))

        def _ensure_finalized(self) -> None:
            pass

        def _get_module_for_linking(self) -> Any:
            return self.source

    return SourceLibrary


def compiled_into_callers(
    function: Callable[..., Any], attributes: tuple[str, ...], **options: object
) -> Any:
    """`attributes` are LLVM's, for a function. `options` are numba's."""

    @cache
    def compiled(types: tuple[Any, ...]) -> Any:
        from numba.core import compiler, registry

        target, flags = registry.cpu_target, compiler.Flags()
        target.options.parse_as_flags(flags, options | {"nopython": True})
        flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = True
        library = _library_class()(target.target_context.codegen(), function.__name__, attributes)
        contexts = target.typing_context, target.target_context
        result = compiler.compile_extra(*contexts, function, types, None, flags, {}, library)
        result.fndesc.typemap = result.fndesc.calltypes = None
        return result.signature, result.fndesc, library.needed

    def typed(typing: Any, *types: Any) -> Any:
        types = tuple(map(unliteral, types))  # so that one version serves for all literals
        signature, description, libraries = compiled(tuple(map(as_argument, types)))

        def emit(context: Any, builder: Any, _: Any, packed: Any) -> Any:
            context.add_linking_libs(libraries)
            values = zip(types, cgutils.unpack_tuple(builder, packed[0]), strict=True)
            arguments = [passed(builder, *each) for each in values]
            return context.call_internal(builder, description, signature, arguments)

        return signature.return_type(StarArgTuple.from_types(types)), emit

    typed.__name__, typed.__module__ = function.__name__, function.__module__
    return intrinsic(typed)
