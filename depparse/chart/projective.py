"""Eisner's chart for a batch of sentences with one sense a word, without a return to Python.

Each row of `arcs` holds one square a sentence, end to end. The first row's squares are
`[head, child]`, with each word's score as the root on the diagonal. The second row's are
`[previous sibling, child]`.
"""

import numpy as np

from depparse.base.arrays import Array, offsets
from depparse.base.compiled import inlined, kernel
from depparse.chart import kbest
from depparse.chart.derivations import ScoredTree, trace_best
from depparse.chart.eisner import fill, table_size
from depparse.chart.inside_outside import Squares, inside_outside
from depparse.chart.marginals import log_space_marginals
from depparse.chart.scores import Scores, from_squares


def _scratch(lengths: Array) -> tuple[Scores, Array, Array, Array]:
    """Room for the longest sentence: blank scores, a chart, and a list of edges."""
    longest = int(lengths.max())
    blank = from_squares(np.zeros((2, longest, longest)))
    rows = 2 * longest + 3
    return blank, np.empty(table_size(longest + 1)), np.empty(rows), np.empty((rows, 2), np.int64)


@inlined
def _squares(rows: Array, start: int, words: int) -> Squares:
    stop = start + words * words
    return rows[0][start:stop].reshape(words, words), rows[1][start:stop].reshape(words, words)


@inlined
def _scores_at(blank: Scores, arcs: Array, start: int, words: int) -> Scores:
    arc = arcs[0][start : start + words * words].reshape(words, words, 1)
    for word in range(words):
        blank.root[word] = arc[word, word, 0]
    return Scores(
        blank.first_sense[: words + 1],
        blank.reading[:words],
        blank.tag,
        arc,
        _squares(arcs, start, words)[1],
        blank.stop,
        blank.root,
        blank.first_state[: words + 2],
        blank.entry,
        blank.exit,
    )


@kernel
def _best_heads(
    arcs: Array,
    lengths: Array,
    scratch: tuple[Scores, Array, Array, Array],
    stack: Array,
    tree: Array,
    heads: Array,
) -> None:
    blank, chart, values, parts = scratch
    square = first = 0
    for words in lengths:
        scores = _scores_at(blank, arcs, square, words)
        fill(scores, chart, np.bool_(False))
        trace_best(scores, chart, values, parts, stack, tree)
        for word in range(words):
            heads[first + word] = tree[0, word]
        square, first = square + words * words, first + words


def best_heads(arcs: Array, lengths: Array) -> Array:
    """Each word's head in its sentence's best projective tree, from 1, with 0 for the root."""
    scratch, heads = _scratch(lengths), np.empty(lengths.sum(), np.int64)
    stack, tree = np.empty(2 * len(scratch[2]), np.int64), np.empty((2, lengths.max()), np.int64)
    _best_heads(arcs, lengths, scratch, stack, tree, heads)
    return heads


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
