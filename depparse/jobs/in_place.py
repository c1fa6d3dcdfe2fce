"""A treebank may be replaced by its own parse only if that has all that the treebank had."""

import os
import sys
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain
from pathlib import Path

from depparse.base import limits
from depparse.base.errors import DepparseError
from depparse.data.sentence import BLANK
from depparse.io.files.decoding import read_text
from depparse.io.files.destination import Approval
from depparse.io.files.lines import numbered_lines
from depparse.io.files.location import Location
from depparse.io.overwriting import file_identity

_COLUMNS = 10


def _lines(path: Location, encoding: str | None) -> Iterator[tuple[int, str]]:
    batches = numbered_lines(read_text(path, encoding), None, limits.RECORD_CHARACTERS)
    return ((number, line.strip()) for number, line in chain.from_iterable(batches) if line.strip())


def _is_kept(old: str, new: str) -> bool:
    """Whether the new line is the old one, with only blanks filled in and entries added to MISC."""
    before, after = old.split("\t"), new.split("\t")
    if old == new or not len(before) == len(after) == _COLUMNS:
        return old == new
    keeps_misc = {*before[-1].split("|")} <= {BLANK, *after[-1].split("|")}
    return keeps_misc and all(a in (BLANK, b) for a, b in zip(before[:-1], after[:-1], strict=True))


def in_place_check(
    target: Location, inputs: Iterable[Location], encoding: str | None
) -> Approval | None:
    """None unless the target is one of the inputs."""
    own = file_identity(target, sys.stdout)
    is_input = own and own in (file_identity(each, sys.stdin) for each in inputs)
    return partial(_refuse_loss, target, encoding) if is_input else None


def _refuse_loss(target: Location, encoding: str | None, replacement: Path) -> None:
    new = (line for _, line in _lines(replacement, None))
    for number, old in _lines(target, encoding):
        line = next(new, None)
        # The parse may have comments of its own.
        while line is not None and line.startswith("#") and line != old:
            line = next(new, None)
        if line is None or not _is_kept(old, line):
            problem = "this is an input, and what this line has would be lost"
            advice = "name another output, or only fill in blanks with --keep all"
            raise DepparseError(f"{problem}; {advice}", os.fspath(target), number)
