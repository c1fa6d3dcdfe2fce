"""The output formats, and writing sentences in them."""

import os
import sys
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import replace
from functools import partial
from io import BytesIO
from itertools import chain, islice
from typing import IO, Any, NamedTuple, Protocol

from depparse.base import limits
from depparse.base.errors import OptionError
from depparse.base.formatting import Column
from depparse.base.progress import log
from depparse.base.strings import Strings
from depparse.data.batch import Batch, in_batches, number_column, unbatched
from depparse.data.checks import check_cells, check_heads, check_tree
from depparse.data.document import Document, sentences_in
from depparse.data.sentence import BATCH_WORDS, Sentence
from depparse.draw import latex, page, svg, terminal
from depparse.draw.arc_diagram import FULL, Style
from depparse.io.documents.detection import format_by_suffix, suffix_of
from depparse.io.files.destination import Approval, open_output
from depparse.io.files.location import Location, check_location
from depparse.io.overwriting import (
    file_identity,
    refuse_to_overwrite_model,
    refuse_to_overwrite_treebank,
)
from depparse.io.writers import sentences as writer
from depparse.io.writers.placement import placed
from depparse.io.writers.rows import ColumnTypes, columns_of
from depparse.io.writers.tables import JsonLinesFormat, ParquetFormat, TableFormat
from depparse.io.writers.workbook import WorkbookFormat


class OutputFormat(Protocol):
    @property
    def suffix(self) -> str: ...

    @property
    def render(self) -> Callable[[Batch], Any]:
        """Threads call this side by side."""

    def writing(self, output: IO[bytes]) -> AbstractContextManager[Callable[[Any], object]]:
        """A function that takes what each batch was rendered as, in order."""


class TextFormat(NamedTuple):
    """A format that is not a table."""

    render: Callable[[Batch], Any]  # gives bytes, or else a list of strings for `join`
    suffix: str
    head: str = ""
    tail: str = ""
    # Joins the rendered sentences, in a format that cannot be written as they come.
    join: Callable[[Sequence[str]], str] | None = None

    @contextmanager
    def writing(self, output: IO[bytes]) -> Iterator[Callable[[Any], object]]:
        held: list[str] = []
        output.write(self.head.encode())
        yield held.extend if self.join else output.write
        output.write((self.join(held) if self.join else self.tail).encode())


class CustomFormat(NamedTuple):
    """An `OutputFormat` made of its parts."""

    suffix: str
    render: Callable[[Batch], Any]
    writing: Callable[[IO[bytes]], AbstractContextManager[Callable[[Any], object]]]


def write_table(
    output: IO[bytes], format: str, columns: ColumnTypes, rows: Sequence[Sequence[Any]]
) -> None:
    """In one of the TABLE_FORMATS."""
    cells: list[Column] = [
        number_column(row[k] for row in rows)
        if kind is int
        else Strings.of([str(row[k]) for row in rows])
        for k, kind in enumerate(columns.values())
    ]
    table = replace(TABLE_FORMATS[format], columns=columns)
    with table.writing(output) as add:
        add(table.render_cells(cells))


def _by_sentence(render: Callable[[Sentence], str]) -> Callable[[Batch], bytes]:
    return lambda batch: "".join(map(render, batch)).encode()


def styled_pictures(style: Style) -> dict[str, TextFormat]:
    as_text, as_svg, as_section, as_latex = (
        partial(draw, style=style)
        for draw in (terminal.as_terminal_text, svg.as_svg, page.as_section, latex.as_latex)
    )
    return {
        "tree": TextFormat(_by_sentence(as_text), ".txt"),
        "svg": TextFormat(lambda batch: list(map(as_svg, batch)), ".svg", join=svg.stacked),
        "html": TextFormat(_by_sentence(as_section), ".html", page.head("Parses"), page.TAIL),
        "latex": TextFormat(_by_sentence(as_latex), ".tex", latex.HEAD, latex.TAIL),
    }


PICTURES = styled_pictures(FULL)
TABLE_FORMATS = {
    "tsv": TableFormat(".tsv"),
    "csv": TableFormat(".csv"),
    "jsonl": JsonLinesFormat(".jsonl"),
    "parquet": ParquetFormat(".parquet"),
    "xlsx": WorkbookFormat(".xlsx"),
}
FORMATS: dict[str, TextFormat | TableFormat] = {
    "conllu": TextFormat(writer.as_conllu, ".conllu"),
    "conllx": TextFormat(writer.as_conllx, ".conllx"),
    **TABLE_FORMATS,
    "jsonl": TextFormat(_by_sentence(writer.as_json_line), ".jsonl"),  # an object a sentence
    "brackets": TextFormat(_by_sentence(writer.as_brackets), ".mrg"),
    **PICTURES,
}


