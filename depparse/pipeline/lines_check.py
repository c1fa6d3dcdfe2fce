"""Noticing a file that has a message a line, which running text would run together."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from depparse.base.characters import is_final_mark
from depparse.base.progress import log
from depparse.data.text import Text
from depparse.io.files.lines import SAMPLE_CHARACTERS
from depparse.io.inputs import Item
from depparse.segment.layout import FULL_ENOUGH, MARKER, NARROWEST_PAGE

_MIN_BREAKS = 4
_SHARE_OF_BREAKS = 0.4


def _is_unmarked(line: str, following: str, widest: int) -> bool:
    if is_final_mark(line[-1]) or line[-1] in ",;-":
        return False
    if following[0].isspace() or MARKER.match(following):
        return False
    # Wrapping fills a line nearly to the width of the widest.
    return len(line) + len(following.split()[0]) < FULL_ENOUGH * widest


def has_a_message_a_line(sample: str) -> bool:
    """Whether many lines stop early, with no punctuation to mark the break."""
    lines = [line.rstrip() for line in sample.splitlines()]
    # One long URL does not make the page wide.
    widest = max(NARROWEST_PAGE, *sorted(map(len, lines))[-2:-1], 0)
    breaks = [(line, following) for line, following in pairwise(lines) if line and following]
    unmarked = sum(_is_unmarked(line, following, widest) for line, following in breaks)
    paragraphs = lines.count("")
    return unmarked >= max(_MIN_BREAKS, _SHARE_OF_BREAKS * (len(breaks) + paragraphs))


def advising_lines(items: Iterable[Item]) -> Iterator[Item]:
    """Looks at the start of each file as it is read, until it has had cause to speak."""
    has_spoken = False

    def watched(chunks: Iterable[str], source: str | None) -> Iterator[str]:
        nonlocal has_spoken
        for number, chunk in enumerate(chunks):
            if not (number or has_spoken) and has_a_message_a_line(chunk[:SAMPLE_CHARACTERS]):
                has_spoken = True
                note = "%s: its lines are joined as running text; if each is a message, use %s"
                log.warning(note, source, "--input lines")
            yield chunk

    for item in items:
        if isinstance(item, Text) and item.is_assumed:
            item.chunks = watched(item.chunks, item.source)
        yield item
