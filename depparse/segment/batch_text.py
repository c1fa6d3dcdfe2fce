"""The text that a tokenizer sees of a batch, and where each of its characters came from."""

import numpy as np

from depparse.base import character_table as unicode
from depparse.base.arrays import Array, offsets
from depparse.base.character_table import has, table_for
from depparse.base.compiled import inlined, integer, kernel
from depparse.base.strings import code_points, encodable, text_of
from depparse.segment.cleaning import composed, without_escapes
from depparse.segment.passages import Passage
from depparse.segment.tokens import LINE_FEED, Tokenizer
from depparse.segment.wrapping import GONE, HYPHENS, dehyphenated, unwrapped

_LINE_ENDS, _HYPHENS = (tuple(map(ord, marks)) for marks in ("\n\r\x85\u2028", HYPHENS))
_SPACE, _ESCAPE, _GONE = map(ord, " \x1b" + GONE)
_BLANK = unicode.WHITESPACE | unicode.CONTROL


@inlined
def _may_be_inside_word(codes: Array, characters: Array, line_end: int) -> bool:
    before = line_end - 1
    while before > 0 and codes[before] <= _SPACE and line_end - before < 10:
        before -= 1
    is_wide = has(characters, codes[line_end + 1], unicode.UNSPACED | unicode.WIDE_PUNCTUATION)
    return is_wide or (before >= 0 and integer(codes[before]) in _HYPHENS)


@kernel
def _clean(
    raw: Array, raw_firsts: Array, characters: Array, codes: Array, places: Array, passages: Array
) -> tuple[int, int, int]:
    """As `cleaned`, but for escape sequences, surrogates and NFC. Returns the numbers of `codes`
    and of line ends, and all the properties that were met.

    `places` gets where each code stood in `raw`, and each line end. `passages` gets where each
    starts in `codes`, and whether it needs what only `_rewritten` does.
    """
    size = line_ends = met = 0
    for passage in range(len(raw_firsts) - 1):
        passages[0, passage], end, is_irregular = size, raw_firsts[passage + 1] - 1, False
        for place in range(raw_firsts[passage], end):
            code = integer(raw[place])
            own = integer(characters[code, unicode.PROPERTIES])
            met, is_irregular = met | own, is_irregular | (code == _ESCAPE) | (code >> 11 == 0x1B)
            if own & _BLANK and code != _SPACE and code in _LINE_ENDS:
                places[1, line_ends], line_ends = place, line_ends + 1
                is_irregular |= _may_be_inside_word(raw, characters, place)
            if not (own & unicode.INVISIBLE or code == _GONE):
                codes[size], places[0, size], size = (
                    _SPACE if own & _BLANK else code,
                    place,
                    size + 1,
                )
        codes[size], places[0, size], size = LINE_FEED, end, size + 1
        passages[0, passage + 1], passages[1, passage] = size, is_irregular
    return size, line_ends, met


@kernel
def _locate(
    raw: Array, origins: Array, characters: Array, starts: Array, ends: Array, spans: Array
) -> None:
    for token in range(len(starts)):
        start, end = origins[starts[token]], origins[ends[token]]
        while end > start and raw[end - 1] <= _SPACE:
            end -= 1
        taken = spans[1, token - 1] if token else 0
        while start > taken and has(characters, raw[start - 1], unicode.INVISIBLE):
            start -= 1
        spans[0, token], spans[1, token] = start, end


def _rewritten(text: str, tokenizer: Tokenizer) -> str:
    """No position moves."""
    return encodable(without_escapes(dehyphenated(unwrapped(text), tokenizer)))


class BatchText:
    """A batch's passages, cleaned and each ended by a line feed. In `raw` each ends in a space."""

    def __init__(self, batch: list[Passage], tokenizer: Tokenizer) -> None:
        texts = [passage.text for passage in batch]
        self.batch, self.raw = batch, code_points(" ".join([*texts, ""]))
        self.raw_firsts = offsets([len(text) + 1 for text in texts])
        self._characters = table_for(self.raw)
        met, irregular = self._clean(self.raw)
        self.has_invisibles = bool(met & unicode.INVISIBLE)
        if irregular:
            for passage in irregular:
                texts[passage] = _rewritten(texts[passage], tokenizer)
            seen = code_points(" ".join([*texts, ""]))
            table_for(seen)
            self._clean(seen)
        if met & unicode.COMPOSING:
            self._compose()

    def _clean(self, raw: Array) -> tuple[int, list[int]]:
        """Returns the properties of its characters, and the passages that need rewriting."""
        codes, places = np.empty_like(raw), np.empty((2, len(raw)), np.int64)
        passages = np.zeros((2, len(self.raw_firsts)), np.int64)
        size, ends, met = _clean(raw, self.raw_firsts, self._characters, codes, places, passages)
        self.text, self.firsts = text_of(codes[:size]), passages[0]
        self.origins, self._line_ends = places[0, :size], places[1, :ends]
        return met, passages[1].nonzero()[0].tolist()

    def _compose(self) -> None:
        pieces, moves = zip(*map(composed, self.text.split("\n")[:-1]), strict=True)
        if any(each is not None for each in moves):
            sources = [
                first + (np.arange(len(piece) + 1) if moved is None else moved)
                for first, piece, moved in zip(self.firsts, pieces, moves, strict=False)
            ]
            self.text, self.origins = (
                "\n".join([*pieces, ""]),
                self.origins[np.concatenate(sources)],
            )
            self.firsts = offsets(list(map(len, sources)))

    def line_breaks(self) -> Array:
        """The spaces of `text` that were line ends."""
        return self.origins.searchsorted(self._line_ends)

    def owners(self, indices: Array) -> Array:
        """The passages that hold some places of `text`."""
        return self.firsts.searchsorted(indices, "right") - 1

    def in_raw(self, starts: Array, ends: Array) -> Array:
        """[start or end, token]. A token takes the ignored characters after it, but not a line
        break. The invisible ones before it are its own after a blank."""
        spans = np.empty((2, len(starts)), np.int64)
        _locate(self.raw, self.origins, self._characters, starts, ends, spans)
        return spans

    def shifts(self) -> Array:
        """For each passage, what turns a place in `raw` into one in its document."""
        return np.array([passage.offset for passage in self.batch]) - self.raw_firsts[:-1]

    def lines(self, indices: Array, owners: Array) -> Array:
        line_feeds = (self.raw == LINE_FEED).nonzero()[0]
        firsts = np.array([passage.line for passage in self.batch])
        firsts -= line_feeds.searchsorted(self.raw_firsts[:-1])
        return firsts[owners] + line_feeds.searchsorted(self.origins[indices])
