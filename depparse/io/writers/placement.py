"""The documents, paragraphs and offsets that a table needs, for sentences from a treebank."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

from depparse.data.sentence import Place, Sentence, misc_value
from depparse.io.writers.rows import parse_number
from depparse.io.writers.sentences import offsets_in_own_text

_RANGE = re.compile(r"(\d{1,15}):(\d{1,15})")


class Placer:
    """Finds where a treebank's sentences stand, by their comments and their files.

    Without `TokenRange`, a document's text is that of its sentences, with a space between two and
    a blank line between paragraphs.
    """

    def __init__(self) -> None:
        self.place, self.start, self.end = Place("", 0, 0), 0, 0
        self.source: str | None = None

    def __call__(self, sentence: Sentence) -> None:
        if sentence.place and sentence.starts:
            return
        if (parse_number(sentence.comment("rank"), int) or 1) == 1 or not self.place.number:
            self._advance(sentence)
        sentence.place = self.place
        sentence.starts, sentence.ends = map(list, zip(*self._spans(sentence), strict=True))

    def _advance(self, sentence: Sentence) -> None:
        document, number, paragraph = self.place
        id, new_file = sentence.comment("newdoc id"), sentence.source != self.source or not number
        if id is not None or new_file or sentence.comment("newdoc") is not None:
            named = new_file and sentence.source != "<stdin>" and sentence.source
            self.place, self.start = Place(id or named or str(number + 1), number + 1, 1), 0
        else:
            opens = sentence.starts_paragraph()
            self.place, self.start = (
                Place(document, number, paragraph + opens),
                self.end + 1 + opens,
            )
        self.source, self.end = sentence.source, self.start + len(sentence.text)

    def _spans(self, sentence: Sentence) -> list[tuple[Any, ...]]:
        spans: list[tuple[Any, ...]] = [
            (None, None) if start is None or end is None else (self.start + start, self.start + end)
            for start, end in offsets_in_own_text(sentence)
        ]
        multiwords = {each.first: each.misc for each in sentence.multiwords}
        if "TokenRange" in "".join([*sentence.misc, *multiwords.values()]):
            for _, first, stop, _ in sentence.tokens():
                misc = multiwords.get(first + 1, sentence.misc[first])
                if given := _RANGE.fullmatch(misc_value(misc, "TokenRange") or ""):
                    spans[first:stop] = [(int(given[1]), int(given[2]))] * (stop - first)
        return spans


def placed(sentences: Iterable[Sentence]) -> Iterator[Sentence]:
    """Copies with all that a table needs."""
    place = Placer()
    for number, sentence in enumerate(sentences, 1):
        sentence = sentence.copy()
        sentence.identify(number)
        place(sentence)
        yield sentence
