"""Cutting CoNLL-U into pieces of whole sentences, each of which can be read by itself."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain

import numpy as np

from depparse.base.errors import DepparseError
from depparse.base.strings import code_points

_STEP, _LONGEST = 1 << 15, 1 << 21  # characters
# A row's end, blank lines, comments, and then a first word. IDs outweigh blank lines, so no other
# place is sure to lie between two sentences.
_BETWEEN_SENTENCES = re.compile(r"\n(\n+)(?:#.*\n)*1[\t-]")


def _last_cut(text: str) -> int:
    """Or 0, if there is none near the end."""
    end = len(text)
    while (end := text.rfind("\n\n", max(len(text) - 2 * _STEP, 0), end + 1)) > 0:
        found = _BETWEEN_SENTENCES.match(text, end)
        if found and text[text.rfind("\n", 0, end) + 1] in "123456789":
            return found.end(1)
    return 0


class Pieces:
    """Iterating stops early at a long stretch that cannot be cut. `rest` has what is left."""

    def __init__(self, chunks: Iterable[str], least_lines: int) -> None:
        self._chunks = (x[k : k + _STEP] for x in chunks for k in range(0, len(x), _STEP))
        self._held, self._least_lines = "", least_lines

    def __iter__(self) -> Iterator[tuple[str, int]]:
        """Each with its number of lines."""
        lines = 0
        try:
            for chunk in self._chunks:
                self._held += chunk
                lines += int(
                    np.count_nonzero(code_points(chunk) == ord("\n"))
                )  # quicker than `count`
                is_long = len(self._held) > _LONGEST
                if (is_long or lines >= self._least_lines) and (cut := _last_cut(self._held)):
                    piece, self._held = self._held[:cut], self._held[cut:]
                    yield piece, lines - (left := self._held.count("\n"))
                    lines = left
                elif is_long:
                    return
        except DepparseError:  # the sentences before a fault in the file are still read
            yield (piece := self._held[: _last_cut(self._held)]), piece.count("\n")
            raise
        piece, self._held = self._held, ""
        yield piece, lines

    def rest(self) -> Iterator[str]:
        return chain([self._held], self._chunks)
