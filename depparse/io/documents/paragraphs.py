"""Building plain text from markup, in which runs of white space count as one."""

import re
from enum import IntEnum

from depparse.io.documents.superscripts import LOWER, RAISE, with_superscripts

_SPACES = re.compile(r"[ \t\r\n\f]+")
_SEPARATORS = ("", " ", "\n", "\n\n")


class Gap(IntEnum):
    NONE = 0
    SPACE = 1
    LINE = 2
    PARAGRAPH = 3


class TextBuilder:
    """Between two pieces of text it writes the widest gap that was asked for."""

    def __init__(self) -> None:
        self._pieces: list[str] = []
        self._gap = Gap.NONE

    def separate(self, gap: Gap) -> None:
        self._gap = max(self._gap, gap)

    def break_line(self) -> None:
        """Two line breaks in a row end a paragraph."""
        self._gap = Gap.PARAGRAPH if self._gap >= Gap.LINE else Gap.LINE

    def join_words(self) -> None:
        self._gap = Gap.NONE

    def add(self, text: str) -> None:
        text = _SPACES.sub(" ", text)
        if text.startswith(" "):
            self.separate(Gap.SPACE)
        self.add_verbatim(text.strip(" "))
        if text.endswith(" "):
            self.separate(Gap.SPACE)

    def add_verbatim(self, text: str) -> None:
        if text:
            self._pieces += [_SEPARATORS[self._gap] if self._pieces else "", text]
            self._gap = Gap.NONE

    def begin_superscript(self) -> None:
        self.add_verbatim(RAISE)

    def end_superscript(self) -> None:
        self._pieces.append(LOWER)

    def is_in_word(self) -> bool:
        """Whether more text would be joined to what came last."""
        return bool(self._pieces) and self._gap == Gap.NONE

    def text(self) -> str:
        return with_superscripts("".join(self._pieces))
