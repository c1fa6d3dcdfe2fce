"""Output that replaces its target only once it is whole."""

import bz2
import errno
import glob
import gzip
import lzma
import os
import re
import shutil
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import IO, Any

from depparse.base.errors import DepparseError
from depparse.io.files.location import Location, check_location

_DESCRIPTOR = re.compile(r"(?:/dev|/proc/(\d+)(?:/task/\d+)?)/fd/(\d{1,9})")
_MAX_LINKS = 40

# Sees a new file when it is whole, and raises an error if it may not replace its target.
Approval = Callable[[Path], object]

COMPRESSORS: dict[str, Callable[[IO[bytes]], Any]] = {
    # No name and no time in the header, so that the same text gives the same bytes.
    ".gz": lambda file: gzip.GzipFile("", "wb", 6, file, mtime=0),
    ".bz2": partial(bz2.BZ2File, mode="wb"),
    ".xz": partial(lzma.LZMAFile, mode="wb"),
}


@contextmanager
def open_output(
    location: Location, compress: bool = True, approve: Approval | None = None
) -> Iterator[IO[bytes]]:
    """Standard output for `-`; else a file, compressed as its suffix says."""
    _check_name(location)
    name = "<stdout>" if location == "-" else os.fspath(location)
    with _reporting_failure(name, is_stream(location)):
        if location == "-":
            yield sys.stdout.buffer
            sys.stdout.buffer.flush()
        elif compress and (compressor := COMPRESSORS.get(Path(location).suffix)):
            with _replacing(Path(location), approve) as file, compressor(file) as compressed:
                yield compressed
        else:
            with _replacing(Path(location), approve) as file:
                yield file


def check_writable(location: Location) -> None:
    """Fail now as `open_output` would fail later."""
    _check_name(location)
    if not is_stream(location):
        with _reporting_failure(os.fspath(location)):
            temporary, file = _open_temporary(resolved(Path(location)))
            file.close()
            temporary.unlink()


def _check_name(location: Location) -> None:
    check_location(location)
    if location == "-" and sys.stdout is None:
        raise DepparseError("standard output is closed; name a file with -o", "<stdout>")
    if os.path.split(name := os.fspath(location))[1] in ("", ".", ".."):
        raise DepparseError("cannot write: this names a folder; add a file's name", name)


def _descriptor(target: Path) -> re.Match[str] | None:
    """Which process's open file a path stands for, as /dev/stdout does, through any links."""
    with suppress(OSError):
        for _ in range(_MAX_LINKS):
            target = resolved(target.parent) / target.name
            if found := _DESCRIPTOR.fullmatch(str(target)):
                return found
            target = target.parent / target.readlink()
    return None


def resolved(path: Path) -> Path:
    """`Path.resolve` raises a RuntimeError at a loop of links."""
    return Path(os.path.realpath(path))


def is_stream(location: Location) -> bool:
    """Whether it is a device, a pipe or a descriptor, which is written to and never replaced."""
    target = Path(location)
    with suppress(OSError, ValueError):
        if location == "-" or _descriptor(target):
            return True
        return target.exists() and not (target.is_file() or target.is_dir())
    return False


def make_folder(folder: Path) -> None:
    with _reporting_failure(str(folder)):
        folder.mkdir(parents=True, exist_ok=True)


def remove_temporary_files(target: Path) -> None:
    """Clear away what killed processes had written of a file."""
    prefix = _temporary_prefix(target)
    for temporary in target.parent.glob(f"{glob.escape(prefix)}*.part"):
        temporary.unlink(missing_ok=True)


def _temporary_prefix(target: Path) -> str:
    return f".{target.name[:40]}.{zlib.crc32(os.fsencode(target.name)):08x}."


@contextmanager
def _reporting_failure(name: str, to_stream: bool = False) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        if to_stream and sys.platform == "win32" and error.errno == errno.EINVAL:
            raise BrokenPipeError from error
        reason = (error.strerror or str(error)).lower()
        raise DepparseError(f"cannot write: {reason}; choose another place", name) from error


def _open_temporary(target: Path) -> tuple[Path, IO[bytes]]:
    if target.exists():
        # Renaming would get past a read-only file's protection; opening it respects that.
        target.open("ab").close()
    temporary = target.with_name(f"{_temporary_prefix(target)}{os.urandom(4).hex()}.part")
    return temporary, temporary.open("xb")


@contextmanager
def _replacing(target: Path, approve: Approval | None) -> Iterator[IO[bytes]]:
    if is_stream(target):
        found = _descriptor(target)
        # Opening our own descriptor's file anew would lose its position.
        ours = found and found[1] in (None, str(os.getpid()))
        with (
            os.fdopen(os.dup(int(found[2])), "wb") if found and ours else target.open("ab") as file
        ):
            yield file
        return
    target = resolved(target)
    temporary, output = _open_temporary(target)
    try:
        with output:
            yield output
            output.flush()
            os.fsync(output.fileno())
        if approve:
            approve(temporary)
        if target.exists():
            shutil.copymode(target, temporary)
        temporary.replace(target)
    finally:
        temporary.unlink(missing_ok=True)
