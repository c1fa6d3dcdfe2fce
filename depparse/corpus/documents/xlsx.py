"""Records from one sheet of an Excel workbook."""

import datetime
import re
import warnings
from collections.abc import Iterator
from contextlib import closing
from itertools import dropwhile, islice
from typing import Any

import openpyxl
from openpyxl.utils.escape import unescape

from depparse.base import limits
from depparse.base.errors import DepparseError, quoted
from depparse.base.progress import log
from depparse.base.strings import encodable
from depparse.corpus.documents.columns import Record, listed, place_of
from depparse.corpus.documents.header import OPENING_ROWS, Row, layout_of, named_header, records_in
from depparse.corpus.documents.input_file import InputFile
from depparse.corpus.files.archives import reading_archive

_LEADING_ZEROS = re.compile("00+")  # the number format that shows 7 as 007
_EXCEL_ROWS = 1 << 20

# They are about styles and extensions that it would lose on saving, and we only read.
warnings.filterwarnings("ignore", module="openpyxl")


def read(file: InputFile) -> Iterator[Record | DepparseError]:
    with (
        reading_archive(file.stream, limits.XLSX_BYTES, "an xlsx workbook", file.name),
        closing(
            openpyxl.load_workbook(file.stream, read_only=True, data_only=True, keep_links=False)
        ) as book,
    ):
        if chosen := _chosen_sheet(book.worksheets, file):
            sheet, opening = chosen
            advice = "; --sheet chooses another sheet" * (len(book.worksheets) > 1)
            layout = layout_of(opening, file.columns, file.name, advice)
            start = layout.first.line + layout.has_header
            rows = dropwhile(lambda row: row.line < start, _rows(sheet, len(layout.first.cells)))
            yield from records_in(rows, layout)


def _chosen_sheet(sheets: list[Any], file: InputFile) -> tuple[Any, list[Row]] | None:
    """The one asked for, or else the first visible one with the text's column; and its start."""
    titles = [sheet.title for sheet in sheets]
    if file.sheet is None:
        sheets = [sheet for sheet in sheets if sheet.sheet_state == "visible"]
    elif (place := place_of(file.sheet, titles)) is not None:
        sheets = [sheets[place]]
    else:
        problem = f"no sheet is named {quoted(file.sheet)}, among {listed(titles)}"
        raise DepparseError(f"{problem}; name one with --sheet", file.name)
    filled = [(sheet, opening) for sheet in sheets if (opening := _opening(sheet))]
    named = (pair for pair in filled if named_header(pair[1], file.columns.text_name))
    chosen = next(named, filled[0] if filled else None)
    if chosen and len(filled) > 1:
        others = listed([sheet.title for sheet, _ in filled if sheet is not chosen[0]])
        note = "%s: read the sheet %s and not %s; --sheet chooses another"
        log.warning(note, file.name, quoted(chosen[0].title), others)
    return chosen


def _opening(sheet: Any) -> list[Row]:
    rows = list(islice((row for row in _rows(sheet, 0) if row.filled), OPENING_ROWS))
    width = max((row.extent for row in rows), default=0)
    return [Row(row.line, [row.cell(place) for place in range(width)]) for row in rows]


def _rows(sheet: Any, width: int) -> Iterator[Row]:
    """Each has `width` cells, or all of its own if that is 0."""
    sheet.reset_dimensions()  # some programs declare them wrongly
    for number, cells in enumerate(islice(sheet.iter_rows(max_col=width), _EXCEL_ROWS), 1):
        yield Row(number, list(map(_shown, cells)))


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
