"""A word sketch: a word's collocates under each relation (Kilgarriff et al. 2004).

They are scored by logDice (Rychlý 2008), which does not depend on the size of the corpus:

    14 + log2(2 f(word, relation, collocate) / (f(word, relation) + f(collocate)))
"""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from difflib import get_close_matches
from shutil import get_terminal_size
from typing import IO, Any

import numpy as np

from depparse.base.errors import quoted
from depparse.base.progress import log
from depparse.data.batch import Batch
from depparse.data.sentence import BLANK, Sentence
from depparse.extraction.cues import Cues
from depparse.extraction.reports import ReportContext
from depparse.extraction.syntax import Syntax
from depparse.io.writers.formats import TABLE_FORMATS, CustomFormat, OutputFormat, write_table
from depparse.io.writers.rows import ColumnTypes
from depparse.search import sketch_layout
from depparse.search.collocations import INVERSE, collocations
from depparse.search.graphs import Graphs
from depparse.search.sketch_layout import Row

LARGEST_SCORE = 14
_COLUMNS: ColumnTypes = {
    **dict.fromkeys(("relation", "collocate", "upos"), str),
    **{"count": int, "log_dice": float, "example": str},
}
_EXAMPLE_WORDS = 9  # the best example is the one nearest to this length

_Word = tuple[str, str, str]  # group, lemma and UPOS
_Pair = tuple[str, _Word]  # relation and collocate


@dataclass
class _Counts:
    words: Counter[_Word] = field(default_factory=Counter)
    pairs: Counter[_Pair] = field(default_factory=Counter)
    # For each pair: how far the example is from the best length, its text, and the carried values.
    examples: dict[_Pair, tuple[int, str, tuple[str, ...]]] = field(default_factory=dict)

    def offer(self, pair: _Pair, example: tuple[int, str, tuple[str, ...]]) -> None:
        if pair not in self.examples or example[0] < self.examples[pair][0]:
            self.examples[pair] = example

    def add(self, other: "_Counts") -> None:
        self.words.update(other.words)
        self.pairs.update(other.pairs)
        for pair, example in other.examples.items():
            self.offer(pair, example)

    def rows(self) -> list[Row]:
        totals, rows = Counter[tuple[str, str]](), []
        for (relation, (group, _, _)), count in self.pairs.items():
            totals[group, relation] += count
        for pair, count in self.pairs.items():
            relation, (group, lemma, upos) = pair
            dice = min(2 * count / (totals[group, relation] + self.words[pair[1]]), 1)
            score = round(LARGEST_SCORE + math.log2(dice), 2)
            rows.append(Row(group, relation, lemma, upos, count, score, *self.examples[pair][1:]))
        return sorted(rows, key=lambda x: (x.group, x.relation, -x.score, -x.count, x.collocate))


@dataclass(frozen=True)
class Sketch:
    lemma: str
    upos: str | None = None
    by: str | None = None  # as the user wrote it
    meta_key: str | None = None
    to_terminal: bool = False

    def _counted(self, batch: Batch, context: ReportContext) -> _Counts:
        graphs, counts = Graphs(batch), _Counts()
        groups = (
            [x or "" for x in graphs.meta(self.meta_key)] if self.meta_key else [""] * len(batch)
        )
        pairs = zip(batch.column("lemma").values, batch.forms.values, strict=True)
        lemmas = [form if lemma == BLANK else lemma for lemma, form in pairs]
        of_words = map(groups.__getitem__, graphs.sentence_of_word.tolist())
        counts.words.update(zip(of_words, lemmas, batch.column("upos").values, strict=True))
        wanted = self.lemma.casefold()
        is_wanted = np.array([each.casefold() == wanted for each in lemmas], bool)
        indices = np.unique(graphs.sentence_of_word[is_wanted & (batch.heads >= 0)])
        for index, sentence in zip(indices.tolist(), batch.select(indices), strict=True):
            cues = context.cues_for(sentence.place.language if sentence.place else "")
            carried = tuple(sentence.meta.get(name, "") for name in context.carried)
            for relation, word in self._collocates(sentence, cues):
                lemma = lemmas[batch.bounds[index] + word - 1]
                pair = relation, (groups[index], lemma, sentence.upos[word - 1])
                counts.pairs[pair] += 1
                counts.offer(pair, (abs(len(sentence) - _EXAMPLE_WORDS), sentence.text, carried))
        return counts

    def _collocates(self, sentence: Sentence, cues: Cues) -> Iterator[tuple[str, int]]:
        syntax = Syntax.of(sentence, cues)

        def is_wanted(word: int) -> bool:
            is_of_class = self.upos in (None, syntax.upos[word])
            return is_of_class and syntax.lemma(word).casefold() == self.lemma.casefold()

        for head, label, dependent in collocations(syntax):
            if is_wanted(head):
                yield label, dependent
            if is_wanted(dependent):
                yield label if label == "conj" else label + INVERSE, head

    def _note_absence(self, counts: _Counts) -> None:
        own = {upos for _, lemma, upos in counts.words if lemma.casefold() == self.lemma.casefold()}
        if own and self.upos and self.upos not in own:
            log.warning(
                "%s is never %s here, only %s",
                quoted(self.lemma),
                self.upos,
                ", ".join(sorted(own)),
            )
        elif not own:
            near = get_close_matches(self.lemma, sorted({lemma for _, lemma, _ in counts.words}), 1)
            advice = f"; the nearest is {quoted(near[0])}" if near else ""
            log.warning("the input has no lemma %s%s", quoted(self.lemma), advice)

    def _write(
        self, rows: list[Row], output: IO[bytes], format: str, context: ReportContext
    ) -> None:
        if format == "text":
            width = get_terminal_size().columns if self.to_terminal else sketch_layout.USUAL_WIDTH
            output.write(sketch_layout.as_text(rows, width, bool(self.by)).encode())
        elif format == "html":
            output.write(
                sketch_layout.as_page(rows, self.lemma, bool(self.by), context.carried).encode()
            )
        else:
            key: ColumnTypes = {self.by: str} if self.by else {}
            columns = context._replace(shows_language=False).columns(key | _COLUMNS)
            cells = [(*row[0 if key else 1 : -1], *row.carried) for row in rows]
            write_table(output, format, columns, cells)

    def output_format(self, format: str, context: ReportContext) -> OutputFormat:
        @contextmanager
        def writing(output: IO[bytes]) -> Iterator[Callable[[Any], object]]:
            counts = _Counts()
            yield counts.add
            self._note_absence(counts)
            self._write(counts.rows(), output, format, context)

        suffix = {"text": ".txt", "html": ".html"}.get(format) or TABLE_FORMATS[format].suffix
        return CustomFormat(suffix, lambda batch: self._counted(batch, context), writing)
