"""What `depparse search` writes."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from shutil import get_terminal_size
from typing import IO, Any

import numpy as np

from depparse.base.table import table
from depparse.data.batch import Batch
from depparse.data.places import DocumentHeadings
from depparse.draw import page
from depparse.draw.layout import printable
from depparse.extraction.reports import ReportContext
from depparse.io.writers.formats import (
    TABLE_FORMATS,
    CustomFormat,
    OutputFormat,
    TextFormat,
    write_table,
)
from depparse.io.writers.sentences import as_conllu
from depparse.search import concordance
from depparse.search.keys import key_for
from depparse.search.matcher import Matcher
from depparse.search.request import Request

_Writer = Iterator[Callable[[Any], object]]
_UNBOUNDED_WIDTH = 160  # of a concordance that goes to no terminal


@dataclass(frozen=True)
class Search:
    request: Request
    written: str  # as the user gave it
    enhanced: bool = False
    count: bool = False
    by: tuple[str, ...] = ()
    to_terminal: bool = False

    def __repr__(self) -> str:
        return repr((self.written, self.enhanced, self.count, self.by))

    @property
    def meta_keys(self) -> list[str]:
        keys = (key_for(each, self.request).meta for each in self.by)
        return [*self.request.meta_keys, *filter(None, keys)]

    def output_format(self, format: str, context: ReportContext) -> OutputFormat:
        matcher = Matcher(self.request, self.enhanced)
        plain = (
            self._counts(matcher, format) if self.count else self._listing(matcher, format, context)
        )

        @contextmanager
        def writing(output: IO[bytes]) -> _Writer:
            with plain.writing(output) as add:
                yield add
            matcher.absences.report()

        return CustomFormat(plain.suffix, plain.render, writing)

    def _listing(self, matcher: Matcher, format: str, context: ReportContext) -> OutputFormat:
        nodes, carried = self.request.nodes, context.carried
        width = get_terminal_size().columns if self.to_terminal else _UNBOUNDED_WIDTH

        def lines(batch: Batch) -> bytes:
            hits = concordance.hits_of(matcher.find(batch))
            found = (concordance.aligned_line(x, width, carried, self.to_terminal) for x in hits)
            return "".join(found).encode()

        def trees(batch: Batch) -> bytes:
            return "".join(concordance.tree_sections(matcher.find(batch), nodes, carried)).encode()

        match format:
            case "text":
                return TextFormat(lines, ".txt")
            case "html":
                return TextFormat(trees, ".html", page.head(self.written), page.TAIL)
            case "conllu":
                return _sentences(matcher)
        return replace(
            TABLE_FORMATS[format],
            columns=context.columns(concordance.match_columns(nodes)),
            cells=lambda batch, columns: concordance.match_cells(
                matcher.find(batch), nodes, columns
            ),
        )

    def _counts(self, matcher: Matcher, format: str) -> OutputFormat:
        keys = [key_for(each, self.request) for each in self.by]

        def render(batch: Batch) -> Counter[tuple[str, ...]]:
            matches = matcher.find(batch)
            if not keys:
                return Counter({(): len(matches.sentences)})
            values = ([value or "" for value in key.values(matches)] for key in keys)
            return Counter(zip(*values, strict=True))

        @contextmanager
        def writing(output: IO[bytes]) -> _Writer:
            counts = Counter[tuple[str, ...]]({} if keys else {(): 0})
            yield counts.update
            rows = [
                (*values, n) for values, n in sorted(counts.items(), key=lambda x: (-x[1], x[0]))
            ]
            if not keys and format in ("text", "tsv"):
                output.write(f"{counts[()]}\n".encode())
            elif format == "text":
                shown = ([*(printable(str(x)) for x in row[:-1]), row[-1]] for row in rows)
                output.write(f"{table([*self.by, 'count'], shown, left=len(keys))}\n".encode())
            else:
                write_table(output, format, dict.fromkeys(self.by, str) | {"count": int}, rows)

        return CustomFormat(
            ".txt" if format == "text" else TABLE_FORMATS[format].suffix, render, writing
        )


def _sentences(matcher: Matcher) -> OutputFormat:
    """Each once. The first of each document says which that is."""

    def render(batch: Batch) -> Batch:
        return batch.select(np.unique(matcher.find(batch).sentences))

    @contextmanager
    def writing(output: IO[bytes]) -> _Writer:
        headings = DocumentHeadings()
        yield lambda batch: len(batch) and output.write(as_conllu(headings.restored(batch)))

    return CustomFormat(".conllu", render, writing)
