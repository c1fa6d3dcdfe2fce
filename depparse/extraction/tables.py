"""The tables of `depparse extract`, which have a row for each triple or noun phrase."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from depparse.base.formatting import Column
from depparse.base.strings import Strings
from depparse.data.batch import Batch, number_column
from depparse.data.sentence import BLANK, Sentence
from depparse.extraction.cues import Cues
from depparse.extraction.noun_phrases import noun_phrases
from depparse.extraction.phrase import Phrase
from depparse.extraction.triples import triples_with
from depparse.io.writers.rows import ColumnTypes
from depparse.io.writers.tables import JsonLinesFormat, ParquetFormat, TableFormat
from depparse.io.writers.workbook import WorkbookFormat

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
EXTRACT_FORMATS = {
    "tsv": TableFormat(".tsv"),
    "csv": TableFormat(".csv"),
    "jsonl": JsonLinesFormat(".jsonl"),
    "parquet": ParquetFormat(".parquet"),
    "xlsx": WorkbookFormat(".xlsx"),
}


def extract_format(
    name: str, format: str, cues: Cues, confidence: bool = False, embedded: bool = False
) -> TableFormat:
    """The sentences that it renders must have their places."""
    rows_of, own_columns = EXTRACTS[name]
    every_column = {"doc_id": str, "sentence_id": str} | own_columns
    is_wanted = {"confidence": confidence, "context": embedded}

    def cells(batch: Batch, columns: ColumnTypes) -> list[Column]:
        rows: list[_Row] = []
        for sentence in batch:
            document = sentence.place.document if sentence.place else ""
            ids = document, sentence.comment("sent_id") or ""
            rows += [ids + row for row in rows_of(sentence, cues, embedded)]
        values = {name: [row[index] for row in rows] for index, name in enumerate(every_column)}
        return [
            number_column(values[name]) if kind is int else Strings.of(values[name])
            for name, kind in columns.items()
        ]

    columns = {name: kind for name, kind in every_column.items() if is_wanted.get(name, True)}
    return replace(EXTRACT_FORMATS[format], columns=columns, cells=cells)
