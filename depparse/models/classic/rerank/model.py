"""The reranker as the pipeline sees it."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from depparse.base.arrays import Array
from depparse.base.progress import log
from depparse.base.stored import State, Stored, require
from depparse.data.sentence import Sentence
from depparse.models.calibration import best_temperature
from depparse.models.classic.rerank.features import GENERAL, Features, features_of
from depparse.models.classic.rerank.lists import BaseModels, CandidateList
from depparse.models.kinds import checked_options
from depparse.models.prediction import Request, SentenceInput, SentencePrediction
from depparse.models.protocol import SentenceModel, Training


def _normalised(scores: Array) -> Array:
    return scores - np.logaddexp.reduce(scores)


@dataclass
class Reranker(SentenceModel):
    options: dict[str, Any]
    base_models: BaseModels
    general: Array  # the weights of the general features
    keys: Array  # the other features, sorted
    weights: Array
    temperature: float = 1.0
    max_words: int = 150

    @classmethod
    def train(cls, training: Training) -> Self:
        # These import scipy, which parsing can do without.
        from threadpoolctl import threadpool_limits

        from depparse.loglinear import estimate
        from depparse.models.classic.rerank.training import as_candidates, jackknifed

        options, estimator = training.options, training.options["estimator"]
        base_models = BaseModels.train(training.sentences, options)
        # Every fold must tag with the same columns, whatever "auto" would make of it.
        columns = base_models.base.tags.columns
        fixed = options | {"tags": "both" if len(columns) == 2 else columns[0]}
        lists = jackknifed(training.sentences, fixed, training.seed)
        candidates, keys = as_candidates(lists, estimator == "pseudo-likelihood", options["margin"])
        log.info(
            "estimating %s weights from %s lists",
            *(f"{len(x):,}" for x in (candidates.names, candidates)),
        )
        with threadpool_limits(1):
            fitted = estimate(candidates, estimator, sigma=options["sigma"], seed=training.seed)
        general, weights = np.split(np.array(list(fitted.values()), np.float32), [len(GENERAL)])
        model = cls(options, base_models, general, keys, weights)
        if training.dev:
            model.temperature = model._fitted_temperature(training.dev)
        return model

    def adopt_temperatures(self, other: "Reranker") -> None:
        self.temperature = other.temperature

    def score(self, features: Features) -> Array:
        """Each candidate's score less the first one's."""
        keys = features.keys
        rows, words, templates = np.nonzero(keys != keys[0])
        gains = (
            self._weights_of(keys[rows, words, templates])
            - self._weights_of(keys[0])[words, templates]
        )
        general = ((features.general - features.general[0]) * self.general).sum(axis=1)
        return general + np.bincount(rows, gains, len(keys))

    def _weights_of(self, keys: Array) -> Array:
        if not len(self.keys):
            return np.zeros(keys.shape)
        indices = np.minimum(np.searchsorted(self.keys, keys), len(self.keys) - 1)
        return np.where(self.keys[indices] == keys, self.weights[indices], 0.0)

    def ranked(self, inputs: SentenceInput) -> tuple[CandidateList, Array]:
        found = self.base_models.candidates(inputs, self.options["candidates"])
        return found, self.score(features_of(self.base_models, found, inputs.forms))

    def predict_sentence(
        self, inputs: SentenceInput, request: Request | None
    ) -> list[SentencePrediction]:
        found, scores = self.ranked(inputs)
        log_probs = _normalised(scores / self.temperature)
        main_tags, predictions = self.base_models.base.tags.main_ids[found.tags], []
        for best in np.argsort(-scores, kind="stable")[: request.kbest if request else 1]:
            columns, confidence = found.search.labelled(found.trees[best])
            confidence["head"] = np.exp(log_probs) @ (found.heads == found.heads[best])
            confidence["tag"] = np.exp(log_probs) @ (main_tags == main_tags[best])
            predictions.append(
                SentencePrediction.requested(
                    request, columns, log_probs[best], confidence, found.search.fallback
                )
            )
        return predictions

    def _fitted_temperature(self, dev: list[Sentence]) -> float:
        cases = []
        for sentence in dev[:500]:
            if len(sentence) <= self.max_words and None not in sentence.heads:
                found, scores = self.ranked(SentenceInput(sentence.forms, {}))
                chosen = found.heads[scores.argmax()]
                cases.append((scores, found.heads == chosen, chosen == sentence.heads))

        def probabilities(temperature: float) -> Array:
            rows = [
                np.column_stack([np.exp(_normalised(scores / temperature)) @ agree, right])
                for scores, agree, right in cases
            ]
            return np.concatenate([np.zeros((0, 2)), *rows])

        return best_temperature(probabilities)

    def tag_set(self, column: str) -> list[str]:
        return self.base_models.base.tag_set(column)

    def describe(self) -> dict[str, Any]:
        features = len(self.general) + len(self.keys)
        return self.base_models.base.describe() | {"options": self.options, "features": features}

    def state(self) -> State:
        return {
            "options": self.options,
            "panel": self.base_models.state(),
            "general": self.general,
            "keys": self.keys,
            "weights": self.weights,
            "temperature": self.temperature,
        }

    @classmethod
    def restore(cls, kind: str, stored: Stored) -> Self:
        keys = stored.array("keys", np.int64, [None])
        require((keys[1:] > keys[:-1]).all(), "the features are out of order")
        return cls(
            checked_options(kind, {"margin": 0} | stored.value("options", dict)),
            BaseModels.restore(stored.part("panel")),
            stored.array("general", np.float32, [len(GENERAL)]),
            keys,
            stored.array("weights", np.float32, [len(keys)]),
            stored.number("temperature", 0.1, 20),
        )
