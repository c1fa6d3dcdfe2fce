"""Which document and paragraph each of a treebank's sentences stands in."""

from itertools import dropwhile, takewhile

from depparse.data.batch import NOWHERE, Batch
from depparse.data.metadata import Metadata
from depparse.data.sentence import (
    LANGUAGE_KEY,
    META_PREFIX,
    Place,
    Sentence,
    comment_key,
    comment_value,
    meta_of,
    opens_document,
    opens_paragraph,
)
from depparse.data.text import Text

_OF_A_SENTENCE = ("newpar", "sent_id", "text")


def _document_comments(comments: list[str]) -> list[str]:
    """Those between `# newdoc` and the first sentence's own, and any that are marked as such."""
    after = dropwhile(lambda line: not opens_document([line]), comments)
    leading = list(takewhile(lambda line: not comment_key(line).startswith(_OF_A_SENTENCE), after))
    return [
        line.replace("newdoc ", "", 1)
        for line in comments
        if (line in leading or comment_key(line).startswith((META_PREFIX, "newdoc ")))
        and comment_key(line) != "newdoc id"
    ]


class DocumentTracker:
    """Goes by comments and files, or by the place that a sentence has from an earlier reading."""

    def __init__(self) -> None:
        self.place = NOWHERE
        self._origin: object = None

    def advance(self, own: Metadata | Sentence) -> Place:
        """Give the next sentence its place."""
        known, comments = own.place, own.comments
        origin = own.source, known and known[:2]
        may_open = "new" in "".join(comments)  # to rule out both keys at a glance
        if origin != self._origin or (may_open and opens_document(comments)):
            self.place = self._opening(own, is_new_file=origin != self._origin)
        elif may_open and opens_paragraph(comments):
            self.place = self.place._replace(paragraph=self.place.paragraph + 1)
        own.place, self._origin = self.place, origin
        return self.place

    def _opening(self, own: Metadata | Sentence, is_new_file: bool) -> Place:
        number, id = self.place.number + 1, comment_value(own.comments, "newdoc id")
        if own.place and is_new_file and id in (None, own.place.document):
            return own.place._replace(number=number)
        name = id or (is_new_file and own.source != "<stdin>" and own.source) or str(number)
        language = comment_value(own.comments, LANGUAGE_KEY) or ""
        described = (x for x in _document_comments(own.comments) if comment_key(x) != LANGUAGE_KEY)
        return Place(name, number, 1, language, tuple(meta_of(list(described), None).items()))


class DocumentHeadings:
    """For a selection of sentences, which may lack those that opened their documents."""

    def __init__(self) -> None:
        self.last = NOWHERE

    def restored(self, batch: Batch) -> Batch:
        for own, place in zip(batch.metadata, batch.places(), strict=True):
            if place[:2] != self.last[:2] and not opens_document(own.comments):
                heading = Text(
                    (), place.document, language=place.language, meta=place.meta
                ).comments
                first = "global.columns" in "".join(own.comments[:1])
                own.comments[first:first] = [x for x in heading if x not in own.comments]
            self.last = place
        return batch