# A tree for the terminal is saved as .txt, but so is anything else.
_BY_SUFFIX = {each.suffix[1:]: name for name, each in FORMATS.items() if name != "tree"} | {
    "ptb": "brackets",
    "latex": "latex",
    **{suffix: suffix for suffix in "xls xlsm ods doc odt rtf png jpg jpeg gif zip".split()},
}


def format_for(target: Location, chosen: str | None, usual: str, offered: Collection[str]) -> str:
    """The format that was chosen, or else the one that the target's name promises, if any."""
    check_location(target)
    promised = _BY_SUFFIX.get(suffix_of(target)) or format_by_suffix(target)
    if promised is None or promised in offered:
        return chosen or promised or usual
    problem = f"{os.fspath(target)} is named as {promised}, which cannot be written here"
    if not chosen:
        raise OptionError(f"{problem}; give another name, or a --format")
    log.warning("%s; it gets %s", problem, chosen)
    return chosen


def refuse_binary_at_terminal(target: Location, suffix: str) -> None:
    if suffix in (".parquet", ".xlsx") and target == "-" and sys.stdout.isatty():
        raise OptionError(f"{suffix[1:]} is not for a terminal; name a file with -o")


@contextmanager
def opened(
    target: Location, format: OutputFormat, approve: Approval | None = None
) -> Iterator[Callable[[Any], None]]:
    """A function that writes what the format has rendered; to standard output, at once."""
    refuse_binary_at_terminal(target, format.suffix)
    refuse_to_overwrite_model(target)
    if any(format.suffix == each.suffix for each in PICTURES.values()):
        refuse_to_overwrite_treebank(target, "a picture")
    with open_output(target, approve=approve) as output, format.writing(output) as write:

        def add(content: Any) -> None:
            write(content)
            if target == "-":
                output.flush()

        yield add


def write(
    sentences: Iterable[Sentence | Document], path: Location, *, format: str | None = None
) -> None:
    """Write sentences to a file, which is replaced only on success, or to standard output.

    By default the format is that of the file's suffix, or else CoNLL-U.
    """
    format = format or format_for(path, None, "conllu", FORMATS)
    write_styled(sentences_in(sentences), path, format, FULL)


def write_styled(
    sentences: Iterable[Sentence | Batch],
    path: Location,
    format: str,
    style: Style,
    approve: Approval | None = None,
) -> None:
    # Whoever reads a terminal or a pipe may be waiting for each sentence.
    is_live = path == "-" and file_identity(path, sys.stdout) is None
    chosen, batches = _prepared(sentences, format, 1 if is_live else BATCH_WORDS)
    chosen = styled_pictures(style).get(format, chosen)
    with opened(path, chosen, approve) as add:
        for batch in batches:
            add(chosen.render(batch))


def as_text(sentences: Iterable[Sentence], format: str) -> str:
    """What `write` would put in a file."""
    return rendered(*_prepared(sentences_in(sentences), format, BATCH_WORDS))


def rendered(format: OutputFormat, batches: Iterable[Batch]) -> str:
    with format.writing(output := BytesIO()) as add:
        for batch in batches:
            add(format.render(batch))
    return output.getvalue().decode()


def _prepared(
    sentences: Iterable[Sentence | Batch], format: str, batch_words: int
) -> tuple[TextFormat | TableFormat, Iterator[Batch]]:
    if format not in FORMATS:
        raise OptionError(f"unknown format {format!r}; choose from {', '.join(FORMATS)}")
    chosen, checked = FORMATS[format], _checked(sentences, format)
    if isinstance(chosen, TableFormat):
        first = list(islice(checked, 1))
        chosen = replace(chosen, columns=columns_of(next(unbatched(first), None)))
        return chosen, placed(in_batches(chain(first, checked)))
    return chosen, in_batches(_with_comments(checked), batch_words)


def _checked(items: Iterable[Sentence | Batch], format: str) -> Iterator[Sentence | Batch]:
    """A batch comes from the reader, which has checked it."""
    for item in items:
        if isinstance(item, Sentence) and format.startswith("conll"):
            check_cells(item)
            limits.check_words(item.forms, item.source, item.line_of())
        elif isinstance(item, Sentence):
            (check_tree if format in PICTURES else check_heads)(item)
        yield item


def _with_comments(items: Iterable[Sentence | Batch]) -> Iterator[Sentence | Batch]:
    count = 0
    for item in items:
        count += len(item) if isinstance(item, Batch) else 1
        # Brackets have no comments of their own.
        if isinstance(item, Sentence) and item.tree and not item.comments:
            (copy := item.copy()).identify(count)
            yield copy
        else:
            yield item
