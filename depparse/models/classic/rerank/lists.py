"""Model C's best parses of a sentence, with what each of Eisner's models thinks of them."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from depparse.base.arrays import Array
from depparse.base.stored import State, Stored, require
from depparse.chart.derivations import ScoredTree
from depparse.chart.scores import LEFT, RIGHT, START, Scores
from depparse.data.sentence import Sentence
from depparse.models.classic.eisner.model import EisnerModel
from depparse.models.classic.eisner.search import Search
from depparse.models.classic.rerank.attributes import Attributes
from depparse.models.classic.rerank.structure import Structure
from depparse.models.kinds import checked_options
from depparse.models.prediction import SentenceInput
from depparse.models.protocol import Training

# Bigram models have one sense a reading, so a tree found under C can be looked up in them.
BASE_MODELS: dict[str, dict[str, Any]] = {
    "c": {},
    "c-prime": {},
    "a": {"ngram": 2},
    "b": {"ngram": 2},
}


@dataclass
class CandidateList:
    """Arrays over [candidate, word], best first by model C."""

    search: Search
    trees: list[ScoredTree]
    heads: Array
    tags: Array
    structure: Structure
    log_probs: Array  # [candidate, model of the panel]


def tree_scores(scores: Scores, senses: Array, structure: Structure) -> Array:
    """What the chart would score each tree, if senses and readings coincide."""

    def of(relative: Array, values: Array, otherwise: int) -> Array:
        return np.take_along_axis(np.insert(values, senses.shape[1], otherwise, 1), relative, 1)

    tags, words = scores.tag[senses], np.arange(senses.shape[1])
    links = scores.arc[of(structure.head, senses, 0), senses, of(structure.inner, tags, START)]
    total = np.where(structure.head == len(words), scores.root[senses], links).astype(float)
    total += scores.stop[senses, LEFT, of(structure.last_left, tags, START)]
    total += scores.stop[senses, RIGHT, of(structure.last_right, tags, START)]
    states = scores.entry[senses[:, 1:]] - scores.first_state[words[1:]]
    return (total + scores.exit[senses, np.insert(states, len(words) - 1, 0, 1)]).sum(axis=1)


@dataclass
class BaseModels:
    models: dict[str, EisnerModel]
    attributes: Attributes
    adjacent_conjuncts: bool = False  # whether its weights are those for `Conjuncts.adjacent`

    @classmethod
    def train(cls, sentences: list[Sentence], options: dict[str, Any]) -> Self:
        shared = {name: options[name] for name in ("tags", "tag_beam")}
        models = {
            kind: EisnerModel.train(
                Training(kind, sentences, options=checked_options(kind, shared | own))
            )
            for kind, own in BASE_MODELS.items()
        }
        return cls(models, Attributes.count(sentences, models["c"].tags.encode(sentences)))

    @property
    def base(self) -> EisnerModel:
        return self.models["c"]

    def candidates(self, inputs: SentenceInput, wanted: int) -> CandidateList:
        search = Search(self.base, inputs, wanted)
        readings, trees = search.readings, search.trees
        heads, senses = np.array([t.heads for t in trees]), np.array([t.senses for t in trees])
        structure = Structure.of(heads, readings.tag[senses])
        # The models share a corpus, and so their numbering of words and tags.
        log_probs = [
            tree_scores(
                search.unconstrained if model is self.base else model.scores(readings),
                senses,
                structure,
            )
            for model in self.models.values()
        ]
        return CandidateList(
            search, trees, heads, readings.tag[senses], structure, np.column_stack(log_probs)
        )

    def state(self) -> State:
        models = {kind: model.state() for kind, model in self.models.items()}
        flags = {"adjacent_conjuncts": True} if self.adjacent_conjuncts else {}
        return models | {"attributes": self.attributes.state()} | flags

    @classmethod
    def restore(cls, stored: Stored) -> Self:
        models = {kind: EisnerModel.restore(kind, stored.part(kind)) for kind in BASE_MODELS}
        alike = len({len(model.tags) for model in models.values()}) == 1
        bigrams = all(model.options.get("ngram", 2) == 2 for model in models.values())
        require(alike and bigrams, "the reranker's models do not match")
        return cls(
            models, Attributes.restore(stored.part("attributes")), "adjacent_conjuncts" in stored
        )
