"""Parsing files into a file."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from depparse.base.progress import log, meter
from depparse.corpus.block import Batch, Block
from depparse.corpus.documents.opening import Reading
from depparse.corpus.files.source import Location
from depparse.pipeline.annotation import ParseOptions
from depparse.pipeline.inputs.sources import Item, from_files
from depparse.pipeline.outputs.formats import FORMATS, opened
from depparse.pipeline.outputs.rows import Placer, requested_columns
from depparse.pipeline.outputs.tables import Table
from depparse.pipeline.parser import Parser
from depparse.pipeline.workers import pipe

_Result = tuple[Any, int, Counter[str]]  # output, words and fallbacks
_TAG_COLUMNS = ("lemma", "upos", "xpos", "feats")


@dataclass(frozen=True)
class FileJob:
    """How to read, what to ask for and how to write."""

    reading: Reading = field(default_factory=Reading)
    format: str = "conllu"
    options: ParseOptions = field(default_factory=ParseOptions)

    def run(
        self, parser: Parser, files: Sequence[tuple[Location, str]], target: Location, jobs: int
    ) -> Counter[str]:
        """Write the parses, and return the number of fallbacks for each reason."""
        format, fallbacks = FORMATS[self.format], Counter[str]()
        batches = parser.batches(self._items(files), self.options, several=len(files) > 1)
        batches = _noting_copied_columns(batches, parser, self.options)
        if isinstance(format, Table):
            format, batches = (
                replace(format, columns=requested_columns(self.options)),
                _placed(batches),
            )

        def work(batch: Batch) -> _Result:
            parsed = parser.annotate(batch, self.options)
            words = len(batch.forms) if isinstance(batch, Block) else sum(map(len, batch))
            return format.rendered(parsed.sentences), words, parsed.fallbacks

        with opened(target, format) as add, meter("parsing", "words", target) as advance:

            def deliver(result: _Result) -> None:
                add(result[0])
                advance(result[1])
                fallbacks.update(result[2])

            pipe(batches, work, deliver, jobs)
        return fallbacks

    def _items(self, files: Sequence[tuple[Location, str]]) -> Iterator[Item]:
        reading = self.reading._replace(
            trees="head" in self.options.keep, exact=self.options.offsets
        )
        return from_files(files, reading)


def _noting_copied_columns(
    batches: Iterator[Batch], parser: Parser, options: ParseOptions
) -> Iterator[Batch]:
    """Gold annotation that passes through unasked would later be scored as if it were predicted."""
    unpredicted: set[str] | None = None
    copied = set[str]()
    for batch in batches:
        if not isinstance(batch, Block) and options.only != "tokens":
            if unpredicted is None:
                unpredicted = set(_TAG_COLUMNS) - {*parser.info()["columns"], *options.keep}
            copied |= {x for x in unpredicted - copied if any(each.has(x) for each in batch)}
        yield batch
    if copied:
        names = ", ".join(name.upper() for name in _TAG_COLUMNS if name in copied)
        log.warning("copied from the input, as the model does not predict them: %s", names)


def _placed(batches: Iterator[Batch]) -> Iterator[Batch]:
    place = Placer()
    for batch in batches:
        for sentence in () if isinstance(batch, Block) else batch:
            place(sentence)
        yield batch
