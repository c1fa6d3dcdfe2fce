"""Guarding the readers of formats that are zip archives."""

import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO

from depparse.base import limits
from depparse.base.errors import DepparseError

ARCHIVE_ERRORS = (zipfile.BadZipFile, zlib.error, OSError, EOFError, ValueError, RuntimeError)


@contextmanager
def reading_archive(
    stream: IO[bytes], max_bytes: int, description: str, name: str | None
) -> Iterator[None]:
    """Refuses an archive that is too large unpacked, and explains any failure to read it."""
    try:
        _check_size(stream, max_bytes, name)
        yield
    except DepparseError:
        raise
    # Such libraries validate little, and a damaged file fails with an error of any type.
    except Exception as error:
        problem = f"this is not {description}, or is damaged"
        raise DepparseError(f"{problem}; save it again, or choose an --input", name) from error


def _check_size(stream: IO[bytes], max_bytes: int, name: str | None) -> None:
    # zipfile never unpacks more of a member than the size that is declared for it.
    members = zipfile.ZipFile(stream).infolist()
    unpacked = sum(member.file_size for member in members)
    packed = sum(member.compress_size for member in members)
    limit = min(max_bytes, max(limits.ANY_ARCHIVE_BYTES, limits.COMPRESSION_RATIO * packed))
    # Pictures hardly shrink, so the limit is on what unpacking adds.
    if unpacked - packed > limit:
        problem = f"the file unpacks to {unpacked >> 20:,} MB, past its limit of {limit >> 20:,} MB"
        raise DepparseError(f"{problem}; split it, or save it as text or CSV", name)
    stream.seek(0)
