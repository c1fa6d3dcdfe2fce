"""A report is what a command writes in place of the parses, such as a table of triples."""

from collections.abc import Callable
from typing import NamedTuple, Protocol

from depparse.extraction.cues import Cues
from depparse.io.writers.formats import OutputFormat
from depparse.io.writers.rows import ColumnTypes, with_document_columns


class ReportContext(NamedTuple):
    cues_for: Callable[[str], Cues]  # by a document's language
    shows_language: bool = False
    carried: tuple[str, ...] = ()

    def columns(self, own: ColumnTypes) -> ColumnTypes:
        return with_document_columns(own, self.shows_language, self.carried)


class Report(Protocol):
    """It can be pickled, and its `repr` says all that its output depends on."""

    def output_format(self, format: str, context: ReportContext) -> OutputFormat:
        """The sentences that it renders have their places."""
