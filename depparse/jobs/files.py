"""Parsing files into a file."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from depparse.base.progress import log, meter
from depparse.base.shares import Share, taking_turns
from depparse.data.batch import Batch
from depparse.data.sentence import WORD_COLUMNS
from depparse.extraction.cues import Cues
from depparse.extraction.tables import extract_format
from depparse.io.documents.opening import ReadOptions
from depparse.io.files.destination import Approval
from depparse.io.files.location import Location
from depparse.io.inputs import from_files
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
        shares = pipeline.shares(items, self.options, several=len(files) > 1)
        if isinstance(format, TableFormat):
            shares = map(partial(Share.then, step=Placer()), shares)
        # Gold annotation that passes through unasked would later be scored as if it were predicted.
        accounted_for = {*pipeline.model.describe()["columns"], *self.options.keep}
        unpredicted, copied = (
            [name for name in WORD_COLUMNS if name not in accounted_for],
            set[str](),
        )

        def work(task: Callable[[], Batch | None]) -> _Result | None:
            if (batch := task()) is None:
                return None
            copied.update(list(filter(batch.has, unpredicted)))
            annotated = pipeline.annotate(batch, self.options)
            return format.render(annotated.batch), len(batch.forms), annotated.fallbacks

        with opened(target, format, approve) as add, meter("parsing", "words", target) as advance:

            def deliver(result: _Result | None) -> None:
                if result:
                    add(result[0])
                    advance(result[1])
                    fallbacks.update(result[2])

            pipe(taking_turns(shares), work, deliver, jobs)
            if copied and self.options.only != "tokens" and not self.options.reuse_trees:
                names = ", ".join(name.upper() for name in unpredicted if name in copied)
                log.warning("copied from the input, as the model does not predict them: %s", names)
        return fallbacks
