"""Text that comes in chunks: its line ends, its numbered lines, and a look at its start."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain

from depparse.base import limits
from depparse.base.errors import DepparseError

LINE_END = re.compile(r"\r\r?\n|\r")
_AFTER_LINE_END = re.compile(r"(?<=\n)|(?<=\r)(?!\r?\n)")
SAMPLE_CHARACTERS = 8_000
_LONGEST_SAMPLE = 250_000


def with_line_feeds(chunks: Iterable[str]) -> Iterator[str]:
    """For the chunks of `read_text`, which never part a line end."""
    return (LINE_END.sub("\n", chunk) if "\r" in chunk else chunk for chunk in chunks)


def peek(chunks: Iterator[str], lines: int = 0) -> tuple[str, Iterator[str]]:
    """Enough of a text's start to tell its format, and the whole text still unread.

    The sample grows to hold that many `lines`, within reason.
    """
    sample, size = "", SAMPLE_CHARACTERS
    while True:
        while len(sample) < size and (chunk := next(chunks, "")):
            sample += chunk
        has_lines = len(re.findall("[\r\n]+", sample[:size])) >= lines
        if has_lines or len(sample) < size or size > _LONGEST_SAMPLE:
            return sample[:size], chain([sample], chunks)
        size *= 2


def numbered_lines(
    chunks: Iterable[str],
    name: str | None,
    longest: int = limits.LINE_CHARACTERS,
    keep_ends: bool = False,
    first: int = 1,
) -> Iterator[list[tuple[int, str]]]:
    """The lines that each chunk completes: without their line feeds, or with ends of any kind."""
    number, unfinished, size = first, list[str](), 0
    for chunk in chunks:
        *lines, rest = _AFTER_LINE_END.split(chunk) if keep_ends else chunk.split("\n")
        if size + len(lines[0] if lines else rest) > longest:
            raise DepparseError(
                f"the line is over {longest:,} characters; "
                "if it is running text, parse it with --input text",
                name,
                number,
            )
        if lines:
            lines[0], unfinished, size = "".join([*unfinished, lines[0]]), [], 0
        unfinished.append(rest)
        yield list(enumerate(lines, number))
        number, size = number + len(lines), size + len(rest)
    if size:
        yield [(number, "".join(unfinished))]
