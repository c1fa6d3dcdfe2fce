from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import depparse
from depparse.chart.scores import LEFT, RIGHT
from depparse.models.classic.counting.backoff import PILOT_LEAK, Backoff, Level, Schema
from depparse.models.classic.counting.counts import Counts
from depparse.models.classic.eisner.events import TreebankEvents
from tests.oracles import all_trees, children_outwards
from tests.samples import is_tree, sentence

EDGE = 99
any_trees = st.lists(
    st.integers(1, 5).flatmap(lambda n: st.sampled_from(all_trees(n, projective=False))),
    min_size=1,
    max_size=3,
)


def treebank_of(trees):
    """Each word's tag is its index in its sentence."""
    tags = np.concatenate([np.arange(len(heads)) for heads in trees])
    return TreebankEvents.of(dict.fromkeys(("word", "tag", "case", "opening"), tags), trees, EDGE)


def tally(fields, *names):
    return Counter(zip(*(fields[name].tolist() for name in names), strict=True))


@given(any_trees)
def test_child_sequences_are_the_steps_of_formula_5(trees):
    expected = Counter()
    for heads in trees:
        expected[EDGE, LEFT, EDGE, heads.index(0)] += 1
        for head in range(len(heads)):
            for side in (LEFT, RIGHT):
                chain = [EDGE, *children_outwards(heads, head, side), EDGE]
                expected.update((head, side, *chain[k : k + 2]) for k in range(len(chain) - 1))
    events = treebank_of(trees).child_sequences()
    assert tally(events, "head_tag", "side", "previous", "tag") == expected


@given(any_trees)
def test_link_decisions_cover_every_pair_with_its_closer_child(trees):
    expected = Counter()
    for heads in trees:
        size = len(heads)
        for head in range(size + 1):
            for others in (range(head)[::-1], range(head + 1, size)):
                previous = EDGE
                for other in others:
                    linked = (heads[other] or size + 1) == head + 1
                    expected[EDGE if head == size else head, other, previous, linked] += 1
                    previous = other if linked else previous
    events = treebank_of(trees).link_decisions()
    assert tally(events, "head_tag", "tag", "previous", "linked") == expected


@given(st.lists(st.integers(-(2**63), 2**63 - 1) | st.integers(0, 5)))
def test_counts_equal_a_counter(keys):
    asked = [*keys, 0, 7]
    counts = Counts.of(np.array(keys, np.int64))[np.array(asked)]
    assert counts.tolist() == [keys.count(key) for key in asked]


def test_interpolation_and_the_pilot_rule():
    schema = Schema("y", Level("x", 2))
    events = {"x": np.array([0] * 9 + [1] * 10), "y": np.array([0] * 8 + [1] + [0] * 10)}
    asked = {"x": np.arange(3), "y": np.array([0])}
    smooth = Backoff.count(schema, events, pilot=False).probability(asked, np.array(0.5))
    assert smooth == pytest.approx([(8 + 4 * 0.5) / 13, (10 + 2 * 0.5) / 12, 0.5])
    pilot = Backoff.count(schema, events, pilot=True).probability(asked, np.array(0.5))
    leak = 11 * PILOT_LEAK
    assert pilot == pytest.approx([0.5, (10 + leak * 0.5) / (10 + leak), 0.5])


def test_the_tree_decides_an_ambiguous_tag():
    corpus = [sentence("we/P/2 fish/V/0"), *[sentence("we/P/2 eat/V/0 fish/N/2")] * 3]
    parser = depparse.train(corpus, kind="c")
    assert parser.parse([["we", "fish"]])[0].upos == ["P", "V"]
    assert depparse.train(corpus, kind="baseline").parse([["we", "fish"]])[0].upos == ["P", "N"]


@pytest.mark.parametrize("kind", ["a", "b", "c", "c-prime", "baseline"])
def test_non_projective_arcs_several_roots_and_gaps_are_counted_and_trained_on(kind, caplog):
    corpus = [sentence(s) for s in ("a/X/3 b/Y/4 c/X/0 d/Y/3", "a/X/0 b/Y/0", "a/X/_ c/X/0")]
    with caplog.at_level("INFO", "depparse"):
        parser = depparse.train(corpus, kind=kind)
    for note in (
        "1 non-projective arc in 1 sentence",
        "1 sentence with several",
        "1 word with no head",
    ):
        assert note in caplog.text
    assert is_tree(parser.parse([list("abcd")])[0].heads)


def test_model_c_on_the_wall_street_journal(treebanks):
    parser = depparse.train(depparse.read(treebanks / "wsj/wsj-train.conll"), kind="c")
    dev = list(depparse.read(treebanks / "wsj/wsj-dev.conll"))
    scores = depparse.evaluate(dev, parser.parse([s.forms for s in dev]))["classes"]["all"]
    assert scores["attachment"] >= 80 and scores["tagging"] >= 95
