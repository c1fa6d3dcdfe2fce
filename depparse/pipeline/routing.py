"""Giving each document its language, on its way to the segmenter or the parser."""

from collections.abc import Callable, Collection, Iterable, Iterator
from itertools import chain, groupby

import numpy as np

from depparse.base.errors import DepparseError
from depparse.data.batch import Batch, is_parsed
from depparse.data.metadata import Metadata
from depparse.data.places import DocumentTracker
from depparse.data.sentence import LANGUAGE_KEY, comment_key, comment_value
from depparse.data.text import ENGLISH, Text, language_comments
from depparse.identification.decision import Chooser
from depparse.io.inputs import Item
from depparse.pipeline.language_check import DOUBTFUL
from depparse.pipeline.options import ParseOptions
from depparse.segment.language import SAMPLE_CHARACTERS
from depparse.store.installed import no_model_for

# Records are each other's context within so many characters, or so many of them.
WINDOW_CHARACTERS, WINDOW_RECORDS = 30_000, 1_000
_SENTENCES_IN_SAMPLE = 30


def _opening(text: Text) -> str:
    """Its start, which stays unread. For a live text, that is only what has arrived."""
    chunks, opening = iter(text.chunks), list[str]()
    for chunk in chunks:
        opening.append(chunk)
        if sum(map(len, opening)) >= SAMPLE_CHARACTERS or (text.live and chunk.strip()):
            break
    text.chunks = chain(opening, chunks)
    return "".join(opening)


def _is_record(item: Item) -> bool:
    """Such a one is already read, and stands among others."""
    return isinstance(item, Text) and item.id is not None and item.noun != "file"


class LanguageRouter:
    """For one stream of items."""

    def __init__(
        self,
        available: Collection[str],
        options: ParseOptions,
        on_doubt: Callable[[str, str], None],
    ) -> None:
        """`on_doubt` gets the language and the start of a file that may be in an unknown one."""
        self.available, self.options, self.on_doubt = available, options, on_doubt
        self.chooser, self.documents = Chooser(available, ENGLISH), DocumentTracker()
        self.source: object = self  # of the last document

    def _opens_source(self, source: str | None) -> bool:
        is_new, self.source = source != self.source, source
        if is_new:
            self.chooser.forget()
        return is_new

    def _refuse(self, language: str, source: str | None) -> None:
        if self.options.refuses_files:
            raise DepparseError(f"this text is {no_model_for(language)}", source)

    def texts(self, items: Iterable[Item]) -> Iterator[Item]:
        held, size = list[Text](), 0
        for item in items:
            joins = isinstance(item, Text) and _is_record(item) and item.source == self.source
            if not joins or size >= WINDOW_CHARACTERS or len(held) >= WINDOW_RECORDS:
                yield from self._records(held)
                held, size = [], 0
            if not isinstance(item, Text):
                yield item
            elif _is_record(item):
                self._opens_source(item.source)
                item.chunks = ("".join(item.chunks),)
                held.append(item)
                size += len(item.chunks[0])
            else:
                yield self._file(item)
        yield from self._records(held)

    def _records(self, records: list[Text]) -> list[Text]:
        found = self.chooser.decide(["".join(each.chunks) for each in records])
        for record, decision in zip(records, found, strict=True):
            record.language = decision.language
        return records

    def _file(self, text: Text) -> Text:
        self.chooser.forget()
        ((text.language, probability),) = self.chooser.decide([opening := _opening(text)])
        if text.language not in self.available:
            self._refuse(text.language, text.source)
        elif probability < DOUBTFUL:
            self.on_doubt(text.language, opening)
        return text

    def given(self, batches: Iterator[Batch]) -> Iterator[Batch]:
        """Sentences that are to be parsed come in batches of one language."""
        for batch in batches:
            is_reused = self.options.reuse_trees and is_parsed(batch)
            for source, sentences in groupby(batch.metadata, lambda own: own.source):
                is_new = self._opens_source(source)
                languages = self._place(list(sentences), declares=not is_reused)
                if is_new and not is_reused and set(languages).isdisjoint(self.available):
                    self._refuse(languages[0], source)
            languages = [place.language for place in batch.places()]
            if is_reused or len(set(languages)) == 1:
                yield batch
                continue
            for _, run in groupby(range(len(batch)), languages.__getitem__):
                yield batch.select(np.array(list(run)))

    def _place(self, sentences: list[Metadata], declares: bool) -> list[str]:
        """A document that does not say its language is judged by its sentences here."""
        numbers = [self.documents.advance(own).number for own in sentences]
        runs = groupby(zip(numbers, sentences, strict=True), lambda pair: pair[0])
        documents = [[own for _, own in run] for _, run in runs]
        unknown = [each for each in documents if not (each[0].place and each[0].place.language)]
        texts = [
            " ".join(comment_value(x.comments, "text") or "" for x in each[:_SENTENCES_IN_SAMPLE])
            for each in unknown
        ]
        for document, (language, _) in zip(unknown, self.chooser.decide(texts), strict=True):
            for own in document:
                own.place = own.place and own.place._replace(language=language)
            if declares:
                _declare(document[0].comments, language)
        self.documents.place = sentences[-1].place or self.documents.place
        return [own.place.language for own in sentences if own.place]


def _declare(comments: list[str], language: str) -> None:
    """After the comments that must come first."""
    keys = list(map(comment_key, comments))
    if LANGUAGE_KEY not in keys:
        place = sum(key.startswith(("global.columns", "newdoc")) for key in keys)
        comments[place:place] = language_comments(language)
