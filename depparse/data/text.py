"""A document on its way to the segmenter."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

_BREAKS = re.compile("[\t-\r\x1c-\x1f\x85\u2028\u2029]")


@dataclass(eq=False, slots=True)
class Text:
    """Its `chunks` must be read before the next document is asked for."""

    chunks: Iterable[str]
    id: str | None = None  # none for standard input, or a string by itself
    source: str | None = None
    line: int = 1
    input_format: str = "text"  # or "lines", "tokens" or "surface-tokens"
    noun: str = "document"  # or "file" or "record"
    is_assumed: bool = False  # to be running text, as no format was named or recognised
    live: bool = False  # whether the rest may be long in coming, so that no batch waits for it
    number: int = 0  # from 1, once the segmenter has come to it

    @property
    def name(self) -> str:
        """Its ID in a table."""
        return self.id or str(self.number)

    @property
    def heading(self) -> str | None:
        """The comment that opens it in CoNLL-U."""
        return None if self.id is None else newdoc_comment(self.id)


def newdoc_comment(id: str) -> str:
    """A tab or a line break is written as its escape, so that different IDs stay different."""
    written = _BREAKS.sub(lambda found: found[0].encode("unicode_escape").decode(), id)
    return f"# newdoc id = {written.strip()}"
