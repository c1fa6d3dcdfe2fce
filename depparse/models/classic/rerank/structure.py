"""The relatives of each word in each of a list of trees."""

from typing import NamedTuple

import numpy as np

from depparse.base.arrays import Array
from depparse.base.compiled import kernel


class Structure(NamedTuple):
    """Arrays over [tree, word]. Words count from 0, and the sentence's length stands for none."""

    head: Array
    inner: Array  # the next sibling towards the head
    outer: Array  # the next sibling away from it
    last_left: Array  # the outermost child on each side
    last_right: Array
    start: Array  # the first and last word that it dominates
    end: Array
    depth: Array
    rule: Array  # a hash of its children's tags, in order, around its own

    @classmethod
    def of(cls, heads: Array, tags: Array) -> "Structure":
        words = heads.shape[1]
        table = np.full((len(cls._fields), *heads.shape), words)
        table[0] = np.where(heads > 0, heads - 1, words)
        structure = cls(*table)
        _relate(structure, tags)
        return structure


def at(indices: Array, values: Array, otherwise: int = 0) -> Array:
    """Each tree's values at some places, of which -1 and the length are outside the sentence."""
    padded = np.concatenate([values, np.full((len(values), 1), otherwise)], axis=1)
    return padded[np.arange(len(values))[:, None], indices]


@kernel
def _relate(found: Structure, tags: Array) -> None:
    trees, none = tags.shape
    for tree in range(trees):
        head = found.head[tree]
        for word in range(none):
            found.start[tree, word] = found.end[tree, word] = word
            found.depth[tree, word] = found.rule[tree, word] = 0
        for word in range(none):
            found.rule[tree, word] = found.rule[tree, word] * 1_000_003 + 2 * tags[tree, word] + 1
            if head[word] != none:
                rule = found.rule[tree, head[word]]
                found.rule[tree, head[word]] = rule * 1_000_003 + 2 * tags[tree, word] + 2
            ancestor = head[word]
            while ancestor != none:
                found.start[tree, ancestor] = min(found.start[tree, ancestor], word)
                found.end[tree, ancestor] = max(found.end[tree, ancestor], word)
                found.depth[tree, word] += 1
                ancestor = head[ancestor]
        for step in range(2 * none):
            # Right children from left to right, then left children from right to left.
            rightwards = step < none
            word = step if rightwards else 2 * none - 1 - step
            if head[word] != none and (word > head[word]) == rightwards:
                last = found.last_right if rightwards else found.last_left
                inner = found.inner[tree, word] = last[tree, head[word]]
                if inner != none:
                    found.outer[tree, inner] = word
                last[tree, head[word]] = word
