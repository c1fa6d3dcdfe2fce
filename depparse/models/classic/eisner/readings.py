"""The candidate tags of a sentence's words."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from depparse.base.arrays import Array, offsets
from depparse.chart.scores import LEFT, RIGHT, START, Scores, independent_senses


@dataclass
class Readings:
    """Arrays over readings: by word, and within a word likeliest first."""

    counts: Array  # for each word, its number of readings
    word: Array
    tag: Array
    emission: Array  # P(word | tag)
    case_score: Array  # log P(capitals | word, tag)
    edge: int  # the tag ID of START, STOP and the end mark
    cut_short: bool = False  # whether some within the beam were left out
    dtype: type = np.float32  # of the scores that are made from them

    @cached_property
    def first(self) -> Array:
        return offsets(self.counts)

    @cached_property
    def position(self) -> Array:
        return np.repeat(np.arange(len(self.counts)), self.counts)

    @cached_property
    def side(self) -> Array:
        """[head, child]: the side of the head on which the child stands."""
        return np.where(self.position > self.position[:, None], RIGHT, LEFT)

    @cached_property
    def tag_set(self) -> Array:
        """The edge, then the tags in play. The chart's tags index this."""
        return np.concatenate([[self.edge], np.unique(self.tag)])

    @cached_property
    def local_tag(self) -> Array:
        return np.searchsorted(self.tag_set[1:], self.tag) + 1

    def scores(self, link: Array, stop: Array, root: Array) -> Scores:
        return independent_senses(self.counts, self.local_tag, link, stop, root, self.dtype)

    @cached_property
    def word_score(self) -> Array:
        """log P(the word as it is written | tag)."""
        return np.log(self.emission) + self.case_score

    def first_order_scores(self, link: Array, root: Array) -> Scores:
        unseen, stop = np.full(len(root), START), np.zeros((len(root), 2, 1))
        return independent_senses(self.counts, unseen, link[:, :, None], stop, root)
