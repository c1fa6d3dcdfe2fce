"""Decoding one sentence under an Eisner model, with any constraints and probabilities."""

from collections.abc import Sequence
from typing import Protocol

import numpy as np

from depparse.base.arrays import Array
from depparse.chart import kbest, mst
from depparse.chart.constraints import CONTRADICTION_PENALTY, non_projective_scores
from depparse.chart.derivations import ScoredTree, best_tree
from depparse.chart.marginals import sense_marginals
from depparse.chart.scores import Scores
from depparse.data.sentence import BLANK, Sentence
from depparse.models.calibration import best_temperature
from depparse.models.classic.eisner.labeller import ArcLabeller
from depparse.models.classic.eisner.readings import Readings
from depparse.models.classic.eisner.tags import TagSet
from depparse.models.given import NON_PROJECTIVE_FALLBACK, arcs_allowed_by, given_column
from depparse.models.prediction import Annotation, Request, SentenceInput, SentencePrediction

CALIBRATION_WORDS = 3_000


class SearchableModel(Protocol):
    """What a search needs of a model."""

    kind: str
    tags: TagSet
    labeller: ArcLabeller | None

    def readings(self, forms: Sequence[str], given: Annotation | None = None) -> Readings: ...

    def scores(self, readings: Readings) -> Scores: ...


def _tempered(scores: Scores, temperature: float) -> Scores:
    cool = np.float32(1 / temperature)
    link, stop, root, exit = (a * cool for a in (scores.arc, scores.stop, scores.root, scores.exit))
    return scores._replace(arc=link, stop=stop, root=root, exit=exit)


def _penalised(scores: Scores, readings: Readings, allowed: Array, cost: float) -> Scores:
    penalty = np.where(allowed, 0, cost).astype(np.float32)[np.ix_(*[readings.position] * 2)]
    return scores._replace(
        arc=scores.arc - penalty[:, :, None], root=scores.root - penalty.diagonal()
    )


def _marginals(scores: Scores) -> tuple[float, Array, Array]:
    """The log-partition, links' probabilities as [head word, child word], and readings'."""
    total, links = sense_marginals(scores)
    first = scores.first_sense[:-1]
    by_word = np.add.reduceat(np.add.reduceat(links, first, axis=0), first, axis=1)
    return total, by_word, np.bincount(scores.reading, links.sum(axis=0))


def _arc_probabilities(links: Array, heads: Array) -> Array:
    words = np.arange(len(heads))
    return links[np.where(heads > 0, heads - 1, words), words]


class Search:
    """The `wanted` best trees that keep what is given."""

    def __init__(
        self, model: SearchableModel, inputs: SentenceInput, wanted: int, temperature: float = 1.0
    ) -> None:
        self.model, self.inputs = model, inputs
        readings = self.readings = model.readings(inputs.forms, inputs.given)
        self.fallback = "fewer tags were searched, to bound memory" if readings.cut_short else None
        free = self.unconstrained = model.scores(readings)
        free = self.scores = free if temperature == 1 else _tempered(free, temperature)
        if model.kind != "x" and inputs.given.keys() & {"head", "deprel"}:
            allowed = arcs_allowed_by(inputs, model.labeller.root if model.labeller else None)
            self.scores = _penalised(free, readings, allowed, np.inf)
        self.trees = (
            kbest.best_trees(self.scores, wanted) if wanted > 1 else [best_tree(self.scores)]
        )
        self.non_projective_scores: Array | None = None
        if not self.trees or self.trees[0].score == -np.inf:
            self.scores = _penalised(free, readings, allowed, CONTRADICTION_PENALTY)
            self.non_projective_scores = non_projective_scores(_marginals(self.scores)[1], allowed)
            senses, trees = (
                best_tree(self.scores).senses,
                mst.best_trees(self.non_projective_scores, wanted),
            )
            self.trees = [tree._replace(senses=senses) for tree in trees]
            self.fallback = NON_PROJECTIVE_FALLBACK

    def labelled(self, tree: ScoredTree) -> tuple[Annotation, dict[str, Array]]:
        """A tree's columns, and the confidence of its relations."""
        model, readings, chosen = self.model, self.readings, self.scores.reading[tree.senses]
        columns, confidence = model.tags.decode(readings.tag[chosen]), {}
        if model.kind != "x":
            columns["head"] = tree.heads.tolist()
        if model.labeller:
            words, tags = readings.word[chosen], readings.tag[chosen]
            columns["deprel"], probabilities = model.labeller.label(words, tags, tree.heads)
            given = np.array(given_column(self.inputs, "deprel")) != BLANK
            confidence["deprel"] = np.where(given, 1, probabilities)
        return columns, confidence

    def predictions(self, request: Request | None) -> list[SentencePrediction]:
        if not request:
            return [SentencePrediction(self.labelled(self.trees[0])[0], fallback=self.fallback)]
        total, links, tags = _marginals(self.scores)
        if (arcs := self.non_projective_scores) is not None:
            (total,), links = mst.marginals(arcs.reshape(1, -1), np.array([arcs.shape[1]]))
            links = links.reshape(arcs.shape[1:])
        predictions, position = [], self.readings.position
        main = self.model.tags.main_ids[self.readings.tag]
        for tree in self.trees:
            columns, confidence = self.labelled(tree)
            if "head" in columns:
                confidence["head"] = _arc_probabilities(links, tree.heads)
            agreeing = main == main[self.scores.reading[tree.senses]][position]
            confidence["tag"] = np.bincount(position, tags * agreeing)
            predictions.append(
                SentencePrediction.requested(
                    request, columns, tree.score - total, confidence, self.fallback
                )
            )
        return predictions


def fitted_temperature(model: SearchableModel, dev: list[Sentence]) -> float:
    """The temperature at which heads, or a tagger's tags, are as sure as they are right."""
    short = [sentence for sentence in dev if len(sentence) <= 50]
    cases = []
    for sentence in short[:: 1 + sum(map(len, short)) // CALIBRATION_WORDS]:
        scores = model.scores(readings := model.readings(sentence.forms))
        cases.append((sentence, readings, scores, best_tree(scores)))

    def probabilities(temperature: float) -> Array:
        rows = [np.zeros((0, 2))]
        for sentence, readings, scores, tree in cases:
            _, links, tags = _marginals(_tempered(scores, temperature))
            if model.kind == "x":
                chosen = scores.reading[tree.senses]
                right = readings.tag[chosen] == model.tags.encode([sentence])
                rows.append(np.column_stack([tags[chosen], right]))
            else:
                gold = np.array([-1 if head is None else head for head in sentence.heads])
                rows.append(
                    np.column_stack([_arc_probabilities(links, tree.heads), tree.heads == gold])[
                        gold >= 0
                    ]
                )
        return np.concatenate(rows)

    return best_temperature(probabilities)
