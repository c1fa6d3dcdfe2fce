"""How kernels are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from llvmlite import ir
from numba.extending import intrinsic

from depparse.base.kernel_cache import attach_cache
from depparse.base.kernel_helpers import compiled_into_callers

Function = TypeVar("Function", bound=Callable[..., Any])

# Enough licence to vectorise sums and maxima. Infinities keep their meaning.
_FAST_MATH = {"nnan", "nsz", "reassoc", "contract"}
_OPTIONS: dict[str, Any] = {"fastmath": _FAST_MATH, "error_model": "numpy"}
# Or LLVM would unroll and vectorize each copy of each short loop over the letters of a word.
_SMALL = ("noinline", "optsize")

# Widens a number to the one type of integer for which helpers are compiled.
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
    return _helper(function, ("alwaysinline",), _nrt=False)


def helper(function: Function) -> Function:
    """Compile a function that only kernels call, and that is too large to be copied into each."""
    return _helper(function, _SMALL, _nrt=False)


def exact_helper(function: Function) -> Function:
    """As `helper`, for hot arithmetic that is rounded as in an `exact_kernel`."""
    return _helper(function, ("noinline",), _nrt=False, fastmath=False)


def view_helper(function: Function) -> Function:
    """As `helper`, for one that returns part of an array, which numba allows only where it counts
    references."""
    return _helper(function, _SMALL, _nrt=True)


def allocating_kernel(function: Function) -> Function:
    """Compile a loop that makes arrays of its own."""
    return _compile(function, _nrt=True)


def _helper(function: Function, attributes: tuple[str, ...], **options: bool) -> Function:
    return cast(Function, compiled_into_callers(function, attributes, **(_OPTIONS | options)))


def _compile(function: Function, **options: bool) -> Function:
    dispatcher = numba.njit(nogil=True, no_cfunc_wrapper=True, **(_OPTIONS | options))(function)
    attach_cache(dispatcher, function)
    return cast(Function, dispatcher)
