"""Parsing files into a file."""

from collections.abc import Sequence
from dataclasses import dataclass

from depparse.base.progress import progress
from depparse.corpus.destination import open_output
from depparse.corpus.sentence import Sentence
from depparse.corpus.source import Location
from depparse.corpus.writer import formatter
from depparse.pipeline import inputs
from depparse.pipeline.parser import Parser


@dataclass(frozen=True)
class FileJob:
    """How to read and how to write."""

    form: str = "auto"
    format: str = "conllu"
    encoding: str | None = None
    skip_invalid: bool = False

    def run(self, parser: Parser, files: Sequence[Location], target: Location) -> None:
        as_text = formatter(self.format)

        def parsed(batch: list[Sentence]) -> bytes:
            return "".join(map(as_text, parser._annotate(batch))).encode()

        batches = inputs.from_files(
            parser._tokenizer, files, self.form, self.encoding, self.skip_invalid
        )
        with open_output(target) as output:
            results = map(parsed, inputs.identified(batches))
            for block in results if output.isatty() else progress(results, "parsing", "batches"):
                output.write(block)
                if target == "-":
                    output.flush()
