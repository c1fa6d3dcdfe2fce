"""The model file: a zip archive of one JSON manifest and plain arrays. It holds no code."""

import io
import json
import math
import os
import tokenize
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

import numpy as np

from depparse.base import limits
from depparse.base.arrays import Array
from depparse.base.errors import DepparseError, UnsupportedError
from depparse.base.stored import State, require
from depparse.io.files.destination import open_output
from depparse.io.files.location import Location
from depparse.io.overwriting import refuse_to_overwrite_treebank

FORMAT = "depparse"
FORMAT_VERSION = 4
MANIFEST = "manifest.json"

_ARRAY_REFERENCE = "$array"
_ARRAY_TYPES = {np.dtype(name) for name in ("i1", "<i2", "<i4", "<i8", "<f2", "<f4", "<f8")}
# Whatever a damaged archive, or nonsense in a sound one, can make the code that reads it raise.
_SYMPTOMS = (
    *(
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        OSError,
        RuntimeError,
        SyntaxError,
        tokenize.TokenError,
    ),
    *(ValueError, TypeError, LookupError, AttributeError, ArithmeticError),
)


def write_archive(
    path: Location, state: State, compress: bool = True, max_bytes: int | None = None
) -> None:
    """Save atomically."""
    content = archive_bytes(state, os.fspath(path), compress, max_bytes)
    refuse_to_overwrite_treebank(path, "a model")
    with open_output(path, compress=False) as file:
        file.write(content)


def archive_bytes(
    state: State, name: str | None = None, compress: bool = True, max_bytes: int | None = None
) -> bytes:
    """The same state gives the same bytes. `name` is for errors."""
    max_bytes = max_bytes or limits.MODEL_BYTES
    arrays: list[Array] = []

    def reference(array: Array) -> dict[str, str]:
        arrays.append(array)
        return {_ARRAY_REFERENCE: f"arrays/{len(arrays)}.npy"}

    manifest = {"format": FORMAT, "format_version": FORMAT_VERSION, **state}
    text = json.dumps(manifest, default=reference, ensure_ascii=False, separators=(",", ":"))
    if len(text) > limits.MANIFEST_BYTES or sum(a.nbytes for a in arrays) > max_bytes:
        raise DepparseError("the model is too large to load; train on less", name)
    # A zip writer goes back over what it has written, which not every output allows.
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr(zipfile.ZipInfo(MANIFEST), text, zipfile.ZIP_DEFLATED)
        for number, array in enumerate(arrays, 1):
            member = zipfile.ZipInfo(f"arrays/{number}.npy")
            # Weights and hashes hardly shrink, and would slow every start.
            sample = array.ravel()[: 1 << 15].tobytes()
            if compress and len(zlib.compress(sample, 1)) < 0.7 * len(sample):
                member.compress_type = zipfile.ZIP_DEFLATED
            with archive.open(member, "w") as stream:
                np.save(stream, np.ascontiguousarray(array), allow_pickle=False)
    return content.getvalue()


@contextmanager
def reporting_damage(path: Location) -> Iterator[None]:
    try:
        yield
    except UnsupportedError as error:
        raise UnsupportedError(error.message, os.fspath(path)) from error
    except DepparseError as error:
        if error.source:
            raise
        raise _damaged(path, error) from error
    except _SYMPTOMS as error:
        raise _damaged(path, error) from error


def _damaged(path: Location, error: Exception) -> DepparseError:
    detail = " ".join(str(error).split())[:100] or type(error).__name__
    message = f"the model file is damaged or cut short ({detail}); copy or train it again"
    return DepparseError(message, os.fspath(path))


def read_archive(path: Location, max_bytes: int | None = None) -> State:
    name = os.fspath(path)
    try:
        file = Path(path).open("rb")  # noqa: SIM115
    except OSError as error:
        reason = (error.strerror or "").lower()
        raise DepparseError(f"cannot read the model: {reason}; check the path", name) from error
    return state_in(file, name, max_bytes)


def state_in(file: IO[bytes], name: str, max_bytes: int | None = None) -> State:
    """Read an archive, and close it."""
    foreign = DepparseError("this is not a depparse model; make one with `depparse train`", name)
    with file, reporting_damage(name):
        if file.read(2) != b"PK":
            raise foreign
        archive = zipfile.ZipFile(file)
        if MANIFEST not in archive.namelist():
            raise foreign
        _check_size(archive, name, max_bytes or limits.MODEL_BYTES)
        state = json.loads(archive.open(MANIFEST).read(limits.MANIFEST_BYTES))
        if not isinstance(state, dict) or state.get("format") != FORMAT:
            raise foreign
        if (version := state["format_version"]) > FORMAT_VERSION:
            message = f"the model has format {version}, newer than this release's {FORMAT_VERSION}"
            raise DepparseError(f"{message}; upgrade depparse", name)
        require(version in range(1, FORMAT_VERSION + 1), "no such format version")
        _load_arrays(state, archive, set(archive.namelist()))
        return state


def _check_size(archive: zipfile.ZipFile, name: str, max_bytes: int) -> None:
    members = archive.infolist()
    require(
        all(m.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for m in members),
        "unknown compression",
    )
    manifest = archive.getinfo(MANIFEST).file_size
    total = sum(member.file_size for member in members)
    if manifest > limits.MANIFEST_BYTES or total - manifest > max_bytes:
        message = f"the model would unpack to {total >> 20:,} MB, past the limit; train it again"
        raise DepparseError(message, name)


def _load_arrays(state: State, archive: zipfile.ZipFile, unread: set[str]) -> None:
    """Replace references by their arrays. Each member may be read once."""
    for key, value in state.items():
        if isinstance(value, dict) and _ARRAY_REFERENCE in value:
            member = value[_ARRAY_REFERENCE]
            unread.remove(member)
            with archive.open(member) as stream:
                state[key] = _read_array(stream, archive.getinfo(member).file_size)
        elif isinstance(value, dict):
            _load_arrays(value, archive, unread)


def _read_array(stream: IO[bytes], size: int) -> Array:
    require(np.lib.format.read_magic(stream) == (1, 0), "unknown array version")
    shape, fortran, dtype = np.lib.format.read_array_header_1_0(stream)
    require(dtype in _ARRAY_TYPES and not fortran, "unknown array type")
    require(math.prod(shape) * dtype.itemsize == size - stream.tell(), "an array's size is wrong")
    return np.frombuffer(stream.read(size), dtype).reshape(shape).copy()
