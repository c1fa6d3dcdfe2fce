"""What the classifiers can see of each atom or token. All of it is part of the model format."""

from collections.abc import Sequence
from itertools import chain
from zlib import crc32

import numpy as np

from depparse.base.arrays import Array
from depparse.base.characters import NARROW, caseless
from depparse.segment.cleaning import with_apostrophes
from depparse.segment.learned.classes import Kind, after_class, before_class, kind_of
from depparse.segment.learned.expansions import STEM, Expansions, folded
from depparse.segment.statistics import CorpusStatistics
from depparse.segment.word_shape import shape_of

OF_FORM = {
    "word": "in lower case, with 0 for every digit",
    "shape": "such as Aa or 0.0",
    "first": "its first character",
    "last": "its last",
    "suffix": "its last three",
    "tag": "its commonest in the treebank",
    "usual": "whether it usually has a capital there",
    "affix": "the one that could be split from it",
    "stem": "the tag of what that would leave",
    "stem_end": "the last two letters of that",
    "class": "its shape, and whether it is a single letter or a common word",
    "outline": "only whether it is letters, digits or which other character",
    "length": "in characters, up to eight",
    "kind": "a Kind",
    "as_before": "a Before",
    "as_after": "an After",
    "has_period": "whether it is a word that ends in one",
    "is_dialogue_verb": "",
    "is_expandable": "",
    "knowledge": "whether it and its stem are words of the text",
}
# Of the place after it. `context.py` fills these in.
OF_PLACE = {
    "gap": "JOINED, SPACE or PASSAGE_END",
    "since": "how far back the last final mark is",
    "until": "how far ahead the next is",
    "ending": "the mark since the last word, whether a closer or an emoji follows it, and the gap",
    "before": "the last word, as a Before",
    "after": "what follows, as an After",
    "context": "those three together",
    "last_word": "the last word itself",
    "last_length": "its length",
    "last_tag": "its usual tag",
    "next_word": "the next",
    "earlier": "the word before the last, as a Before",
    "later": "the word after the next, as an After",
    "opening": "the Kind of the word or dash that opened the sentence",
    "enclosed": "whether it is between quotes or brackets, and whether those stand by themselves",
    "piece": "its class and its gap",
    "head": "the outline of the first unit since a blank or a mark",
    "near_left": "the classes of two units on this side, within a run that has no blanks",
    "near_right": "likewise",
    "far_left": "the outlines of four",
    "far_right": "likewise",
}
# `dictionary.py` fills these in, for text without spaces.
OF_DICTIONARY = ("script", "ends", "starts", "across", "odds")
ATTRIBUTES = (*OF_FORM, *OF_PLACE, *OF_DICTIONARY)
column = ATTRIBUTES.index

_PLAIN = str.maketrans("“”„‘123456789", '"""\'000000000')
_LONGEST = 8


def hashed(values: Sequence[str]) -> list[int]:
    return list(map(crc32, map(str.encode, values)))


def word_key(form: str) -> str:
    return folded(form).translate(_PLAIN)


class FormAttributes:
    def __init__(
        self,
        lexicon: dict[str, str],
        expansions: Expansions,
        statistics: CorpusStatistics,
        has_two_widths: bool,
    ) -> None:
        """`lexicon` gives a common word's usual case, as a letter, and then its usual tag."""
        self.lexicon, self.expansions, self.statistics = lexicon, expansions, statistics
        self.has_two_widths = has_two_widths

    def of_all(self, forms: list[str]) -> Array:
        """[form, attribute]"""
        cells = chain.from_iterable(map(self.of, forms))
        return np.fromiter(cells, np.uint32, len(forms) * len(OF_FORM)).reshape(-1, len(OF_FORM))

    def of(self, form: str) -> list[int]:
        """In the order of OF_FORM."""
        statistics, kind = self.statistics, kind_of(form)
        form = form if form.isalpha() else with_apostrophes(form)
        form = form.translate(NARROW) if self.has_two_widths else form
        token = folded(form)
        word = token if token.isalpha() else token.translate(_PLAIN)
        shape = shape_of(form if form.isascii() else form.translate(_PLAIN), 1)[:5]
        known, affix = self.lexicon.get(word, "?"), self.expansions.affix(token)
        tag, stem = known[1:] or "?" + shape, self.expansions.stem(word, affix)
        stem_tag = self.lexicon.get(word[: 1 - len(affix)] if affix[:1] == STEM else stem, "?")[1:]
        has_period = kind <= Kind.CODE and form[-1] == "."
        bare, key = form[:-1] if has_period else form, caseless(form)
        word_class = shape.replace("’", "'")
        outline = word_class[0]
        if kind <= Kind.CASELESS:
            listed = (key in statistics.common_words) + (key in statistics.non_final_words)
            word_class += "1" if len(form) == 1 else "+" * listed
            outline = "a"
        elif kind == Kind.EMOJI:
            word_class = outline = "emoji"
        texts = word, shape, word[0], word[-1], word[-3:], tag, known[0], affix, stem_tag, stem[-2:]
        return [
            *hashed((*texts, word_class, outline)),
            min(len(form), _LONGEST),
            kind,
            before_class(bare, kind, statistics),
            after_class(bare, kind, statistics),
            has_period,
            key in statistics.dialogue_verbs,
            bool(affix) or token in self.expansions.rules,
            self._familiarity(stem) + 3 * self._familiarity(key) if affix else 0,
        ]

    def _familiarity(self, word: str) -> int:
        key = caseless(word)
        return 2 if key in self.statistics.common_words else int(key in self.statistics.words)
