"""Tables as text."""

from collections.abc import Iterable, Sequence


def cell_text(value: object, decimals: int = 2) -> str:
    if isinstance(value, float):
        return f"{value:.{decimals}f}"
    return "-" if value is None else f"{value:,}" if isinstance(value, int) else str(value)


def table(
    header: Sequence[str],
    rows: Iterable[Sequence[object]],
    decimals: int = 2,
    markdown: bool = False,
    left: int = 1,
) -> str:
    """The first `left` columns flush left, the others flush right."""
    from tabulate import tabulate  # which is slow to import, for a command that prints no table

    cells = [[cell_text(value, decimals) for value in row] for row in rows]
    style, alignments = (
        "pipe" if markdown else "simple",
        ["left"] * left + ["right"] * len(header[left:]),
    )
    return tabulate(
        cells, header, style, disable_numparse=True, colalign=alignments if cells else None
    )
