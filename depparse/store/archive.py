"""The model file: a zip archive of JSON, plain arrays and lists of strings. It holds no code."""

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
from typing import IO, Any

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
# What a model says of itself, which can be read without the rest. It is its state's `summary`.
SUMMARY = "summary.json"

_ARRAY, _STRINGS, _TYPE = "$array", "$strings", "type"
_MANY = 64  # strings or integers, from which on they are worth packing
_WIDE_INTEGERS = {np.dtype(name) for name in ("<i2", "<i4", "<i8")}
_ARRAY_TYPES = _WIDE_INTEGERS | {np.dtype(name) for name in ("i1", "<f2", "<f4", "<f8")}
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
    members: dict[str, bytes] = {}
    names: dict[bytes, str] = {}

    def added(content: bytes, name: str) -> str:
        """Equal members are stored once, except in a checkpoint, whose arrays will change."""
        name = name.format(len(members))
        members[name := names.setdefault(content, name) if compress else name] = content
        return name

    def packed(value: object) -> Any:
        if isinstance(value, dict):
            return {key: packed(each) for key, each in value.items()}
        if isinstance(value, np.ndarray):
            content, more = _array_bytes(value, compress)
            return {_ARRAY: added(content, "arrays/{}.npy"), **more}
        if isinstance(value, list) and _are_lines(value):
            return {_STRINGS: added("\n".join(value).encode(), "strings/{}.txt")}
        return value

    heading = {"format": FORMAT, "format_version": FORMAT_VERSION}
    parts = {MANIFEST: packed({key: each for key, each in state.items() if key != "summary"})}
    parts |= {SUMMARY: state["summary"]} if "summary" in state else {}
    texts = {
        member: json.dumps(heading | part, ensure_ascii=False, separators=(",", ":")).encode()
        for member, part in parts.items()
    }
    if len(texts[MANIFEST]) > limits.MANIFEST_BYTES or sum(map(len, members.values())) > max_bytes:
        raise DepparseError("the model is too large to load; train on less", name)
    # A zip writer goes back over what it has written, which not every output allows.
    with zipfile.ZipFile(output := io.BytesIO(), "w") as archive:
        for member, content in (texts | members).items():
            # Dense weights hardly shrink, and would slow every start.
            sample = content if len(content) < 1 << 22 else content[: 1 << 16]
            shrinks = compress and len(zlib.compress(sample, 1)) < 0.85 * len(sample)
            method = zipfile.ZIP_DEFLATED if shrinks else zipfile.ZIP_STORED
            archive.writestr(zipfile.ZipInfo(member), content, method)
    return output.getvalue()


def _are_lines(values: list[object]) -> bool:
    return len(values) >= _MANY and all(isinstance(x, str) and "\n" not in x for x in values)


def _array_bytes(array: Array, compress: bool) -> tuple[bytes, dict[str, str]]:
    """A list of integers shrinks more with its bytes transposed: all first bytes, and so on."""
    array, more = np.ascontiguousarray(array), {}
    if compress and array.ndim == 1 and len(array) >= _MANY and array.dtype in _WIDE_INTEGERS:
        more = {_TYPE: array.dtype.str}
        array = np.ascontiguousarray(array.view(np.int8).reshape(len(array), -1).T)
    np.save(stream := io.BytesIO(), array, allow_pickle=False)
    return stream.getvalue(), more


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


def read_archive(path: Location, max_bytes: int | None = None, summary: bool = False) -> State:
    """With `summary`, only that is read, if the archive has one."""
    name = os.fspath(path)
    try:
        file = Path(path).open("rb")  # noqa: SIM115
    except OSError as error:
        reason = (error.strerror or "").lower()
        raise DepparseError(f"cannot read the model: {reason}; check the path", name) from error
    return state_in(file, name, max_bytes, summary)


def state_in(
    file: IO[bytes], name: str, max_bytes: int | None = None, summary: bool = False
) -> State:
    """Read an archive, and close it."""
    foreign = DepparseError("this is not a depparse model; make one with `depparse train`", name)
    with file, reporting_damage(name):
        if file.read(2) != b"PK":
            raise foreign
        archive = zipfile.ZipFile(file)
        if MANIFEST not in archive.namelist():
            raise foreign
        _check_size(archive, name, max_bytes or limits.MODEL_BYTES)
        member = SUMMARY if summary and SUMMARY in archive.namelist() else MANIFEST
        state = json.loads(archive.open(member).read(limits.MANIFEST_BYTES))
        if not isinstance(state, dict) or state.get("format") != FORMAT:
            raise foreign
        if (version := state["format_version"]) > FORMAT_VERSION:
            message = f"the model has format {version}, newer than this release's {FORMAT_VERSION}"
            raise DepparseError(f"{message}; upgrade depparse", name)
        require(version in range(1, FORMAT_VERSION + 1), "no such format version")
        _unpack(state, archive, {})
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


def _unpack(state: State, archive: zipfile.ZipFile, read: dict[str, object]) -> None:
    """Replace references by their members. Each is read once, however often it is referred to."""
    for key, value in state.items():
        if isinstance(value, dict) and (member := value.get(_ARRAY) or value.get(_STRINGS)):
            if member not in read:
                read[member] = _read_member(archive, member, value)
            state[key] = read[member]
        elif isinstance(value, dict):
            _unpack(value, archive, read)


def _read_member(archive: zipfile.ZipFile, member: str, reference: State) -> object:
    size = archive.getinfo(member).file_size
    with archive.open(member) as stream:
        if _STRINGS in reference:
            require(size <= limits.MANIFEST_BYTES, "a list of strings is too long")
            return stream.read(size).decode().split("\n")
        array = _read_array(stream, size)
    if _TYPE not in reference:
        return array.copy()
    require(reference[_TYPE] in (each.str for each in _WIDE_INTEGERS), "unknown array type")
    return np.stack(list(array), axis=1).view(reference[_TYPE]).reshape(array.shape[1])


def _read_array(stream: IO[bytes], size: int) -> Array:
    require(np.lib.format.read_magic(stream) == (1, 0), "unknown array version")
    shape, fortran, dtype = np.lib.format.read_array_header_1_0(stream)
    require(dtype in _ARRAY_TYPES and not fortran, "unknown array type")
    require(math.prod(shape) * dtype.itemsize == size - stream.tell(), "an array's size is wrong")
    return np.frombuffer(stream.read(size), dtype).reshape(shape)
