"""A cell of a treebank that may be wrong."""

from typing import NamedTuple

from depparse.data.sentence import Sentence


class Suspect(NamedTuple):
    sentence: Sentence
    word: int  # from 0
    column: str
    suggested: str
    probability: float  # of the given value
    # With a suggested head: the label that would go with it.
    label: str | None = None

    @property
    def given(self) -> str:
        return str(self.sentence.column(self.column)[self.word])
