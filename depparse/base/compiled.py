"""How kernels are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from llvmlite import ir
from numba.extending import intrinsic

from depparse.base.kernel_cache import attach_cache

Function = TypeVar("Function", bound=Callable[..., Any])

# Enough licence to vectorise sums and maxima. Infinities keep their meaning.
_FAST_MATH = {"nnan", "nsz", "reassoc", "contract"}

# numba compiles a function again for each literal that it is passed; this makes a plain integer.
integer = cast(Callable[[int], int], numba.int64)


@intrinsic  # type: ignore[untyped-decorator]
def _maximum(typing: Any, left: Any, right: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        double = arguments[0].type
        maxnum = builder.module.declare_intrinsic(
            "llvm.maxnum", [double], ir.FunctionType(double, [double] * 2)
        )
        return builder.call(maxnum, arguments, fastmath=sorted(_FAST_MATH))

    return numba.float64(numba.float64, numba.float64), emit


# A running `max` or conditional keeps a loop from being vectorised; this does not.
maximum = cast(Callable[[float, float], float], _maximum)


def kernel(function: Function) -> Function:
    """Compile a loop that allocates nothing, and so need not count references to arrays."""
    return _compile(function, _nrt=False)


def exact_kernel(function: Function) -> Function:
    """As `kernel`, with floats rounded step by step as written, and so alike on every processor."""
    return _compile(function, _nrt=False, fastmath=False)


def inlined(function: Function) -> Function:
    """Compile a small helper into the kernels that call it."""
    return _compile(function, _nrt=False, forceinline=True, no_cpython_wrapper=True, cache=False)


def allocating_kernel(function: Function) -> Function:
    """Compile a loop that makes arrays of its own."""
    return _compile(function, _nrt=True)


def _compile(function: Function, cache: bool = True, **flags: bool) -> Function:
    options = {
        "nogil": True,
        "fastmath": _FAST_MATH,
        "error_model": "numpy",
        "no_cfunc_wrapper": True,
    }
    dispatcher = numba.njit(**(options | flags))(function)
    if cache:
        attach_cache(dispatcher, function)
    return cast(Function, dispatcher)
