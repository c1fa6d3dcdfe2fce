"""The tags, heads and labels that a model finds improbable, given only the words."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from depparse.base.arrays import Array, offsets
from depparse.chart import mst
from depparse.checking.suspect import Suspect
from depparse.checking.typos import COMMON
from depparse.data.batch import Batch
from depparse.data.sentence import BLANK, Sentence, batched_by_words
from depparse.data.trees import non_projective_arcs
from depparse.models.biaffine.arcs import DECODERS, arc_cells
from depparse.models.biaffine.logits import log_softmax
from depparse.models.biaffine.model import BiaffineModel, WordScores
from depparse.pipeline.pipeline import Pipeline

# The projective chart rounds a smaller marginal away.
_NEGLIGIBLE = 1e-7
# For a value that the model has no class for, and that the treebank seldom has.
_UNKNOWN_PROBABILITY = 1e-4

_Judgement = tuple[Array, list[str]]  # each word's probability, and the likeliest value


class Checker:
    def __init__(self, pipeline: Pipeline, treebank: Sequence[Sentence]) -> None:
        assert isinstance(pipeline.model, BiaffineModel)
        self.model, self.normalizer = pipeline.model, pipeline.normalizer
        self.counts = {
            column: Counter(cell for each in treebank for cell in each.column(column))
            for column in ("upos", "xpos", "deprel")
        }

    def suspects(self, sentences: Sequence[Sentence]) -> Iterator[Suspect]:
        """For each word whose annotation is not the likeliest, its least probable cell."""
        for group in batched_by_words(x for x in sentences if 0 < len(x) <= self.model.max_words):
            batch = Batch.of(group)
            scores = self.model.scores(self.normalizer.normalize(batch), batch.lengths, {})
            judged = {column: self._tags(batch, scores, column) for column in ("upos", "xpos")}
            probabilities, heads = self._heads(group, batch, scores)
            judged["head"] = probabilities, list(map(str, heads.tolist()))
            judged["deprel"], labels = self._labels(batch, scores, heads)
            columns, table = list(judged), np.array([each for each, _ in judged.values()])
            owners = np.arange(len(group)).repeat(batch.lengths)
            for word in np.flatnonzero(table.min(axis=0) < 1).tolist():
                column, owner = columns[table[:, word].argmin()], owners[word]
                suggested, label = (
                    judged[column][1][word],
                    labels[word] if column == "head" else None,
                )
                place, probability = int(word - batch.bounds[owner]), float(table[:, word].min())
                yield Suspect(group[owner], place, column, suggested, probability, label)

    def _judged(self, column: str, given: list[str], probabilities: Array) -> _Judgement:
        """From [word, class]. What is blank, the likeliest, or another scheme's counts as 1."""
        classes = self.model.inventory.classes[column]
        if not classes:
            return np.ones(len(given)), given
        ids = classes.encode(given)
        if column == "deprel":  # a subtype that the model lacks is judged as its relation
            ids = np.where(ids < 0, classes.encode(x.partition(":")[0] for x in given), ids)
        best, is_common = (
            probabilities.argmax(axis=1),
            [self.counts[column][x] >= COMMON for x in given],
        )
        own = np.where(ids < 0, _UNKNOWN_PROBABILITY, probabilities[np.arange(len(ids)), ids])
        is_fine = (ids == best) | ((ids < 0) & is_common) | (np.array(given) == BLANK)
        return np.where(is_fine, 1, own), classes.decode(best)

    def _softmax(self, logits: Array, name: str) -> Array:
        if not logits.size:
            return logits
        return np.exp(log_softmax(logits.astype(np.float64) / self.model.temperatures[name]))

    def _tags(self, batch: Batch, scores: WordScores, column: str) -> _Judgement:
        logits = scores.tags[:, self.model.inventory.spans[column]]
        return self._judged(column, batch.column(column).values, self._softmax(logits, "tag"))

    def _heads(
        self, group: list[Sentence], batch: Batch, scores: WordScores
    ) -> tuple[Array, Array]:
        """Each given head's marginal, and the heads of the best tree."""
        decoder, lengths = DECODERS[self.model.decoder], batch.lengths
        arcs = scores.arcs / np.float32(self.model.temperatures["head"])
        cells, best = arc_cells(batch.heads, lengths), decoder.best_heads(arcs, lengths)
        marginals = decoder.marginals(arcs, lengths)[1][0]
        own = marginals[cells]
        if self.model.decoder == "projective":
            # That chart has no place for a crossing arc, which need not be wrong.
            is_outside = own < _NEGLIGIBLE
            for start, sentence in zip(offsets(lengths).tolist(), group, strict=False):
                is_outside[[start + id - 1 for id in non_projective_arcs(sentence.heads)]] = True
            own = np.where(
                is_outside, np.maximum(own, mst.marginals(arcs, lengths)[1][0, cells]), own
            )
        is_fine = (
            (batch.heads < 0) | (own >= marginals[arc_cells(best, lengths)]) | (batch.heads == best)
        )
        return np.where(is_fine, 1, own), best

    def _labels(
        self, batch: Batch, scores: WordScores, best: Array
    ) -> tuple[_Judgement, list[str]]:
        """And the labels of the best tree. A label that fits either head is no fault of its own."""
        given, root = batch.column("deprel").values, self.model.inventory.root
        (of_given, suggested), (of_best, labels) = (
            self._judged(
                "deprel",
                given,
                self._softmax(self.model.tree_label_logits(scores, heads, batch.lengths), "deprel"),
            )
            for heads in (batch.heads, best)
        )
        probabilities = np.maximum(of_given, np.where(best > 0, of_best, 0))
        # The root's label is no class: it belongs to the root, and to no other word.
        is_root, has_its_label = batch.heads == 0, np.array(given) == root
        is_open = (
            (batch.heads < 0)
            | (np.array(given) == BLANK)
            | (not self.model.inventory.classes["deprel"])
        )
        probabilities = np.where(is_root | has_its_label, is_root == has_its_label, probabilities)
        suggested = [
            root if head == 0 else x
            for head, x in zip(batch.heads.tolist(), suggested, strict=True)
        ]
        labels = [x if head else root for head, x in zip(best.tolist(), labels, strict=True)]
        return (np.where(is_open, 1, probabilities), suggested), labels
