"""The text that a tokenizer sees of a batch, and where each of its characters came from."""

import re

import numpy as np

from depparse.base.arrays import Array, offsets
from depparse.base.strings import code_points
from depparse.segment.characters import INVISIBLE, UNSPACED, cleaned
from depparse.segment.passages import Passage

_LINE_ENDS = list(map(ord, "\n\r\x85\u2028"))
_INNER_BREAK = rf"(?<=[{UNSPACED}、，ー]) {{0,2}}\r?\n(?=[{UNSPACED}、。，「」])"
_FULL_LINE, _NARROWEST_PAGE = 0.85, 12


def _unwrapped(text: str) -> str:
    """Where words have no spaces between them, wrapping is none either, and may split a word."""
    if text.isascii() or "\n" not in text or max(text) < "\u0e00":
        return text

    def joined(found: re.Match[str]) -> str:
        *earlier, line = text[max(found.start() - 500, 0) : found.start()].split("\n")[-2:]
        following = text[found.end() : found.end() + 250].partition("\n")[0]
        widest = max(len(each.strip()) for each in (*earlier, following))
        full = len(line) >= max(_FULL_LINE * widest, _NARROWEST_PAGE) and following[0] != "・"
        return "\ufeff" * len(found[0]) if full else found[0]  # which `cleaned` drops

    return re.sub(_INNER_BREAK, joined, text)


class BatchText:
    """A batch's passages, cleaned and each ended by a line feed."""

    def __init__(self, batch: list[Passage]) -> None:
        unwrapped = [_unwrapped(passage.text) for passage in batch]
        clean = list(map(cleaned, unwrapped))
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
        if (seen := " ".join([*unwrapped, ""])) != raw:
            self.line_ends = self.line_ends[code_points(seen)[self.line_ends] != ord("\ufeff")]

    def owners(self, places: Array) -> Array:
        """The passages that hold some places of `text`."""
        return np.searchsorted(self.firsts, places, "right") - 1

    def in_input(self, starts: Array, ends: Array, owners: Array) -> tuple[Array, Array]:
        """A token takes the ignored characters after it, but not a line break."""
        starts, ends = self.origins[starts], self.origins[ends]
        while len(blank := np.flatnonzero(self.blanks[ends - 1] & (ends > starts))):
            ends[blank] -= 1
        shifts = np.array([passage.offset for passage in self.batch]) - self.raw_firsts[:-1]
        return starts + shifts[owners], ends + shifts[owners]

    def lines(self, places: Array, owners: Array) -> Array:
        firsts = np.array([passage.line for passage in self.batch])
        firsts -= np.searchsorted(self.line_feeds, self.raw_firsts[:-1])
        return firsts[owners] + np.searchsorted(self.line_feeds, self.origins[places])
