"""Notes and progress bars. Both go to stderr, and follow the `depparse` logger's level."""

import logging
import sys
from collections.abc import Iterable
from typing import TypeVar

Item = TypeVar("Item")

log = logging.getLogger("depparse")


def progress(items: Iterable[Item], label: str, unit: str) -> Iterable[Item]:
    """The items, behind a bar if someone is watching."""
    if not (log.isEnabledFor(logging.INFO) and sys.stderr.isatty()):
        return items
    from tqdm import tqdm

    return tqdm(items, desc=label, unit=f" {unit}", leave=False, delay=0.5)
