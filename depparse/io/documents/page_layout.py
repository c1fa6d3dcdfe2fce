"""From the lines on printed pages to paragraphs, without the running headers and page numbers."""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from depparse.base.characters import UNSPACED, WIDE_PUNCTUATION, ends_sentence, pattern

# Headers and footers are within this share of the page's height from its edge.
_MARGIN = 0.2
_SENTENCE_MARGIN = 0.08  # a sentence is more likely to be of the body
_MARGIN_LINES = 3
# One recurs within this many pages. Left and right pages may differ, and a chapter may open.
_RECURRENCE = 4
# Lines that are further apart than this multiple of the usual spacing are in different blocks.
_BLOCK_GAP = 1.15
_USUAL_SPACING = 1.2  # in line heights, where a document gives no evidence
_SIZE_CHANGE = 1.15  # of a heading's height to the body's
_SMALL_PRINT = 0.93
_PAGE_NUMBER = re.compile(
    r"[-–—\[( ]*(?:(?:page|p\.|página|seite) *)?(?:\d{1,4}|[ivx]{1,6})"
    r"(?: *(?:/|of|de|von) *\d{1,4})?[-–—\]) ]*",
    re.I,
)
_NUMBER = re.compile(r"(?<!\d)\d{1,4}(?!\d)")

_BULLET = re.compile(r"[•◦▪‣●■∙·\uf0b7\uf0a7]")
_LEADER = re.compile(r"(?<![. ])(?: ?\.){5,}+ *\w+$")  # and the page number, in a table of contents
_NOTE_MARK = re.compile(r"[\d*†‡¹²³]")
_UNSPACED = rf"[{UNSPACED}{WIDE_PUNCTUATION}\p{{ea=Fullwidth}}]{{2}}"


class PrintedLine(NamedTuple):
    """Positions are in points, from the page's top left corner."""

    text: str
    left: float
    right: float
    bottom: float
    height: float


class Page(NamedTuple):
    lines: list[PrintedLine]  # in reading order
    height: float


class _Style(NamedTuple):
    """That of the document's body text."""

    height: float
    spacing: float  # from one line to the next, in line heights

    def is_larger(self, line: PrintedLine) -> bool:
        return line.height > _SIZE_CHANGE * self.height

    def sets_apart(self, one: PrintedLine, other: PrintedLine) -> bool:
        usual = self.spacing * max(one.height, other.height)
        return abs(one.bottom - other.bottom) > _BLOCK_GAP * usual


def running_text(pages: Sequence[Page]) -> tuple[str, int]:
    """The text, and the number of lines that were left out as headers and footers."""
    style = _Style(_usual_height(pages), _usual_spacing(pages))
    dropped = _headers_and_footers(pages, style)
    body, notes = list[list[PrintedLine]](), list[list[PrintedLine]]()
    for number, page in enumerate(pages):
        lines = [line for line in page.lines if (number, line) not in dropped]
        start = _first_footnote(lines, page, style)
        body.append(lines[:start])
        notes.append(lines[start:])
    # Footnotes come last, so that they cut no sentence that goes on over the page.
    parts = [_joined(body, style), *(_joined([lines], style) for lines in notes)]
    return "\n\n".join(filter(None, parts)), len(dropped)


def _joined(pages: Sequence[Sequence[PrintedLine]], style: _Style) -> str:
    pieces, previous, previous_right = list[str](), None, 0.0
    for lines in pages:
        for place, line in enumerate(lines):
            if previous is not None:
                ends = _ends_paragraph(previous, previous_right, line, place > 0, style)
                pieces.append("\n\n" if ends else _between_lines(previous.text, line.text))
            pieces.append(_LEADER.sub("", line.text))
            previous, previous_right = line, _column_right(lines, place)
    return "".join(pieces)


def _first_footnote(lines: Sequence[PrintedLine], page: Page, style: _Style) -> int:
    """Where the small print that ends a page begins, if it opens with a note's mark."""
    first = len(lines)
    for place in range(len(lines) - 1, 0, -1):
        line = lines[place]
        if line.height > _SMALL_PRINT * style.height or line.bottom < page.height / 2:
            break
        if _NOTE_MARK.match(line.text) and style.sets_apart(lines[place - 1], line):
            first = place
    return first


