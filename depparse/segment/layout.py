"""Telling hard line breaks, such as those of headings and lists, from those of wrapping."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from depparse.base.arrays import Array
from depparse.base.characters import OPENER, caseless, ends_sentence, pattern
from depparse.segment.statistics import CorpusStatistics
from depparse.segment.tokens import CERTAIN_SCORE, PASSAGE_END, Tokens
from depparse.segment.urls import URL

_BULLETS = "•‣◦▪▫●○■□►▶→✓✔☐・◆◇※①②③④⑤⑥⑦⑧⑨⑩"
MARKER = re.compile(
    rf"[{_BULLETS}]|(?:[-*+–—·]|#{{1,6}}"
    r"|\(?(?P<number>\d{1,3}(?:\.\d{1,2})*|[^\W\d_]|[ivx]{2,4}|[IVX]{2,4})[.)]"
    r"|\d{1,2}(?:\.\d{1,2})+)(?= +\S)"
)
_RULE = re.compile(r"[-=_*~]{3,}")
_FIRST_WORD = rf"{OPENER}?(\w+)"
# Wrapping fills at least this share of the page's width.
FULL_ENOUGH = 0.7
NARROWEST_PAGE = 50  # in characters; the width that is assumed where the lines show none
LONGEST_TITLE = 70  # in characters
_LONGEST_GREETING = 4  # in words, as in `Dear Ms Lee,`
_NEARBY_LINES = 8  # how far away another item of the same list may be
_CLOSE_LINES = 2  # how far away a line may be, to show the page's width or a dense list


class Line(NamedTuple):
    text: str  # without the blanks around it
    first: int  # token
    # Characters of it that came before, if the text was cut within this line.
    earlier: int = 0

    @property
    def width(self) -> int:
        return self.earlier + len(self.text)


class ParagraphLayout:
    """The lines of one paragraph."""

    def __init__(self, statistics: CorpusStatistics, lines: list[Line]) -> None:
        self.statistics, self.lines = statistics, lines
        self.markers = [None if line.earlier else MARKER.match(line.text) for line in lines]

    def openings(self) -> Iterator[tuple[Line, int]]:
        """The lines that surely open a sentence, each with the length of its list marker."""
        opened = in_list = False
        for number, line in enumerate(self.lines):
            item = self._is_item(number)
            opens = item or number == 0 or self._is_hard_break(number, opened, in_list)
            if opens:
                marker = self.markers[number]
                yield line, marker.end() if marker and item else 0
            in_list = item or (in_list and not opens)
            opened = opens or ends_sentence(self.lines[number - 1].text)

    def _is_item(self, number: int) -> bool:
        """A wrapped line may also start with a dash or a number, but not among others like it."""
        if not (marker := self.markers[number]):
            return False
        rest = self.lines[number].text[marker.end() :].lstrip()
        before = self.lines[number - 1].text if number else ":"
        if marker[0][0] in _BULLETS:
            return True
        nearby = self.markers[max(number - _NEARBY_LINES, 0) : number + _NEARBY_LINES]
        if any(other and other is not marker and _alike(marker, other) for other in nearby):
            close = self.markers[max(number - _CLOSE_LINES, 0) : number + _CLOSE_LINES + 1]
            # Dashes in prose come in pairs too, but between full lines and before lower case.
            if marker["number"] or not rest[0].islower() or sum(map(bool, close)) > 1:
                return marker[0][-1] in ".)" or not marker[0][0].isdigit() or rest[0].isupper()
        if marker[0][0].isalpha() or (marker[0][-1].isdigit() and not rest[0].isupper()):
            return False  # an initial, or a quantity
        return before[-1] == ":" or ends_sentence(before) or self._has_room(number, 0)

    def _has_room(self, number: int, min_width: int) -> bool:
        """Whether a line's first word would easily have fitted on the line before."""
        nearby = self.lines[max(number - _CLOSE_LINES, 0) : number + 1]
        widths = (line.earlier + len(pattern(URL).sub("", line.text)) for line in nearby)
        text = self.lines[number].text
        word = text.partition(" ")[0] if " " in text or text.isascii() else ""
        needed = self.lines[number - 1].width + 1 + len(word)
        return needed <= FULL_ENOUGH * max(min_width, *widths)

    def _is_hard_break(self, number: int, after_opening: bool, in_list: bool) -> bool:
        """Whether the break before a line ends a sentence, whatever its punctuation."""
        statistics, before, text = self.statistics, self.lines[number - 1], self.lines[number].text
        if _RULE.fullmatch(text) or _RULE.fullmatch(before.text):
            return True
        if after_opening and before.text.startswith("#") and self.markers[number - 1]:
            return True
        words, start = before.text.split(), pattern(_FIRST_WORD).match(text)
        if not start or start[1][0].islower() or before.text[-1] in "-–—/&(.":
            return False
        if words[-1] in statistics.non_final_words:
            return False
        lower = caseless(start[1])
        capitalised = start[1].istitle() and lower in statistics.common_words
        if before.text[-1] in ",;":  # a greeting, but not a line of verse
            return len(words) <= _LONGEST_GREETING and after_opening and self._has_room(number, 0)
        if self._has_room(number, 0):
            return True
        if not after_opening or before.width > LONGEST_TITLE:
            return False
        titled = all(not word.islower() or word in statistics.non_final_words for word in words)
        if capitalised and (lower in statistics.sentence_starters or before.text[-1] == ":"):
            return True
        return (titled or capitalised or in_list) and self._has_room(number, NARROWEST_PAGE)


def _alike(one: re.Match[str], other: re.Match[str]) -> bool:
    """Whether two markers are the same bullet, or neighbours in one numbering."""
    first, second = one["number"], other["number"]
    if not (first and second):
        return one[0] == other[0] or (one[0][0].isdigit() and other[0][0].isdigit())
    if one[0][-1] != other[0][-1]:
        return False
    if first.isdigit() and second.isdigit():
        return abs(int(first) - int(second)) == 1 or first == second == "1"
    if len(first) == len(second) == 1:
        return abs(ord(first) - ord(second)) == 1
    return first[0].isdigit() == second[0].isdigit()


def _paragraphs(tokens: Tokens) -> Iterator[list[Line]]:
    """The lines of each passage that has several, or starts as a list's item does."""
    if not len(tokens):
        return
    text, starts = tokens.text, tokens.starts
    stops = ((tokens.gaps[:-1] == PASSAGE_END).nonzero()[0] + 1).tolist()
    after_breaks = starts.searchsorted(tokens.line_breaks).tolist()
    for opening, stop in pairwise([0, *stops, len(tokens)]):
        inner = after_breaks[bisect_right(after_breaks, opening) : bisect_left(after_breaks, stop)]
        if inner or MARKER.match(text, starts.item(opening)):
            yield [
                Line(
                    text[starts.item(first) : tokens.ends.item(end - 1)],
                    first,
                    0 if first else tokens.column,
                )
                for first, end in pairwise([opening, *dict.fromkeys(inner), stop])
            ]


def follow_layout(tokens: Tokens, statistics: CorpusStatistics, scores: Array) -> None:
    """Change the scores, so that headings and items are sentences, each with its list marker."""
    for lines in _paragraphs(tokens):
        for line, marker in ParagraphLayout(statistics, lines).openings():
            if line.first:
                scores[line.first - 1] = CERTAIN_SCORE
            if marker:
                stop = tokens.starts.searchsorted(tokens.starts[line.first] + marker)
                scores[line.first : stop] = -CERTAIN_SCORE
