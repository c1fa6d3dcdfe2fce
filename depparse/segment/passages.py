"""Cutting a stream of text into pieces of bounded size, the same however it arrives."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from depparse.data.text import Text
from depparse.io.files.lines import numbered_lines

WINDOW = 60_000

_BREAKING = "\n\r\u2029\f"
# A blank line, a paragraph separator or a page break.
_PARAGRAPH_BREAK = re.compile(
    f"[{_BREAKING}]"  # a set comes first, as `re` then scans many times as fast
    r"(?:(?<![\r\n])|(?:(?<=\n)|(?<=\r)\n|(?!\n))[ \t\xa0\ufeff]{0,200}[\r\n])"
)
_LONGEST_BREAK = 204


class Passage(NamedTuple):
    """A paragraph, a window of a long one, or a line."""

    document: Text
    text: str
    offset: int
    line: int
    opens_paragraph: bool
    unfinished: bool = False
    column: int = 0  # how far into its first line it starts

    def after(self, characters: int) -> "Passage":
        newline = self.text.rfind("\n", 0, characters)
        line = self.line + self.text.count("\n", 0, newline + 1)
        column = self.column + characters if newline < 0 else characters - newline - 1
        text, offset = self.text[characters:], self.offset + characters
        return Passage(self.document, text, offset, line, False, False, column)


def batches(texts: Iterable[Text], input_format: str) -> Iterator[list[Passage]]:
    """Of at most a window, unless a line is longer. Short documents share a batch."""
    held, size = list[Passage](), 0
    for number, text in enumerate(texts, 1):
        text.number = number
        for arrived in paragraphs(text) if input_format == "text" else lines(text):
            for passage in arrived:
                if held and (held[-1].unfinished or size + len(passage.text) > WINDOW):
                    yield held
                    held, size = [], 0
                held.append(passage)
                size += len(passage.text) + 1
            if text.live:
                yield held
                held, size = [], 0
    if held:
        yield held


def paragraphs(text: Text) -> Iterator[list[Passage]]:
    """Passages, in lists of those that arrived together. The next continues an unfinished one."""
    buffer, offset, line, opens = "", 0, text.line, True
    searched = 0  # no break starts in the buffer before this
    for chunk in chain(text.chunks, [None]):
        buffer, start, arrived = buffer + (chunk or ""), 0, []
        # A break that starts inside the window may end after it, unless the text has ended.
        needed = WINDOW + (1 if chunk is None else _LONGEST_BREAK)
        if not any(map(buffer.__contains__, _BREAKING)):  # which is far quicker than the pattern
            searched = len(buffer)
        while True:
            reach = start + WINDOW + _LONGEST_BREAK
            found = _PARAGRAPH_BREAK.search(buffer, max(start, searched), reach)
            finished = found is not None and found.start() < start + WINDOW
            if not finished and len(buffer) < start + needed:
                break
            end, resume = found.span() if found and finished else (start + WINDOW,) * 2
            arrived.append(
                Passage(text, buffer[start:end], offset + start, line, opens, not finished)
            )
            line += buffer.count("\n", start, resume)
            start, opens = resume, finished
            if offset + start - arrived[0].offset >= WINDOW:
                yield arrived
                arrived = []
        if arrived:
            yield arrived
        buffer, offset = buffer[start:], offset + start
        searched = len(buffer) - 2 * _LONGEST_BREAK
    yield [Passage(text, buffer, offset, line, opens)]


def whole_paragraphs(chunks: Iterable[str]) -> Iterator[str]:
    """Each paragraph's text, a long one in pieces that end between words."""
    held = ""
    for passage in chain.from_iterable(paragraphs(Text(chunks))):
        text, held = held + passage.text, ""
        if passage.unfinished and " " in passage.text:
            text, _, held = text.rpartition(" ")
        yield text


def lines(document: Text) -> Iterator[list[Passage]]:
    """A passage for each line, in batches of those that arrived together."""
    offset, opens = 0, True
    for numbered in numbered_lines(document.chunks, document.source):
        batch = []
        for number, text in numbered:
            batch.append(Passage(document, text, offset, number, opens))
            offset, opens = offset + len(text) + 1, not text.strip()
        if batch:
            yield batch
