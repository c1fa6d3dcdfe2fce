"""The documents, paragraphs and offsets that a table needs, for sentences from a treebank."""

import re
from collections.abc import Iterable, Iterator

import numpy as np

from depparse.base.arrays import Array, offsets
from depparse.base.strings import Strings
from depparse.data.batch import UNKNOWN, Batch
from depparse.data.metadata import Metadata
from depparse.data.places import DocumentTracker
from depparse.data.sentence import add_id, comment_value, misc_value
from depparse.io.writers.rows import parse_number

_RANGE = re.compile(r"(\d{1,15}):(\d{1,15})")


class Placer:
    """Finds where a treebank's sentences stand, by their comments and their files.

    Without `TokenRange`, a document's text is that of its sentences, with a space between two and
    a blank line between paragraphs.
    """

    def __init__(self) -> None:
        self.documents, self.start, self.end = DocumentTracker(), 0, 0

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
        before = self.documents.place
        has_rank = "rank" in "".join(own.comments)  # to rule out the key at a glance
        rank = parse_number(comment_value(own.comments, "rank"), int) if has_rank else 1
        if (rank or 1) > 1 and before.number:
            own.place = before
            return self.start
        place = self.documents.advance(own)
        gap = 1 + (place.paragraph != before.paragraph)
        self.start = self.end + gap if place.number == before.number else 0
        self.end = self.start + size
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
