"""Finding the two conjuncts that a conjunction joins, however a treebank attaches them."""

from typing import NamedTuple

import numpy as np

from depparse.base.arrays import Array
from depparse.models.rerank.structure import Structure, at


class Conjuncts(NamedTuple):
    """Arrays over [tree, word], which mean something where the word `joins` two."""

    joins: Array
    first: Array
    second: Array
    imbalance: Array  # how much their sizes differ

    @classmethod
    def of(cls, kin: Structure, conjunction: Array, passed_over: Array) -> "Conjuncts":
        """Punctuation and the like is `passed_over`."""
        none, head = kin.head.shape[1], kin.head
        place, weight = np.arange(none), kin.end - kin.start + 1

        def next_sibling(chain: Array) -> Array:
            found = chain
            while (skip := conjunction & (at(found, passed_over) > 0)).any():
                found = np.where(skip, at(found, chain, none), found)
            return found

        outer, inner, grand = next_sibling(kin.outer), next_sibling(kin.inner), at(head, head, none)
        # The conjunction hangs from the first conjunct, with the second beyond it; or stands
        # between two dependents of a later head; or hangs from the second conjunct, as in UD.
        after_head, between = place > head, outer < none
        first = np.where(after_head, head, np.where(between, outer, grand))
        second = np.where(after_head, outer, np.where(between & (inner < none), inner, head))
        # A conjunct that holds the other counts only as far as the conjunction.
        before = np.minimum(at(first, weight), place - at(first, kin.start))
        after = np.minimum(at(second, weight), at(second, kin.end) - place)
        joins = conjunction & (head < none) & (first < place) & (second < none)
        return cls(joins, first, second, np.abs(before - after))

    @classmethod
    def of_format_1(cls, kin: Structure, conjunction: Array) -> "Conjuncts":
        """The pair that those models' weights were learned for, which may hold a comma."""
        none, head, weight = kin.head.shape[1], kin.head, kin.end - kin.start + 1
        inner = np.where(kin.inner < none, kin.inner, head)
        first = np.where(kin.outer < none, inner, at(head, head, none))
        second = np.where(kin.outer < none, kin.outer, head)
        return cls(conjunction, first, second, np.abs(at(first, weight) - at(second, weight)))
