import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import depparse
from depparse.chart.derivations import best_tree
from depparse.chart.eisner import filled_chart
from depparse.chart.scores import from_squares
from depparse.models.classic.eisner.spans import best_parse
from tests.oracles import all_analyses, all_trees, is_projective, random_scores, score_of
from tests.samples import TRAIN, is_tree

any_scores = st.builds(
    random_scores,
    seed=st.integers(0, 10**6),
    words=st.integers(1, 5),
    sees_tags=st.booleans(),
    neighbours=st.booleans(),
    forbidden=st.sampled_from([0.0, 0.0, 0.2]),
)


def test_the_oracle_counts_the_known_numbers_of_trees():
    assert [len(all_trees(n)) for n in range(1, 6)] == [1, 2, 7, 30, 143]
    assert [len(all_trees(n, projective=False)) for n in range(1, 6)] == [1, 2, 9, 64, 625]


@given(any_scores)
@settings(max_examples=150)
def test_best_tree_equals_brute_force(scores):
    best = max(all_analyses(scores).values())
    tree = best_tree(scores)
    assert tree.score == pytest.approx(best, abs=1e-4)
    assert is_tree(tree.heads.tolist())
    if best > -np.inf:
        assert score_of(scores, tree.heads, tree.senses) == pytest.approx(best, abs=1e-4)


@given(any_scores)
@settings(max_examples=60)
def test_the_papers_spans_equal_brute_force(scores):
    scores = scores._replace(sibling=np.zeros_like(scores.sibling))
    best, tree = max(all_analyses(scores).values()), best_parse(scores)
    assert (tree.score, score_of(scores, tree.heads, tree.senses)) == pytest.approx(
        (best, best), abs=1e-4
    )
    assert is_tree(tree.heads.tolist()) and is_projective(tree.heads.tolist())


@pytest.mark.parametrize("kind", ["a", "b", "c", "c-prime"])
def test_the_papers_spans_equal_the_chart_under_each_model(gold, kind):
    model = depparse.train(depparse.read(TRAIN), kind=kind, tag_beam=0.5)._pipeline.model
    for sentence in gold[:4]:
        scores = model.scores(model.readings(sentence.forms[:6]))
        by_spans, by_chart = best_parse(scores), best_tree(scores)
        assert by_spans.score == pytest.approx(by_chart.score, abs=1e-3)
        assert by_spans.heads.tolist() == by_chart.heads.tolist()


@given(any_scores)
def test_log_partition_equals_brute_force(scores):
    expected = np.logaddexp.reduce(list(all_analyses(scores).values()))
    assert filled_chart(scores, summing=True)[-2] == pytest.approx(expected, abs=1e-4)


def test_a_long_sentence_gets_one_projective_tree_even_if_all_want_to_be_root():
    arcs = np.random.default_rng(0).standard_normal((2, 120, 120)) + 50 * np.eye(120)
    heads = best_tree(from_squares(arcs)).heads.tolist()
    assert is_tree(heads) and is_projective(heads)
