"""Records from Parquet, a few at a time."""

import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import IO, Any

from depparse.base.errors import DepparseError, quoted
from depparse.base.extras import require_extra
from depparse.corpus.documents.columns import Columns, Record
from depparse.corpus.files.source import Location, source_name, unreadable

_BATCH_ROWS = 256


def is_parquet(location: Location) -> bool:
    with suppress(OSError):
        if location != "-" and Path(location).is_file():
            with Path(location).open("rb") as file:
                return file.read(5) in (b"PAR1\x15", b"PAR1\x00")
    return False


def parquet_records(location: Location, columns: Columns) -> Iterator[Record]:
    """A record's `line` is its row."""
    require_extra("tables", "reading Parquet", "pyarrow")
    import pyarrow

    source = source_name(location)
    with ExitStack() as stack:
        try:
            file = sys.stdin.buffer if location == "-" else Path(location).open("rb")  # noqa: SIM115
            if not stack.enter_context(file).seekable():  # the index comes last
                shutil.copyfileobj(file, file := stack.enter_context(tempfile.TemporaryFile()))
        except OSError as error:
            raise unreadable(error, source) from error
        try:
            yield from _records(file, columns, source)
        except (pyarrow.ArrowException, OSError, ValueError, OverflowError) as error:
            message = "this is not Parquet, or is damaged; get a whole copy, or choose an --input"
            raise DepparseError(message, source) from error


def _records(file: IO[bytes], columns: Columns, source: str) -> Iterator[Record]:
    from pyarrow.parquet import ParquetFile

    # With a buffer, even one huge row group is read in pieces.
    table = ParquetFile(file, buffer_size=1 << 20, pre_buffer=False)
    names = table.schema_arrow.names
    text, id = columns.places(names, source)
    wanted, row = [names[place] for place in dict.fromkeys([text, id]) if place is not None], 0
    for batch in table.iter_batches(_BATCH_ROWS, columns=wanted, use_threads=False):
        texts = batch.column(wanted[0]).to_pylist()
        ids = [None] * len(texts) if id is None else batch.column(wanted[-1]).to_pylist()
        for name, cell in zip(ids, texts, strict=True):
            if not isinstance(cell, str | bytes | None):
                message = f"{quoted(wanted[0])} does not hold text; name another with --text-column"
                raise DepparseError(message, source)
            yield Record(row := row + 1, _as_text(name), _as_text(cell))


def _as_text(cell: Any) -> str:
    if isinstance(cell, bytes):
        return cell.decode(errors="backslashreplace")
    return "" if cell is None else str(cell)
