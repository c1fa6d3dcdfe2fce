"""What the pipeline asks of a model, and what it gives one to learn from."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, Protocol, runtime_checkable

from depparse.base.stored import State, Stored
from depparse.base.word_set import WordSet
from depparse.data.sentence import Sentence
from depparse.models.prediction import (
    ModelInput,
    Prediction,
    Request,
    SentenceInput,
    SentencePrediction,
)


class Checkpoint(Protocol):
    """Where an unfinished run keeps its state. `identity` tells one run from another."""

    def save(self, identity: str, state: State) -> None: ...

    def load(self, identity: str, resume: Callable[[Stored], None]) -> None:
        """Call `resume`, unless nothing was saved."""


@dataclass
class Training:
    kind: str
    sentences: list[Sentence]
    dev: list[Sentence] | None = None
    seed: int = 1
    jobs: int = 1
    # A value for each of the kind's options.
    options: dict[str, Any] = field(default_factory=dict)
    inherited: "Model | None" = None
    checkpoint: Checkpoint | None = None
    text_words: WordSet = field(default_factory=WordSet.of)  # those of any plain text
    # Each of these can be read once: a parser's trees, and the inherited model's parses of a text.
    silver: Iterable[Sentence] = ()
    rehearsal: Iterable[Sentence] = ()


@runtime_checkable
class Realiser(Protocol):
    """A model that keeps the tree apart from its word order."""

    def score(self, sentence: Sentence) -> tuple[float, float]: ...

    def word_orders(self, sentence: Sentence, wanted: int) -> list[tuple[list[int], float]]: ...


@runtime_checkable
class Tagger(Protocol):
    """A model that can tag without parsing."""

    def tag(self, inputs: ModelInput) -> Prediction:
        """Tags and lemmas alone, for sentences of any length. What is given is ignored."""


@runtime_checkable
class Calibratable(Protocol):
    """A model whose probabilities have temperatures, which are fitted on a dev set."""

    def adopt_temperatures(self, other: Any) -> None:
        """Take those of a model of the same kind."""


class Model(Protocol):
    # The longest sentence that `predict` takes; longer ones reach it in pieces.
    max_words: int

    @classmethod
    def train(cls, training: Training) -> "Model": ...

    @classmethod
    def restore(cls, kind: str, stored: Stored) -> "Model": ...

    def state(self) -> State: ...

    def describe(self) -> dict[str, Any]:
        """Facts for `depparse info`; `columns` lists those that the model predicts."""

    def tag_set(self, column: str) -> list[str]:
        """The values of UPOS, XPOS or FEATS that can constrain its parse, if they are given."""

    def predict(self, inputs: ModelInput, request: Request | None) -> Prediction:
        """With no request, that is one parse for each sentence, and no probabilities.

        No sentence's parses may depend on the rest of the batch.
        """


class SentenceModel(ABC):
    """The `predict` of a model that works on one sentence at a time."""

    @abstractmethod
    def predict_sentence(
        self, inputs: SentenceInput, request: Request | None
    ) -> list[SentencePrediction]:
        """Its parses, best first."""

    def predict(self, inputs: ModelInput, request: Request | None) -> Prediction:
        return Prediction.of([self.predict_sentence(each, request) for each in inputs.sentences()])
