"""Notes and progress bars. Both go to stderr, and follow the `depparse` logger's level."""

import logging
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TypeVar

Item = TypeVar("Item")

log = logging.getLogger("depparse")


def _watched() -> bool:
    return log.isEnabledFor(logging.INFO) and sys.stderr.isatty()


@contextmanager
def meter(label: str, unit: str, output: object) -> Iterator[Callable[[int], object]]:
    """A function to count work done. The bar keeps off a terminal that the output goes to."""
    if not _watched() or (output == "-" and sys.stdout.isatty()):
        yield int
        return
    from tqdm import tqdm

    with tqdm(desc=label, unit=f" {unit}", unit_scale=True, leave=False, delay=1) as bar:
        yield bar.update


def progress(items: Iterable[Item], label: str, unit: str) -> Iterable[Item]:
    """The items, behind a bar if someone is watching."""
    if not _watched():
        return items
    from tqdm import tqdm

    return tqdm(items, desc=label, unit=f" {unit}", leave=False, delay=0.5)
