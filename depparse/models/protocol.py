"""What the pipeline asks of a model, and what it gives one to learn from."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol, Self

from depparse.base.stored import State, Stored
from depparse.corpus.sentence import Sentence

# A sentence's predicted columns, by their names in `corpus.sentence.ANNOTATION`.
Analysis = dict[str, list[Any]]


@dataclass
class Training:
    kind: str
    sentences: list[Sentence]
    dev: list[Sentence] | None = None
    seed: int = 1
    jobs: int = 1
    # A value for each of the kind's options.
    options: dict[str, Any] = field(default_factory=dict)


class Model(Protocol):
    # The longest sentence that `analyse` takes; longer ones reach it in pieces.
    max_words: int

    @classmethod
    def train(cls, training: Training) -> Self: ...

    @classmethod
    def restore(cls, kind: str, stored: Stored) -> Self: ...

    def state(self) -> State: ...

    def describe(self) -> dict[str, Any]:
        """Facts for `depparse info`; `columns` lists those that the model predicts."""

    def analyse(self, sentences: Sequence[list[str]]) -> list[Analysis]:
        """Predict from word forms alone. No analysis may depend on the rest of the batch."""
