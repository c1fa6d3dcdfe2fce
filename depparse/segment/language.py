"""Noticing text in another language than a model's, by that language's commonest words.

Prose of any kind uses many of them. In a script without spaces, each character counts as a word.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple, Self

import numpy as np

from depparse.base.arrays import Array
from depparse.base.characters import (
    CLOSER,
    FINAL_MARK,
    PAUSE,
    UNSPACED,
    WIDE_PUNCTUATION,
    WORD,
    pattern,
)
from depparse.base.stored import State, Stored
from depparse.data.sentence import Sentence
from depparse.segment.cleaning import cleaned

SAMPLE_CHARACTERS = 20_000
COMMON_WORDS, MIN_CORPUS_WORDS = 150, 3_000
# Less prose than this is not judged.
MIN_SENTENCES, MIN_WORDS = 3, 30
# Text is foreign if it has less than this share of the common words that would be expected of it.
MIN_SHARE = 0.25
MIN_SHARE_UNSPACED = 0.45  # as languages share more characters than words
_WINDOW = 150

_WORD = f"{UNSPACED}|{WORD}"
_SENTENCE_END = rf"([{FINAL_MARK};]+{CLOSER}*(?:\s|$)|[{FINAL_MARK}&&{WIDE_PUNCTUATION}])|\n\s*\n"
_CODE = re.compile(r"[=_{}<>\[\]|\\/*#$@`]|\w[.(]\w")
_PAUSE = rf"[[{PAUSE}--[:;]]\n\t]+"


def _words(text: str) -> list[str]:
    return pattern(_WORD).findall(cleaned(text)[0])


def _prose(text: str) -> Iterator[list[str]]:
    """The words of each sentence that is neither code nor a list of names."""
    pieces = pattern(_SENTENCE_END).split(text)
    for piece, stop in zip(pieces[::2], [*pieces[1::2], None], strict=True):
        words, piece = _words(piece), piece.strip()
        if len(words) < (4 if stop and stop[0] != ";" else 9):
            continue
        is_code = 15 * len(_CODE.findall(piece)) > len(words)
        is_list = len(words) < (3 if " " in piece else 6) * (
            1 + len(pattern(_PAUSE).findall(piece))
        )
        is_names = 3 * sum(word[0].isupper() for word in words[1:]) > 2 * len(words[1:])
        if not (is_code or is_list or is_names):
            yield [word.lower() for word in words]


class LanguageProfile(NamedTuple):
    words: list[str]
    rates: Array

    @classmethod
    def of(cls, sentences: Iterable[Sentence]) -> Self | None:
        counts = Counter(
            chain.from_iterable(_words(each.text.lower()) for each in islice(sentences, 50_000))
        )
        if counts.total() < MIN_CORPUS_WORDS:
            return None
        words, times = zip(*counts.most_common(COMMON_WORDS), strict=True)
        return cls(list(words), (np.array(times) / counts.total()).astype(np.float32))

    def share(self, text: str) -> float | None:
        """The common words that a text has, over those it should; None if it is too short.

        Counting each once a window keeps the few that two languages share from weighing much.
        """
        if (
            len(text) <= 2 * MIN_WORDS
            or len(pattern(_SENTENCE_END).findall(text.strip())) < MIN_SENTENCES - 1
        ):
            return None
        sentences = list(_prose(text))
        words = list(chain.from_iterable(sentences))
        if len(sentences) < MIN_SENTENCES or len(words) < MIN_WORDS:
            return None
        windows = [words[start : start + _WINDOW] for start in range(0, len(words), _WINDOW)]
        found = sum(len(set(window).intersection(self.words)) for window in windows)
        expected = sum(float((1 - np.exp(-len(window) * self.rates)).sum()) for window in windows)
        # A short text may lack them by chance, so it is given the benefit of some.
        return (found + 2) / (expected + 2)

    def count_in(self, text: str) -> int:
        """How many of the common words a text has, however short it is."""
        return len(set(_words(text[:SAMPLE_CHARACTERS].lower())).intersection(self.words))

    def is_foreign(self, text: str) -> bool:
        share = self.share(text[:SAMPLE_CHARACTERS])
        if share is None or share >= MIN_SHARE_UNSPACED:
            return False
        return share < MIN_SHARE or bool(pattern(UNSPACED).match("".join(self.words[:1])))

    def state(self) -> State:
        return {"words": self.words, "rates": self.rates.tolist()}

    @classmethod
    def restore(cls, stored: Stored) -> Self:
        words, rates = stored.strings("words"), np.array(stored.value("rates", list), np.float32)
        return cls(
            words, Stored({"rates": rates}).array("rates", np.float32, [len(words)], (0, 1.1))
        )
