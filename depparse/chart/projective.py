"""Eisner's chart for a batch of sentences with one sense a word, without a return to Python.

Each row of `arcs` holds one square a sentence, end to end. The first row's squares are
`[head, child]`, with each word's score as the root on the diagonal. The second row's are
`[previous sibling, child]`.
"""

import numpy as np

from depparse.base.arrays import Array
from depparse.base.compiled import inlined, kernel
from depparse.chart import kbest
from depparse.chart.derivations import ScoredTree, trace_best
from depparse.chart.eisner import fill, table_size
from depparse.chart.marginals import outside_pass
from depparse.chart.scores import Scores, from_squares


def _scratch(lengths: Array) -> tuple[Scores, Array, Array, Array]:
    """Room for the longest sentence: blank scores, a chart, and a list of edges."""
    longest = int(lengths.max())
    blank = from_squares(np.zeros((2, longest, longest)))
    rows = 2 * longest + 3
    return blank, np.empty(table_size(longest + 1)), np.empty(rows), np.empty((rows, 2), np.int64)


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
        arcs[1][start : start + words * words].reshape(words, words),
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
    arcs: Array,
    lengths: Array,
    scratch: tuple[Scores, Array, Array, Array],
    mass: Array,
    totals: Array,
    found: Array,
) -> None:
    blank, chart, values, parts = scratch
    square = 0
    for sentence, words in enumerate(lengths):
        scores = _scores_at(blank, arcs, square, words)
        totals[sentence] = fill(scores, chart, np.bool_(True))
        arc_marginals = found[0][square : square + words * words].reshape(words, words)
        siblings = found[1][square : square + words * words].reshape(words, words)
        outside_pass(scores, chart, mass, values, parts, arc_marginals, siblings)
        square += words * words


def marginals(arcs: Array, lengths: Array) -> tuple[Array, Array]:
    """Each sentence's log-partition, and each part's probability, laid out like `arcs`."""
    scratch, totals, arc_marginals = _scratch(lengths), np.empty(len(lengths)), np.zeros(arcs.shape)
    _marginals(arcs, lengths, scratch, np.empty_like(scratch[1]), totals, arc_marginals)
    return totals, arc_marginals


def best_trees(squares: Array, wanted: int) -> list[ScoredTree]:
    """The best trees of one sentence, best first; fewer than `wanted` if no more are allowed."""
    return kbest.best_trees(from_squares(squares), wanted)
