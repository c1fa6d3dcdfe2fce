"""A compiled kernel on disk. This alone extends numba's private classes."""

import hashlib
import os
import pickle
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from llvmlite import binding
from numba.core.caching import FunctionCache
from numba.core.compiler import CompileResult
from numba.core.registry import cpu_target
from numba.core.runtime import rtsys
from numba.core.serialize import dumps


class _Files:
    """A file for each signature and processor, which proves that it is theirs and whole.

    numba's own files are found through an index, which two machines can write at once.
    """

    def __init__(self, stem: Path) -> None:
        self.stem = stem

    def _path(self, key: bytes) -> Path:
        return Path(f"{self.stem}.{hashlib.sha256(key).hexdigest()[:16]}.nbc")

    def load(self, key: Any) -> Any:
        content = self._path(name := repr(key).encode()).read_bytes()
        digest, payload = content[:32], content[32:]
        if hashlib.sha256(name + payload).digest() != digest:
            return None
        if b"NRT_" in payload:  # few kernels call numba's runtime, and it takes 17 MB to set up
            rtsys.initialize(cpu_target.target_context)
        return pickle.loads(payload)

    def save(self, key: Any, kernel: Any) -> None:
        path, payload = self._path(name := repr(key).encode()), dumps(kernel)
        temporary = path.with_suffix(f".{os.urandom(8).hex()}")
        try:
            temporary.write_bytes(hashlib.sha256(name + payload).digest() + payload)
            temporary.replace(path)
        finally:
            temporary.unlink(missing_ok=True)

    def flush(self) -> None:
        """A file is never stale, as its folder is named for its source."""


def _rebuilt(context: Any, library: Any, description: Any, *rest: Any) -> Any:
    """numba would parse a kernel's bitcode just to list its symbols, in a tenth of a short run.
    It gets a module with only the entry point, and the bitcode waits until a kernel links it."""
    name, kind, (machine_code, bitcode) = library
    entry_point = f'define void @"{description.llvm_cpython_wrapper_name}"() {{ ret void }}'
    library = name, kind, (machine_code, binding.parse_assembly(entry_point).as_bitcode())
    kernel = CompileResult._rebuild(context, library, description, *rest)
    kernel.library._get_module_for_linking = cache(lambda: binding.parse_bitcode(bitcode))
    return kernel


class Cache(FunctionCache):  # type: ignore[misc]
    """One whose every failure costs only a compilation."""

    def __init__(self, function: Callable[..., Any], on_miss: Callable[[], None]) -> None:
        super().__init__(function)
        self._cache_file = _Files(Path(self.cache_path) / self._impl.filename_base)
        self._on_miss = on_miss

    def load_overload(self, signature: Any, context: Any, *_: Any, **__: Any) -> Any:
        with suppress(Exception):
            # numba would first import its whole compiler, which is most of a short run's time.
            stored = self._cache_file.load(self._index_key(signature, context.codegen()))
            found = _rebuilt(context, *stored)
            if found.signature.args == tuple(signature):
                return found
        self._on_miss()
        return None

    def save_overload(self, *arguments: Any, **named: Any) -> None:
        with suppress(Exception):
            super().save_overload(*arguments, **named)
