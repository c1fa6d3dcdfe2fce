"""What readers do about a broken sentence or record: stop, or skip and count it."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

from depparse.base.errors import DepparseError, counted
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
