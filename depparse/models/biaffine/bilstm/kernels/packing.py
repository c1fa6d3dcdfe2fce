"""Laying a batch out by time step, so that a recurrent layer does no padded work."""

from typing import NamedTuple

import numpy as np

from depparse.base.arrays import Array, offsets


class Packing(NamedTuple):
    """Rows `steps[t]` to `steps[t + 1]` hold word t of each sentence that has one, longest first.

    A sentence thus keeps its place within every step, in whichever direction they are run.
    """

    steps: Array
    word_of_row: Array  # words are numbered through the batch, sentence by sentence
    row_of_word: Array
    place_of_row: Array

    @classmethod
    def of(cls, lengths: Array) -> "Packing":
        longest_first = np.argsort(-lengths, kind="stable")
        time, place = np.nonzero(np.arange(lengths.max())[:, None] < lengths[longest_first])
        word_of_row = offsets(lengths)[longest_first[place]] + time
        row_of_word = np.empty_like(word_of_row)
        row_of_word[word_of_row] = np.arange(len(word_of_row))
        return cls(offsets(np.bincount(time)), word_of_row, row_of_word, place)
