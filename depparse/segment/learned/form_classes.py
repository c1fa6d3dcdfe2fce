"""The Kind, Before and After of a form, for kernels. All of it is part of the model format."""

from typing import NamedTuple
from zlib import crc32

import numpy as np

from depparse.base import character_table as unicode
from depparse.base.arrays import Array
from depparse.base.character_table import has
from depparse.base.compiled import helper, integer
from depparse.base.kernel_text import (
    Text,
    Workspace,
    capitalized,
    caseless,
    crc_of,
    in_word_set,
    is_title,
    is_upper,
    lowered,
    position_of,
    properties_of,
    span_of,
)
from depparse.base.string_tables import contains, find, key_of, key_with, string_index
from depparse.segment.learned.classes import After, Before, Kind
from depparse.segment.statistics import ENDING_LETTERS, CorpusStatistics

PERIOD, _HASH, _SLASH, _COLON, _SEMICOLON, _EQUALS, _LESS, _GREATER, _THREE = map(ord, ".#/:;=<>3")
_HYPHEN = ord("-")
_WWW, _AFTER_SCHEME = crc32(b"www."), crc32(b"://")
_IN_WORD = unicode.LETTER | unicode.COMBINING
_SHORT_LETTERS, _RARE_SHORT_LETTERS, _TRUNCATED_LETTERS = 2, 4, 5
_MOST_DOTTED_PARTS = 6


class KnownWords(NamedTuple):
    """`CorpusStatistics` for kernels. Each is a string index, or the hashes of a `WordSet`."""

    abbreviations: Array
    roles: Array  # [abbreviation]: its Before. The last entry, NONE, is for any other word
    common_words: Array
    sentence_starters: Array
    non_final_words: Array
    dialogue_verbs: Array
    capital_words: Array
    words: Array
    truncations: Array

    @classmethod
    def of(cls, statistics: CorpusStatistics) -> "KnownWords":
        roles = [Before[role.upper()] for role in statistics.abbreviations.values()]
        return cls(
            string_index(statistics.abbreviations),
            np.array([*roles, Before.NONE], np.int64),
            string_index(statistics.common_words),
            string_index(statistics.sentence_starters),
            string_index(statistics.non_final_words),
            string_index(statistics.dialogue_verbs),
            string_index(statistics.capital_words),
            statistics.words.hashes,
            statistics.truncations.hashes,
        )


@helper
def _is_emoticon(work: Workspace, form: Text) -> bool:
    """Eyes and anything but digits, as in `>:-(`; or a heart, as in `<3` and `</3`."""
    if len(form) < 2:
        return False
    if form[0] == _LESS:
        end = start = 1 + (form[1] == _SLASH)
        while end < len(form) and form[end] == _THREE:
            end += 1
        return start < end == len(form)
    eyes = integer(form[0] == _GREATER)
    has_eyes = form[eyes] == _COLON or form[eyes] == _SEMICOLON or form[eyes] == _EQUALS
    return has_eyes and eyes + 1 < len(form) and not properties_of(work, form)[1] & unicode.DECIMAL


@helper
def _kind_of_marks(work: Workspace, form: Text) -> Kind:
    (of_all, of_some), is_single = properties_of(work, form), len(form) == 1
    if of_all & unicode.DOTS:
        return Kind.PERIOD if is_single and form[0] == PERIOD else Kind.ELLIPSIS
    if of_all & unicode.FINAL_MARK:
        return Kind.WIDE_STOP if of_some & unicode.WIDE_PUNCTUATION else Kind.STOP
    if of_all & unicode.PAUSE:
        return Kind.COLON if is_single and of_all & unicode.COLON else Kind.COMMA
    if of_all & unicode.DASH:
        return Kind.DASH
    if of_all & unicode.QUOTE:
        if of_all & unicode.OTHER_PUNCTUATION:
            return Kind.STRAIGHT_QUOTE
        if is_single and of_all & (unicode.INITIAL_PUNCTUATION | unicode.FINAL_PUNCTUATION):
            return Kind.LEFT_QUOTE if of_all & unicode.INITIAL_PUNCTUATION else Kind.RIGHT_QUOTE
    if of_all & (unicode.OPEN_PUNCTUATION | unicode.CLOSE_PUNCTUATION):
        return Kind.OPEN if of_all & unicode.OPEN_PUNCTUATION else Kind.CLOSE
    if has(work.characters, form[0], unicode.EMOJI) or _is_emoticon(work, form):
        return Kind.EMOJI
    if properties_of(work, form[1:])[1] & unicode.LETTER or (form[0] == _HASH and not is_single):
        return Kind.CODE
    return Kind.OTHER


@helper
def kind_of(work: Workspace, form: Text) -> Kind:
    first = work.characters[form[0], unicode.PROPERTIES]
    if not first & unicode.ALPHANUMERIC:
        return _kind_of_marks(work, form)
    if first & unicode.DECIMAL:
        return Kind.NUMBER
    if first & (unicode.LOWER_CASE | unicode.UPPER_CASE):
        return Kind.LOWER if first & unicode.LOWER_CASE else Kind.CAPITAL
    return Kind.UNSPACED if first & unicode.UNSPACED else Kind.CASELESS


