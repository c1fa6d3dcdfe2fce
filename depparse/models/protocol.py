"""What the pipeline asks of a model, and what it gives one to learn from."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol, runtime_checkable

from depparse.base.arrays import Array
from depparse.base.stored import State, Stored
from depparse.base.strings import Strings
from depparse.corpus.phrases import Tree
from depparse.corpus.sentence import Sentence

# Some of a sentence's columns, by their names in `corpus.sentence.ANNOTATION`.
Annotation = dict[str, list[Any]]


class SentenceInput(NamedTuple):
    """Words to parse, and the annotation that the user asked to keep. Its heads allow a tree."""

    forms: list[str]
    given: Annotation


class Request(NamedTuple):
    kbest: int = 1
    confidence: bool = False


class SentencePrediction(NamedTuple):
    columns: Annotation
    # The log of its probability among the analyses that agree with what was given.
    log_prob: float | None = None
    # For each word, the probability of its "head", "deprel" and "tag", as far as predicted.
    confidence: dict[str, list[float]] | None = None
    # Why this is not the model's own exact answer, if it is not.
    fallback: str | None = None
    tree: Tree | None = None

    @classmethod
    def requested(
        cls,
        request: Request | None,
        columns: Annotation,
        log_prob: float,
        confidence: dict[str, Array],
        fallback: str | None = None,
    ) -> "SentencePrediction":
        """A solution with no more than was asked for."""
        listed = {name: chances.tolist() for name, chances in confidence.items()}
        wanted = listed if request and request.confidence else None
        return cls(columns, float(log_prob) if request else None, wanted, fallback)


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
    # Each of these can be read once: a parser's trees, and the inherited model's parses of a text.
    silver: Iterable[Sentence] = ()
    rehearsal: Iterable[Sentence] = ()


@runtime_checkable
class Realiser(Protocol):
    """A model that keeps the tree apart from its word order."""

    def score(self, sentence: Sentence) -> tuple[float, float]: ...

    def word_orders(self, sentence: Sentence, wanted: int) -> list[tuple[list[int], float]]: ...


@runtime_checkable
class BulkModel(Protocol):
    """A model that can find best parses with no object for a word or a sentence."""

    def best(self, forms: Strings, lengths: Array) -> tuple[Array, dict[str, Strings]]:
        """The heads, and the other columns, of sentences laid end to end."""

    def best_tags(self, forms: Strings, lengths: Array) -> dict[str, Strings]:
        """Their tags and lemmas alone, with none of the work that only a tree needs."""


class Model(Protocol):
    # The longest sentence that `solve` takes; longer ones reach it in pieces.
    max_words: int

    @classmethod
    def train(cls, training: Training) -> "Model": ...

    @classmethod
    def restore(cls, kind: str, stored: Stored) -> "Model": ...

    def state(self) -> State: ...

    def describe(self) -> dict[str, Any]:
        """Facts for `depparse info`; `columns` lists those that the model predicts."""

    def solve(
        self, sentence_inputs: Sequence[SentenceInput], request: Request | None
    ) -> list[list[SentencePrediction]]:
        """Each problem's solutions, best first. None may depend on the rest of the batch.

        With no request, that is one solution and no probabilities.
        """
