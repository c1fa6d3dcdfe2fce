"""Where compiled kernels are kept between runs."""

import functools
import getpass
import hashlib
import os
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from types import ModuleType
from typing import Any

import llvmlite
import numba

from depparse.base.progress import log
from depparse.base.version import VERSION


@functools.cache
def _announce_compilation() -> None:
    log.info("compiling kernels for this processor; later runs skip this")


@functools.cache
def _announce_no_cache(why: str) -> None:
    log.warning("compiled kernels cannot be kept %s", why)


def attach_cache(dispatcher: Any, function: Callable[..., Any]) -> None:
    # Our kernels use no extension of numba, and looking for them reads every package's metadata.
    dispatcher._compilation_chain_init_hook = lambda: None
    if (root := _cache_root()) is None:
        _announce_no_cache("anywhere; set NUMBA_CACHE_DIR to a folder of your own")
        return
    users_choice = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(root / _fingerprint(function.__module__))
    try:
        from depparse.base.kernel_files import Cache

        dispatcher._cache = Cache(function, _announce_compilation)
    except RuntimeError:
        pass  # numba finds no source file
    except Exception:
        _announce_no_cache(f"with numba {numba.__version__}; upgrade depparse")
    finally:
        numba.config.CACHE_DIR = users_choice


@functools.cache
def _fingerprint(module_name: str) -> str:
    """A digest of a module and of all that it imports from this package.

    numba looks only at a kernel's own file, and would keep stale code from a callee's.
    """
    module = sys.modules[module_name]
    digest = hashlib.sha256(f"{VERSION} {numba.__version__} {llvmlite.__version__}".encode())
    with suppress(OSError):
        digest.update(Path(module.__file__ or "").read_bytes())
    origins = {
        value.__name__ if isinstance(value, ModuleType) else str(getattr(value, "__module__", ""))
        for value in vars(module).values()
    }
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
