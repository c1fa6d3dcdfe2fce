"""What a model is given and what it returns, for a batch and for a single sentence."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import chain, pairwise
from typing import Any, NamedTuple, TypeVar

import numpy as np

from depparse.base.arrays import Array, offsets, run_indices
from depparse.base.strings import Categorical, Strings
from depparse.data.batch import UNKNOWN, number_column, number_list
from depparse.data.phrases import Tree
from depparse.data.sentence import BLANK

# Some of a sentence's columns, by their names in `corpus.sentence.ANNOTATION`.
Annotation = dict[str, list[Any]]
Column = TypeVar("Column", Strings, Categorical)


class Request(NamedTuple):
    """What is wanted beyond the best parse. Any request also asks for each parse's `log_prob`."""

    kbest: int = 1
    confidence: bool = False


class SentenceInput(NamedTuple):
    """One sentence of a `ModelInput`. `given` has only the columns in which it has a value."""

    forms: list[str]
    given: Annotation


class SentencePrediction(NamedTuple):
    """One parse of a `Prediction`, which describes these fields. `columns` includes the heads."""

    columns: Annotation
    log_prob: float | None = None
    confidence: dict[str, list[float]] | None = None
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
        """A prediction with no more than was requested."""
        listed = {name: values.tolist() for name, values in confidence.items()}
        wanted = listed if request and request.confidence else None
        return cls(columns, float(log_prob) if request else None, wanted, fallback)


@dataclass
class ModelInput:
    """The words of some sentences, end to end, and the annotation that the parse must keep.

    This is all that a model sees. No sentence is empty, and the given heads allow a tree.
    """

    forms: Strings
    lengths: Array  # [sentence]
    given: dict[str, Strings] = field(default_factory=dict)  # BLANK where nothing is given
    given_heads: Array | None = None  # UNKNOWN where nothing is given

    @classmethod
    def of(cls, sentences: Sequence[SentenceInput]) -> "ModelInput":
        def cells(name: str, blank: str | None) -> list[Any]:
            lists = (each.given.get(name) or [blank] * len(each.forms) for each in sentences)
            return list(chain.from_iterable(lists))

        names = dict.fromkeys(name for each in sentences for name in each.given)
        return cls(
            Strings.of([form for each in sentences for form in each.forms]),
            np.array([len(each.forms) for each in sentences]),
            {name: Strings.of(cells(name, BLANK)) for name in names if name != "head"},
            number_column(cells("head", None)) if "head" in names else None,
        )

    def sentences(self) -> list[SentenceInput]:
        given = _as_lists(self.given, self.given_heads)
        sentences = []
        for start, stop in pairwise(offsets(self.lengths).tolist()):
            own = {name: cells[start:stop] for name, cells in given.items()}
            with_values = {name: cells for name, cells in own.items() if set(cells) - {BLANK, None}}
            sentences.append(SentenceInput(self.forms.values[start:stop], with_values))
        return sentences

    def select(self, sentences: Array) -> "ModelInput":
        """The sentences with these indices, which may repeat."""
        words = run_indices(offsets(self.lengths), sentences)
        return ModelInput(
            self.forms.taken(words),
            self.lengths[sentences],
            {name: column.taken(words) for name, column in self.given.items()},
            None if self.given_heads is None else self.given_heads[words],
        )

    def is_given(self, name: str) -> Array:
        """A mask of the words that have a value in a column."""
        if name == "head" and self.given_heads is not None:
            return self.given_heads != UNKNOWN
        if name in self.given:
            return ~self.given[name].equal_to(BLANK)
        return np.zeros(len(self.forms), bool)

    def overlay(self, name: str, predicted: Column) -> Column:
        """A predicted column with the given values in their place."""
        words = np.flatnonzero(self.is_given(name))
        values = self.given[name].pick(words)
        if not isinstance(predicted, Categorical):
            return predicted.replaced(words, values)
        new, ids = Categorical.of(values), predicted.ids.copy()
        ids[words] = len(predicted.names) + new.ids
        return Categorical(Strings.of(predicted.names.values + new.names.values), ids)


class ParseInfo(NamedTuple):
    """What is known of a parse as a whole."""

    sentence: int  # its index in the input
    # The log of its probability among the parses that agree with what was given.
    log_prob: float | None = None
    fallback: str | None = None  # why it is not the model's own exact answer, if it is not
    tree: Tree | None = None  # its phrase structure


@dataclass
class Prediction:
    """The words of some parses, end to end: for each sentence in turn, one or more, best first."""

    columns: dict[str, Strings]  # those that the model predicts, and any entries for "misc"
    heads: Array | None
    # It may be empty, if each sentence has one parse and there is nothing to say of any.
    parses: list[ParseInfo] = field(default_factory=list)
    # If requested, each word's probability for its "head", "deprel" and "tag", as far as predicted.
    confidence: dict[str, Array] = field(default_factory=dict)

    @classmethod
    def of(cls, by_sentence: Sequence[Sequence[SentencePrediction]]) -> "Prediction":
        predictions = list(chain.from_iterable(by_sentence))
        columns = concatenated([each.columns for each in predictions])
        confidence = concatenated([each.confidence or {} for each in predictions])
        return cls(
            {name: Strings.of(cells) for name, cells in columns.items() if name != "head"},
            number_column(columns["head"]) if "head" in columns else None,
            [
                ParseInfo(sentence, each.log_prob, each.fallback, each.tree)
                for sentence, parses in enumerate(by_sentence)
                for each in parses
            ],
            {name: np.array(values) for name, values in confidence.items()},
        )

    def sentence_indices(self) -> Array:
        """For each of the `parses`, the index of its sentence."""
        return np.array([parse.sentence for parse in self.parses], np.int64)

    def by_sentence(self, lengths: Array) -> list[list[SentencePrediction]]:
        """The inverse of `of`, given the lengths of the input's sentences."""
        columns = _as_lists(self.columns, self.heads)
        found: list[list[SentencePrediction]] = [[] for _ in lengths]
        parses = self.parses or list(map(ParseInfo, range(len(lengths))))
        bounds = offsets(lengths[[parse.sentence for parse in parses]]).tolist()
        for parse, (start, stop) in zip(parses, pairwise(bounds), strict=True):
            own = {name: cells[start:stop] for name, cells in columns.items()}
            confidence = {name: each[start:stop].tolist() for name, each in self.confidence.items()}
            found[parse.sentence].append(
                SentencePrediction(own, parse.log_prob, confidence, parse.fallback, parse.tree)
            )
        return found


def concatenated(parts: Sequence[dict[str, list[Any]]]) -> dict[str, list[Any]]:
    """Dictionaries with the same keys, with their lists joined."""
    return {name: [cell for part in parts for cell in part[name]] for name in parts[0]}


def _as_lists(columns: dict[str, Strings], heads: Array | None) -> Annotation:
    lists: Annotation = {name: column.values for name, column in columns.items()}
    return lists if heads is None else lists | {"head": number_list(heads)}
