"""Eisner's chart for a batch of sentences with one sense a word, without a return to Python.

Each row of `arcs` holds one square a sentence, end to end. The first row's squares are
`[head, child]`, with each word's score as the root on the diagonal. The second row's are
`[previous sibling, child]`.
"""

import numpy as np

from depparse.base.arrays import Array, offsets
from depparse.base.compiled import inlined, kernel
from depparse.chart import kbest, viterbi
from depparse.chart.derivations import ScoredTree
from depparse.chart.eisner import table_size
from depparse.chart.inside_outside import Squares, inside_outside
from depparse.chart.marginals import log_space_marginals
from depparse.chart.scores import from_squares


@inlined
def _squares(rows: Array, start: int, words: int) -> Squares:
    stop = start + words * words
    return rows[0][start:stop].reshape(words, words), rows[1][start:stop].reshape(words, words)


def best_heads(arcs: Array, lengths: Array) -> Array:
    """Each word's head in its sentence's best projective tree, from 1, with 0 for the root."""
    return viterbi.best_heads(arcs, lengths)


@kernel
def _marginals(
    arcs: Array, lengths: Array, chart: Array, mass: Array, totals: Array, found: Array
) -> None:
    start = 0
    for sentence, words in enumerate(lengths):
        scores, squares = _squares(arcs, start, words), _squares(found, start, words)
        totals[sentence] = inside_outside(scores[0], scores[1], chart, mass, squares)
        start += words * words


def marginals(arcs: Array, lengths: Array) -> tuple[Array, Array]:
    """Each sentence's log-partition, and each part's probability, laid out like `arcs`."""
    chart, mass = np.empty((2, table_size(int(lengths.max()) + 1)))
    totals, found = np.empty(len(lengths)), np.zeros(arcs.shape)
    _marginals(arcs, lengths, chart, mass, totals, found)
    # Scores that are too far apart for that, as under a contradiction, are summed in log space.
    bounds = offsets(lengths**2)
    for sentence in np.flatnonzero(totals == np.inf):
        cells, words = slice(bounds[sentence], bounds[sentence + 1]), lengths[sentence]
        scores = from_squares(arcs[:, cells].reshape(2, words, words))
        totals[sentence], squares = log_space_marginals(scores)
        found[:, cells] = squares.reshape(2, -1)
    return totals, found


def best_trees(squares: Array, wanted: int) -> list[ScoredTree]:
    """The best trees of one sentence, best first; fewer than `wanted` if no more are allowed."""
    return kbest.best_trees(from_squares(squares), wanted)
