"""Writing a row a word: TSV, CSV, Parquet and pandas."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import IO, Any

import numpy as np

from depparse.base.arrays import offsets
from depparse.base.extras import require_extra
from depparse.base.memo import Memo
from depparse.base.strings import Choices, Strings, code_points
from depparse.corpus.block import Batch
from depparse.corpus.sentence import Sentence
from depparse.pipeline.documents import Document, sentences_in
from depparse.pipeline.outputs.rows import (
    TYPES,
    USUAL,
    Cells,
    Column,
    block_columns,
    cells_of,
    columns_of,
    placed,
)

_QUOTED = {".tsv": frozenset('"\t\r\n'), ".csv": frozenset('",;\t\r\n')}
_FORMULA_SIGNS = "-+=@＝＋－＠"
_FORMULA = re.compile(rf"\s*[{_FORMULA_SIGNS}]|[\t\r]")
_GROUP_ROWS = 100_000


@dataclass(frozen=True)
class Table:
    suffix: str
    columns: tuple[str, ...] = USUAL

    def rendered(self, batch: Batch) -> Any:
        if columns := block_columns(batch, self.columns):
            from depparse.pipeline.outputs.row_writer import delimited_rows  # this imports numba

            written = [self._texts(each) if isinstance(each, Strings) else each for each in columns]
            return delimited_rows(written, *self._separators)
        return self._lines(cells_of(batch, self.columns))

    @contextmanager
    def writing(self, output: IO[bytes]) -> Iterator[Callable[[Any], object]]:
        # Excel knows UTF-8 by a byte-order mark alone.
        output.write("\ufeff".encode() * (self.suffix == ".csv"))
        output.write(self._joined([self.columns]))
        yield output.write

    def _lines(self, cells: Cells) -> bytes:
        columns = []
        for name, column in cells.items():
            written = self._text if TYPES[name] is str else str
            texts = {cell: "" if cell is None else written(cell) for cell in set(column)}
            columns.append(map(texts.__getitem__, column))
        return self._joined(zip(*columns, strict=True))

    @property
    def _separators(self) -> tuple[str, str]:
        return (",", "\r\n") if self.suffix == ".csv" else ("\t", "\n")

    def _joined(self, rows: Iterable[Iterable[str]]) -> bytes:
        delimiter, end = self._separators
        return end.join([*map(delimiter.join, rows), ""]).encode()

    def _text(self, cell: str) -> str:
        if self.suffix == ".csv" and _FORMULA.match(cell):
            cell = "'" + cell
        plain = _QUOTED[self.suffix].isdisjoint(cell)
        return cell if plain else '"' + cell.replace('"', '""') + '"'

    def _texts(self, cells: Strings) -> Strings:
        if isinstance(cells, Choices):
            return Choices(self._texts(cells.names), cells.ids)
        marks = "".join(_QUOTED[self.suffix]) + _FORMULA_SIGNS * (self.suffix == ".csv")
        before = offsets(np.isin(cells.codes, code_points(marks)))
        marked = np.flatnonzero(before[cells.ends] > before[cells.starts])
        return cells.replaced(marked, list(map(Memo(self._text).__getitem__, cells.pick(marked))))


class Parquet(Table):
    def _schema(self) -> Any:
        require_extra("tables", "writing Parquet", "pyarrow")
        import pyarrow

        types = {str: pyarrow.string(), int: pyarrow.int64(), float: pyarrow.float64()}
        return pyarrow.schema([(name, types[TYPES[name]]) for name in self.columns])

    def rendered(self, batch: Batch) -> Any:
        import pyarrow

        def array(column: Column) -> Any:
            if isinstance(column, Choices):
                return array(column.names).take(column.ids)
            if isinstance(column, Strings):
                return pyarrow.array(column.values, pyarrow.string())
            return pyarrow.array(column, pyarrow.int64(), mask=column < 0)

        if columns := block_columns(batch, self.columns):
            return pyarrow.table(list(map(array, columns)), schema=self._schema())
        return pyarrow.table(cells_of(batch, self.columns), self._schema())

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


def to_frame(parsed: Iterable[Sentence | Document]) -> Any:
    """A pandas DataFrame with the columns of `--format tsv`."""
    require_extra("tables", "to_frame", "pandas")
    import pandas

    sentences = list(placed(sentences_in(parsed)))
    cells = cells_of(sentences, columns_of(sentences[0] if sentences else None))

    def dtype(name: str) -> Any:
        return "Int64" if TYPES[name] is int and None in cells[name] else TYPES[name]

    return pandas.DataFrame({name: pandas.Series(cells[name], dtype=dtype(name)) for name in cells})
