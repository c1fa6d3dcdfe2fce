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
from depparse.draw.arc_diagram import FULL
from depparse.extraction.reports import Report, ReportContext
from depparse.io.documents.opening import ReadOptions
from depparse.io.files.destination import Approval
from depparse.io.files.location import Location
from depparse.io.inputs import from_files
from depparse.io.writers.formats import FORMATS, OutputFormat, opened, styled_pictures
from depparse.io.writers.placement import Placer
from depparse.io.writers.rows import word_columns
from depparse.io.writers.tables import TableFormat
from depparse.pipeline.options import ParseOptions
from depparse.pipeline.stages import Stages
from depparse.pipeline.workers import pipe

_Result = tuple[Any, int, Counter[str]]  # output, words and fallbacks


@dataclass(frozen=True)
class FileJob:
    """How to read, what to ask for and how to write."""

    read_options: ReadOptions = field(default_factory=ReadOptions)
    format: str = "conllu"
    options: ParseOptions = field(default_factory=ParseOptions)
    report: Report | None = None
    carried: tuple[str, ...] = ()  # the columns to show, of those that `read_options` reads

    def output_format(self, stages: Stages) -> OutputFormat:
        context = ReportContext(stages.cues_for, stages.identifies, self.carried)
        if self.report:
            return self.report.output_format(self.format, context)
        if isinstance(format := FORMATS[self.format], TableFormat):
            wanted = self.options.confidence, bool(self.options.kbest), self.options.enhanced
            return replace(format, columns=context.columns(word_columns(*wanted)))
        return styled_pictures(FULL._replace(carried=self.carried)).get(self.format, format)

    def run(
        self,
        pipeline: Stages,
        files: Sequence[tuple[Location, str]],
        target: Location,
        jobs: int,
        approve: Approval | None = None,
    ) -> Counter[str]:
        """Write the parses, and return the number of fallbacks for each reason."""
        format, fallbacks = self.output_format(pipeline), Counter[str]()
        read_options = self.read_options._replace(
            trees="head" in self.options.keep or self.options.reuse_trees,
            exact=self.options.offsets,
            reuse_trees=self.options.reuse_trees,
        )
        items = from_files(files, read_options)
        shares = pipeline.shares(items, self.options, several=len(files) > 1)
        needs_places = self.report or self.carried or isinstance(format, TableFormat)
        if needs_places and not self.options.words_only:
            shares = map(partial(Share.then, step=Placer()), shares)
        copied = set[str]()

        def work(task: Callable[[], Batch | None]) -> _Result | None:
            if (batch := task()) is None:
                return None
            annotated = pipeline.annotate(batch, self.options)
            copied.update(annotated.copied)
            return format.render(annotated.batch), len(batch.forms), annotated.fallbacks

        with opened(target, format, approve) as add, meter("parsing", "words", target) as advance:

            def deliver(result: _Result | None) -> None:
                if result:
                    add(result[0])
                    advance(result[1])
                    fallbacks.update(result[2])

            pipe(taking_turns(shares), work, deliver, jobs)
            # Gold annotation that passes through unasked would later be scored as if predicted.
            if copied and self.options.only != "tokens" and not self.options.reuse_trees:
                names = ", ".join(name.upper() for name in WORD_COLUMNS if name in copied)
                log.warning("copied from the input, as the model does not predict them: %s", names)
        return fallbacks
