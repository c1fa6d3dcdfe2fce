"""A treebank as the events that the models count, one array a field.

One ID past the last tag serves as START, STOP and the tag of the end-of-sentence mark, which is
the root's head and stands to the right of the last word.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from depparse.base.arrays import Array, offsets
from depparse.chart.scores import LEFT, RIGHT
from depparse.models.classic.counting.counts import Fields

END_WORD = -1
UNKNOWN_HEAD = -1


def select(fields: Fields, rows: Array) -> Fields:
    return {name: values[rows] for name, values in fields.items()}


@dataclass
class TreebankEvents:
    """All sentences end to end, each followed by its end mark."""

    word: Array
    tag: Array
    case: Array
    opening: Array
    head: Array  # an index into these arrays
    bounds: Array
    edge: int  # the tag ID of START, STOP and the end mark

    @classmethod
    def of(
        cls, words: Fields, heads: Sequence[Sequence[int | None]], edge: int
    ) -> "TreebankEvents":
        ends = offsets([len(each) for each in heads])[1:]
        bounds = offsets([len(each) + 1 for each in heads])
        head = []
        for start, sentence in zip(bounds.tolist(), heads, strict=False):
            end = len(sentence) + 1
            head += [UNKNOWN_HEAD if h is None else start + (h or end) - 1 for h in sentence]
            head.append(UNKNOWN_HEAD)
        marks = {"word": END_WORD, "tag": edge, "case": 0, "opening": 0}
        columns = {name: np.insert(words[name], ends, mark) for name, mark in marks.items()}
        return cls(**columns, head=np.array(head), bounds=bounds, edge=edge)

    def words(self) -> Fields:
        fields = {"word": self.word, "tag": self.tag, "case": self.case, "opening": self.opening}
        return select(fields, self.word != END_WORD)

    def ngrams(self) -> Fields:
        """Each tag with the two after it. An end mark doubles as the next sentence's start."""
        after = np.roll(self.tag, -1)
        second = np.where(after == self.edge, self.edge, np.roll(self.tag, -2))
        return {"tag": self.tag, "next_tag": after, "second_tag": second}

    def _pairs(self, head: Array, child: Array) -> dict[str, Array]:
        return {
            "head_word": self.word[head],
            "head_tag": self.tag[head],
            "word": self.word[child],
            "tag": self.tag[child],
            "side": np.where(child > head, RIGHT, LEFT),
            "distance": distance_class(head - child),
        }

    def _children_outwards(self) -> tuple[Array, Array]:
        """The linked words, by head and side, closest first; and which start such a run."""
        child = np.flatnonzero(self.head != UNKNOWN_HEAD)
        half = 2 * self.head[child] + (child > self.head[child])
        order = np.lexsort((abs(child - self.head[child]), half))
        return child[order], np.diff(half[order], prepend=-1) != 0

    def links(self) -> Fields:
        child, first = self._children_outwards()
        head = self.head[child]
        return self._pairs(head, child) | {
            "previous": np.where(first, self.edge, np.roll(self.tag[child], 1)),
            "offset": np.where(self.word[head] == END_WORD, 0, head - child),
            "index": child - np.searchsorted(self.bounds, child, "right") + 1,
        }

    def _whole_sentences(self) -> Array:
        """Whether each sentence has all its heads. Only those show what a head lacks."""
        return np.add.reduceat(self.head == UNKNOWN_HEAD, self.bounds[:-1], dtype=int) == 1

    def child_sequences(self) -> Fields:
        """Each step of each head's two Markov processes, STOP included."""
        child, first = self._children_outwards()
        outermost = child[np.roll(first, -1)]
        last_tag = np.full((len(self.word), 2), self.edge)
        side = (outermost > self.head[outermost]).astype(np.int64)
        last_tag[self.head[outermost], side] = self.tag[outermost]
        whole = np.repeat(self._whole_sentences(), np.diff(self.bounds))
        heads = np.flatnonzero(whole & (self.word != END_WORD))
        stops = {
            "head_word": self.word[heads].repeat(2),
            "head_tag": self.tag[heads].repeat(2),
            "side": np.tile([LEFT, RIGHT], len(heads)),
            "previous": last_tag[heads].ravel(),
            "tag": np.full(2 * len(heads), self.edge),
        }
        links = self.links()
        return {name: np.concatenate([links[name], values]) for name, values in stops.items()}

    def link_decisions(self) -> Fields:
        """Each ordered pair of words, whether it is linked, and the head's last child between."""
        heads, children, previous = [], [], []
        for start, stop in zip(self.bounds[:-1], self.bounds[1:], strict=True):
            head, child = np.mgrid[start:stop, start : stop - 1]
            linked = self.head[child] == head
            right = np.maximum.accumulate(np.where(linked & (child > head), child, -1), axis=1)
            left = np.where(linked & (child < head), child, stop)
            left = np.minimum.accumulate(left[:, ::-1], axis=1)[:, ::-1]
            closer = np.full(head.shape, stop - 1)
            closer[:, 1:] = np.where(right[:, :-1] >= 0, right[:, :-1], stop - 1)
            closer[:, :-1] = np.where(
                (child < head)[:, :-1], np.minimum(left[:, 1:], stop - 1), closer[:, :-1]
            )
            pairs = (head != child) & (self.head[child] != UNKNOWN_HEAD)
            heads.append(head[pairs])
            children.append(child[pairs])
            previous.append(closer[pairs])
        head, child = np.concatenate(heads), np.concatenate(children)
        return self._pairs(head, child) | {
            "previous": self.tag[np.concatenate(previous)],
            "linked": (self.head[child] == head).astype(np.int64),
        }


def distance_class(offset: Array) -> Array:
    """1, 2, 3 to 6, or more words apart."""
    return np.searchsorted([1, 2, 6], abs(offset))
