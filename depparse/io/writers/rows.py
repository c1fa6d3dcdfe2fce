"""A batch as the columns of a table, which has a row for each word."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from depparse.base.arrays import Array
from depparse.base.formatting import Column
from depparse.base.strings import Categorical
from depparse.data.batch import Batch, number_column
from depparse.data.parse_notes import PROBABILITIES
from depparse.data.sentence import LANGUAGE_KEY, Sentence, comment_value, meta_of, misc_value

ColumnTypes = dict[str, type]  # by the columns' names, in order

USUAL_COLUMNS: ColumnTypes = {
    "doc_id": str,
    "paragraph_id": int,
    "sentence_id": str,
    "id": int,
    **dict.fromkeys(("form", "lemma", "upos", "xpos", "feats"), str),
    "head": int,
    "deprel": str,
    "start": int,
    "end": int,
}
_CONFIDENCE = dict.fromkeys(("head_prob", "deprel_prob", "tag_prob", "tree_prob"), float)
_RANKED = {"rank": int, "log_prob": float}
_LARGEST_NUMBER = 1e15
_CLASHING = "meta."


class Carried(str):
    """The type of a column that repeats a value of each sentence's `meta`."""


def with_document_columns(own: ColumnTypes, language: bool, carried: Iterable[str]) -> ColumnTypes:
    """A carried column whose name is taken gets a prefix."""
    columns = own | ({LANGUAGE_KEY: str} if language else {})
    return columns | {_CLASHING * (name in columns) + name: Carried for name in carried}


def sentence_columns(batch: Batch, columns: ColumnTypes, sentences: Array) -> dict[str, Column]:
    """Those of `columns` that describe a whole sentence, for the sentence of each row."""
    places, found = batch.places(), dict[str, list[str]]()
    metas = []
    if Carried in columns.values():
        metas = [meta_of(own.comments, own.place) for own in batch.metadata]
    for name, kind in columns.items():
        if kind is Carried:
            found[name] = [x.get(name, x.get(name.removeprefix(_CLASHING), "")) for x in metas]
        elif name == "doc_id":
            found[name] = [place.document for place in places]
        elif name == LANGUAGE_KEY:
            found[name] = [place.language for place in places]
        elif name == "sentence_id":
            found[name] = [comment_value(own.comments, "sent_id") or "" for own in batch.metadata]
    return {name: Categorical.of(values).taken(sentences) for name, values in found.items()}


def word_columns(confidence: bool, ranked: bool, enhanced: bool) -> ColumnTypes:
    columns = USUAL_COLUMNS | (_CONFIDENCE if confidence else {}) | (_RANKED if ranked else {})
    return columns | ({"deps": str} if enhanced else {})


def columns_of(sentence: Sentence | None) -> ColumnTypes:
    """The columns that suit the options which a sentence was parsed with."""
    if sentence is None:
        return USUAL_COLUMNS
    confidence = any(misc_value(sentence.misc[0], key) for key in PROBABILITIES.values())
    columns = word_columns(confidence, bool(sentence.comment("log_prob")), sentence._is_enhanced)
    return with_document_columns(columns, sentence._is_identified, ())


def parse_number(text: str | None, number_type: type) -> Any:
    """None for anything but a number of a sensible size."""
    try:
        number = number_type(text)
    except (TypeError, ValueError):
        return None
    return number if abs(number) < _LARGEST_NUMBER else None


def table_columns(batch: Batch, columns: ColumnTypes) -> list[Column]:
    """The sentences must have their places. A column of floats is `Categorical` of their text."""
    sentence_of_word = np.arange(len(batch)).repeat(batch.lengths)
    of_sentences = sentence_columns(batch, columns, sentence_of_word)

    def comments(key: str) -> list[str]:
        return [comment_value(own.comments, key) or "" for own in batch.metadata]

    def column(name: str) -> Column:
        match name:
            case _ if name in of_sentences:
                return of_sentences[name]
            case "paragraph_id":
                return number_column(place.paragraph for place in batch.places())[sentence_of_word]
            case "id":
                return batch.word_ids()
            case "head":
                return batch.heads
            case "start":
                return batch.starts
            case "end":
                return batch.ends
            case "head_prob" | "deprel_prob" | "tag_prob":
                return batch.misc_values(PROBABILITIES[name.removesuffix("_prob")])
            case "tree_prob" | "log_prob":
                return Categorical.of(comments(name)).taken(sentence_of_word)
            case "rank":
                ranks = (parse_number(text, int) for text in comments("rank"))
                return number_column(ranks)[sentence_of_word]
            case _:
                return batch.column(name)

    return list(map(column, columns))
