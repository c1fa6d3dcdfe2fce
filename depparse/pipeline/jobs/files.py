"""Parsing files into a file."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from depparse.base.progress import meter
from depparse.corpus.block import Batch, Block
from depparse.corpus.files.source import Location
from depparse.pipeline import inputs
from depparse.pipeline.annotation import Wishes
from depparse.pipeline.outputs.formats import FORMATS, document
from depparse.pipeline.parser import Parser
from depparse.pipeline.workers import pipe

_Result = tuple[bytes | list[str], int, Counter[str]]  # output, words and fallbacks


@dataclass(frozen=True)
class FileJob:
    """How to read, what to ask for and how to write."""

    form: str = "auto"
    format: str = "conllu"
    encoding: str | None = None
    skip_invalid: bool = False
    wishes: Wishes = field(default_factory=Wishes)

    def run(
        self, parser: Parser, files: Sequence[Location], target: Location, jobs: int
    ) -> Counter[str]:
        """Write the parses, and return the number of fallbacks for each reason."""
        format, fallbacks = FORMATS[self.format], Counter[str]()
        reading = inputs.Reading(
            self.form, self.encoding, self.skip_invalid, "head" in self.wishes.keep
        )
        batches = inputs.prepared(
            inputs.from_files(parser._tokenizer, files, reading), self.wishes.kbest
        )

        def work(batch: Batch) -> _Result:
            parsed = parser._annotate(batch, self.wishes)
            words = len(batch.forms) if isinstance(batch, Block) else sum(map(len, batch))
            return format.rendered(parsed.sentences), words, parsed.fallbacks

        with document(target, format) as add, meter("parsing", "words", target) as advance:

            def deliver(result: _Result) -> None:
                add(result[0])
                advance(result[1])
                fallbacks.update(result[2])

            pipe(batches, work, deliver, jobs)
        return fallbacks
