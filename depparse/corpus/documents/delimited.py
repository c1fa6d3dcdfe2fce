"""Records from CSV and TSV, as spreadsheets and scripts save them."""

import csv
import re
from collections import Counter, deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from depparse.base import limits
from depparse.base.errors import DepparseError, counted, quoted
from depparse.base.progress import log
from depparse.corpus.documents.columns import Columns, Record, place_of
from depparse.corpus.files.source import numbered_lines

Line = tuple[int, str]

DELIMITERS = "\t,;|"
_OPENING_LINES = 50
_TITLE_LINES = 10
_BY_NUMBER = " (by its number, if there is no header); --input text reads the file as plain text"
_FILLED = re.compile(r'[^\s,;|"\x1a]')


class Header(NamedTuple):
    place: int  # among the lines that were searched
    delimiter: str
    names: list[str]


def cells_of(line: str, delimiter: str) -> list[str]:
    """For looking at a file's start: the cells of one line, whatever is wrong with it."""
    line = line[:10_000].replace("\r", " ").replace("\n", " ").rstrip(" ")
    return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])


def find_header(lines: Sequence[str], name: str) -> Header | None:
    """The first of the widest rows with a cell of that name. What stands above it is a title."""
    filled = [(place, line) for place, line in enumerate(lines) if _FILLED.search(line)]
    rows = (
        Header(place, delimiter, cells_of(line, delimiter))
        for place, line in filled[:_TITLE_LINES]
        for delimiter in DELIMITERS
    )
    named = (row for row in rows if place_of(name, row.names) is not None)
    return max(named, key=lambda row: sum(map(bool, row.names)), default=None)


def _first_row(lines: Sequence[str], usual: str) -> Header:
    """The first row as wide as most, by the delimiter that gives most rows one width."""
    filled = [(place, line) for place, line in enumerate(lines) if _FILLED.search(line)]
    best, most = Header(filled[0][0], usual, cells_of(filled[0][1], usual)), len(filled) // 2
    for delimiter in dict.fromkeys(usual + DELIMITERS):
        rows = [Header(place, delimiter, cells_of(line, delimiter)) for place, line in filled]
        ((width, count),) = Counter(len(row.names) for row in rows).most_common(1)
        if width > 1 and count > most:
            best, most = next(row for row in rows if len(row.names) == width), count
    return best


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


def _rows(
    lines: _Lines, delimiter: str, width: int, padded: bool, source: str | None
) -> Iterator[tuple[int, list[str]] | DepparseError]:
    csv.field_size_limit(max(csv.field_size_limit(), limits.RECORD_CHARACTERS))
    reader = csv.reader(lines, delimiter=delimiter, strict=True, skipinitialspace=padded)
    while True:
        lines.taken = []
        try:
            cells = next(reader)
        except StopIteration:
            return
        except csv.Error:
            cells = None
        number = lines.taken[0][0]
        if width == 1 and (cells is None or any(cells[1:])):
            cells = [lines.keep_first()]
        elif delimiter == "\t" and (cells is None or _are_whole_rows(lines.taken, width)):
            # Much TSV has no quoting at all.
            cells = lines.keep_first().split("\t")
        if cells is None:
            lines.keep_first()
            message = 'a quoted cell is not closed where it ends; write "" for a " inside one'
            yield DepparseError(message, source, number)
        elif "".join(cells[width:]).strip():
            problem = f"the row has {counted(len(cells), 'cell')} where {width} are due"
            message = f"{problem}; put quotes around a cell that holds {delimiter!r}"
            yield DepparseError(message, source, number)
        elif "".join(cells).strip("\x1a \t"):
            yield number, cells


def _are_whole_rows(lines: list[Line], width: int) -> bool:
    return len(lines) > 1 < width and all(
        line.count("\t") == width - 1 for _, line in lines if line.strip()
    )


def _opening(
    lines: list[str], usual: str, columns: Columns, source: str | None
) -> tuple[Header, bool]:
    """The header, and True; or else the first row with numbers for names, and False."""
    numbered = columns.text_name.isdecimal()
    if not numbered and (header := find_header(lines, columns.text_name)):
        return header, True
    first = _first_row(lines, usual)
    if not numbered:
        raise columns.missing(first.names, source, _BY_NUMBER)
    is_header = any(place_of(name, first.names) is not None for name in ("id", "text"))
    return first._replace(names=[str(k + 1) for k in range(len(first.names))]), is_header


def delimited_records(
    chunks: Iterable[str], usual: str, columns: Columns, source: str | None
) -> Iterator[Record | DepparseError]:
    """`chunks` have their own line ends. `usual` is the delimiter that the format's name says."""
    batches = numbered_lines(chunks, source, limits.RECORD_CHARACTERS, keep_ends=True)
    lines = _Lines(line for batch in batches for line in batch)
    lines.ahead += islice(lines.lines, _OPENING_LINES)
    opening = [text for _, text in lines.ahead]
    if not any(map(_FILLED.search, opening)):
        return
    header, is_header = _opening(opening, usual, columns, source)
    text, id = columns.places(header.names, source)
    for _ in range(header.place):
        number, title = lines.ahead.popleft()
        if _FILLED.search(title) and not title.lower().startswith("sep="):
            log.warning("%s:%d: skipped %s as a title", source, number, quoted(title.strip()))
    delimiter, width = header.delimiter, len(header.names)
    padded = is_header and f"{delimiter} " in opening[header.place]
    if is_header:
        lines.ahead.popleft()
    for row in _rows(lines, delimiter, width, padded, source):
        if isinstance(row, DepparseError):
            yield row
            continue
        cells = row[1] + [""] * (width - len(row[1]))
        # Files that were joined end to end repeat their header.
        if width == 1 or [cells[0].lstrip("\ufeff"), *cells[1:]] != header.names:
            yield Record(row[0], "" if id is None else cells[id], cells[text])
