"""Notes and progress bars. Both go to stderr, and follow the `depparse` logger's level."""

import logging
import math
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

from depparse.base.errors import counted

Item = TypeVar("Item")

log = logging.getLogger("depparse")
_is_muted = ContextVar("is_muted", default=False)
log.addFilter(lambda record: record.levelno >= logging.ERROR or not _is_muted.get())


def watched() -> bool:
    return log.isEnabledFor(logging.INFO) and sys.stderr.isatty() and not _is_muted.get()


@contextmanager
def without_notes() -> Iterator[None]:
    """For work on this thread that repeats other work, whose notes the user has seen."""
    before = _is_muted.set(True)
    try:
        yield
    finally:
        _is_muted.reset(before)


@contextmanager
def meter(label: str, unit: str, output: object) -> Iterator[Callable[[int], object]]:
    """A function to count work done. The bar keeps off a terminal that the output goes to."""
    if not watched() or (output == "-" and sys.stdout.isatty()):
        yield int
        return
    from tqdm import tqdm

    with tqdm(desc=label, unit=f" {unit}", unit_scale=True, leave=False, delay=1) as bar:
        yield bar.update


def progress(items: Iterable[Item], label: str, unit: str) -> Iterable[Item]:
    """The items, behind a bar if someone is watching."""
    if not watched():
        return items
    from tqdm import tqdm

    return tqdm(items, desc=label, unit=f" {unit}", leave=False, delay=0.5)


class TimeEstimate:
    """Says once how long the rest of some work will take, when it has watched enough of it."""

    def __init__(self, label: str, seconds: float = 10) -> None:
        self.label, self.seconds, self.start, self.said = label, seconds, (0.0, -1.0), False

    def note(self, done: float) -> None:
        """Timing starts at the first call, so that it leaves out any compiling."""
        (then, before), now = self.start, time.monotonic()
        if before < 0:
            self.start = now, done
        elif not self.said and now - then >= self.seconds and done > before:
            self.said, minutes = True, (1 - done) * (now - then) / (done - before) / 60
            log.info(
                "%s will take about %s more", self.label, counted(math.ceil(minutes), "minute")
            )
