"""The text that a tokenizer sees of a batch, and where each of its characters came from."""

import numpy as np

from depparse.base.arrays import Array, offsets
from depparse.base.strings import code_points
from depparse.segment.cleaning import INVISIBLE, cleaned
from depparse.segment.passages import Passage
from depparse.segment.tokens import Tokenizer
from depparse.segment.wrapping import GONE, dehyphenated, unwrapped

_LINE_ENDS = list(map(ord, "\n\r\x85\u2028"))


class BatchText:
    """A batch's passages, cleaned and each ended by a line feed."""

    def __init__(self, batch: list[Passage], tokenizer: Tokenizer) -> None:
        rejoined = [unwrapped(passage.text) for passage in batch]
        clean = [cleaned(dehyphenated(text, tokenizer)) for text in rejoined]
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
        self.blanks = codes <= ord(" ")
        self.line_ends = np.flatnonzero(np.logical_or.reduce([codes == end for end in _LINE_ENDS]))
        self.line_feeds = self.line_ends[codes[self.line_ends] == ord("\n")]
        if (seen := " ".join([*rejoined, ""])) != raw:
            self.line_ends = self.line_ends[code_points(seen)[self.line_ends] != ord(GONE)]

    def owners(self, indices: Array) -> Array:
        """The passages that hold some places of `text`."""
        return np.searchsorted(self.firsts, indices, "right") - 1

    def in_input(self, starts: Array, ends: Array, owners: Array) -> tuple[Array, Array]:
        """A token takes the ignored characters after it, but not a line break."""
        starts, ends = self.origins[starts], self.origins[ends]
        while len(blank := np.flatnonzero(self.blanks[ends - 1] & (ends > starts))):
            ends[blank] -= 1
        shifts = np.array([passage.offset for passage in self.batch]) - self.raw_firsts[:-1]
        return starts + shifts[owners], ends + shifts[owners]

    def lines(self, indices: Array, owners: Array) -> Array:
        firsts = np.array([passage.line for passage in self.batch])
        firsts -= np.searchsorted(self.line_feeds, self.raw_firsts[:-1])
        return firsts[owners] + np.searchsorted(self.line_feeds, self.origins[indices])
