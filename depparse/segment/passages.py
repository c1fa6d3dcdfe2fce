"""Cutting a stream of text into pieces of bounded size, the same however it arrives."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from depparse.data.text import Text
from depparse.io.files.lines import numbered_lines

WINDOW = 16_000

# A blank line, a paragraph separator or a page break.
_PARAGRAPH_BREAK = re.compile(r"(?:\r?\n|\r(?!\n))[ \t\xa0\ufeff]{0,200}[\r\n]|[\u2029\f]")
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
        line = self.line + self.text.count("\n", 0, characters)
        newline = self.text.rfind("\n", 0, characters)
        column = self.column + characters if newline < 0 else characters - newline - 1
        text, offset = self.text[characters:], self.offset + characters
        return Passage(self.document, text, offset, line, False, False, column)


def batches(texts: Iterable[Text], input_format: str) -> Iterator[list[Passage]]:
    """Short documents share a batch."""
    held, size = list[Passage](), 0
    for number, text in enumerate(texts, 1):
        text.number = number
        for batch in paragraphs(text) if input_format == "text" else lines(text):
            held += batch
            size += len(batch) + batch[-1].offset + len(batch[-1].text) - batch[0].offset
            if text.live or batch[-1].unfinished or size > WINDOW:
                yield held
                held, size = [], 0
    if held:
        yield held


def paragraphs(text: Text) -> Iterator[list[Passage]]:
    """Passages in batches. An unfinished one ends its batch, and the next one continues it."""
    buffer, offset, line, opens = "", 0, text.line, True
    for chunk in chain(text.chunks, [None]):
        buffer, start, batch = buffer + (chunk or ""), 0, []
        # A break that starts inside the window may end after it, unless the text has ended.
        needed = WINDOW + (1 if chunk is None else _LONGEST_BREAK)
        while True:
            found = _PARAGRAPH_BREAK.search(buffer, start, start + WINDOW + _LONGEST_BREAK)
            finished = found is not None and found.start() < start + WINDOW
            if not finished and len(buffer) < start + needed:
                break
            end, resume = found.span() if found and finished else (start + WINDOW,) * 2
            batch.append(
                Passage(text, buffer[start:end], offset + start, line, opens, not finished)
            )
            line += buffer.count("\n", start, resume)
            start, opens = resume, finished
            if not finished or offset + start - batch[0].offset > 2 * WINDOW:
                yield batch
                batch = []
        if batch:
            yield batch
        buffer, offset = buffer[start:], offset + start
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
