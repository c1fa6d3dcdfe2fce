"""A batch as the columns of a table, which has a row for each word."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from depparse.base.formatting import Column
from depparse.base.strings import Categorical
from depparse.data.batch import Batch, number_column
from depparse.data.parse_notes import PROBABILITIES
from depparse.data.sentence import Sentence, comment_value, misc_value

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


def word_columns(confidence: bool, ranked: bool, enhanced: bool) -> ColumnTypes:
    columns = USUAL_COLUMNS | (_CONFIDENCE if confidence else {}) | (_RANKED if ranked else {})
    return columns | ({"deps": str} if enhanced else {})


def columns_of(sentence: Sentence | None) -> ColumnTypes:
    """The columns that suit the options which a sentence was parsed with."""
    if sentence is None:
        return USUAL_COLUMNS
    confidence = any(misc_value(sentence.misc[0], key) for key in PROBABILITIES.values())
    return word_columns(confidence, bool(sentence.comment("log_prob")), sentence._is_enhanced)


def parse_number(text: str | None, number_type: type) -> Any:
    """None for anything but a number of a sensible size."""
    try:
        number = number_type(text)
    except (TypeError, ValueError):
        return None
    return number if abs(number) < _LARGEST_NUMBER else None


def table_columns(batch: Batch, names: Iterable[str]) -> list[Column]:
    """The sentences must have their places. A column of floats is `Categorical` of their text."""
    sentence_of_word = np.arange(len(batch)).repeat(batch.lengths)
    places = [own.place for own in batch.metadata if own.place]

    def comments(key: str) -> list[str]:
        return [comment_value(own.comments, key) or "" for own in batch.metadata]

    def column(name: str) -> Column:
        match name:
            case "doc_id":
                return Categorical.of([place.document for place in places]).taken(sentence_of_word)
            case "paragraph_id":
                return number_column(place.paragraph for place in places)[sentence_of_word]
            case "sentence_id":
                return Categorical.of(comments("sent_id")).taken(sentence_of_word)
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

    return list(map(column, names))
