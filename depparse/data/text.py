"""A document on its way to the segmenter."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from depparse.data.sentence import LANGUAGE_KEY, META_PREFIX, Pairs

ENGLISH = "en"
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
    language: str = ""  # if it has been identified
    meta: Pairs = ()  # a record's carried columns

    @property
    def name(self) -> str:
        """Its ID in a table."""
        return self.id or str(self.number)

    @property
    def heading(self) -> str | None:
        """The comment that opens it in CoNLL-U."""
        return None if self.id is None else newdoc_comment(self.id)

    @property
    def comments(self) -> list[str]:
        """All that go before its first paragraph."""
        carried = (meta_comment(name, value) for name, value in self.meta)
        return [*filter(None, [self.heading, *carried]), *language_comments(self.language)]


def _on_one_line(text: str) -> str:
    """A tab or a line break is written as its escape, so that different texts stay different."""
    return _BREAKS.sub(lambda found: found[0].encode("unicode_escape").decode(), text).strip()


def newdoc_comment(id: str) -> str:
    return f"# newdoc id = {_on_one_line(id)}"


def meta_comment(name: str, value: str) -> str:
    key = META_PREFIX + _on_one_line(name).replace("=", r"\x3d")
    return f"# {key} = {_on_one_line(value)}".rstrip()


def language_comments(language: str) -> list[str]:
    """English goes without saying."""
    return [] if language in ("", ENGLISH) else [f"# {LANGUAGE_KEY} = {language}"]
