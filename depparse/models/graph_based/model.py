"""A graph-based parser: score every arc, decode the best tree, label it, and lemmatize.

Each kind supplies the network that gives the scores.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from depparse.base.arrays import Array, offsets, run_indices
from depparse.base.stored import State, Stored
from depparse.base.strings import Choices, Strings
from depparse.corpus.sentence import BLANK
from depparse.models.given import GIVEN_LINKS_CROSS
from depparse.models.graph_based.arcs import DECODERS, head_indices
from depparse.models.graph_based.constraints.decoder import Mender
from depparse.models.graph_based.constraints.tables import Rules
from depparse.models.graph_based.decoding import (
    ArcScores,
    GivenLabels,
    Trees,
    best_trees,
    constrained_trees,
)
from depparse.models.graph_based.inventory import RULED_OUT, TAG_COLUMNS, Labels
from depparse.models.graph_based.lemmas.lemmatizer import Lemmatizer
from depparse.models.graph_based.logits import best_columns, log_softmax
from depparse.models.prediction import ModelInput, ParseInfo, Prediction, Request

MAX_WORDS = 400
_CALIBRATED = ("head", "deprel", "tag")


class WordScores(NamedTuple):
    tags: Array  # [word, class]
    arcs: Array  # as the decoders take them
    vectors: Array  # [word, dimension]: what the labels of its arcs are scored from


@dataclass
class GraphBasedModel(ABC):
    labels: Labels
    lemmatizer: Lemmatizer
    decoder: str
    rules: Rules | None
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

    def relation_logits(self, scores: WordScores, heads: Array, lengths: Array) -> Array:
        """[word, label], for the arcs of the given trees."""
        return self.label_logits(scores, np.arange(len(heads)), head_indices(heads, lengths))

    def predict(self, inputs: ModelInput, request: Request | None) -> Prediction:
        given_tags = {name: inputs.given[name] for name in TAG_COLUMNS if name in inputs.given}
        scores = self.scores(inputs.forms, inputs.lengths, given_tags)
        self.labels.forbid_others(scores.tags, given_tags)
        trees = self.decode(inputs, scores, request)
        if len(trees.sentences) > len(inputs.lengths):
            # From here on, each of a sentence's k best trees is a sentence of its own.
            words = run_indices(offsets(inputs.lengths), trees.sentences)
            scores = scores._replace(tags=scores.tags[words], vectors=scores.vectors[words])
            inputs = inputs.select(trees.sentences)
        relations = self.relation_logits(scores, trees.heads, inputs.lengths)
        labels = self.label(inputs, trees.heads, scores.tags, relations)
        columns = {**labels, **self.lemmatize(inputs, trees.heads, labels)}

        parses = [
            ParseInfo(
                k,
                log_prob if request else None,
                GIVEN_LINKS_CROSS if k in trees.fallbacks else None,
            )
            for k, log_prob in zip(trees.sentences.tolist(), trees.log_probs.tolist(), strict=True)
        ]
        prediction = Prediction(columns, trees.heads, parses)
        if request and request.confidence:
            prediction.confidence = self._confidence(inputs, trees, labels, scores.tags, relations)
        return prediction

    def tag(self, inputs: ModelInput) -> Prediction:
        logits = self.tag_logits(inputs.forms, inputs.lengths)
        labels = self.labels.tag_columns(self.labels.best_classes(logits))
        columns: dict[str, Strings] = dict(labels)
        if self.lemmatizer.words:
            columns["lemma"] = self.lemmatizer.lemmas(inputs.forms, None, labels)
        return Prediction(columns, None, list(map(ParseInfo, range(len(inputs.lengths)))))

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
        root_label = self.labels.root if self.labels.classes["deprel"] else None
        return constrained_trees(decoder, arcs, inputs, given_labels, root_label, request)

    def _given_label_ids(self, inputs: ModelInput) -> Array:
        """[word]: the class of its given dependency label, or -1."""
        if "deprel" not in inputs.given:
            return np.full(len(inputs.forms), -1)
        return self.labels.classes["deprel"].encode(inputs.given["deprel"].values)

    @cached_property
    def _mender(self) -> Mender | None:
        return Mender(self.rules, self.labels, self.lemmatizer) if self.rules else None

    def label(
        self, inputs: ModelInput, heads: Array, tags: Array, relations: Array
    ) -> dict[str, Choices]:
        """From logits to the best tags and dependency labels that the constraints allow."""
        best_tags, labels = self.labels.best_classes(tags), {}
        if label_count := relations.shape[1]:
            if "deprel" in inputs.given:
                is_given = np.arange(label_count) == self._given_label_ids(inputs)[:, None]
                relations = relations + RULED_OUT * is_given
            best = best_columns(relations)
            if self._mender:
                logits = tags, relations
                self._mender.mend(inputs.forms, heads, inputs.lengths, logits, (best_tags, best))
            labels["deprel"] = self.labels.relation_column(best, heads)
        labels = self.labels.tag_columns(best_tags) | labels
        # A given value that has no class must still reach the lemmatizer.
        return labels | {
            name: inputs.overlay(name, labels[name]) for name in labels if name in inputs.given
        }

    def lemmatize(
        self, inputs: ModelInput, heads: Array, labels: dict[str, Choices]
    ) -> dict[str, Strings]:
        if not self.lemmatizer.words:
            return {}
        parents = np.where(heads > 0, head_indices(heads, inputs.lengths), -1)
        lemmas = self.lemmatizer.lemmas(inputs.forms, parents, labels)
        for relation in self.rules.without_lemma if self.rules else ():
            lemmas = lemmas.filled(labels["deprel"].hashes() == hash(relation), BLANK)
        return {"lemma": lemmas}

    def _confidence(
        self,
        inputs: ModelInput,
        trees: Trees,
        labels: dict[str, Choices],
        tags: Array,
        relations: Array,
    ) -> dict[str, Array]:
        """The probability of each word's head, label and tag. What was given is certain."""
        confidence = {"head": trees.head_probabilities}
        if "deprel" in labels:
            chosen = self.labels.classes["deprel"].encode(labels["deprel"].values)
            by_label = log_softmax(relations / self.temperatures["deprel"])
            probabilities = np.exp(by_label[np.arange(len(chosen)), chosen])
            is_certain = (trees.heads == 0) | inputs.is_given("deprel")
            confidence["deprel"] = np.where(is_certain, 1, probabilities)
        if column := self.labels.main_tag:
            chosen_tags = labels[column].values
            probabilities = self.labels.tag_chances(tags, chosen_tags, self.temperatures["tag"])
            confidence["tag"] = np.where(inputs.is_given(column), 1, probabilities)
        return confidence

    def describe(self) -> dict[str, Any]:
        classes = {column: len(names) for column, names in self.labels.classes.items() if names}
        tags = [column for column in TAG_COLUMNS if column in classes]
        lemma, deprel = ["lemma"] * bool(self.lemmatizer.words), ["deprel"] * ("deprel" in classes)
        return {
            "columns": [*lemma, *tags, "head", *deprel],
            "classes": classes,
            **({"lexicon": len(self.lemmatizer.lexicon)} if self.lemmatizer.lexicon else {}),
            "decoder": self.decoder,
        }

    def state(self) -> State:
        return {
            "labels": self.labels.state(),
            "lemmatizer": self.lemmatizer.state(),
            "decoder": self.decoder,
            "temperatures": self.temperatures,
            **({"rules": self.rules.state()} if self.rules else {}),
        }


def stored_temperatures(stored: Stored) -> dict[str, float]:
    return {name: stored.part("temperatures").number(name, 0.1, 10) for name in _CALIBRATED}
