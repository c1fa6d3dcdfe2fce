"""Tables as text."""

import unicodedata
from collections.abc import Iterable, Sequence


def display_width(text: str) -> int:
    """The columns that text takes in a terminal."""
    return sum(
        1 + (unicodedata.east_asian_width(character) in "WF")
        for character in text
        if unicodedata.category(character) not in ("Mn", "Me", "Cf")
    )


def cell_text(value: object, decimals: int = 2) -> str:
    if isinstance(value, float):
        return f"{value:.{decimals}f}"
    return "-" if value is None else f"{value:,}" if isinstance(value, int) else str(value)


def table(
    header: Sequence[str],
    rows: Iterable[Sequence[object]],
    decimals: int = 2,
    markdown: bool = False,
) -> str:
    """The first column flush left, the others flush right."""
    cells = [list(header), *([cell_text(value, decimals) for value in row] for row in rows)]
    widths = [max(3, *map(display_width, column)) for column in zip(*cells, strict=True)]
    rule = ["-" * width for width in widths]
    if markdown:
        rule[1:] = [dashes[1:] + ":" for dashes in rule[1:]]
    lines = []
    for row in (cells[0], rule, *cells[1:]):
        gaps = [" " * (width - display_width(c)) for c, width in zip(row, widths, strict=True)]
        padded = [row[0] + gaps[0], *map(str.__add__, gaps[1:], row[1:])]
        lines.append(f"| {' | '.join(padded)} |" if markdown else "  ".join(padded).rstrip())
    return "\n".join(lines)
