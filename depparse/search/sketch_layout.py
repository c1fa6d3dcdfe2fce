"""A word sketch as columns of text, or as a page: a block for each relation, or for each group."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import zip_longest
from typing import NamedTuple

from depparse.draw import page
from depparse.draw.elements import clipped, padded
from depparse.draw.layout import printable

USUAL_WIDTH = 100
LINES_IN_TEXT, LINES_ON_PAGE = 10, 25  # collocates, of each block
_NAME_WIDTH, _BLOCK_WIDTH, _GAP = 17, 30, 3
_STYLE = "td:last-child { text-align: left; color: #59636e; } h3 { margin: 0.5rem 0 0; }"
_STYLE += " .tables div { flex: 1 1 30rem; overflow-x: auto; } th:last-child { text-align: left; }"


class Row(NamedTuple):
    group: str
    relation: str
    collocate: str
    upos: str
    count: int  # type: ignore[assignment]
    score: float
    example: str
    carried: tuple[str, ...]  # of the example


class _Block(NamedTuple):
    title: str
    rows: list[Row]

    @property
    def total(self) -> int:
        return sum(row.count for row in self.rows)


def _shelves(rows: list[Row], has_groups: bool) -> Iterator[list[_Block]]:
    """The blocks that stand side by side. The commonest relation is first."""
    relations = defaultdict[str, list[Row]](list)
    for row in rows:
        relations[row.relation].append(row)
    blocks = sorted((_Block(*each) for each in relations.items()), key=lambda x: -x.total)
    if not has_groups:
        yield blocks
        return
    groups = sorted({row.group for row in rows})
    for relation, own in blocks:
        shelf = (_Block(f"{relation} {x}", [row for row in own if row.group == x]) for x in groups)
        yield [block for block in shelf if block.rows]


def _lines(block: _Block) -> list[str]:
    total = f" {block.total:,}"
    title = padded(
        clipped(printable(block.title), _BLOCK_WIDTH - len(total)), _BLOCK_WIDTH - len(total)
    )
    names = (padded(clipped(printable(x.collocate), _NAME_WIDTH), _NAME_WIDTH) for x in block.rows)
    shown = zip(names, block.rows[:LINES_IN_TEXT], strict=False)
    return [
        title + total,
        "─" * _BLOCK_WIDTH,
        *(f"{name}{x.count:>7,}{x.score:>6.1f}" for name, x in shown),
    ]


def as_text(rows: list[Row], width: int, has_groups: bool) -> str:
    across, lines = max((width + _GAP) // (_BLOCK_WIDTH + _GAP), 1), list[str]()
    for shelf in _shelves(rows, has_groups):
        for start in range(0, len(shelf), across):
            cells = zip_longest(
                *map(_lines, shelf[start : start + across]), fillvalue=" " * _BLOCK_WIDTH
            )
            lines += [*((" " * _GAP).join(each).rstrip() for each in cells), ""]
    return "\n".join(lines)


def _table(block: _Block, carried: tuple[str, ...]) -> str:
    rows = (
        (row.collocate, row.count, f"{row.score:.1f}", *row.carried, row.example)
        for row in block.rows[:LINES_ON_PAGE]
    )
    table = page.table(("Collocate", "Count", "logDice", *carried, "Example"), rows)
    title = f'{page.marked(block.title, False)} <span class="id">{block.total:,}</span>'
    return f"<div><h3>{title}</h3>{table}</div>\n"


def as_page(rows: list[Row], lemma: str, has_groups: bool, carried: tuple[str, ...]) -> str:
    shelves = (
        f'<section class="tables">{"".join(_table(block, carried) for block in shelf)}</section>\n'
        for shelf in _shelves(rows, has_groups)
    )
    title = f"<h1>{page.marked(lemma, False)}</h1>\n"
    return page.head(f"A sketch of {lemma}", _STYLE) + title + "".join(shelves) + page.TAIL