@helper
def _first_word_end(work: Workspace, word: Text) -> int:
    is_alphabetic = properties_of(work, word)[0] & unicode.ALPHABETIC
    return len(word) if is_alphabetic else span_of(work, word, _IN_WORD, 0)


@helper
def _is_dotted(work: Workspace, word: Text) -> bool:
    """Whether it has parts of one or two letters with periods between, as `Ph.D` has."""
    start = parts = 0
    while start <= len(word):
        end = span_of(work, word, unicode.LETTER, start)
        if not 0 < end - start <= 2 or end != position_of(word, PERIOD, start):
            return False
        start, parts = end + 1, parts + 1
    return 1 < parts <= _MOST_DOTTED_PARTS


@helper
def _role(work: Workspace, word: Text, known: KnownWords) -> int:
    """The Before of `CorpusStatistics.role`."""
    listed = find(known.abbreviations, key_of(word, 0))
    if listed < 0 and len(word) > 1 and is_title(work, word):
        listed = find(known.abbreviations, key_of(lowered(work, word, False), 0))
    if listed < 0 and len(word) > ENDING_LETTERS:
        listed = find(known.abbreviations, key_of(word[-ENDING_LETTERS:], key_with(0, _HYPHEN)))
    return integer(known.roles[listed])


@helper
def _is_recased(work: Workspace, word: Text, abbreviations: Array) -> bool:
    """Whether it is listed only in another letter case, and so may be another word."""
    cases = properties_of(work, word)[1] & (unicode.LOWER_CASE | unicode.UPPER_CASE)
    if len(word) < 2 or cases == unicode.LOWER_CASE | unicode.UPPER_CASE:
        return False
    return contains(abbreviations, lowered(work, word, False)) or contains(
        abbreviations, capitalized(work, word, False)
    )


@helper
def before_class(work: Workspace, word: Text, kind: Kind, known: KnownWords) -> int:
    """`word` is without any final period."""
    if kind == Kind.NUMBER:
        return Before.SMALL_NUMBER.value if len(word) <= 2 else Before.NUMBER.value
    if kind >= Kind.UNSPACED:
        return Before.UNSPACED.value if kind == Kind.UNSPACED else Before.OTHER.value
    key, is_lower = caseless(work, word), kind == Kind.LOWER
    if len(word) == 1 and kind == Kind.CAPITAL:
        is_word = contains(known.capital_words, key)
        return Before.CAPITAL_WORD.value if is_word else Before.INITIAL.value
    role = _role(work, word, known)
    if role != Before.NONE:
        return role
    if _first_word_end(work, word) < len(word):
        return Before.DOTTED.value + is_lower if _is_dotted(work, word) else Before.OTHER.value
    if kind == Kind.CASELESS:
        return Before.CASELESS.value
    is_common, in_capitals = contains(known.common_words, key), is_upper(work, word)
    if is_common and is_lower:
        if contains(known.non_final_words, key):
            return Before.NON_FINAL.value
        return Before.SHORT.value if len(word) <= _SHORT_LETTERS else Before.COMMON.value
    if _is_recased(work, word, known.abbreviations):
        return Before.RECASED.value
    is_short = len(word) <= _TRUNCATED_LETTERS
    if is_short and not in_capitals and in_word_set(known.truncations, crc_of(key, 0)):
        return Before.TRUNCATED.value if is_lower else Before.TRUNCATED_NAME.value
    if not is_lower:
        capitalised = Before.CAPITALISED.value if is_common else Before.NAME.value
        return Before.UPPER.value if in_capitals else capitalised
    if len(word) == 1:
        return Before.LETTER.value
    return Before.RARE_SHORT.value if len(word) <= _RARE_SHORT_LETTERS else Before.RARE.value


@helper
def has_scheme(word: Text) -> bool:
    """Whether it has `://`."""
    place = position_of(word, _COLON, 0)
    while place < len(word) and crc_of(word[place : place + 3], 0) != _AFTER_SCHEME:
        place = position_of(word, _COLON, place + 1)
    return place < len(word)


@helper
def after_class(work: Workspace, word: Text, kind: Kind, known: KnownWords) -> After:
    if has_scheme(word) or crc_of(word[:4], 0) == _WWW:
        return After.URL
    if Kind.CAPITAL <= kind <= Kind.CASELESS:
        # A token such as `It's` or `Well-known` counts as its first word.
        first = word[: _first_word_end(work, word)]
        key = caseless(work, first)
        if len(first) > 1 and is_upper(work, first):
            return After.UPPER
        if contains(known.sentence_starters, key) or contains(known.capital_words, key):
            return After.STARTER
        if kind == Kind.CASELESS:
            return After.CASELESS
        return After.CAPITALISED if contains(known.common_words, key) else After.NAME
    if kind == Kind.LOWER:
        return After.LOWER
    if kind <= Kind.UNSPACED:
        return After.NUMBER if kind == Kind.NUMBER else After.UNSPACED
    if kind == Kind.CODE and word[0] == _HASH:
        return After.HASHTAG
    if Kind.COLON <= kind <= Kind.EMOJI:
        return After.EMOJI if kind == Kind.EMOJI else After.PAUSE
    return After.OTHER
