"""The output formats, and writing sentences in them."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from io import BytesIO
from itertools import chain, islice
from typing import IO, Any, NamedTuple

from depparse.base.errors import OptionError
from depparse.corpus import writer
from depparse.corpus.block import Batch, Block
from depparse.corpus.checks import check_cells, check_heads, check_tree
from depparse.corpus.files.destination import open_output
from depparse.corpus.files.source import Location
from depparse.corpus.sentence import Sentence, batched_by_words
from depparse.corpus.targets import refuse_to_overwrite_model, refuse_to_overwrite_treebank
from depparse.draw import latex, page, svg, terminal
from depparse.pipeline.documents import Document, sentences_in
from depparse.pipeline.outputs.rows import columns_of, placed
from depparse.pipeline.outputs.tables import Parquet, Table


class Format(NamedTuple):
    """One that takes a sentence at a time."""

    render: Callable[[Sentence], str]
    suffix: str
    head: str = ""
    tail: str = ""
    # Joins the rendered sentences, in a format that cannot be written as they come.
    join: Callable[[Sequence[str]], str] | None = None

    def rendered(self, batch: Batch) -> bytes | list[str]:
        if isinstance(batch, Block) and batch.is_plain and self.render is writer.as_conllu:
            from depparse.corpus.block_writer import block_as_conllu  # this imports numba

            return block_as_conllu(batch)
        texts = list(map(self.render, batch))
        return texts if self.join else "".join(texts).encode()

    @contextmanager
    def writing(self, output: IO[bytes]) -> Iterator[Callable[[Any], object]]:
        held: list[str] = []
        output.write(self.head.encode())
        yield held.extend if self.join else output.write
        output.write((self.join(held) if self.join else self.tail).encode())


PICTURES = {
    "tree": Format(terminal.as_terminal_text, ".txt"),
    "svg": Format(svg.as_svg, ".svg", join=svg.stacked),
    "html": Format(page.as_section, ".html", page.head("Parses"), page.TAIL),
    "latex": Format(latex.as_latex, ".tex", latex.HEAD, latex.TAIL),
}
FORMATS: dict[str, Format | Table] = {
    "conllu": Format(writer.as_conllu, ".conllu"),
    "conllx": Format(writer.as_conllx, ".conllx"),
    "jsonl": Format(writer.as_json_line, ".jsonl"),
    "tsv": Table(".tsv"),
    "csv": Table(".csv"),
    "parquet": Parquet(".parquet"),
    "brackets": Format(writer.as_brackets, ".mrg"),
    **PICTURES,
}


@contextmanager
def opened(target: Location, format: Format | Table) -> Iterator[Callable[[Any], None]]:
    """A function that writes what the format has rendered; to standard output, at once."""
    if isinstance(format, Parquet) and target == "-" and sys.stdout.isatty():
        raise OptionError("Parquet is not for a terminal; name a file with -o")
    refuse_to_overwrite_model(target)
    if format in PICTURES.values():
        refuse_to_overwrite_treebank(target, "a picture")
    with open_output(target) as output, format.writing(output) as write:

        def add(rendered: Any) -> None:
            write(rendered)
            if target == "-":
                output.flush()

        yield add


def write(
    sentences: Iterable[Sentence | Document], path: Location, *, format: str = "conllu"
) -> None:
    """Write sentences to a file, which is replaced only on success, or to standard output."""
    chosen, batches = _prepared(sentences, format)
    with opened(path, chosen) as add:
        for batch in batches:
            add(chosen.rendered(batch))


def as_text(sentences: Iterable[Sentence], format: str) -> str:
    """What `write` would put in a file."""
    (chosen, batches), output = _prepared(sentences, format), BytesIO()
    with chosen.writing(output) as add:
        for batch in batches:
            add(chosen.rendered(batch))
    return output.getvalue().decode()


def _prepared(
    sentences: Iterable[Sentence | Document], format: str
) -> tuple[Format | Table, Iterator[list[Sentence]]]:
    if format not in FORMATS:
        raise OptionError(f"unknown format {format!r}; choose from {', '.join(FORMATS)}")
    chosen, flat = FORMATS[format], _checked(sentences_in(sentences), format)
    if isinstance(chosen, Table):
        first = list(islice(flat, 1))
        chosen = replace(chosen, columns=columns_of(first[0] if first else None))
        return chosen, batched_by_words(placed(chain(first, flat)))
    return chosen, ([_with_comments(each, number)] for number, each in enumerate(flat, 1))


def _checked(sentences: Iterator[Sentence], format: str) -> Iterator[Sentence]:
    for sentence in sentences:
        if format.startswith("conll"):
            check_cells(sentence)
        else:
            (check_tree if format in PICTURES else check_heads)(sentence)
        yield sentence


def _with_comments(sentence: Sentence, number: int) -> Sentence:
    if sentence.tree and not sentence.comments:  # brackets have none of their own
        sentence = sentence.copy()
        sentence.identify(number)
    return sentence
