"""Parsing files into a file."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from depparse.base.progress import log, meter
from depparse.data.batch import Batch
from depparse.data.sentence import WORD_COLUMNS, Sentence
from depparse.extraction.cues import Cues
from depparse.extraction.tables import extract_format
from depparse.io.documents.opening import ReadOptions
from depparse.io.files.destination import Approval
from depparse.io.files.location import Location
from depparse.io.inputs import Item, from_files
from depparse.io.writers.formats import FORMATS, TextFormat, opened
from depparse.io.writers.placement import Placer
from depparse.io.writers.rows import word_columns
from depparse.io.writers.tables import TableFormat
from depparse.pipeline.options import ParseOptions
from depparse.pipeline.pipeline import Pipeline
from depparse.pipeline.workers import pipe

_Result = tuple[Any, int, Counter[str]]  # output, words and fallbacks


@dataclass(frozen=True)
class FileJob:
    """How to read, what to ask for and how to write."""

    read_options: ReadOptions = field(default_factory=ReadOptions)
    format: str = "conllu"
    options: ParseOptions = field(default_factory=ParseOptions)
    extract: str | None = None  # a table to write in place of the parses
    embedded: bool = False  # whether that has the triples which the text does not assert

    def output_format(self, cues: Cues) -> TextFormat | TableFormat:
        if self.extract:
            confidence = self.options.confidence
            return extract_format(self.extract, self.format, cues, confidence, self.embedded)
        if isinstance(format := FORMATS[self.format], TableFormat):
            wanted = self.options.confidence, bool(self.options.kbest), self.options.enhanced
            return replace(format, columns=word_columns(*wanted))
        return format

    def run(
        self,
        pipeline: Pipeline,
        files: Sequence[tuple[Location, str]],
        target: Location,
        jobs: int,
        approve: Approval | None = None,
    ) -> Counter[str]:
        """Write the parses, and return the number of fallbacks for each reason."""
        format, fallbacks = self.output_format(pipeline.cues), Counter[str]()
        read_options = self.read_options._replace(
            trees="head" in self.options.keep or self.options.reuse_trees,
            exact=self.options.offsets,
            reuse_trees=self.options.reuse_trees,
        )
        items = from_files(files, read_options)
        if isinstance(format, TableFormat):
            items = _placed(items)
        batches = pipeline.batches(items, self.options, several=len(files) > 1)
        batches = _noting_copied_columns(batches, pipeline, self.options)

        def work(batch: Batch) -> _Result:
            annotated = pipeline.annotate(batch, self.options)
            return format.render(annotated.batch), len(batch.forms), annotated.fallbacks

        with opened(target, format, approve) as add, meter("parsing", "words", target) as advance:

            def deliver(result: _Result) -> None:
                add(result[0])
                advance(result[1])
                fallbacks.update(result[2])

            pipe(batches, work, deliver, jobs)
        return fallbacks


def _noting_copied_columns(
    batches: Iterator[Batch], pipeline: Pipeline, options: ParseOptions
) -> Iterator[Batch]:
    """Gold annotation that passes through unasked would later be scored as if it were predicted."""
    accounted_for = {*pipeline.model.describe()["columns"], *options.keep}
    unpredicted = [name for name in WORD_COLUMNS if name not in accounted_for]
    copied = set[str]()
    for batch in batches:
        copied.update(filter(batch.has, unpredicted))
        yield batch
    if copied and options.only != "tokens" and not options.reuse_trees:
        names = ", ".join(name.upper() for name in unpredicted if name in copied)
        log.warning("copied from the input, as the model does not predict them: %s", names)


def _placed(items: Iterator[Item]) -> Iterator[Item]:
    place = Placer()
    for item in items:
        if isinstance(item, Sentence):
            place(item)
        yield item
