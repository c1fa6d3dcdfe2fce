"""Marginals, log-partitions, best trees and k-best lists against brute force."""

import numba
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from depparse.chart import kbest, mst, projective, viterbi
from depparse.chart.constraints import FREE, allowed_arcs
from depparse.chart.derivations import best_tree
from depparse.chart.marginals import log_space_marginals, sense_marginals
from depparse.chart.scores import from_squares
from depparse.chart.viterbi import add_best
from tests.chart.test_eisner import any_scores
from tests.oracles import all_analyses, all_trees, parts_of
from tests.samples import is_tree

both_decoders = pytest.mark.parametrize("decoder", [projective, mst])


@st.composite
def squares(draw):
    random, words = np.random.default_rng(draw(st.integers(0, 10**6))), draw(st.integers(1, 5))
    arcs = draw(st.sampled_from([1, 3, 25])) * random.standard_normal((2, words, words), np.float32)
    return np.round(arcs) if draw(st.booleans()) else arcs  # rounding makes ties


def usable(arcs, decoder):
    """The spanning decoder has no sibling scores."""
    return arcs if decoder is projective else arcs[:1]


def tree_scores(arcs, decoder):
    trees = all_trees(arcs.shape[1], decoder is projective)
    return {heads: arcs[parts_of(heads, len(arcs))].sum(dtype=float) for heads in trees}


def assert_best_first(found, scores, wanted):
    """`found` has (score, key) pairs, and `scores` the score of every key."""
    expected = sorted((score for score in scores.values() if score > -np.inf), reverse=True)
    assert [score for score, _ in found] == pytest.approx(expected[:wanted], abs=1e-3)
    assert [scores[key] for _, key in found] == pytest.approx(expected[:wanted], abs=1e-3)
    assert len({key for _, key in found}) == len(found)


@both_decoders
@given(st.lists(squares(), min_size=1, max_size=3))
def test_a_batch_of_squares(decoder, batch):
    batch = [usable(square, decoder) for square in batch]
    arcs = np.hstack([square.reshape(len(square), -1) for square in batch])
    lengths = np.array([square.shape[1] for square in batch])
    heads = np.split(decoder.best_heads(arcs, lengths), np.cumsum(lengths))
    totals, links = decoder.marginals(arcs, lengths)
    links = np.hsplit(links, np.cumsum(lengths**2))
    for k, square in enumerate(batch):
        scores = tree_scores(square, decoder)
        assert scores[tuple(heads[k])] == pytest.approx(max(scores.values()), abs=1e-4)
        assert totals[k] == pytest.approx(np.logaddexp.reduce(list(scores.values())), abs=1e-5)
        expected = np.zeros(square.shape)
        for tree, score in scores.items():
            expected[parts_of(tree, len(square))] += np.exp(score - totals[k])
        assert links[k].ravel() == pytest.approx(expected.ravel(), abs=1e-5)


@both_decoders
@given(squares(), st.integers(1, 40))
def test_k_best(decoder, arcs, wanted):
    arcs = usable(arcs, decoder)
    found = [(tree.score, tuple(tree.heads)) for tree in decoder.best_trees(arcs, wanted)]
    assert_best_first(found, tree_scores(arcs, decoder), wanted)


@both_decoders
@given(squares(), st.data())
def test_constrained_search(decoder, arcs, data):
    arcs, words = usable(arcs, decoder), arcs.shape[1]
    tree = data.draw(st.sampled_from(all_trees(words, projective=False)))
    heads = np.array([data.draw(st.sampled_from([head, FREE])) for head in tree])
    scores = {
        tree: score
        for tree, score in tree_scores(arcs, decoder).items()
        if all(given in (FREE, head) for given, head in zip(heads, tree, strict=True))
    }
    arcs = arcs.copy()
    arcs[0, ~allowed_arcs(heads, heads == FREE)] = -np.inf
    found = [(tree.score, tuple(tree.heads)) for tree in decoder.best_trees(arcs, 10)]
    assert_best_first(found, scores, 10)
    if scores:
        (total,), _ = decoder.marginals(arcs.reshape(len(arcs), -1), np.array([words]))
        assert total == pytest.approx(np.logaddexp.reduce(list(scores.values())), abs=1e-4)


@given(any_scores, st.integers(1, 60))
def test_k_best_over_senses(scores, wanted):
    trees = kbest.best_trees(scores, wanted)
    found = [(tree.score, (tuple(tree.heads), tuple(tree.senses))) for tree in trees]
    assert_best_first(found, all_analyses(scores), wanted)


@given(any_scores)
def test_marginals_over_senses(scores):
    analyses = all_analyses(scores)
    if max(analyses.values()) == -np.inf:
        return
    total, links = sense_marginals(scores)
    expected = np.zeros(links.shape)
    for (heads, senses), score in analyses.items():
        _, rows, columns = parts_of(heads, 1)
        expected[np.take(senses, rows), np.take(senses, columns)] += np.exp(score - total)
    assert links == pytest.approx(expected, abs=1e-4)


@both_decoders
@pytest.mark.parametrize("sharpness", [0.01, 30])
def test_long_sentences_neither_overflow_nor_underflow(decoder, sharpness):
    arcs = sharpness * np.random.default_rng(0).standard_normal((2, 200 * 200), np.float32)
    arcs = usable(arcs, decoder)
    _, links = decoder.marginals(arcs, np.array([200]))
    assert links[0].reshape(200, 200).sum(axis=0) == pytest.approx(1, abs=2e-3)
    assert is_tree(decoder.best_heads(arcs, np.array([200])).tolist())


@pytest.mark.parametrize("words, spread", [(1, 3), (30, 0), (30, 3), (30, 300), (400, 0), (400, 8)])
def test_marginals_on_weights_agree_with_those_in_log_space(words, spread):
    """The widest spread underflows and the longest flat sentence overflows, unless guarded."""
    squares = spread * np.random.default_rng(0).standard_normal((2, words, words), np.float32)
    squares[1] /= 4
    (total,), found = projective.marginals(squares.reshape(2, -1), np.array([words]))
    expected_total, expected = log_space_marginals(from_squares(squares))
    assert total == pytest.approx(expected_total, abs=1e-9)
    assert np.allclose(found.reshape(squares.shape), expected, rtol=0, atol=1e-9)


def test_sentences_in_lanes_get_the_trees_that_the_general_chart_gives_each_alone():
    random, lengths = np.random.default_rng(0), np.array([40, 1, 7, 39, 2, 15, 15, 60, 3, 22, 9])
    batch = [np.round(2 * random.standard_normal((2, n, n), np.float32)) for n in lengths]  # ties
    heads = projective.best_heads(np.hstack([each.reshape(2, -1) for each in batch]), lengths)
    assert (heads == np.hstack([best_tree(from_squares(each)).heads for each in batch])).all()


@pytest.mark.parametrize("count", [0, 5])
def test_the_vector_maximum_agrees_with_the_scalar_one(count):
    chart = np.random.default_rng(0).standard_normal((12, viterbi.LANES))
    expected = chart.copy()
    viterbi.scalar_add_best(expected, 0, 1, 2, 7, count)
    numba.njit(lambda chart, count: add_best(chart, 0, 1, 2, 7, count))(chart, count)
    assert (chart == expected).all()
