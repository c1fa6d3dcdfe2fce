import itertools
from pathlib import Path
from random import Random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import depparse
from depparse.segment.learned.dictionary import LONGEST, weigh_boundaries


@given(st.integers(1, 10), st.integers(0, 1000))
def test_boundaries_are_weighed_as_by_listing_every_segmentation(size, seed):
    random = np.random.default_rng(seed)
    weights = random.random((LONGEST, size)) ** 4 * (random.random((LONGEST, size)) < 0.5)
    weights[0] += 1e-6
    through, past = np.zeros((2, size + 1))
    weigh_boundaries(weights, np.ones(size + 1), through, past)
    expected = np.zeros(size + 1)
    for cuts in itertools.product([False, True], repeat=size - 1):
        bounds = np.flatnonzero([True, *cuts, True])
        if np.diff(bounds).max() <= LONGEST:
            expected[bounds] += weights[np.diff(bounds) - 1, bounds[:-1]].prod()
    assert through == pytest.approx(expected / expected[0])
    assert through + past == pytest.approx(1)


def test_a_lexicon_finds_words_that_the_corpus_lacks():
    random = Random(0)
    letters = [chr(0x4E00 + k) for k in range(300)]
    words = ["".join(random.choices(letters, k=random.choice([2, 3]))) for _ in range(2_000)]

    def sentence(vocabulary):
        made = depparse.Sentence([*random.choices(vocabulary, k=6), "。"])
        made.misc, made.upos, made.heads = ["SpaceAfter=No"] * 7, ["X"] * 7, [0, 1, 1, 1, 1, 1, 1]
        return made

    Path("lexicon").write_text("".join(f"{word}\t{word}\tX\n" for word in words), "utf-8")
    corpus, new = [sentence(words[:1_500]) for _ in range(300)], sentence(words[1_500:])
    depparse.train(corpus, lexicon="lexicon", epochs=1, width=32, layers=1).save("model")
    assert depparse.load("model").parse(new.text)[0].forms == new.forms
