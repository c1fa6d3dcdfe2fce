"""The kernel that finds a treebank's tokens in the texts of their sentences."""

from depparse.base.arrays import Array
from depparse.base.compiled import kernel
from depparse.base.strings import Spans
from depparse.data.batch import UNKNOWN


@kernel
def find_tokens(texts: Spans, surfaces: Spans, bounds: Array, shifts: Array, spans: Array) -> None:
    """As `offsets_in_own_text`, plus each sentence's shift, into `spans[start or end, word]`."""
    (text, firsts, stops), (codes, starts, ends) = texts, surfaces
    for sentence in range(len(shifts)):
        done, start, end = firsts[sentence], UNKNOWN, UNKNOWN
        for word in range(bounds[sentence], bounds[sentence + 1]):
            size = ends[word] - starts[word]
            if size:  # and otherwise it is the rest of a multiword token
                place, matched = done, 0
                while matched < size and place + size <= stops[sentence]:
                    is_same = text[place + matched] == codes[starts[word] + matched]
                    place, matched = (place, matched + 1) if is_same else (place + 1, 0)
                start = end = UNKNOWN
                if matched == size:
                    start, done = place - firsts[sentence] + shifts[sentence], place + size
                    end = start + size
            spans[0, word], spans[1, word] = start, end
