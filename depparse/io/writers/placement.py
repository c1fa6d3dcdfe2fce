"""The documents, paragraphs and offsets that a table needs, for sentences from a treebank."""

import re
from collections.abc import Iterable, Iterator

import numpy as np

from depparse.base.arrays import Array, offsets
from depparse.base.strings import Strings
from depparse.data.batch import UNKNOWN, Batch
from depparse.data.metadata import Metadata
from depparse.data.sentence import Place, add_id, comment_value, misc_value, opens_paragraph
from depparse.io.writers.rows import parse_number

_RANGE = re.compile(r"(\d{1,15}):(\d{1,15})")


class Placer:
    """Finds where a treebank's sentences stand, by their comments and their files.

    Without `TokenRange`, a document's text is that of its sentences, with a space between two and
    a blank line between paragraphs.
    """

    def __init__(self) -> None:
        self.place, self.start, self.end = Place("", 0, 0), 0, 0
        self.source: str | None = None

    def __call__(self, batch: Batch) -> Batch:
        """The sentences that were segmented from text keep their places and offsets."""
        if batch.outline:
            return batch
        has_offsets = np.diff(offsets(batch.starts != UNKNOWN)[batch.bounds]) > 0
        is_due = ~has_offsets | np.array([own.place is None for own in batch.metadata], bool)
        if not is_due.any():
            return batch
        from depparse.io.writers.token_search import find_tokens  # this imports numba

        texts = [comment_value(own.comments, "text") or "" for own in batch.metadata]
        lacking = [index for index, text in enumerate(texts) if not text]
        for index, text in zip(lacking, batch.joined_tokens(lacking), strict=True):
            texts[index] = text
        shifts = [
            self._advance(own, len(text)) if due else 0
            for own, text, due in zip(batch.metadata, texts, is_due.tolist(), strict=True)
        ]
        spans = np.empty((2, len(batch.forms)), np.int64)
        arrays = Strings.of(texts).arrays, batch.surfaces().arrays
        find_tokens(*arrays, batch.bounds, np.array(shifts, np.int64), spans)
        _take_token_ranges(batch, spans)
        kept = batch.starts, batch.ends
        batch.starts, batch.ends = np.where(is_due.repeat(batch.lengths), spans, kept)
        return batch

    def _advance(self, own: Metadata, size: int) -> int:
        """Place a sentence with a text of this size, and return where that starts."""
        document, number, paragraph = self.place
        comments = "".join(own.comments)  # to rule out a key at a glance
        rank = parse_number(comment_value(own.comments, "rank"), int) if "rank" in comments else 1
        if (rank or 1) == 1 or not number:
            is_new_file = own.source != self.source or not number
            may_open = "newdoc" in comments or "newpar" in comments
            id = comment_value(own.comments, "newdoc id") if may_open else None
            is_unnamed = may_open and comment_value(own.comments, "newdoc") is not None
            if id is not None or is_unnamed or is_new_file:
                named = is_new_file and own.source != "<stdin>" and own.source
                self.place, self.start = Place(id or named or str(number + 1), number + 1, 1), 0
            elif may_open and opens_paragraph(own.comments):
                self.place, self.start = Place(document, number, paragraph + 1), self.end + 2
            else:
                self.start = self.end + 1
            self.source, self.end = own.source, self.start + size
        own.place = self.place
        return self.start


def _take_token_ranges(batch: Batch, spans: Array) -> None:
    """Where MISC gives a token's offsets, they hold."""
    of_multiwords = (each.misc for own in batch.metadata for each in own.multiwords)
    if "TokenRange" not in batch.column("misc").text + "".join(of_multiwords):
        return
    for start, sentence in zip(batch.bounds.tolist(), batch, strict=False):
        multiwords = {each.first - 1: each.misc for each in sentence.multiwords}
        for _, first, stop, _ in sentence.tokens():
            misc = multiwords.get(first, sentence.misc[first])
            if given := _RANGE.fullmatch(misc_value(misc, "TokenRange") or ""):
                spans[:, start + first : start + stop] = [[int(given[1])], [int(given[2])]]


def placed(batches: Iterable[Batch]) -> Iterator[Batch]:
    """With all that a table needs."""
    place, count = Placer(), 0
    for batch in batches:
        for number, own in enumerate(batch.metadata, count + 1):
            add_id(own.comments, number)
        count += len(batch)
        yield place(batch)
