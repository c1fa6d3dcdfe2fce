"""A trained network with all that turns its scores into columns."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, pairwise
from typing import Self

import numpy as np

from depparse.base.arrays import Array, offsets
from depparse.base.stored import State, Stored, require
from depparse.base.strings import Choices, Strings
from depparse.corpus.sentence import BLANK
from depparse.models.neural.kernels.maxima import best_columns
from depparse.models.neural.lemmas.lemmatizer import Lemmatizer
from depparse.models.neural.network.features import Features
from depparse.models.neural.network.labels import Labels
from depparse.models.neural.network.links import DECODERS, head_indices
from depparse.models.neural.network.scorer import Scorer, WordScores
from depparse.models.neural.parsing.grammar.mending import Mender
from depparse.models.neural.parsing.grammar.rules import Rules
from depparse.models.protocol import Analysis

MAX_WORDS = 400
_CALIBRATED = ("head", "deprel", "tag")


@dataclass
class Analyser:
    features: Features
    labels: Labels
    scorer: Scorer
    lemmatizer: Lemmatizer
    decoder: str
    rules: Rules | None
    temperatures: dict[str, float] = field(default_factory=lambda: dict.fromkeys(_CALIBRATED, 1.0))
    max_words: int = MAX_WORDS

    def analyse(self, sentences: Sequence[list[str]]) -> list[Analysis]:
        """The best analysis of each."""
        lengths = np.array(list(map(len, sentences)))
        heads, found = self.best(Strings.of(list(chain.from_iterable(sentences))), lengths)
        columns: Analysis = {name: each.values for name, each in found.items()}
        columns["head"] = heads.tolist()
        return [
            {name: column[start:stop] for name, column in columns.items()}
            for start, stop in pairwise(offsets(lengths).tolist())
        ]

    def best(self, forms: Strings, lengths: Array) -> tuple[Array, dict[str, Strings]]:
        """The heads and the other columns of a batch, with all work done a batch at a time."""
        scores = self.scores(forms, lengths)
        heads = DECODERS[self.decoder].best_heads(scores.arcs, lengths)
        relations = self.scorer.relation_logits(scores, heads, lengths)
        labels = self.labelled(forms, heads, lengths, scores.tags, relations)
        return heads, {**labels, **self.lemmas(forms, heads, lengths, labels)}

    def best_tags(self, forms: Strings, lengths: Array) -> dict[str, Strings]:
        logits = self.scorer.tag_logits(*self.features.of_types(forms), lengths)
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

    def scores(self, forms: Strings, lengths: Array, given: Analysis | None = None) -> WordScores:
        """`given` holds tags for the network to read, as whole columns."""
        features, type_of_word = self.features.of_types(forms)
        if given:
            features = np.hstack([features[type_of_word], self.features.of_given(given)])
            type_of_word = np.arange(len(forms))
        return self.scorer.score(features, type_of_word, lengths)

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
            "features": self.features.values,
            "labels": self.labels.state(),
            "scorer": self.scorer.state(),
            "lemmatizer": self.lemmatizer.state(),
            "decoder": self.decoder,
            "temperatures": self.temperatures,
            **({"rules": self.rules.state()} if self.rules else {}),
        }

    @classmethod
    def from_stored(cls, stored: Stored) -> Self:
        lemmatizer = Lemmatizer.restore(stored.part("lemmatizer"))
        features = Features(stored.strings("features"), lemmatizer.lexicon)
        labels = Labels.restore(stored.part("labels"))
        sizes = len(features), labels.tag_count, len(labels.classes["deprel"])
        decoder = stored.value("decoder", str)
        require(decoder in DECODERS, "the decoder is unknown")
        scorer = Scorer.restore(stored.part("scorer"), *sizes)
        require(
            (decoder == "projective") == bool(scorer.shape.sibling), "the decoder is the wrong one"
        )
        temperatures = {
            name: stored.part("temperatures").number(name, 0.1, 10) for name in _CALIBRATED
        }
        rules = Rules.restore(stored.part("rules"), labels) if "rules" in stored else None
        return cls(features, labels, scorer, lemmatizer, decoder, rules, temperatures)
