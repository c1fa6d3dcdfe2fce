"""The files that a folder stands for. Whatever is left out is counted and named."""

import logging
import os
import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path

from depparse.base.errors import DepparseError
from depparse.base.progress import log
from depparse.io.files.location import Location, check_location, format_by_name, unreadable
from depparse.io.files.signatures import HEAD_BYTES, signature_of

STAMPS = ".depparse"

_DOCUMENTATION = re.compile(
    r"(?:readme|licen[sc]e|contributing)(?:\.(?:md|txt|rst))?|stats\.xml|eval\.log", re.I
)
# Spark, Hadoop and Dask write these beside the parts of a table.
_BOOKKEEPING = re.compile(r"_(?:SUCCESS|metadata|common_metadata|(?:started|committed)_\w+)")
# What Windows, macOS and Office put in a folder by themselves, such as the lock of an open file.
_SYSTEM = re.compile(
    r"(?:eh)?thumbs\.db|desktop\.ini|~\$.*|~\w+\.tmp|.*\.lnk|\$recycle\.bin|__macosx|icon\r"
    r"|system volume information",
    re.I,
)
_UNREADABLE = "unreadable"
_NAMES_SHOWN = 20

_LeftOut = dict[str, list[Path]]  # by reason


def _walk(folder: Path, left_out: _LeftOut) -> Iterator[Path]:
    for path in sorted(folder.iterdir()):
        try:
            if path.name.startswith("."):
                if path.name != STAMPS:
                    left_out["hidden"].append(path)
            elif _SYSTEM.fullmatch(path.name):
                left_out["the system's own"].append(path)
            elif path.is_dir() and path.is_symlink():
                left_out["a link to a folder"].append(path)
            elif path.is_dir():
                yield from _walk(path, left_out)
            elif path.is_file():
                yield path
            else:
                left_out["a broken link, pipe or device"].append(path)
        except OSError:
            left_out[_UNREADABLE].append(path)


def _without_text(path: Path) -> str | None:
    with suppress(OSError), path.open("rb") as file:
        signature = signature_of(file.read(HEAD_BYTES))
        return signature.description if signature and not signature.holds_text else None
    return None


def files_in(
    location: Location,
    treebanks_only: bool = False,
    is_output: Callable[[Path], bool] | None = None,
) -> list[Location]:
    """A file itself, or a folder's files in name order."""
    check_location(location)
    folder, left_out = Path(location), defaultdict[str, list[Path]](list)
    try:
        if location == "-" or not folder.is_dir():
            return [location]
        found = list(_walk(folder, left_out))
    except OSError as error:
        raise unreadable(error, os.fspath(location)) from error
    named_only = treebanks_only and any(map(format_by_name, found))
    has_pages = any(path.suffix.lower() in (".html", ".htm") for path in found)
    files: list[Location] = []
    for path in found:
        if is_output and is_output(path):
            left_out["output"].append(path)
        elif _DOCUMENTATION.fullmatch(path.name):
            left_out["documentation"].append(path)
        elif _BOOKKEEPING.fullmatch(path.name):
            left_out["a table's bookkeeping"].append(path)
        elif named_only and not format_by_name(path):
            left_out["not named as a treebank"].append(path)
        elif has_pages and path.suffix in (".css", ".js"):
            left_out["a page's style or script"].append(path)
        elif description := _without_text(path):
            left_out[description].append(path)
        else:
            files.append(path)
    _report(folder, left_out)
    if not files:
        raise DepparseError("the folder holds no files to read; check the path", str(folder))
    return files


def _report(folder: Path, left_out: _LeftOut) -> None:
    for reason, paths in left_out.items():
        if paths:
            names = ", ".join(str(path.relative_to(folder)) for path in paths[:_NAMES_SHOWN])
            names += ", …" * (len(paths) > _NAMES_SHOWN)
            level = logging.ERROR if reason == _UNREADABLE else logging.WARNING
            log.log(level, "%s: left out %s as %s: %s", folder, f"{len(paths):,}", reason, names)
