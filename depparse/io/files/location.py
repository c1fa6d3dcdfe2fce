"""A file's path, or `-` for a standard stream, and what its name says."""

import os
import re

from depparse.base.errors import DepparseError, OptionError

Location = str | os.PathLike[str]
_SUFFIX = re.compile(
    r"\.(?:(?P<conll>conll\w*|dp)|(?P<brackets>mrg|ptb))(?:\.(?:gz|bz2|xz))?$", re.I
)


def source_name(location: Location) -> str:
    return "<stdin>" if location == "-" else os.fspath(location)


def format_by_name(location: Location) -> str | None:
    """`conll` or `brackets`, if the file's suffix says so."""
    suffix = _SUFFIX.search(os.fspath(location))
    return suffix.lastgroup if suffix else None


def check_location(location: object) -> None:
    if not isinstance(location, str | os.PathLike):
        raise DepparseError(f"expected a path but got a {type(location).__name__}; name a file")
    if not os.fspath(location) or "\0" in str(location):
        raise OptionError(f"{str(location)!r} is no path; name a file")


def unreadable(error: OSError, name: str) -> DepparseError:
    return DepparseError(f"cannot read: {(error.strerror or '').lower()}; check the path", name)
