"""How a batch's links are laid out, and the decoders that choose among them."""

import numpy as np

from depparse.base.arrays import Array, offsets
from depparse.chart import projective, spanning

DECODERS = {"projective": projective, "spanning": spanning}


def link_cells(heads: Array, lengths: Array) -> Array:
    """Where each word's link is among the squares of arc scores. Heads count from 1."""
    size = np.repeat(lengths, lengths)
    child = np.arange(len(heads)) - np.repeat(offsets(lengths)[:-1], lengths)
    square = np.repeat(offsets(lengths**2)[:-1], lengths)
    return square + np.where(heads > 0, heads - 1, child) * size + child


def head_indices(heads: Array, lengths: Array) -> Array:
    """Each word's head as an index into the batch; some valid index if it has none."""
    return np.repeat(offsets(lengths)[:-1], lengths) + np.maximum(heads - 1, 0)