def _usual_height(pages: Sequence[Page]) -> float:
    """The height of the lines that have most of the characters."""
    characters = Counter[float]()
    for page in pages:
        for line in page.lines:
            characters[round(line.height, 1)] += len(line.text)
    return characters.most_common(1)[0][0]


def _usual_spacing(pages: Sequence[Page]) -> float:
    """The commonest distance between the lines of one sentence, in line heights."""
    distances = Counter(
        round((lower.bottom - upper.bottom) / upper.height, 1)
        for page in pages
        for upper, lower in pairwise(page.lines)
        if 0 < upper.height / 2 < lower.bottom - upper.bottom < 3 * upper.height
        and not _is_finished(upper.text)
        and not lower.text[0].isupper()
    )
    return distances.most_common(1)[0][0] if distances else _USUAL_SPACING


def _marginal_lines(page: Page, style: _Style) -> Iterator[PrintedLine]:
    """The few lines at the top and at the bottom that a gap divides from the rest."""
    downwards = sorted(page.lines, key=lambda line: line.bottom)
    for lines, edge in ((downwards, 0), (downwards[::-1], page.height)):
        count = 0
        for place, line in enumerate(lines[:_MARGIN_LINES]):
            margin = _SENTENCE_MARGIN if line.text.endswith(".") else _MARGIN
            if abs(line.bottom - edge) > margin * page.height:
                break
            if place + 1 == len(lines) or style.sets_apart(line, lines[place + 1]):
                count = place + 1
        yield from lines[:count]


def _recurring_traits(line: PrintedLine, page: int, style: _Style) -> Iterator[Hashable]:
    """What a header shares with those of other pages: its text, or a number in step with theirs."""
    yield line.text
    if not line.text.endswith(".") and not style.is_larger(line):
        for found in _NUMBER.finditer(line.text):
            before, after = line.text[: found.start()], line.text[found.end() :]
            yield (before, int(found[0]) - page, after)
            if not before or not after:  # beside the name of a chapter, which changes
                yield int(found[0]) - page


def _headers_and_footers(pages: Sequence[Page], style: _Style) -> set[tuple[int, PrintedLine]]:
    found, by_trait = (
        set[tuple[int, PrintedLine]](),
        defaultdict[Hashable, list[tuple[int, PrintedLine]]](list),
    )
    for number, page in enumerate(pages):
        for line in _marginal_lines(page, style):
            if _PAGE_NUMBER.fullmatch(line.text):
                found.add((number, line))
            for trait in _recurring_traits(line, number, style):
                by_trait[trait].append((number, line))
    for lines in by_trait.values():
        for place, (page_number, line) in enumerate(lines):
            for later_number, later in lines[place + 1 : place + 1 + 2 * _RECURRENCE]:
                is_level = abs(line.bottom - later.bottom) <= line.height / 2
                if is_level and 0 < later_number - page_number <= _RECURRENCE:
                    found.update([(page_number, line), (later_number, later)])
    return found


def _column_right(lines: Sequence[PrintedLine], place: int) -> float:
    """The right edge of the column that a line is in, going by the lines around it."""
    line, nearby = lines[place], lines[max(place - 5, 0) : place + 6]
    return max(each.right for each in nearby if each is line or each.left < line.right)


def _ends_paragraph(
    line: PrintedLine,
    column_right: float,
    following: PrintedLine,
    on_same_page: bool,
    style: _Style,
) -> bool:
    if _BULLET.match(following.text) or _LEADER.search(line.text):
        return True
    is_below = on_same_page and following.bottom > line.bottom - line.height
    if is_below and style.sets_apart(line, following):
        return True
    if style.is_larger(line) != style.is_larger(following):
        return True
    if following.text[0].islower():
        return False
    # A line was ended on purpose if the next word would have fitted on it, with room to spare.
    character = (following.right - following.left) / len(following.text)
    word = following.text.split()[0] if " " in following.text else following.text[:10]
    if column_right - line.right > (2 * len(word) + 6) * character:
        return True
    is_indented = is_below and following.left > line.left + line.height / 2
    return is_indented and _is_finished(line.text)


def _between_lines(line: str, following: str) -> str:
    # The tokenizer decides whether a hyphen at a line's end is part of the word.
    if line.endswith(("-", "\xad", "‐")):
        return "\n"
    return "" if pattern(_UNSPACED).fullmatch(line[-1] + following[0]) else " "


def _is_finished(text: str) -> bool:
    return ends_sentence(text) or text.endswith(":")
