"""How a batch's arcs are laid out, and the decoders that choose among them."""

import numpy as np

from depparse.base.arrays import Array, offsets
from depparse.chart import mst, projective

DECODERS = {"projective": projective, "spanning": mst}


def arc_cells(heads: Array, lengths: Array) -> Array:
    """Where each word's arc is among the squares of arc scores. Heads count from 1."""
    size = np.repeat(lengths, lengths)
    child = np.arange(len(heads)) - np.repeat(offsets(lengths)[:-1], lengths)
    square = np.repeat(offsets(lengths**2)[:-1], lengths)
    return square + np.where(heads > 0, heads - 1, child) * size + child


def head_indices(heads: Array, lengths: Array) -> Array:
    """Each word's head as an index into the batch; some valid index if it has none."""
    return offsets(lengths)[:-1].repeat(lengths) + np.maximum(heads - 1, 0)


def previous_siblings(heads: Array, lengths: Array) -> Array:
    """For each word, the next child of its head towards that head, from 1; or 0 if none."""
    first = np.repeat(offsets(lengths)[:-1], lengths)
    ids = np.arange(len(heads)) - first + 1
    half = 2 * (first + heads) + (ids > heads)
    linked = np.flatnonzero(heads > 0)
    outwards = linked[np.lexsort((abs(ids - heads)[linked], half[linked]))]
    inner, outer = outwards[:-1], outwards[1:]
    previous = np.zeros_like(heads)
    previous[outer] = ids[inner] * (half[inner] == half[outer])
    return previous
