"""What an output may not replace."""

import os
import re
import stat
import sys
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from depparse.base.errors import DepparseError
from depparse.io.files.decoding import read_text
from depparse.io.files.destination import check_writable, is_stream
from depparse.io.files.lines import peek
from depparse.io.files.location import Location, check_location, format_by_name
from depparse.io.files.signatures import MODEL, signature_of
from depparse.io.treebanks.brackets import looks_like_brackets
from depparse.io.treebanks.dialects import looks_like_conll

# How our own pages, pictures and tables begin.
_NO_TREEBANK = re.compile(r"<(?:!doctype|svg|\?xml)|\\documentclass|doc_id[\t,]", re.I)


def file_identity(location: Location, stream: object = None) -> tuple[int, int] | None:
    """The same for every name of one ordinary file. `-` stands for the stream."""
    with suppress(OSError, ValueError, AttributeError):
        status = os.fstat(stream.fileno()) if location == "-" else Path(location).stat()  # type: ignore[attr-defined]
        return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None
    return None


def refuse_to_overwrite_inputs(target: Location, inputs: Iterable[Location | None]) -> None:
    """Refuse an output that is one of the inputs, by any name."""
    own = file_identity(target, sys.stdout)
    if own and any(each and file_identity(each, sys.stdin) == own for each in inputs):
        name = "<stdout>" if target == "-" else os.fspath(target)
        raise DepparseError("this is an input, which would be lost; name another output", name)


def _is_old_file(target: Location) -> bool:
    return not is_stream(target) and file_identity(target) is not None


def sample_of(file: Location) -> str:
    """Its start, in whatever encoding; nothing if it is not text."""
    with suppress(DepparseError):
        return peek(read_text(file, errors="replace"))[0]
    return ""


def refuse_to_overwrite_treebank(target: Location, what: str) -> None:
    """Refuse to put `what` in the place of a treebank."""
    check_location(target)
    sample = sample_of(target) if _is_old_file(target) else ""
    is_treebank = format_by_name(target) or looks_like_brackets(sample) or looks_like_conll(sample)
    if sample.strip() and is_treebank and not _NO_TREEBANK.match(sample):
        message = f"this is a treebank, which {what} may not replace; name another file"
        raise DepparseError(message, os.fspath(target))


def refuse_to_overwrite_model(target: Location) -> None:
    check_location(target)
    if _is_old_file(target):
        with suppress(OSError), Path(target).open("rb") as file:
            if signature_of(file.read(100)) is MODEL:
                message = "this is a model, which only a model may replace; name another file"
                raise DepparseError(message, os.fspath(target))


def check_report_target(target: Location, inputs: Sequence[Location | None]) -> None:
    """Before the work that a page or a table reports on."""
    check_writable(target)
    refuse_to_overwrite_inputs(target, inputs)
    refuse_to_overwrite_treebank(target, "a report")
    refuse_to_overwrite_model(target)
