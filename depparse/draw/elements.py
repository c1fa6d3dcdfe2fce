"""The SVG elements that pictures are made of."""

import unicodedata
from collections.abc import Sequence
from html import escape
from itertools import accumulate, takewhile

from depparse.draw.layout import printable

INK, QUIET, WRONG, ENHANCED = "#1f2328", "#59636e", "#c4161c", "#0b5cad"
MARKED = "#fff1c2"
WORD_SIZE, LABEL_SIZE, MARGIN = 15, 11, 10


def display_width(text: str) -> int:
    """The columns that text takes in a terminal."""
    return sum(
        1 + (unicodedata.east_asian_width(character) in "WF")
        for character in text
        if unicodedata.category(character) not in ("Mn", "Me", "Cf")
    )


def padded(text: str, width: int) -> str:
    return text + " " * (width - display_width(text))


def clipped(text: str, width: int, keeps_end: bool = False) -> str:
    """To so many columns, with an ellipsis for what is cut off."""
    if display_width(text) <= width:
        return text
    widths = accumulate(map(display_width, reversed(text) if keeps_end else text))
    kept = sum(1 for _ in takewhile(lambda used: used < width, widths))
    return "…" + text[len(text) - kept :] if keeps_end else text[:kept] + "…"


def text_width(text: str, size: int) -> float:
    """A generous guess, since the reader's font is not known."""
    return size * (0.6 * display_width(text) + 0.15 * sum(map(str.isupper, text)))


def text_element(x: float, y: float, text: str, size: int, colour: str) -> str:
    place = f'x="{x:.0f}" y="{y:.0f}"'
    return f'<text {place} font-size="{size}" fill="{colour}">{escape(text)}</text>'


def line_element(path: str, colour: str, more: str = "") -> str:
    return f'<path d="{path}" fill="none" stroke="{colour}"{more}/>'


def picture(width: float, height: float, title: str, parts: Sequence[str]) -> str:
    size = f'width="{width:.0f}" height="{height:.0f}"'
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {width:.0f} {height:.0f}" '
        f'role="img" font-family="sans-serif" text-anchor="middle">'
        f"<title>{escape(printable(title))}</title>"
        f'<rect {size} fill="#fff"/>{"".join(parts)}</svg>\n'
    )


def centres_of(widths: Sequence[float], is_mirrored: bool) -> tuple[list[float], float]:
    """Of boxes side by side, and their total width with the margins."""
    edges = list(accumulate(widths, initial=float(MARGIN)))
    total, centres = edges[-1] + MARGIN, [e + w / 2 for e, w in zip(edges, widths, strict=False)]
    return [total - x for x in centres] if is_mirrored else centres, total
