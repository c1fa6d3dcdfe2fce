"""Records from Parquet, a few at a time."""

from collections.abc import Iterable, Iterator
from itertools import count, repeat
from typing import Any

import pyarrow
import pyarrow.compute
from pyarrow.parquet import ParquetFile

from depparse.base.errors import DepparseError, quoted
from depparse.io.documents.columns import Record
from depparse.io.documents.input_file import InputFile

_BATCH_ROWS = 256


def read(file: InputFile) -> Iterator[Record]:
    try:
        yield from _records(file)
    except (pyarrow.ArrowException, OSError, ValueError, OverflowError) as error:
        message = "this is not Parquet, or is damaged; get a whole copy, or choose an --input"
        raise DepparseError(message, file.name) from error


def _paths(fields: Iterable[Any], outer: tuple[str, ...] = ()) -> Iterator[tuple[str, ...]]:
    """Each column's name, and those of the structs that it is in."""
    for field in fields:
        yield (*outer, field.name)
        if pyarrow.types.is_struct(field.type):
            yield from _paths(field.type, (*outer, field.name))


def _cells(batch: Any, path: tuple[str, ...]) -> list[Any]:
    column = batch.column(path[0])
    return (
        pyarrow.compute.struct_field(column, list(path[1:])) if path[1:] else column
    ).to_pylist()


def _pandas_index(schema: Any, rows: int) -> str | Iterator[int] | None:
    """The column that holds a data frame's index, or the index itself if it is a range."""
    try:
        (index,) = schema.pandas_metadata["index_columns"]
        if isinstance(index, str):
            return index
        # The default index adds nothing to the records' numbers.
        is_default = (index["name"], index["start"], index["step"]) == (None, 0, 1)
        # pandas also ignores a range that was saved for another number of rows.
        fits = len(range(index["start"], index["stop"], index["step"])) == rows
        return count(index["start"], index["step"]) if fits and not is_default else None
    except (TypeError, ValueError, LookupError):
        return None


def _records(file: InputFile) -> Iterator[Record]:
    # With a buffer, even one huge row group is read in pieces.
    table = ParquetFile(file.stream, buffer_size=1 << 20, pre_buffer=False)
    paths = list(_paths(table.schema_arrow))
    names = [".".join(path) for path in paths]
    text, id = file.columns.places(names, file.name)
    index = _pandas_index(table.schema_arrow, table.metadata.num_rows)
    if id is None and index in names and index != names[text]:
        id = names.index(str(index))
    ids: Iterable[Any] = index if isinstance(index, Iterator) else repeat(None)
    carried = file.columns.carried_places(names, file.name)
    wanted = list(dict.fromkeys(paths[k][0] for k in (text, id, *carried) if k is not None))
    row = 0
    for batch in table.iter_batches(_BATCH_ROWS, columns=wanted, use_threads=False):
        if id is not None:
            ids = _cells(batch, paths[id])
        columns = (_cells(batch, paths[place]) for place in carried)
        for cell, name, *others in zip(_cells(batch, paths[text]), ids, *columns, strict=False):
            if not isinstance(cell, str | bytes | None):
                problem = f"{quoted(names[text])} does not hold text"
                raise DepparseError(f"{problem}; name another with --text-column", file.name)
            row += 1
            yield Record(row, row, _as_text(name), _as_text(cell), tuple(map(_as_text, others)))


def _as_text(cell: Any) -> str:
    if isinstance(cell, bytes):
        return cell.decode(errors="backslashreplace")
    return "" if cell is None else str(cell)
