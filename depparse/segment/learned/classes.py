"""The classes by which the classifiers know a word or a mark, whatever its language.

Their numbers are part of the model format.
"""

from enum import IntEnum

from depparse.base.characters import (
    EMOJI,
    FINAL_MARK,
    LETTER,
    PAUSE,
    QUOTE,
    UNSPACED,
    WIDE_PUNCTUATION,
    WORD,
    caseless,
    pattern,
)
from depparse.segment.statistics import CorpusStatistics


class Kind(IntEnum):
    """What an atom or a token is made of. Those up to CODE are words."""

    LOWER = 0
    CAPITAL = 1
    CASELESS = 2
    NUMBER = 3
    UNSPACED = 4
    CODE = 5  # a sign and letters, such as a hashtag
    PERIOD = 6
    ELLIPSIS = 7
    STOP = 8  # any other final mark
    WIDE_STOP = 9  # one that needs no space after it
    COLON = 10
    COMMA = 11
    EMOJI = 12
    DASH = 13  # or another mark that may open a sentence and is never closed
    OPEN = 14
    CLOSE = 15
    OTHER = 16
    # The context turns each of these into OPEN, CLOSE or OTHER.
    LEFT_QUOTE = 17
    RIGHT_QUOTE = 18
    STRAIGHT_QUOTE = 19


class Before(IntEnum):
    """A word, as it bears on a period after it."""

    NONE = 0
    COMMON = 1
    SHORT = 2  # a common word of two letters
    NON_FINAL = 3
    CAPITALISED = 4  # a common word with a capital
    RARE = 5
    CASELESS = 6
    UNSPACED = 7
    NAME = 8
    UPPER = 9
    RARE_SHORT = 10
    CAPITAL_WORD = 11
    OTHER = 12
    NUMBER = 13
    SMALL_NUMBER = 14  # which may be an ordinal
    TRUNCATED = 15  # no frequent word, but the start of one
    TRUNCATED_NAME = 16  # likewise, with a capital
    RECASED = 17  # an abbreviation in another letter case than its own
    NUMBERED = 18
    LETTER = 19
    INITIAL = 20
    # Those from here on are abbreviations wherever they have a period.
    DOTTED = 21
    LOWER_DOTTED = 22
    LEADING = 23
    PLAIN = 24
    CLOSING = 25


class After(IntEnum):
    """What follows a place in the text, past any opening quote."""

    NONE = 0
    CLOSER = 1  # more of the same ending: a closing quote, a final mark or a footnote mark
    PAUSE = 2
    LOWER = 3
    URL = 4
    NUMBER = 5
    INITIAL = 6
    SPEAKER = 7  # a name and a dialogue verb, after a quotation
    EMOJI = 8
    HASHTAG = 9
    OTHER = 10
    UNSPACED = 11
    CASELESS = 12
    UPPER = 13
    NAME = 14
    CAPITALISED = 15
    STARTER = 16


_MARKS = {
    Kind.PERIOD: r"\.",
    Kind.ELLIPSIS: r"[.…]+",
    Kind.WIDE_STOP: rf"{FINAL_MARK}*[{FINAL_MARK}&&{WIDE_PUNCTUATION}]{FINAL_MARK}*",
    Kind.STOP: f"{FINAL_MARK}+",
    Kind.COLON: "[:;：；]",
    Kind.COMMA: f"{PAUSE}+",
    Kind.DASH: r"[\p{Dash}¿¡]+",
    Kind.LEFT_QUOTE: rf"[{QUOTE}&&\p{{Initial_Punctuation}}]",
    Kind.RIGHT_QUOTE: rf"[{QUOTE}&&\p{{Final_Punctuation}}]",
    Kind.STRAIGHT_QUOTE: rf"[{QUOTE}&&\p{{Other_Punctuation}}]+",
    Kind.OPEN: r"\p{Open_Punctuation}+",
    Kind.CLOSE: r"\p{Close_Punctuation}+",
    Kind.EMOJI: rf"{EMOJI}.*|>?[:;=]['\-]?[^\d]+|</?3+",
    Kind.CODE: rf".+{LETTER}.*|#.+",
}
_ANY_MARK = "|".join(f"(?P<{kind.name}>{each})" for kind, each in _MARKS.items())
_DOTTED = rf"{LETTER}{{1,2}}(?:\.{LETTER}{{1,2}}){{1,5}}"
_SHORT_LETTERS, _RARE_SHORT_LETTERS, _TRUNCATED_LETTERS = 2, 4, 5


