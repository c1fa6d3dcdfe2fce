"""Trees as text, a word a line, so that no sentence is too long for the screen."""

import math
from collections import defaultdict
from collections.abc import Iterator

from depparse.data.phrases import Tree
from depparse.data.sentence import Sentence
from depparse.draw.arc_diagram import FULL, Style
from depparse.draw.elements import display_width, padded
from depparse.draw.layout import arcs_of, captions_of, carried_text, is_right_to_left, printable

_UP, _DOWN, _LEFT, _RIGHT = 1, 2, 4, 8
_LINES = " │││─╯╮┤─╰╭├─┴┬┼"  # indexed by the directions in which lines leave a cell
_DEEPEST = 60


def as_terminal_text(sentence: Sentence, style: Style = FULL) -> str:
    lines = _phrase_lines(sentence.tree) if sentence.tree else _arc_lines(sentence)
    notes = [carried_text(sentence, style.carried), _rank_of(sentence)]
    return "\n".join([*filter(None, notes), *lines, "\n"])


def _rank_of(sentence: Sentence) -> str:
    """For one of the k best parses."""
    try:
        rank, log_prob = (
            int(sentence.comment("rank") or ""),
            float(sentence.comment("log_prob") or ""),
        )
        return f"rank {rank}, probability {math.exp(log_prob):.4g}"
    except (ValueError, OverflowError):
        return ""


def _isolated(text: str) -> str:
    """A left-to-right mark keeps a right-to-left word from drawing its neighbours in."""
    return f"{text}\u200e" if is_right_to_left(text) else text


def _arc_lines(sentence: Sentence) -> Iterator[str]:
    arcs, captions = arcs_of(sentence, above_childs_own=True), captions_of(sentence)
    width = 2 * min(max((arc.level for arc in arcs), default=0), _DEEPEST) + 2
    cells: dict[tuple[int, int], int] = defaultdict(int)
    for head, child, level in arcs:
        column, (top, bottom) = width - 1 - 2 * min(level, _DEEPEST), sorted((head, child))
        for row in range(top, bottom + 1):
            cells[row, column] |= _UP * (row > top) | _DOWN * (row < bottom)
        for row in (top, bottom):
            for place in range(column, width):
                cells[row, place] |= _RIGHT | _LEFT * (place > column)
    widths = [
        max(map(display_width, column)) for column in zip(*(c[:2] for c in captions), strict=True)
    ]
    for row, (regent, caption) in enumerate(zip(sentence.heads, captions, strict=True)):
        across = (_LEFT | _RIGHT) * (regent == 0)
        drawing = "".join(_LINES[cells.get((row, place), 0) | across] for place in range(width))
        form, tag = map(padded, (_isolated(caption.form), caption.tag), widths)
        arrow = " " if regent is None else ">"
        yield f"{drawing}{arrow} {form}  {tag}  {caption.deprel}".rstrip()


def _phrase_lines(tree: Tree, first: str = "", later: str = "") -> Iterator[str]:
    if tree.word is not None:
        yield f"{first}{printable(tree.label)}  {_isolated(printable(tree.word))}"
        return
    yield first + printable(tree.label or "TOP")
    for number, child in enumerate(tree.phrases, 1):
        last = number == len(tree.phrases)
        yield from _phrase_lines(
            child, later + ("╰─ " if last else "├─ "), later + ("   " if last else "│  ")
        )
