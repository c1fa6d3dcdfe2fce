"""Records from CSV and TSV, as spreadsheets and scripts save them."""

import csv
import re
from collections import Counter, deque
from collections.abc import Iterator, Sequence
from itertools import islice

from depparse.base import limits
from depparse.base.errors import DepparseError, counted
from depparse.io.documents.columns import Record
from depparse.io.documents.header import OPENING_ROWS, Row, layout_of, named_header, records_in
from depparse.io.documents.input_file import InputFile
from depparse.io.files.lines import numbered_lines

Line = tuple[int, str]

DELIMITERS = "\t,;|"
# Enough for the opening rows, even if their cells have line breaks.
OPENING_LINES = 200
_FILLED = re.compile(r'[^\s,;|"\x1a]')
_DIGITS, _WORD = re.compile(r"\d+"), re.compile(r"[^\W\d]+")


class _Lines:
    """Feeds the csv module, and can take back what a stray quotation mark made it swallow."""

    def __init__(self, lines: Iterator[Line]) -> None:
        self.lines, self.ahead, self.taken = lines, deque[Line](), list[Line]()

    def __iter__(self) -> "_Lines":
        return self

    def __next__(self) -> str:
        self.taken.append(self.ahead.popleft() if self.ahead else next(self.lines))
        return self.taken[-1][1]

    def keep_first(self) -> str:
        self.ahead.extendleft(reversed(self.taken[1:]))
        return self.taken[0][1].rstrip("\r\n")


def _reader(lines: _Lines, delimiter: str, padded: bool) -> Iterator[list[str] | None]:
    """Each row's cells, or None if its quotes are wrong. `lines.taken` has the row's lines."""
    csv.field_size_limit(max(csv.field_size_limit(), limits.RECORD_CHARACTERS))
    reader = csv.reader(lines, delimiter=delimiter, strict=True, skipinitialspace=padded)
    while True:
        lines.taken = []
        try:
            yield next(reader)
        except StopIteration:
            return
        except csv.Error:
            yield None


def opening_rows(opening: Sequence[Line], delimiter: str) -> list[Row]:
    """The first rows that are not empty, whatever is wrong with them."""
    lines, rows = _Lines(iter(opening)), []
    width = 1 + max((line.count("\t") for _, line in opening), default=0)
    for cells in _reader(lines, delimiter, padded=True):
        if cells is None or (delimiter == "\t" and _are_whole_rows(lines.taken, width)):
            cells = lines.keep_first().split(delimiter)
        if any(map(_FILLED.search, cells)):
            rows.append(Row(lines.taken[0][0], cells))
        if len(rows) == OPENING_ROWS:
            break
    return rows


def usual_width(rows: Sequence[Row]) -> tuple[int, int]:
    """The commonest number of cells, and how many rows have it."""
    return (Counter(len(row.cells) for row in rows).most_common(1) or [(0, 0)])[0]


def _delimiter(opening: Sequence[Line], usual: str, name: str) -> str:
    """The one that gives the widest header with that name, or else most rows of one width."""
    tables = {each: opening_rows(opening, each) for each in dict.fromkeys(usual + DELIMITERS)}
    headers = {each: named_header(rows, name) for each, rows in tables.items()}
    widths = {each: header.filled for each, header in headers.items() if header}
    if widths and not name.isdecimal():
        return max(widths, key=widths.__getitem__)
    best, largest_share = usual, 0.5
    for delimiter, rows in tables.items():
        width, count = usual_width(rows)
        if width > 1 and count / len(rows) > largest_share:
            best, largest_share = delimiter, count / len(rows)
    return best


def _rows(
    lines: _Lines, delimiter: str, width: int, padded: bool, source: str | None
) -> Iterator[Row | DepparseError]:
    for cells in _reader(lines, delimiter, padded):
        number, first_line = lines.taken[0]
        if width == 1 and (cells is None or any(cells[1:])):
            cells = [lines.keep_first()]
        elif delimiter == "\t" and (cells is None or _are_whole_rows(lines.taken, width)):
            # Much TSV has no quoting at all.
            cells = lines.keep_first().split("\t")
        if cells is None:
            lines.keep_first()
            message = 'a quoted cell is not closed where it ends; write "" for a " inside one'
            yield DepparseError(message, source, number)
        elif delimiter != "\t" and _has_swallowed_rows(lines.taken, delimiter, width):
            problem = (
                f"a quote joins this row to line {lines.taken[-1][0]}, but each line has a row"
            )
            lines.keep_first()
            advice = 'if the quotes are text, put the cells in quotes and write "" for each'
            yield DepparseError(f"{problem}; {advice}", source, number)
        elif "".join(cells[width:]).strip():
            problem = f"the row has {counted(len(cells), 'cell')} where {width} are due"
            message = f"{problem}; put quotes around a cell that holds {delimiter!r}"
            yield DepparseError(message, source, number)
        elif first_line.strip("\r\n\x1a "):  # a blank line is not a row
            yield Row(number, cells)


def _are_whole_rows(lines: list[Line], width: int) -> bool:
    return len(lines) > 1 < width and all(
        line.count("\t") == width - 1 for _, line in lines if line.strip()
    )


def _has_swallowed_rows(lines: list[Line], delimiter: str, width: int) -> bool:
    """Whether two stray quotation marks may have made one cell of several rows.

    Each line then has a row's delimiters, with no space after them as prose has, and its first or
    last cell is of the same form as the others'.
    """
    if len(lines) == 1 or width == 1:
        return False
    rows = [line.rstrip("\r\n") for _, line in lines if line.strip()]
    if any(
        '""' in row or row.count(delimiter) - row.count(f"{delimiter} ") < width - 1 for row in rows
    ):
        return False
    edges = ([row.split(delimiter)[end] for row in rows] for end in (0, -1))
    return any(
        len({_WORD.sub("a", _DIGITS.sub("0", cell)) for cell in edge}) == 1 for edge in edges
    )


def read(file: InputFile) -> Iterator[Record | DepparseError]:
    batches = numbered_lines(file.chunks, file.name, limits.RECORD_CHARACTERS, keep_ends=True)
    lines = _Lines(line for batch in batches for line in batch)
    opening = list(islice(lines.lines, OPENING_LINES))
    delimiter = _delimiter(opening, "\t" if file.format == "tsv" else ",", file.columns.text_name)
    if not (rows := opening_rows(opening, delimiter)):
        return
    advice = "; --input text reads the file as plain text"
    layout = layout_of(rows, file.columns, file.name, advice)
    lines.ahead += opening[layout.first.line - 1 :]
    # A space after each of the header's delimiters is padding, in the records too.
    padded = layout.has_header and f"{delimiter} " in re.sub('"[^"]*"', "", lines.ahead[0][1])
    body = _rows(lines, delimiter, len(layout.first.cells), padded, file.name)
    if layout.has_header:
        next(body, None)
    yield from records_in(body, layout)
