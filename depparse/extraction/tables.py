"""The tables of `depparse extract`, which have a row for each triple or noun phrase."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from depparse.base.formatting import Column
from depparse.base.strings import Strings
from depparse.data.batch import Batch, number_column
from depparse.data.sentence import BLANK, Sentence
from depparse.extraction.cues import Cues
from depparse.extraction.noun_phrases import noun_phrases
from depparse.extraction.phrase import Phrase
from depparse.extraction.reports import ReportContext
from depparse.extraction.triples import triples_with
from depparse.io.writers.formats import TABLE_FORMATS
from depparse.io.writers.rows import ColumnTypes, sentence_columns
from depparse.io.writers.tables import TableFormat

_Row = tuple[Any, ...]


def _lemma(phrase: Phrase) -> str:
    lemma = phrase.head.lemma
    return phrase.head.form if lemma == BLANK else lemma


def _triple_rows(sentence: Sentence, cues: Cues, embedded: bool) -> Iterator[_Row]:
    for each in triples_with(cues, sentence, embedded):
        subject, predicate, object = each.subject, each.predicate, each.object
        yield (
            *(subject.text, predicate.text, object.text),
            *(_lemma(subject), _lemma(predicate), _lemma(object)),
            *(str(each.negated).lower(), str(each.passive).lower()),
            *(subject.start, subject.end, object.start, object.end),
            "" if each.confidence is None else f"{each.confidence:.4f}",
            each.context,
        )


def _phrase_rows(sentence: Sentence, cues: Cues, embedded: bool) -> Iterator[_Row]:
    for each in noun_phrases(sentence):
        yield each.text, _lemma(each), each.head.upos, each.head.deprel, each.start, each.end


class _Extract(NamedTuple):
    rows: Callable[[Sentence, Cues, bool], Iterator[_Row]]  # with a cell for every column
    columns: ColumnTypes


EXTRACTS = {
    "triples": _Extract(
        _triple_rows,
        {
            **dict.fromkeys(("subject", "predicate", "object"), str),
            **dict.fromkeys(("subject_lemma", "predicate_lemma", "object_lemma"), str),
            **dict.fromkeys(("negated", "passive"), bool),
            **dict.fromkeys(("subject_start", "subject_end", "object_start", "object_end"), int),
            "confidence": float,
            "context": str,
        },
    ),
    "phrases": _Extract(
        _phrase_rows,
        dict.fromkeys(("phrase", "head_lemma", "upos", "deprel"), str) | {"start": int, "end": int},
    ),
}


@dataclass(frozen=True)
class Extract:
    """One of the EXTRACTS, as a report."""

    name: str
    confidence: bool = False
    embedded: bool = False  # whether it has the triples which the text does not assert

    def output_format(self, format: str, context: ReportContext) -> TableFormat:
        rows_of, own_columns = EXTRACTS[self.name]

        def cells(batch: Batch, columns: ColumnTypes) -> list[Column]:
            found = [
                list(rows_of(each, context.cues_for(place.language), self.embedded))
                for each, place in zip(batch, batch.places(), strict=True)
            ]
            sentences = np.arange(len(batch)).repeat(list(map(len, found)))
            values = sentence_columns(batch, columns, sentences)
            for index, (name, kind) in enumerate(own_columns.items()):
                own = [row[index] for rows in found for row in rows]
                values.setdefault(name, number_column(own) if kind is int else Strings.of(own))
            return [values[name] for name in columns]

        is_wanted = {"confidence": self.confidence, "context": self.embedded}
        wanted = {name: kind for name, kind in own_columns.items() if is_wanted.get(name, True)}
        columns = context.columns({"doc_id": str, "sentence_id": str} | wanted)
        return replace(TABLE_FORMATS[format], columns=columns, cells=cells)
