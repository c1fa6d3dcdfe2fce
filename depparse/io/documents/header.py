"""Finding the header among the first rows of a table, and the records below it."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import dropwhile
from statistics import mean, median
from typing import NamedTuple

from depparse.base.characters import STATEMENT_END, pattern
from depparse.base.errors import DepparseError, quoted
from depparse.base.progress import log
from depparse.io.documents.columns import ID_NAMES, Columns, Record, place_of

OPENING_ROWS = 50
_TITLE_ROWS = 10
_NUMBER = re.compile(r"\s*[-+]?\d[\d.,:/ -]*%?\s*")
_DIGIT = re.compile(r"\d")
# A column may well be named by a question.
_STATEMENT_END = rf"(?r){STATEMENT_END}\s*"


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, place: int) -> str:
        return self.cells[place] if place < len(self.cells) else ""

    @property
    def extent(self) -> int:
        """The number of cells up to the last that is filled."""
        filled = [place for place, cell in enumerate(self.cells) if cell.strip("\x1a \t\r\n")]
        return filled[-1] + 1 if filled else 0

    @property
    def filled(self) -> int:
        return sum(bool(cell.strip()) for cell in self.cells)

    def has_name(self, *names: str) -> bool:
        return any(place_of(name, self.cells) is not None for name in names)


class Layout(NamedTuple):
    first: Row  # the header, or else the first record; any rows above it are a title
    has_header: bool
    text: int
    id: int | None
    carried: list[int]


def named_header(rows: Sequence[Row], name: str) -> Row | None:
    """The row that has a column of that name. A record's cell may have the same word."""
    for place, row in enumerate(rows[:_TITLE_ROWS]):
        column = place_of(name, row.cells)
        if column is not None and _is_header(row, column, rows[:place], rows[place + 1 :]):
            return row
    return None


def _is_header(row: Row, column: int, above: Sequence[Row], below: Sequence[Row]) -> bool:
    if row.filled == 1:
        if any(each.filled > 1 and each.has_name(row.cells[column]) for each in below):
            return False  # a title, above the header
        # In a lone column, several rows are taken for a title only if an empty one follows them.
        is_set_off = len(above) <= 1 or row.line > above[-1].line + 1
        return is_set_off and all(each.filled == 1 for each in above)
    has_number = any(map(_NUMBER.fullmatch, row.cells))
    is_longest = not below or column == max(
        range(len(row.cells)), key=lambda place: mean(len(each.cell(place)) for each in below)
    )
    rivals = [each for each in above if each.filled > 1]
    if not rivals:
        # A column may be named for a year, but then the longest cells are under the text's name.
        return is_longest or not has_number or row.has_name(*ID_NAMES)
    # Either the rows above are notes and groups of columns, or one of them is the header.
    if row.has_name(*ID_NAMES):
        return True
    if has_number or any(map(pattern(_STATEMENT_END).match, row.cells)):
        return False
    return all(each.extent < row.extent for each in rivals) or (
        is_longest and _heads_numbers(row, below)
    )


def _heads_numbers(row: Row, below: Sequence[Row]) -> bool:
    """Whether a cell with no digit stands above a column of numbers or numbered IDs."""
    for place, name in enumerate(row.cells):
        cells = [each.cell(place) for each in below if each.cell(place).strip()]
        if cells and not _NUMBER.fullmatch(name):
            is_code = all(_DIGIT.search(cell) and " " not in cell.strip() for cell in cells)
            if name.strip() and all(map(_NUMBER.fullmatch, cells)):
                return True
            if is_code and not _DIGIT.search(name) and (name.strip() or place == 0):
                return True
    return False


def first_of_table(rows: Sequence[Row]) -> Row:
    """The first row that is as wide as most are."""
    ((width, _),) = Counter(len(row.cells) for row in rows).most_common(1)
    ((extent, _),) = Counter(row.extent for row in rows).most_common(1)
    fitting = [row for row in rows if len(row.cells) == width]
    # A spreadsheet pads its title to the table's width.
    first, *below = [*dropwhile(lambda row: row.extent == 1 < extent, fitting)] or fitting
    # A shorter row above a header names groups of columns.
    is_grouping = below and first.filled < below[0].filled and _heads_numbers(below[0], below[1:])
    return below[0] if is_grouping else first


def _seems_header(row: Row, below: Sequence[Row], column: int) -> bool:
    """For a table whose text column is given by its number."""
    names = [cell.strip() for cell in row.cells]
    if [name for name in names if name] == [str(k) for k in range(max(row.filled, 2))]:
        return True  # pandas' default names
    if not below or any(map(_NUMBER.fullmatch, names)):
        return row.has_name(*ID_NAMES) or place_of("text", names) == column
    if row.has_name(*ID_NAMES) or place_of("text", names) == column:
        return True
    if any(name and each.cell(k).strip() == name for each in below for k, name in enumerate(names)):
        return False  # a value of a column of labels
    if _heads_numbers(row, below):
        return True
    is_short = 2 * len(names[column]) < median(len(each.cell(column)) for each in below)
    return is_short and not pattern(_STATEMENT_END).match(names[column])


def layout_of(rows: Sequence[Row], columns: Columns, source: str | None, advice: str) -> Layout:
    """`rows` are the first that are not empty. `advice` is added if the text is not found."""
    if columns.text_name.isdecimal():
        first = first_of_table(rows)
        text = _numbered(columns.text_name, first, "--text-column", source)
        has_header = _seems_header(first, rows[rows.index(first) + 1 :], text)
        if has_header:
            name = quoted(first.cells[text])
            log.info("%s:%d: took this row as the header; the text is %s", source, first.line, name)
    elif header := named_header(rows, columns.text_name):
        first, has_header = header, True
        text, _ = Columns(columns.text).places(first.cells, source)
    else:
        by_number = " (by its number, if there is no header)"
        raise columns.missing(first_of_table(rows).cells, source, by_number + advice)
    is_named = has_header and not columns.text_name.isdecimal() and first.has_name(columns.id or "")
    if columns.id and columns.id.isdecimal() and not is_named:
        id: int | None = _numbered(columns.id, first, "--id-column", source)
    else:
        id = columns.id_place(first.cells, source) if has_header or columns.id else None
    for row in rows[: rows.index(first)]:
        title = " ".join(filter(None, row.cells)).strip()
        if not row.cells[0].lower().startswith("sep="):
            log.warning("%s:%d: skipped %s as a title", source, row.line, quoted(title))
    return Layout(first, has_header, text, id, columns.carried_places(first.cells, source))


def _numbered(number: str, row: Row, option: str, source: str | None) -> int:
    if len(number) > 9 or not 1 <= int(number) <= len(row.cells):
        problem = f"no column has the number {quoted(number)}"
        raise DepparseError(f"{problem}; give {option} one of 1 to {len(row.cells)}", source)
    return int(number) - 1


def records_in(
    rows: Iterable[Row | DepparseError], layout: Layout
) -> Iterator[Record | DepparseError]:
    """Empty and broken rows keep their numbers, so that the others' match the rows in pandas."""
    header = layout.first.cells if layout.has_header and len(layout.first.cells) > 1 else None
    for number, row in enumerate(rows, 1):
        if isinstance(row, DepparseError):
            yield row
        # Files that were joined end to end repeat their header.
        elif "".join(row.cells).strip("\x1a \t") and (
            [row.cells[0].lstrip("\ufeff"), *row.cells[1:]] != header
        ):
            id = "" if layout.id is None else row.cell(layout.id)
            carried = tuple(map(row.cell, layout.carried))
            yield Record(row.line, number, id, row.cell(layout.text), carried)
