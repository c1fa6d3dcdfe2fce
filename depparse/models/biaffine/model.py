"""A graph-based parser: score every arc, decode the best tree, label it, and lemmatize.

Each kind supplies the network that gives the scores.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np

from depparse.base.arrays import Array, offsets, run_indices
from depparse.base.stored import State, Stored
from depparse.base.strings import Categorical, Strings
from depparse.data.sentence import BLANK
from depparse.lemmas.lemmatizer import Lemmatizer
from depparse.models.biaffine.arcs import DECODERS, head_indices
from depparse.models.biaffine.constraints.decoder import ConstrainedLabelDecoder
from depparse.models.biaffine.constraints.tables import LabelConstraints
from depparse.models.biaffine.decoding import (
    ArcScores,
    GivenLabels,
    Trees,
    best_trees,
    constrained_trees,
)
from depparse.models.biaffine.inventory import FORBIDDEN_PENALTY, TAG_COLUMNS, ClassInventory
from depparse.models.biaffine.logits import log_softmax
from depparse.models.given import NON_PROJECTIVE_FALLBACK
from depparse.models.prediction import ModelInput, ParseInfo, Prediction, Request

MAX_WORDS = 400
_CALIBRATED = ("head", "deprel", "tag")


class WordScores(NamedTuple):
    tags: Array  # [word, class], and perhaps some columns of padding
    arcs: Array  # as the decoders take them
    vectors: Array  # [word, dimension]: what the labels of its arcs are scored from


@dataclass
class BiaffineModel(ABC):
    inventory: ClassInventory
    lemmatizer: Lemmatizer
    decoder: str
    constraints: LabelConstraints | None
    temperatures: dict[str, float] = field(
        default_factory=lambda: dict.fromkeys(_CALIBRATED, 1.0), kw_only=True
    )
    max_words: int = field(default=MAX_WORDS, kw_only=True)

    @abstractmethod
    def scores(self, forms: Strings, lengths: Array, given: Mapping[str, Strings]) -> WordScores:
        """For sentences laid end to end. `given` holds tags that the network may read."""

    @abstractmethod
    def tag_logits(self, forms: Strings, lengths: Array) -> Array:
        """The `tags` of `scores`, with none of the work that only arcs need."""

    @abstractmethod
    def label_logits(self, scores: WordScores, children: Array, heads: Array) -> Array:
        """[arc, label], for arcs whose ends are given as indices of words."""

    def tree_label_logits(self, scores: WordScores, heads: Array, lengths: Array) -> Array:
        """[word, label], for the arcs of the given trees."""
        return self.label_logits(scores, np.arange(len(heads)), head_indices(heads, lengths))

    def predict(self, inputs: ModelInput, request: Request | None) -> Prediction:
        given_tags = {name: inputs.given[name] for name in TAG_COLUMNS if name in inputs.given}
        scores = self.scores(inputs.forms, inputs.lengths, given_tags)
        self.inventory.forbid_others(scores.tags, given_tags)
        trees = self.decode(inputs, scores, request)
        if len(trees.sentences) > len(inputs.lengths):
            # From here on, each of a sentence's k best trees is a sentence of its own.
            words = run_indices(offsets(inputs.lengths), trees.sentences)
            scores = scores._replace(tags=scores.tags[words], vectors=scores.vectors[words])
            inputs = inputs.select(trees.sentences)
        parents = head_indices(trees.heads, inputs.lengths)
        label_scores = self.label_logits(scores, np.arange(len(parents)), parents)
        chosen = self.label(inputs, trees.heads, scores.tags, label_scores)
        lemmas = self.lemmatize(inputs.forms, np.where(trees.heads, parents, -1), chosen)
        prediction = Prediction({**chosen, **lemmas}, trees.heads)
        if request or trees.fallbacks:
            prediction.parses = [
                ParseInfo(
                    k,
                    log_prob if request else None,
                    NON_PROJECTIVE_FALLBACK if k in trees.fallbacks else None,
                )
                for k, log_prob in zip(
                    trees.sentences.tolist(), trees.log_probs.tolist(), strict=True
                )
            ]
        if request and request.confidence:
            prediction.confidence = self._confidence(
                inputs, trees, chosen, scores.tags, label_scores
            )
        return prediction

    def tag(self, inputs: ModelInput) -> Prediction:
        logits = self.tag_logits(inputs.forms, inputs.lengths)
        chosen = self.inventory.tag_columns(self.inventory.best_classes(logits))
        columns: dict[str, Strings] = dict(chosen)
        if self.lemmatizer.is_trained:
            columns["lemma"] = self.lemmatizer.lemmas(inputs.forms, None, chosen)
        return Prediction(columns, None)

    def decode(self, inputs: ModelInput, scores: WordScores, request: Request | None) -> Trees:
        decoder, arcs = DECODERS[self.decoder], ArcScores(scores.arcs, inputs.lengths)
        is_constrained = inputs.given_heads is not None or "deprel" in inputs.given
        if request or is_constrained:  # otherwise the temperature changes nothing
            arcs = arcs._replace(values=scores.arcs / np.float32(self.temperatures["head"]))
        if not is_constrained:
            return best_trees(decoder, arcs, request)

        def log_probabilities(children: Array, heads: Array) -> Array:
            logits = self.label_logits(scores, children, heads)
            return log_softmax(logits / self.temperatures["deprel"])

        given_labels = GivenLabels(self._given_label_ids(inputs), log_probabilities)
        root_label = self.inventory.root if self.inventory.classes["deprel"] else None
        return constrained_trees(decoder, arcs, inputs, given_labels, root_label, request)

    def _given_label_ids(self, inputs: ModelInput) -> Array:
        """[word]: the class of its given dependency label, or -1."""
        if "deprel" not in inputs.given:
            return np.full(len(inputs.forms), -1)
        return self.inventory.classes["deprel"].encode(inputs.given["deprel"].values)

    @cached_property
    def _label_decoder(self) -> ConstrainedLabelDecoder | None:
        return (
            ConstrainedLabelDecoder(self.constraints, self.inventory, self.lemmatizer)
            if self.constraints
            else None
        )

    def label(
        self, inputs: ModelInput, heads: Array, tag_scores: Array, label_scores: Array
    ) -> dict[str, Categorical]:
        """From logits to the best tags and dependency labels that the constraints allow."""
        best_tags, chosen = self.inventory.best_classes(tag_scores), {}
        if label_count := label_scores.shape[1]:
            if "deprel" in inputs.given:
                is_given = np.arange(label_count) == self._given_label_ids(inputs)[:, None]
                label_scores = label_scores + np.float32(FORBIDDEN_PENALTY) * is_given
            best = label_scores.argmax(axis=1)
            if self._label_decoder:
                logits = tag_scores, label_scores
                self._label_decoder.enforce(
                    inputs.forms, heads, inputs.lengths, logits, (best_tags, best)
                )
            chosen["deprel"] = self.inventory.label_column(best, heads)
        chosen = self.inventory.tag_columns(best_tags) | chosen
        # A given value that has no class must still reach the lemmatizer.
        return chosen | {
            name: inputs.overlay(name, chosen[name]) for name in chosen if name in inputs.given
        }

    def lemmatize(
        self, forms: Strings, parents: Array, chosen: dict[str, Categorical]
    ) -> dict[str, Strings]:
        if not self.lemmatizer.is_trained:
            return {}
        lemmas = self.lemmatizer.lemmas(forms, parents, chosen)
        for label in self.constraints.without_lemma if self.constraints else ():
            lemmas = lemmas.filled(chosen["deprel"].has_value(label), BLANK)
        return {"lemma": lemmas}

    def _confidence(
        self,
        inputs: ModelInput,
        trees: Trees,
        chosen: dict[str, Categorical],
        tag_scores: Array,
        label_scores: Array,
    ) -> dict[str, Array]:
        """The probability of each word's head, label and tag. What was given is certain."""
        confidence = {"head": trees.head_probabilities}
        if "deprel" in chosen:
            label_ids = self.inventory.classes["deprel"].encode(chosen["deprel"].values)
            by_label = log_softmax(label_scores / self.temperatures["deprel"])
            probabilities = np.exp(by_label[np.arange(len(label_ids)), label_ids])
            is_certain = (trees.heads == 0) | inputs.is_given("deprel")
            confidence["deprel"] = np.where(is_certain, 1, probabilities)
        if column := self.inventory.main_tag:
            chosen_tags = chosen[column].values
            probabilities = self.inventory.tag_probabilities(
                tag_scores, chosen_tags, self.temperatures["tag"]
            )
            confidence["tag"] = np.where(inputs.is_given(column), 1, probabilities)
        return confidence

    def adopt_temperatures(self, other: Self) -> None:
        self.temperatures = other.temperatures

    def tag_set(self, column: str) -> list[str]:
        tags = self.inventory.feats if column == "feats" else self.inventory.classes[column]
        return tags.values

    def describe(self) -> dict[str, Any]:
        classes = {column: len(names) for column, names in self.inventory.classes.items() if names}
        columns = ["lemma"] if self.lemmatizer.is_trained else []
        columns += [column for column in TAG_COLUMNS if column in classes]
        columns += ["head", "deprel"] if "deprel" in classes else ["head"]
        return {
            "columns": columns,
            "classes": classes,
            **({"lexicon": len(self.lemmatizer.lexicon)} if self.lemmatizer.lexicon else {}),
            "decoder": self.decoder,
        }

    def state(self) -> State:
        return {
            "labels": self.inventory.state(),
            "lemmatizer": self.lemmatizer.state(),
            "decoder": self.decoder,
            "temperatures": self.temperatures,
            **({"rules": self.constraints.state()} if self.constraints else {}),
        }


def stored_temperatures(stored: Stored) -> dict[str, float]:
    return {name: stored.part("temperatures").number(name, 0.1, 20) for name in _CALIBRATED}
