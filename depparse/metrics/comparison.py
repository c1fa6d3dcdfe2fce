"""What a prediction got right, for each gold word."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from depparse.base.arrays import Array
from depparse.data.sentence import BLANK, Sentence
from depparse.metrics.alignment import ROOT, UNKNOWN, WordSequence, align
from depparse.metrics.schemes import tag_columns


class Comparison:
    def __init__(self, gold: Iterable[Sentence], predicted: Iterable[Sentence]) -> None:
        self.gold, self.predicted = WordSequence(gold), WordSequence(predicted)
        if self.gold.text != self.predicted.text:
            self.gold = WordSequence(self.gold.sentences, plain=True)
            self.predicted = WordSequence(self.predicted.sentences, plain=True)
        self.pairs = align(self.gold, self.predicted)
        self.gold_index = {p: g for g, p in self.pairs} | {ROOT: ROOT}

    def agree(self, gold: Sequence[Any], predicted: Sequence[Any]) -> Array:
        """Whether each gold word has a counterpart with the same value."""
        same = np.zeros(len(self.gold), bool)
        same[[g for g, p in self.pairs if gold[g] == predicted[p]]] = True
        return same

    def same(self, column: str) -> Array:
        return self.agree(self.gold.column(column), self.predicted.column(column))

    @cached_property
    def tag_columns(self) -> tuple[str, str]:
        """The gold and the predicted column that tagging is judged on."""
        return tag_columns(self.gold, self.predicted)

    @cached_property
    def gold_tags(self) -> list[str]:
        return self.gold.column(self.tag_columns[0])

    @cached_property
    def predicted_tags(self) -> list[str]:
        return self.predicted.column(self.tag_columns[1])

    @cached_property
    def tagged(self) -> Array:
        right: Array = self.agree(self.gold_tags, self.predicted_tags)
        return right & (np.array(self.gold_tags) != BLANK)

    @cached_property
    def attached(self) -> Array:
        return self.agree(self.gold.heads, [self.gold_index.get(h) for h in self.predicted.heads])

    @cached_property
    def labelled(self) -> Array:
        right: Array = self.attached & self.agree(*map(base_labels, (self.gold, self.predicted)))
        return right

    @property
    def predicts_heads(self) -> bool:
        return any(head != UNKNOWN for head in self.predicted.heads)


def base_labels(document: WordSequence) -> list[str]:
    return [relation.partition(":")[0] for relation in document.column("deprel")]


def percentage(part: float, whole: float) -> float:
    return 100 * float(part) / float(whole) if whole else 0.0


def precision_recall(correct: int, gold: int, predicted: int) -> dict[str, float]:
    return {
        "precision": percentage(correct, predicted),
        "recall": percentage(correct, gold),
        "f1": percentage(2 * correct, gold + predicted),
    }
