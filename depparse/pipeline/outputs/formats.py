"""The output formats, and writing sentences in them."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from depparse.base.errors import OptionError
from depparse.corpus import writer
from depparse.corpus.block import Batch, Block
from depparse.corpus.files.destination import open_output
from depparse.corpus.files.source import Location
from depparse.corpus.sentence import Sentence
from depparse.draw import latex, page, svg, terminal


class Format(NamedTuple):
    render: Callable[[Sentence], str]
    suffix: str
    head: str = ""
    tail: str = ""
    # Joins the rendered sentences, in a format that cannot be written as they come.
    join: Callable[[Sequence[str]], str] | None = None

    def rendered(self, batch: Batch) -> bytes | list[str]:
        parsed = isinstance(batch, Block) and batch.heads is not None and not batch.finish
        if isinstance(batch, Block) and parsed and self.render is writer.as_conllu:
            from depparse.corpus.block_writer import block_as_conllu  # this imports numba

            return block_as_conllu(batch)
        return list(map(self.render, batch))


PICTURES = {
    "tree": Format(terminal.as_terminal_text, ".txt"),
    "svg": Format(svg.as_svg, ".svg", join=svg.stacked),
    "html": Format(page.as_section, ".html", page.head("Parses"), page.TAIL),
    "latex": Format(latex.as_latex, ".tex", latex.HEAD, latex.TAIL),
}
FORMATS = {
    "conllu": Format(writer.as_conllu, ".conllu"),
    "conllx": Format(writer.as_conllx, ".conllx"),
    "jsonl": Format(writer.as_json_line, ".jsonl"),
    "brackets": Format(writer.as_brackets, ".mrg"),
    **PICTURES,
}


@contextmanager
def document(target: Location, format: Format) -> Iterator[Callable[[bytes | list[str]], None]]:
    """A function that writes rendered sentences; to standard output, at once."""
    held: list[str] = []
    with open_output(target) as output:

        def add(rendered: bytes | list[str]) -> None:
            if isinstance(rendered, bytes):
                output.write(rendered)
            elif format.join:
                held.extend(rendered)
            else:
                output.write("".join(rendered).encode())
            if target == "-":
                output.flush()

        output.write(format.head.encode())
        yield add
        output.write((format.join(held) if format.join else format.tail).encode())


def write(sentences: Iterable[Sentence], path: Location, *, format: str = "conllu") -> None:
    """Write sentences to a file, which is replaced only on success, or to standard output."""
    if format not in FORMATS:
        raise OptionError(f"unknown format {format!r}; choose from {', '.join(FORMATS)}")
    with document(path, FORMATS[format]) as add:
        for number, sentence in enumerate(filter(None, sentences), 1):
            if sentence.tree and not sentence.comments:  # brackets have none of their own
                sentence = sentence.copy()
                sentence.identify(number)
            add([FORMATS[format].render(sentence)])
