"""Output that replaces its target only once it is whole."""

import bz2
import glob
import gzip
import lzma
import os
import shutil
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import IO, Any

from depparse.base.errors import DepparseError
from depparse.corpus.files.source import Location

COMPRESSORS: dict[str, Callable[[IO[bytes]], Any]] = {
    # No name and no time in the header, so that the same text gives the same bytes.
    ".gz": lambda file: gzip.GzipFile("", "wb", 6, file, mtime=0),
    ".bz2": partial(bz2.BZ2File, mode="wb"),
    ".xz": partial(lzma.LZMAFile, mode="wb"),
}


@contextmanager
def open_output(location: Location, compress: bool = True) -> Iterator[IO[bytes]]:
    """Standard output for `-`; else a file, compressed as its suffix says."""
    name = "<stdout>" if location == "-" else os.fspath(location)
    with _reporting_failure(name):
        if location == "-":
            yield sys.stdout.buffer
            sys.stdout.buffer.flush()
        elif compress and (compressor := COMPRESSORS.get(Path(location).suffix)):
            with _replacing(Path(location)) as file, compressor(file) as compressed:
                yield compressed
        else:
            with _replacing(Path(location)) as file:
                yield file


def check_writable(location: Location) -> None:
    """Fail now as `open_output` would fail later."""
    target = Path(location)
    if location == "-" or (_is_special(target) and not target.is_dir()):
        return
    with _reporting_failure(os.fspath(location)):
        draft, file = _open_draft(target.resolve())
        file.close()
        draft.unlink()


def make_folder(folder: Path) -> None:
    with _reporting_failure(str(folder)):
        folder.mkdir(parents=True, exist_ok=True)


def remove_drafts(target: Path) -> None:
    """Clear away what killed processes had written of a file."""
    prefix = _draft_prefix(target)
    for draft in target.parent.glob(f"{glob.escape(prefix)}*.part"):
        draft.unlink(missing_ok=True)


def _draft_prefix(target: Path) -> str:
    return f".{target.name[:40]}.{zlib.crc32(os.fsencode(target.name)):08x}."


@contextmanager
def _reporting_failure(name: str) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        reason = (error.strerror or str(error)).lower()
        raise DepparseError(f"cannot write: {reason}; choose another place", name) from error


def _is_special(target: Path) -> bool:
    return target.exists() and not target.is_file()


def _open_draft(target: Path) -> tuple[Path, IO[bytes]]:
    if target.exists():
        # Renaming would get past a read-only file's protection; opening it respects that.
        target.open("ab").close()
    draft = target.with_name(f"{_draft_prefix(target)}{os.urandom(4).hex()}.part")
    return draft, draft.open("xb")


@contextmanager
def _replacing(target: Path) -> Iterator[IO[bytes]]:
    if _is_special(target):  # a device or a pipe cannot be replaced
        with target.open("wb") as device:
            yield device
        return
    target = target.resolve()
    draft, file = _open_draft(target)
    try:
        with file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
