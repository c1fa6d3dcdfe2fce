"""From a batch's arc scores to its trees: under constraints, the k best, and with probabilities."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from types import ModuleType
from typing import NamedTuple

import numpy as np

from depparse.base.arrays import Array, offsets, run_indices
from depparse.chart import mst
from depparse.chart.constraints import CONTRADICTION_PENALTY, non_projective_scores
from depparse.models.biaffine.arcs import arc_cells, previous_siblings
from depparse.models.given import arcs_allowed_by
from depparse.models.prediction import ModelInput, Request

_ARCS_AT_ONCE = 8_192  # whose labels are scored together


class ArcScores(NamedTuple):
    """As the decoders take them: a square of [head, child] for each sentence, end to end."""

    values: Array  # [arcs or siblings, cell]
    lengths: Array

    def cells(self, sentences: Array) -> Array:
        return run_indices(offsets(self.lengths**2), sentences)

    def select(self, sentences: Array) -> "ArcScores":
        return ArcScores(self.values.take(self.cells(sentences), axis=1), self.lengths[sentences])

    def squares(self) -> list[Array]:
        """For each sentence, [arcs or siblings, head, child]."""
        spans = zip(pairwise(offsets(self.lengths**2)), self.lengths, strict=True)
        return [self.values[:, start:stop].reshape(-1, n, n) for (start, stop), n in spans]

    def tree_scores(self, heads: Array) -> Array:
        """For each sentence, the sum of the scores of its tree's arcs and adjacent siblings."""
        by_word = self.values[0, arc_cells(heads, self.lengths)].astype(np.float64)
        if len(self.values) > 1:
            previous = previous_siblings(heads, self.lengths)
            by_word += np.where(previous, self.values[1, arc_cells(previous, self.lengths)], 0)
        return np.add.reduceat(by_word, offsets(self.lengths)[:-1])


@dataclass
class Trees:
    """One or more trees for each sentence, best first. The probabilities come only on request."""

    sentences: Array  # [tree]: the index of its sentence
    heads: Array  # [word of each tree in turn]
    log_probs: Array  # [tree]
    head_probabilities: Array  # like `heads`
    # The sentences whose given heads no tree of the model's own decoder could keep.
    fallbacks: frozenset[int] = frozenset()


class GivenLabels(NamedTuple):
    """A given dependency label is evidence about its word's head."""

    ids: Array  # [word]: its class, or -1 for none
    # From the indices of children and heads to log P(label | arc), as [arc, label].
    log_probabilities: Callable[[Array, Array], Array]

    def add_evidence(self, arcs: ArcScores, words: Array) -> None:
        """score[h, c] += log P(c's given label | the arc from h to c), for each c in a mask."""
        bounds, lengths = offsets(arcs.lengths), arcs.lengths
        labelled = np.flatnonzero(words & (self.ids >= 0))
        sentences = bounds.searchsorted(labelled, "right") - 1
        heads = run_indices(bounds, sentences)
        children, sentences = (each.repeat(lengths[sentences]) for each in (labelled, sentences))
        first, square = bounds[sentences], offsets(lengths**2)[sentences]
        cells = square + (heads - first) * lengths[sentences] + (children - first)
        for start in range(0, len(cells), _ARCS_AT_ONCE):
            some = slice(start, start + _ARCS_AT_ONCE)
            by_label = self.log_probabilities(children[some], heads[some])
            arcs.values[0, cells[some]] += by_label[
                np.arange(len(by_label)), self.ids[children[some]]
            ]


def best_trees(decoder: ModuleType, arcs: ArcScores, request: Request | None) -> Trees:
    """Every sentence must allow some tree."""
    if request and request.kbest > 1:
        ranked = [decoder.best_trees(square, request.kbest) for square in arcs.squares()]
        sentences = np.arange(len(ranked)).repeat(list(map(len, ranked)))
        heads = np.concatenate([tree.heads for trees in ranked for tree in trees])
    else:
        sentences, heads = np.arange(len(arcs.lengths)), decoder.best_heads(*arcs)
    if not request:
        return Trees(sentences, heads, np.zeros(len(sentences)), np.ones(len(heads)))
    # log P(tree) = score(tree) - log Σ over all trees of exp(score)
    log_partitions, marginals = decoder.marginals(*arcs)
    log_probs = arcs.select(sentences).tree_scores(heads) - log_partitions[sentences]
    cells = arcs.cells(sentences)[arc_cells(heads, arcs.lengths[sentences])]
    return Trees(sentences, heads, log_probs, marginals[0, cells])


def constrained_trees(
    decoder: ModuleType,
    arcs: ArcScores,
    inputs: ModelInput,
    labels: GivenLabels,
    root_label: str | None,
    request: Request | None,
) -> Trees:
    """The best trees that keep the given heads and dependency labels. This changes `arcs`."""
    has_head, lengths = inputs.is_given("head"), arcs.lengths
    labels.add_evidence(arcs, ~has_head)  # for the other words, it would add the same to all trees
    allowed = np.concatenate(
        [arcs_allowed_by(each, root_label).ravel() for each in inputs.sentences()]
    )
    constrained = ArcScores(arcs.values.copy(), lengths)
    constrained.values[0, ~allowed] = -np.inf
    is_feasible = constrained.tree_scores(decoder.best_heads(*constrained)) > -np.inf
    if is_feasible.all():
        return best_trees(decoder, constrained, request)

    # The rest are decoded non-projectively, from the marginals of the trees that come closest.
    feasible, infeasible = np.flatnonzero(is_feasible), np.flatnonzero(~is_feasible)
    labels.add_evidence(arcs, has_head & ~is_feasible.repeat(lengths))
    arcs.values[0, ~allowed] -= CONTRADICTION_PENALTY
    _, marginals = decoder.marginals(*arcs.select(infeasible))
    relaxed = non_projective_scores(marginals[0], allowed[arcs.cells(infeasible)])
    parts = [(infeasible, best_trees(mst, ArcScores(relaxed, lengths[infeasible]), request))]
    if len(feasible):
        parts.append((feasible, best_trees(decoder, constrained.select(feasible), request)))

    sentences = np.concatenate([chosen[trees.sentences] for chosen, trees in parts])
    order = np.argsort(sentences, kind="stable")
    words = run_indices(offsets(lengths[sentences]), order)
    return Trees(
        sentences[order],
        np.concatenate([trees.heads for _, trees in parts])[words],
        np.concatenate([trees.log_probs for _, trees in parts])[order],
        np.concatenate([trees.head_probabilities for _, trees in parts])[words],
        frozenset(infeasible.tolist()),
    )
