"""What a command prints: its result on stdout, and its notes on stderr."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from depparse.base.progress import log
from depparse.io.files.destination import open_output


def print_result(text: str) -> None:
    """Write to stdout in UTF-8, whatever the locale."""
    with open_output("-") as output:
        output.write(f"{text}\n".encode(errors="replace"))


@contextmanager
def notes_on_stderr() -> Iterator[None]:
    handler, level = logging.StreamHandler(), log.level
    log.addHandler(handler)
    log.setLevel(logging.INFO)
    try:
        yield
    finally:
        log.removeHandler(handler)
        log.setLevel(level)
