"""What readers do about a broken sentence, record or file: stop, or skip and count it."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from depparse.base.errors import DepparseError, OptionError, counted
from depparse.base.progress import log

Item = TypeVar("Item")

_SKIPS_SHOWN = 5


def valid(
    found: Iterable[Item | DepparseError], source: str | None, skip_invalid: bool, noun: str
) -> Iterator[Item]:
    skipped = 0
    for each in found:
        if not isinstance(each, DepparseError):
            yield each
        elif not skip_invalid:
            raise DepparseError(f"{each.message}, or use --skip-invalid", each.source, each.line)
        elif (skipped := skipped + 1) <= _SKIPS_SHOWN:
            log.warning("%s", each)
    if skipped:
        log.warning("%s: skipped %s", source, counted(skipped, f"invalid {noun}"))


class FileSkipper:
    """Under `--skip-invalid`, one unreadable file among several costs that file alone."""

    def __init__(self, files: int, skip_invalid: bool) -> None:
        self.files, self.skipped = files, 0
        self.is_active = skip_invalid and files > 1

    @contextmanager
    def attempt(self) -> Iterator[None]:
        try:
            yield
        except DepparseError as error:
            if not self.is_active or isinstance(error, OptionError):
                raise
            self.skipped += 1
            log.warning("%s (skipped %s)", error, "the rest of it" if error.line else "this file")

    def guarded(self, items: Iterable[Item]) -> Iterator[Item]:
        with self.attempt():
            yield from items

    def report(self) -> None:
        if self.skipped == self.files > 0:
            raise DepparseError(f"none of the {self.files:,} files could be read; see above")
        if self.skipped:
            log.warning("skipped %s", counted(self.skipped, "unreadable file"))
