"""Which columns make up the tag that the chart chooses."""

from collections.abc import Iterator, Sequence

import numpy as np

from depparse.base.arrays import Array
from depparse.base.errors import DepparseError
from depparse.base.stored import State, Stored, require
from depparse.data.sentence import BLANK, Sentence
from depparse.data.vocabulary import Vocabulary
from depparse.models.prediction import Annotation

COMFORTABLE_TAGS = 150
MAX_TAGS = 1_000

Tag = tuple[str, ...]


def _tags(sentences: Sequence[Sentence], columns: Sequence[str]) -> Iterator[Tag]:
    for sentence in sentences:
        yield from zip(*map(sentence.column, columns), strict=True)


class TagSet:
    def __init__(self, columns: Sequence[str], tags: Vocabulary[Tag]) -> None:
        self.columns, self.tags = list(columns), tags
        self.values = dict(zip(columns, np.array(tags.values, object).T, strict=True))
        # Tags with the same value in the first column share an ID here.
        self.main_ids = np.unique(self.values[columns[0]], return_inverse=True)[1]

    @classmethod
    def of(cls, sentences: Sequence[Sentence], choice: str) -> "TagSet":
        wanted = [choice] if choice in ("upos", "xpos") else ["upos", "xpos"]
        columns = [name for name in wanted if any(each.has(name) for each in sentences)]
        source = sentences[0].source
        if not columns:
            lacking = " or ".join(wanted).upper()
            raise DepparseError(f"this kind needs tags and there is no {lacking}; add them", source)
        tags = Vocabulary.by_frequency(_tags(sentences, columns))
        if choice == "auto" and len(tags) > COMFORTABLE_TAGS and len(columns) == 2:
            return cls.of(sentences, "upos")
        if len(tags) > MAX_TAGS:
            raise DepparseError(
                f"there are {len(tags):,} tags and this kind takes {MAX_TAGS:,}; "
                "choose a coarser column with --tags",
                source,
            )
        return cls(columns, tags)

    def __len__(self) -> int:
        return len(self.tags)

    def encode(self, sentences: Sequence[Sentence]) -> Array:
        return self.tags.encode(_tags(sentences, self.columns))

    def decode(self, ids: Array) -> Annotation:
        columns = zip(*self.tags.decode(ids), strict=True)
        return dict(zip(self.columns, map(list, columns), strict=True))

    def agreeing(self, given: Annotation, words: int) -> Array:
        """[word, tag]: whether a tag fits what is given, as far as any tag does."""
        allowed = np.ones((words, len(self)), bool)
        for name, values in self.values.items():
            if name in given:
                wanted = np.array(given[name], object)[:, None]
                fitting = allowed & (values == wanted) & (wanted != BLANK)
                allowed = np.where(fitting.any(axis=1, keepdims=True), fitting, allowed)
        return allowed

    def state(self) -> State:
        return {name: [tag[k] for tag in self.tags.values] for k, name in enumerate(self.columns)}

    @classmethod
    def restore(cls, stored: Stored) -> "TagSet":
        columns = [name for name in ("upos", "xpos") if name in stored]
        tags = Vocabulary(zip(*map(stored.strings, columns), strict=True))
        require(0 < len(tags) <= MAX_TAGS, "the number of tags is out of range")
        return cls(columns, tags)
