"""From a network's scores to columns. Each kind supplies the scores."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from depparse.base.arrays import Array, offsets
from depparse.base.stored import State, Stored
from depparse.base.strings import Choices, Strings
from depparse.corpus.sentence import BLANK
from depparse.models.graph_based.grammar.mending import Mender
from depparse.models.graph_based.grammar.rules import Rules
from depparse.models.graph_based.labels import Labels
from depparse.models.graph_based.lemmas.lemmatizer import Lemmatizer
from depparse.models.graph_based.links import DECODERS, head_indices
from depparse.models.graph_based.logits import best_columns
from depparse.models.protocol import Annotation

MAX_WORDS = 400
_CALIBRATED = ("head", "deprel", "tag")


class WordScores(NamedTuple):
    tags: Array  # [word, class]
    arcs: Array  # as the decoders take them
    vectors: Array  # [word, dimension]: what the labels of its arcs are scored from

    def part(self, words: slice, cells: slice) -> "WordScores":
        return WordScores(self.tags[words], self.arcs[:, cells], self.vectors[words])


@dataclass
class Analyser(ABC):
    labels: Labels
    lemmatizer: Lemmatizer
    decoder: str
    rules: Rules | None
    temperatures: dict[str, float] = field(
        default_factory=lambda: dict.fromkeys(_CALIBRATED, 1.0), kw_only=True
    )
    max_words: int = field(default=MAX_WORDS, kw_only=True)

    @abstractmethod
    def scores(self, forms: Strings, lengths: Array, given: Annotation | None = None) -> WordScores:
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

    def analyse(self, sentences: Sequence[list[str]]) -> list[Annotation]:
        """The best analysis of each."""
        lengths = np.array(list(map(len, sentences)))
        heads, found = self.best(Strings.of(list(chain.from_iterable(sentences))), lengths)
        columns: Annotation = {name: each.values for name, each in found.items()}
        columns["head"] = heads.tolist()
        return [
            {name: column[start:stop] for name, column in columns.items()}
            for start, stop in pairwise(offsets(lengths).tolist())
        ]

    def best(self, forms: Strings, lengths: Array) -> tuple[Array, dict[str, Strings]]:
        """The heads and the other columns of a batch, with all work done a batch at a time."""
        scores = self.scores(forms, lengths)
        heads = DECODERS[self.decoder].best_heads(scores.arcs, lengths)
        relations = self.relation_logits(scores, heads, lengths)
        labels = self.labelled(forms, heads, lengths, scores.tags, relations)
        return heads, {**labels, **self.lemmas(forms, heads, lengths, labels)}

    def best_tags(self, forms: Strings, lengths: Array) -> dict[str, Strings]:
        logits = self.tag_logits(forms, lengths)
        labels = self.labels.tag_columns(self.labels.best_classes(logits))
        if not self.lemmatizer.words:
            return dict(labels)
        return {**labels, "lemma": self.lemmatizer.lemmas(forms, None, labels)}

    @cached_property
    def _mender(self) -> Mender | None:
        return Mender(self.rules, self.labels, self.lemmatizer) if self.rules else None

    def labelled(
        self, forms: Strings, heads: Array, lengths: Array, tags: Array, relations: Array
    ) -> dict[str, Choices]:
        """The best tags and relations that the corpus's rules allow on some trees, from logits."""
        best_tags = self.labels.best_classes(tags)
        if not relations.shape[1]:
            return self.labels.tag_columns(best_tags)
        best = best_columns(relations)
        if self._mender:
            self._mender.mend(forms, heads, lengths, (tags, relations), (best_tags, best))
        return self.labels.tag_columns(best_tags) | {
            "deprel": self.labels.relation_column(best, heads)
        }

    def lemmas(
        self, forms: Strings, heads: Array, lengths: Array, labels: dict[str, Choices]
    ) -> dict[str, Strings]:
        if not self.lemmatizer.words:
            return {}
        parents = np.where(heads > 0, head_indices(heads, lengths), -1)
        lemmas = self.lemmatizer.lemmas(forms, parents, labels)
        for relation in self.rules.without_lemma if self.rules else ():
            places = np.flatnonzero(labels["deprel"].hashes() == hash(relation))
            lemmas = lemmas.replaced(places, [BLANK] * len(places))
        return {"lemma": lemmas}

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
