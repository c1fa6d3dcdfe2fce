"""Finding the two conjuncts that a conjunction joins, however a treebank attaches them."""

from typing import NamedTuple

import numpy as np

from depparse.base.arrays import Array
from depparse.models.classic.rerank.structure import Structure, at


class Conjuncts(NamedTuple):
    """Arrays over [tree, word], which mean something where the word `joins` two."""

    joins: Array
    first: Array
    second: Array
    imbalance: Array  # how much their sizes differ

    @classmethod
    def of(cls, structure: Structure, conjunction: Array, passed_over: Array) -> "Conjuncts":
        """Punctuation and the like is `passed_over`."""
        none, head = structure.head.shape[1], structure.head
        place, weight = np.arange(none), structure.end - structure.start + 1

        def next_sibling(chain: Array) -> Array:
            found = chain
            while (skip := conjunction & (at(found, passed_over) > 0)).any():
                found = np.where(skip, at(found, chain, none), found)
            return found

        outer, inner, grand = (
            next_sibling(structure.outer),
            next_sibling(structure.inner),
            at(head, head, none),
        )
        # The conjunction hangs from the first conjunct, with the second beyond it; or stands
        # between two dependents of a later head; or hangs from the second conjunct, as in UD.
        after_head, between = place > head, outer < none
        first = np.where(after_head, head, np.where(between, outer, grand))
        second = np.where(after_head, outer, np.where(between & (inner < none), inner, head))
        # A conjunct that holds the other counts only as far as the conjunction.
        before = np.minimum(at(first, weight), place - at(first, structure.start))
        after = np.minimum(at(second, weight), at(second, structure.end) - place)
        joins = conjunction & (head < none) & (first < place) & (second < none)
        return cls(joins, first, second, np.abs(before - after))

    @classmethod
    def adjacent(cls, structure: Structure, conjunction: Array) -> "Conjuncts":
        """The phrases on either side of each conjunction, even if one is a comma."""
        none, head, weight = (
            structure.head.shape[1],
            structure.head,
            structure.end - structure.start + 1,
        )
        inner = np.where(structure.inner < none, structure.inner, head)
        first = np.where(structure.outer < none, inner, at(head, head, none))
        second = np.where(structure.outer < none, structure.outer, head)
        return cls(conjunction, first, second, np.abs(at(first, weight) - at(second, weight)))
