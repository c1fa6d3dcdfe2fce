"""Writing a table as an Excel workbook, in which text is never taken for a number or a formula."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import IO, Any

from depparse.base import limits
from depparse.base.errors import DepparseError, quoted
from depparse.base.extras import require_extra
from depparse.base.formatting import Column
from depparse.io.writers.tables import TableFormat

AUTHOR = "depparse"
# What XML cannot hold or would alter is written as _xHHHH_, and so is a _ that would read as that.
_ESCAPED = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_OTHER_FORMATS = "use --format tsv or --format parquet"


class WorkbookFormat(TableFormat):
    def render_cells(self, cells: list[Column]) -> Any:
        return list(self.rows(cells))

    @contextmanager
    def writing(self, output: IO[bytes]) -> Iterator[Callable[[Any], object]]:
        require_extra("documents", "writing xlsx", "openpyxl")
        from openpyxl import Workbook
        from openpyxl.cell import WriteOnlyCell

        book, count = Workbook(write_only=True), 0
        book.properties.creator = AUTHOR
        sheet: Any = book.create_sheet(AUTHOR)
        sheet.freeze_panes = "A2"

        def cell_of(value: Any) -> Any:
            if not isinstance(value, str):
                return value
            text = _ESCAPED.sub(lambda found: f"_x{ord(found[0]):04X}_", value)
            if len(text) > limits.EXCEL_CELL_CHARACTERS:
                problem = f"{quoted(value)} is too long for a cell of Excel"
                raise DepparseError(f"{problem}; {_OTHER_FORMATS}")
            if not text.startswith(("=", "#")):  # which openpyxl takes for a formula or an error
                return text
            cell = WriteOnlyCell(sheet, text)
            cell.data_type = "s"
            return cell

        def add(rows: list[tuple[Any, ...]]) -> None:
            nonlocal count
            if (count := count + len(rows)) > limits.EXCEL_ROWS:
                problem = f"the table has more than Excel's {limits.EXCEL_ROWS:,} rows"
                raise DepparseError(f"{problem}; {_OTHER_FORMATS}")
            for row in rows:
                sheet.append(list(map(cell_of, row)))

        try:
            add([tuple(self.columns)])
            yield add
        except BaseException:
            sheet.close()  # or its half-written XML is reported when it is collected
            raise
        book.save(output)
