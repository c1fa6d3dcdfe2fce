"""The trained network, with the features that it reads."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from depparse.base.arrays import Array
from depparse.base.stored import State, Stored, require
from depparse.base.strings import Strings
from depparse.models.biaffine.bilstm.network.embeddings import EXACT, Embeddings, tiers_by_rank
from depparse.models.biaffine.bilstm.network.features import FeatureVocabulary, is_given
from depparse.models.biaffine.bilstm.network.quantized import QuantizedNetwork
from depparse.models.biaffine.model import BiaffineModel, WordScores, stored_temperatures
from depparse.models.biaffine.scheme import AnnotationScheme


@dataclass
class BiLstmPredictor(BiaffineModel):
    features: FeatureVocabulary
    scorer: QuantizedNetwork

    def scores(self, forms: Strings, lengths: Array, given: Mapping[str, Strings]) -> WordScores:
        features, type_of_word = self.features.of_types(forms)
        if given:
            # Each word that has given tags becomes a type of its own.
            tags = self.features.of_given(
                {name: each.categorical() for name, each in given.items()}
            )
            words = np.flatnonzero((tags >= 0).any(axis=1))
            plain = np.pad(features, ((0, 0), (0, len(given))), constant_values=-1)
            tagged = np.hstack([features[type_of_word[words]], tags[words]])
            features, type_of_word[words] = (
                np.vstack([plain, tagged]),
                len(plain) + np.arange(len(words)),
            )
        return self.scorer.score(features, type_of_word, lengths)

    def tag_logits(self, forms: Strings, lengths: Array) -> Array:
        return self.scorer.tag_logits(*self.features.of_types(forms), lengths)

    def label_logits(self, scores: WordScores, children: Array, heads: Array) -> Array:
        return self.scorer.label_logits(scores, children, heads)

    def compressed(self, start: "BiLstmPredictor | None" = None) -> Self:
        """As it will be saved. `start` is the model that it was fine-tuned from."""
        scorer, table = self.scorer, self.scorer.embeddings.dequantize()
        if start:
            sources = start.features.encode(self.features.values)
            embeddings = start.scorer.embeddings.tuned(table, sources)
        else:
            tiers = tiers_by_rank(len(table))
            tiers[list(map(is_given, self.features.values))] = EXACT
            embeddings = Embeddings.of(table, tiers)
        return replace(
            self, scorer=QuantizedNetwork(scorer.shape, embeddings, scorer.matrices, scorer.vectors)
        )

    def describe(self) -> dict[str, Any]:
        own = {"features": len(self.features), "network": self.scorer.shape.state()}
        return super().describe() | own

    def state(self) -> State:
        return super().state() | {
            "features": list(self.features.values),
            "scorer": self.scorer.state(),
        }

    @classmethod
    def restore(cls, kind: str, stored: Stored) -> Self:
        scheme = AnnotationScheme.restore(stored)
        features = FeatureVocabulary(stored.strings("features"), scheme.lemmatizer.lexicon)
        sizes = len(features), scheme.inventory.tag_count, len(scheme.inventory.classes["deprel"])
        scorer = QuantizedNetwork.restore(stored.part("scorer"), *sizes)
        require(scheme.projective == bool(scorer.shape.sibling), "the decoder is the wrong one")
        return cls(*scheme, features, scorer, temperatures=stored_temperatures(stored))
