"""The text that a tokenizer sees of a batch, and where each of its characters came from."""

import numpy as np

from depparse.base.arrays import Array, offsets
from depparse.base.strings import code_points
from depparse.segment.characters import INVISIBLE, cleaned
from depparse.segment.passages import Passage

_LINE_ENDS = list(map(ord, "\n\r\x85\u2028"))


class BatchText:
    """A batch's passages, cleaned and each ended by a line feed."""

    def __init__(self, batch: list[Passage]) -> None:
        clean = [cleaned(passage.text) for passage in batch]
        self.batch, self.text = batch, "\n".join([*(piece for piece, _ in clean), ""])
        self.firsts = offsets([len(piece) + 1 for piece, _ in clean])
        raw = " ".join([*(passage.text for passage in batch), ""])
        self.raw_firsts = offsets([len(passage.text) + 1 for passage in batch])
        self.has_invisibles = not raw.isascii() and bool(INVISIBLE.search(raw))
        # Where each character of `text` stood in `raw`.
        shifts = (self.raw_firsts - self.firsts)[:-1].repeat(np.diff(self.firsts))
        self.origins = np.arange(len(self.text)) + shifts
        for number, (_, moved) in enumerate(clean):
            if moved is not None:
                self.origins[slice(*self.firsts[number : number + 2])] = (
                    self.raw_firsts[number] + moved
                )
        codes = code_points(raw)
        self.line_ends = np.flatnonzero(np.logical_or.reduce([codes == end for end in _LINE_ENDS]))
        self.line_feeds = self.line_ends[codes[self.line_ends] == ord("\n")]

    def owners(self, places: Array) -> Array:
        """The passages that hold some places of `text`."""
        return np.searchsorted(self.firsts, places, "right") - 1

    def in_input(self, places: Array, owners: Array) -> Array:
        shifts = np.array([passage.offset for passage in self.batch]) - self.raw_firsts[:-1]
        return self.origins[places] + shifts[owners]

    def lines(self, places: Array, owners: Array) -> Array:
        firsts = np.array([passage.line for passage in self.batch])
        firsts -= np.searchsorted(self.line_feeds, self.raw_firsts[:-1])
        return firsts[owners] + np.searchsorted(self.line_feeds, self.origins[places])