def kind_of(form: str) -> Kind:
    first = form[0]
    if first.isdecimal():
        return Kind.NUMBER
    if first.isalnum():
        if first.islower() or first.isupper():
            return Kind.LOWER if first.islower() else Kind.CAPITAL
        return Kind.UNSPACED if pattern(UNSPACED).match(first) else Kind.CASELESS
    found = pattern(_ANY_MARK).fullmatch(form)
    return Kind[str(found.lastgroup)] if found else Kind.OTHER


def before_class(word: str, kind: Kind, statistics: CorpusStatistics) -> Before:
    """`word` is without any final period."""
    if kind == Kind.NUMBER:
        return Before.SMALL_NUMBER if len(word) <= 2 else Before.NUMBER
    if kind >= Kind.UNSPACED:
        return Before.UNSPACED if kind == Kind.UNSPACED else Before.OTHER
    key = caseless(word)
    if len(word) == 1 and kind == Kind.CAPITAL:
        return Before.CAPITAL_WORD if key in statistics.capital_words else Before.INITIAL
    if role := statistics.role(word):
        return Before[role.upper()]
    if not (word.isalpha() or pattern(WORD).fullmatch(word)):
        if pattern(_DOTTED).fullmatch(word):
            return Before.LOWER_DOTTED if kind == Kind.LOWER else Before.DOTTED
        return Before.OTHER
    is_common = key in statistics.common_words
    if kind == Kind.CASELESS:
        return Before.CASELESS
    if is_common and kind == Kind.LOWER:
        if key in statistics.non_final_words:
            return Before.NON_FINAL
        return Before.SHORT if len(word) <= _SHORT_LETTERS else Before.COMMON
    if statistics.role_in_other_case(word):
        return Before.RECASED
    if len(word) <= _TRUNCATED_LETTERS and not word.isupper() and key in statistics.truncations:
        return Before.TRUNCATED if kind == Kind.LOWER else Before.TRUNCATED_NAME
    if kind == Kind.CAPITAL:
        return Before.UPPER if word.isupper() else Before.CAPITALISED if is_common else Before.NAME
    if len(word) == 1:
        return Before.LETTER
    return Before.RARE_SHORT if len(word) <= _RARE_SHORT_LETTERS else Before.RARE


def after_class(word: str, kind: Kind, statistics: CorpusStatistics) -> After:
    if "://" in word or word.startswith("www."):
        return After.URL
    if kind in (Kind.CAPITAL, Kind.CASELESS):
        # A token such as `It's` or `Well-known` counts as its first word.
        first = word if word.isalpha() else pattern(WORD).match(word)[0]  # type: ignore[index]
        key = caseless(first)
        if len(first) > 1 and first.isupper():
            return After.UPPER
        if key in statistics.sentence_starters or key in statistics.capital_words:
            return After.STARTER
        if kind == Kind.CASELESS:
            return After.CASELESS
        return After.CAPITALISED if key in statistics.common_words else After.NAME
    if kind == Kind.CODE and word[0] == "#":
        return After.HASHTAG
    return _AFTER_BY_KIND.get(kind, After.OTHER)


_AFTER_BY_KIND = {
    Kind.LOWER: After.LOWER,
    Kind.NUMBER: After.NUMBER,
    Kind.UNSPACED: After.UNSPACED,
    Kind.EMOJI: After.EMOJI,
    Kind.COMMA: After.PAUSE,
    Kind.COLON: After.PAUSE,
}
