"""How kernels are compiled, and where the machine code is kept."""

import functools
import getpass
import hashlib
import os
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from depparse.base.progress import log
from depparse.base.version import VERSION

Function = TypeVar("Function", bound=Callable[..., Any])

# Enough licence to vectorise sums and maxima. Infinities keep their meaning.
_FAST_MATH = {"nnan", "nsz", "reassoc", "contract"}


def kernel(function: Function) -> Function:
    """Compile a loop that allocates nothing, and so need not count references to arrays."""
    return _compile(function, _nrt=False)


def inlined(function: Function) -> Function:
    """Compile a small helper into the kernels that call it."""
    return _compile(function, _nrt=False, forceinline=True, no_cpython_wrapper=True, cache=False)


def allocating_kernel(function: Function) -> Function:
    """Compile a loop that makes arrays of its own."""
    return _compile(function, _nrt=True)


def _compile(function: Function, cache: bool = True, **flags: bool) -> Function:
    root = _cache_root() if cache else None
    users_choice = numba.config.CACHE_DIR
    if root:
        numba.config.CACHE_DIR = str(root / _fingerprint(function.__module__))
    try:
        decorate = numba.njit(
            cache=root is not None,
            nogil=True,
            fastmath=_FAST_MATH,
            error_model="numpy",
            no_cfunc_wrapper=True,
            **flags,
        )
        return cast(Function, decorate(function))
    finally:
        numba.config.CACHE_DIR = users_choice


@functools.cache
def _fingerprint(module_name: str) -> str:
    """A digest of a module and of all that it imports from this package.

    numba looks only at a kernel's own file, and would keep stale code from a callee's.
    """
    module = sys.modules[module_name]
    digest = hashlib.sha256(f"{VERSION} {numba.__version__}".encode())
    with suppress(OSError):
        digest.update(Path(module.__file__ or "").read_bytes())
    origins = {str(getattr(value, "__module__", "")) for value in vars(module).values()}
    for origin in sorted(origins - {module_name}):
        if origin.startswith("depparse."):
            digest.update(_fingerprint(origin).encode())
    return digest.hexdigest()[:16]


def _cache_candidates() -> Iterator[Path]:
    if numba.config.CACHE_DIR:
        yield Path(numba.config.CACHE_DIR) / "depparse"
    with suppress(RuntimeError):  # there may be no home folder
        yield Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "depparse"
    with suppress(OSError, KeyError):
        user = os.getuid() if hasattr(os, "getuid") else getpass.getuser()
        yield Path(tempfile.gettempdir()) / f"depparse-{user}"


@functools.cache
def _cache_root() -> Path | None:
    """The first writable folder of the user's own: whoever owns it can run code as them."""
    for folder in _cache_candidates():
        with suppress(OSError):
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            if hasattr(os, "getuid") and folder.lstat().st_uid != os.getuid():
                continue
            tempfile.TemporaryFile(dir=folder).close()
            return folder
    return None


class _CompilationNotice(event.Listener):  # type: ignore[misc]
    given = False

    def on_start(self, started: Any) -> None:
        if not self.given and started.data["dispatcher"].__module__.startswith("depparse."):
            self.given = True
            later = "later runs skip this" if _cache_root() else "set NUMBA_CACHE_DIR to keep them"
            log.info("compiling kernels for this processor; %s", later)

    def on_end(self, ended: Any) -> None:
        pass


event.register("numba:compile", _CompilationNotice())
