"""A weighted binary grammar, as arrays for the CKY kernels."""

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np

from depparse.base.arrays import Array, offsets
from depparse.base.stored import State, Stored, require
from depparse.models.classic.treegram.cky import FREE, NONE, RuleIndex


class Grammar(NamedTuple):
    """Symbol 0 is the start."""

    binary: Array  # [rule, (parent, left, right)]
    binary_scores: Array
    binary_heads: Array  # as `RuleIndex.head`
    unary: Array  # [rule, (parent, child)]
    unary_scores: Array
    labels: Array  # for each symbol, the label of the node that it completes, or -1
    classes: Array  # for each symbol, what the first pass must have found over its span, or FREE
    terminals: Array  # [terminal, (token, tag, symbol)], by token

    def rules(self, margin: float = np.inf) -> RuleIndex:
        """Each binary rule is filed under its child with fewer rules, and found from there."""
        symbols, (_, left, right) = len(self.labels), self.binary.T
        load = (
            np.bincount(left, minlength=symbols)[left]
            > np.bincount(right, minlength=symbols)[right]
        )
        owner = np.where(load, right + symbols, left)
        order, rising = (
            np.argsort(owner, kind="stable"),
            np.argsort(self.unary[:, 1], kind="stable"),
        )
        return RuleIndex(
            first_binary=offsets(np.bincount(owner, minlength=2 * symbols)),
            other=np.where(load, left, right)[order],
            parent=self.binary[order, 0],
            score=self.binary_scores[order],
            head=self.binary_heads[order],
            first_unary=offsets(np.bincount(self.unary[:, 1], minlength=symbols)),
            unary_parent=self.unary[rising, 0],
            unary_score=self.unary_scores[rising],
            classes=self.classes,
            prior=self._priors() if margin < np.inf else np.zeros(symbols, np.float32),
            margin=margin,
        )

    def _priors(self) -> Array:
        """The log of how often each symbol is expected in a derivation, down to a good depth."""
        parents = np.concatenate([self.binary[:, 0], self.binary[:, 0], self.unary[:, 0]])
        children = np.concatenate([self.binary[:, 1], self.binary[:, 2], self.unary[:, 1]])
        probabilities = np.exp(
            np.concatenate([self.binary_scores, self.binary_scores, self.unary_scores])
        )
        expected = np.zeros(len(self.labels))
        for _ in range(100):
            expected = np.minimum(
                np.bincount(children, expected[parents] * probabilities, len(expected)), 1e3
            )
            expected[0] = 1
        return np.log(expected + 1e-12).astype(np.float32)

    def state(self) -> State:
        return self._asdict()

    @classmethod
    def restore(
        cls, stored: Stored, labels: int, classes: int, tokens: int, tags: int
    ) -> "Grammar":
        symbol_labels = stored.array("labels", np.int32, [None], (-1, labels))
        symbols, log_probability = (0, len(symbol_labels)), (-1e3, 1e-9)
        binary = stored.array("binary", np.int32, [None, 3], symbols)
        unary = stored.array("unary", np.int32, [None, 2], symbols)
        terminals = stored.array("terminals", np.int32, [None, 3], (0, 2**31))
        heads = stored.array("binary_heads", np.int8, [len(binary)], (NONE, 2))
        in_range = (terminals < [tokens, tags, len(symbol_labels)]).all()
        require(len(symbol_labels) and in_range, "a terminal is out of range")
        return cls(
            binary,
            stored.array("binary_scores", np.float32, [len(binary)], log_probability),
            heads,
            unary,
            stored.array("unary_scores", np.float32, [len(unary)], log_probability),
            symbol_labels,
            stored.array("classes", np.int32, [len(symbol_labels)], (FREE, classes)),
            terminals,
        )


class GrammarBuilder:
    def __init__(self) -> None:
        self.ids: dict[Hashable, int] = {}
        self.labels: list[int] = []
        self.classes: list[int] = []
        self.terminals: list[tuple[int, int, int]] = []
        self.scores: dict[tuple[int, ...], float] = {}
        self.heads: dict[tuple[int, ...], int] = {}

    def symbol(self, name: Hashable, label: int = -1, of_class: int = FREE) -> int:
        number = self.ids.setdefault(name, len(self.ids))
        if number == len(self.labels):
            self.labels.append(label)
            self.classes.append(of_class)
        return number

    def rule(self, parent: int, *children: int, score: float = 0.0, head: int = NONE) -> int:
        """Of two derivation steps with the same effect, only the likelier can be in the best."""
        key = (parent, *children)
        self.scores[key] = min(max(score, self.scores.get(key, score)), 0.0)
        if head != NONE:
            self.heads[key] = head
        return parent

    def pair(self, left: int, right: int, head: int = NONE) -> int:
        return self.rule(self.symbol(("pair", left, right, head)), left, right, head=head)

    def built(self) -> Grammar:
        def of_width(width: int) -> tuple[Array, Array]:
            rules = {rule: score for rule, score in self.scores.items() if len(rule) == width}
            table = np.array(list(rules), np.int32).reshape(-1, width)
            return table, np.array(list(rules.values()), np.float32)

        labels, classes = np.array(self.labels, np.int32), np.array(self.classes, np.int32)
        terminals = np.array(sorted(self.terminals), np.int32).reshape(-1, 3)
        heads = np.array([self.heads.get(x, NONE) for x in self.scores if len(x) == 3], np.int8)
        return Grammar(*of_width(3), heads, *of_width(2), labels, classes, terminals)
