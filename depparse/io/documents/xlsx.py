"""Records from the sheets of an Excel workbook."""

import datetime
import re
import shutil
import tempfile
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing
from functools import cache
from itertools import islice
from typing import IO, Any

import openpyxl
from openpyxl.utils.escape import unescape

from depparse.base import limits
from depparse.base.errors import DepparseError, quoted
from depparse.base.progress import log
from depparse.base.strings import encodable
from depparse.io.documents.columns import Record, listed, place_of
from depparse.io.documents.header import OPENING_ROWS, Row, layout_of, named_header, records_in
from depparse.io.documents.input_file import InputFile
from depparse.io.files.archives import reading_archive

_LEADING_ZEROS = re.compile("00+")  # the number format that shows 7 as 007
_STRICT = re.compile(rb"http://purl\.oclc\.org/ooxml/(\w+)/")
_DECLARING_BYTES = 1 << 20  # namespaces are declared within so much of a member's start

# They are about styles and extensions that it would lose on saving, and we only read.
warnings.filterwarnings("ignore", module="openpyxl")


def read(file: InputFile) -> Iterator[Record | DepparseError]:
    with (
        reading_archive(file.stream, limits.XLSX_BYTES, "an xlsx workbook", file.name),
        ExitStack() as stack,
    ):
        stream = _transitional(file.stream, stack)

        @cache
        def book(values: bool) -> Any:
            """With each formula's saved value, or else with the formula itself."""
            opened = openpyxl.load_workbook(stream, True, data_only=values, keep_links=False)
            return stack.enter_context(closing(opened))

        if not book(True).worksheets:
            raise DepparseError("the workbook has no sheet of cells; save it again", file.name)
        chosen = _chosen_sheets(book(True).worksheets, file)
        for sheet, opening in chosen:
            advice = "; --sheet chooses another sheet" * (len(book(True).worksheets) > 1)
            layout = layout_of(opening, file.columns, file.name, advice)
            formulas = _Formulas(book, sheet.title, layout.text, file.name)
            numbered = enumerate(_cells(sheet, len(layout.first.cells)), 1)
            rows = islice(numbered, layout.first.line + layout.has_header - 1, None)
            checked = (formulas.error_in(*row) or _row(*row) for row in rows)
            part = sheet.title if len(chosen) > 1 else ""
            for each in records_in(checked, layout):
                yield each._replace(part=part) if isinstance(each, Record) else each


def _transitional(stream: IO[bytes], stack: ExitStack) -> IO[bytes]:
    """A strict workbook has other namespaces, in which openpyxl finds nothing. So it is copied."""
    old = zipfile.ZipFile(stream)
    if "_rels/.rels" not in old.namelist() or not _STRICT.search(old.read("_rels/.rels")):
        return stream
    copy = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
    with zipfile.ZipFile(copy, "w") as new:
        for name in old.namelist():
            with old.open(name) as source, new.open(name, "w") as target:
                start = source.read(_DECLARING_BYTES)
                target.write(_STRICT.sub(rb"http://schemas.openxmlformats.org/\1/2006/", start))
                shutil.copyfileobj(source, target)
    return copy


def _chosen_sheets(sheets: list[Any], file: InputFile) -> list[tuple[Any, list[Row]]]:
    """The one asked for, or else all visible ones with the text's column; each with its start."""
    if file.sheet is not None:
        titles = [sheet.title for sheet in sheets]
        if (place := place_of(file.sheet, titles)) is None:
            problem = f"no sheet is named {quoted(file.sheet)}, among {listed(titles)}"
            raise DepparseError(f"{problem}; name one with --sheet", file.name)
        sheets = [sheets[place]]
    filled = [(sheet, opening) for sheet in sheets if (opening := _opening(sheet))]
    shown = [pair for pair in filled if file.sheet or pair[0].sheet_state == "visible"]
    named = [pair for pair in shown if named_header(pair[1], file.columns.text_name)]
    chosen = named or shown[:1]
    if others := [pair[0].title for pair in filled if pair not in chosen]:
        note = "%s: read %s and not %s; --sheet chooses another"
        titles = [sheet.title for sheet, _ in chosen]
        log.warning(note, file.name, listed(titles) or "no sheet", listed(others))
    return chosen


class _Formulas:
    """Finds formulas that were never calculated, as in a workbook that a program wrote.

    The sheet is read a second time only if, and as far as, a cell of text is empty or 0.
    """

    def __init__(
        self, book: Callable[[bool], Any], title: str, column: int, source: str | None
    ) -> None:
        self.book, self.title, self.column, self.source = book, title, column, source
        self.rows: Iterator[tuple[int, Any]] | None = None

    def error_in(self, number: int, cells: Any) -> DepparseError | None:
        cell = cells[self.column]
        if cell.value or cell.data_type != "n" or cell is openpyxl.cell.read_only.EMPTY_CELL:
            return None
        self.rows = self.rows or enumerate(_cells(self.book(False)[self.title], len(cells)), 1)
        if next(row for own, row in self.rows if own == number)[self.column].data_type != "f":
            return None
        problem = f"cell {cell.coordinate} of {quoted(self.title)} is a formula with no saved value"
        return DepparseError(f"{problem}; save the workbook from Excel", self.source, number)


def _opening(sheet: Any) -> list[Row]:
    every = (_row(*row) for row in enumerate(_cells(sheet, 0), 1))
    rows = list(islice((row for row in every if row.filled), OPENING_ROWS))
    width = max((row.extent for row in rows), default=0)
    return [Row(row.line, [row.cell(place) for place in range(width)]) for row in rows]


def _cells(sheet: Any, width: int) -> Iterator[Any]:
    """Each row has `width` cells, or all of its own if that is 0."""
    sheet.reset_dimensions()  # some programs declare them wrongly
    return islice(sheet.iter_rows(max_col=width), limits.EXCEL_ROWS)


def _row(number: int, cells: Any) -> Row:
    return Row(number, list(map(_shown, cells)))


def _shown(cell: Any) -> str:
    value = cell.value
    if value is None or cell.data_type == "e":  # an error, such as #N/A
        return ""
    if isinstance(value, str):
        return encodable(unescape(value))
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(value, int | float) and abs(value) < 1e16 and value == int(value):
        padding = _LEADING_ZEROS.fullmatch(cell.number_format)
        return str(int(value)).zfill(len(padding[0]) if padding else 0)
    return str(value)
