"""What a model tells the chart about one sentence.

A *reading* is a word with one candidate tag. A *sense* is a reading plus whatever else the
model tracks (a trigram model: the next word's tag); the chart picks one sense for each word.
Each boundary between words has *states*, as in a hidden Markov model, through which n-gram scores
pass. The simplest model has one reading and one sense for each word, and one state at a boundary.
"""

from typing import NamedTuple

import numpy as np

from depparse.base.arrays import Array, offsets

LEFT, RIGHT = 0, 1
# Stands for the previous child's tag when there is no previous child.
START = 0


class Scores(NamedTuple):
    """Log-scores in float32, where minus infinity forbids; indices in int64."""

    first_sense: Array  # [words + 1]: word i has senses first_sense[i] to first_sense[i + 1]
    reading: Array  # [senses]
    tag: Array  # [senses]: what the next sibling sees of it; START if the model sees nothing
    arc: Array  # [head reading, child reading, previous child's tag]
    sibling: Array  # [previous child's reading, child's reading], whatever the head
    stop: Array  # [head reading, side, last child's tag]
    root: Array  # [readings]
    first_state: Array  # [words + 2]: likewise for the boundary before word i; the ends have one
    entry: Array  # [senses]: the state that a sense needs on its left
    exit: Array  # [senses, states of the boundary on its right]


def independent_senses(
    counts: Array, tag: Array, arc: Array, stop: Array, root: Array, dtype: type = np.float32
) -> Scores:
    """Scores for words with `counts` readings each, and nothing between neighbours."""
    words, senses = len(counts), len(tag)
    return Scores(
        first_sense=offsets(counts),
        reading=np.arange(senses),
        tag=tag,
        arc=np.ascontiguousarray(arc, dtype),
        sibling=np.zeros((senses, senses), np.float32),
        stop=np.ascontiguousarray(stop, dtype),
        root=np.ascontiguousarray(root, dtype),
        first_state=np.arange(words + 2),
        entry=np.repeat(np.arange(words), counts),
        exit=np.zeros((senses, 1), np.float32),
    )


def from_squares(squares: Array) -> Scores:
    """One sense a word, from `squares[0, head, child]` and `squares[1, previous, child]`.

    The first square's diagonal holds each word's score as the root.
    """
    arcs, siblings = np.ascontiguousarray(squares, np.float32)
    ones, stop = np.ones(len(arcs), np.int64), np.zeros((len(arcs), 2, 1))
    scores = independent_senses(ones, START * ones, arcs[:, :, None], stop, arcs.diagonal().copy())
    return scores._replace(sibling=siblings)
