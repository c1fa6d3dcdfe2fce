"""Writing tables: TSV, CSV, Parquet, JSON Lines and pandas."""

import codecs
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import IO, Any, cast

from depparse.base.extras import require_extra
from depparse.base.formatting import Column, format_rows
from depparse.base.memo import Memo
from depparse.base.strings import Categorical, Strings
from depparse.data.batch import Batch, number_list
from depparse.data.document import Document, sentences_in
from depparse.data.sentence import Sentence
from depparse.io.writers.placement import placed
from depparse.io.writers.rows import (
    USUAL_COLUMNS,
    Carried,
    ColumnTypes,
    columns_of,
    parse_number,
    table_columns,
)
from depparse.io.writers.sentences import json_line

_QUOTED = {".tsv": '"\t\r\n', ".csv": '",;\t\r\n'}
_FORMULA_SIGNS = "-+=@＝＋－＠"
_FORMULA = re.compile(rf"\s*[{_FORMULA_SIGNS}]|[\t\r]")
_GROUP_ROWS = 100_000


@dataclass(frozen=True)
class TableFormat:
    """CSV or TSV, as its suffix says."""

    suffix: str
    columns: ColumnTypes = field(default_factory=USUAL_COLUMNS.copy)
    # Gives a batch's cells for those columns. By default there is a row for each word.
    cells: Callable[[Batch, ColumnTypes], list[Column]] = table_columns

    def render(self, batch: Batch) -> Any:
        return self.render_cells(self.cells(batch, self.columns))

    def render_cells(self, cells: list[Column]) -> Any:
        columns = map(self._written, cells, self.columns.values())
        return format_rows(self._line(["{}"] * len(self.columns)), list(columns))

    @contextmanager
    def writing(self, output: IO[bytes]) -> Iterator[Callable[[Any], object]]:
        if self.suffix == ".csv":
            output.write(codecs.BOM_UTF8)  # by which alone Excel recognises UTF-8
        output.write(self._line(self.columns).encode())
        yield output.write

    def rows(self, cells: list[Column]) -> Iterator[tuple[Any, ...]]:
        """As Python objects."""
        columns = map(_values, cells, self.columns.values())
        return zip(*columns, strict=True)

    def _line(self, cells: Iterable[str]) -> str:
        return ",".join(cells) + "\r\n" if self.suffix == ".csv" else "\t".join(cells) + "\n"

    def _written(self, cells: Column, kind: type) -> Column:
        if not isinstance(cells, Strings):
            return cells
        if isinstance(cells, Categorical):
            return Categorical(cast(Strings, self._written(cells.names, kind)), cells.ids)
        if kind is float:
            texts = Memo[float | None, str](lambda number: "" if number is None else str(number))
            return Strings.of([texts[number] for number in _values(cells, kind)])
        signs = _FORMULA_SIGNS if self.suffix == ".csv" else ""
        special = cells.containing(_QUOTED[self.suffix] + signs)
        escapes = Memo(self._escape)
        return cells.replaced(special, [escapes[cell] for cell in cells.pick(special)])

    def _escape(self, cell: str) -> str:
        if self.suffix == ".csv" and _FORMULA.match(cell):
            cell = "'" + cell  # or a spreadsheet would run it
        if any(mark in cell for mark in _QUOTED[self.suffix]):
            return '"' + cell.replace('"', '""') + '"'
        return cell


class ParquetFormat(TableFormat):
    def _schema(self) -> Any:
        require_extra("tables", "writing Parquet", "pyarrow")
        import pyarrow

        types = {
            str: pyarrow.string(),
            Carried: pyarrow.string(),
            int: pyarrow.int64(),
            float: pyarrow.float64(),
            bool: pyarrow.bool_(),
        }
        return pyarrow.schema([(name, types[kind]) for name, kind in self.columns.items()])

    def render_cells(self, cells: list[Column]) -> Any:
        import pyarrow

        def array(column: Column, field: Any) -> Any:
            if isinstance(column, Categorical):
                return array(column.names, field).take(column.ids)
            if isinstance(column, Strings):
                return pyarrow.array(_values(column, self.columns[field.name]), field.type)
            return pyarrow.array(column, field.type, mask=column < 0)

        schema = self._schema()
        arrays = map(array, cells, schema)
        return pyarrow.table(list(arrays), schema=schema)

    @contextmanager
    def writing(self, output: IO[bytes]) -> Iterator[Callable[[Any], object]]:
        schema, held = self._schema(), []
        import pyarrow.parquet

        def add(table: Any, least: int = _GROUP_ROWS) -> None:
            held.append(table)
            if sum(map(len, held)) >= least:
                writer.write_table(pyarrow.concat_tables(held))
                held.clear()

        with pyarrow.parquet.ParquetWriter(output, schema) as writer:
            yield add
            add(schema.empty_table(), least=1)


class JsonLinesFormat(TableFormat):
    """An object for each row."""

    def render_cells(self, cells: list[Column]) -> Any:
        rows = (dict(zip(self.columns, row, strict=True)) for row in self.rows(cells))
        return "".join(map(json_line, rows)).encode()

    @contextmanager
    def writing(self, output: IO[bytes]) -> Iterator[Callable[[Any], object]]:
        yield output.write


def to_frame(parsed: Iterable[Sentence | Document]) -> Any:
    """A pandas DataFrame with the columns of `--format tsv`."""
    require_extra("tables", "to_frame", "pandas")
    import pandas

    sentences = list(sentences_in(parsed))
    names, (batch,) = columns_of(sentences[0] if sentences else None), placed([Batch.of(sentences)])
    series = {}
    for name, column in zip(names, table_columns(batch, names), strict=True):
        values, dtype = _values(column, names[name]), names[name]
        nullable = dtype is int and None in values
        series[name] = pandas.Series(values, dtype="Int64" if nullable else dtype)
    return pandas.DataFrame(series)


def _values(column: Column, kind: type) -> list[Any]:
    """As Python objects, with None for a missing number."""
    if not isinstance(column, Strings):
        return number_list(column)
    if kind is float:
        return [parse_number(text, float) for text in column.values]
    return [text == "true" for text in column.values] if kind is bool else column.values
