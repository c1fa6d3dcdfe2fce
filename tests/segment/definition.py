"""The attributes of a form in plain Python, which their kernel must agree with."""

import re

from depparse.base.characters import (
    EMOJI,
    FINAL_MARK,
    LETTER,
    NARROW,
    PAUSE,
    QUOTE,
    UNSPACED,
    WIDE_PUNCTUATION,
    WORD,
    caseless,
    pattern,
)
from depparse.segment.cleaning import with_apostrophes
from depparse.segment.learned.attributes import hashed, word_key
from depparse.segment.learned.classes import After, Before, Kind
from depparse.segment.learned.expansions import STEM, folded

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


def kind_of(form):
    first = form[0]
    if first.isdecimal():
        return Kind.NUMBER
    if first.isalnum():
        if first.islower() or first.isupper():
            return Kind.LOWER if first.islower() else Kind.CAPITAL
        return Kind.UNSPACED if pattern(UNSPACED).match(first) else Kind.CASELESS
    found = pattern(_ANY_MARK).fullmatch(form)
    return Kind[str(found.lastgroup)] if found else Kind.OTHER


def before_class(word, kind, statistics):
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
    is_one_case = len(word) > 1 and (word.isupper() or word.islower())
    if is_one_case and {word.lower(), word.capitalize()} & statistics.abbreviations.keys():
        return Before.RECASED
    if len(word) <= _TRUNCATED_LETTERS and not word.isupper() and key in statistics.truncations:
        return Before.TRUNCATED if kind == Kind.LOWER else Before.TRUNCATED_NAME
    if kind == Kind.CAPITAL:
        return Before.UPPER if word.isupper() else Before.CAPITALISED if is_common else Before.NAME
    if len(word) == 1:
        return Before.LETTER
    return Before.RARE_SHORT if len(word) <= _RARE_SHORT_LETTERS else Before.RARE


def after_class(word, kind, statistics):
    if "://" in word or word.startswith("www."):
        return After.URL
    if kind in (Kind.CAPITAL, Kind.CASELESS):
        # A token such as `It's` or `Well-known` counts as its first word.
        first = word if word.isalpha() else pattern(WORD).match(word)[0]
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

PLAIN = str.maketrans("“”„‘123456789", '"""\'000000000')


def shape_of(form, longest_run):
    def shape(letter):
        if letter.isalpha():
            return "A" if letter.isupper() else "a" if letter.islower() else "x"
        return "0" if letter.isdigit() else letter

    return re.sub(rf"(.)(?=\1{{{longest_run}}})", "", "".join(map(shape, form[:30])))


def attributes(tokenizer, form):
    """In the order of OF_FORM."""
    statistics, lexicon, expansions = tokenizer.statistics, tokenizer.lexicon, tokenizer.expansions

    def familiarity(word):
        key = caseless(word)
        return 2 if key in statistics.common_words else int(key in statistics.words)

    kind, form = kind_of(form), with_apostrophes(form)
    form = form.translate(NARROW) if tokenizer.dictionary else form
    word, key, shape = word_key(form), caseless(form), shape_of(form.translate(PLAIN), 1)[:5]
    known, affix, stem, stem_tag = lexicon.get(word, "?"), expansions.affix(folded(form)), "", ""
    if affix:
        rest = word[: 1 - len(affix)] if affix[0] == STEM else word[len(affix) - 1 :]
        stem = next(
            (x.replace(STEM, rest) for x in expansions.rules[affix].words if STEM in x), rest
        )
        stem_tag = lexicon.get(rest if affix[0] == STEM else stem, "?")[1:]
    has_period = kind <= Kind.CODE and form[-1] == "."
    bare, word_class = form[:-1] if has_period else form, shape.replace("’", "'")
    outline = word_class[0]
    if kind <= Kind.CASELESS:
        listed = (key in statistics.common_words) + (key in statistics.non_final_words)
        word_class, outline = word_class + ("1" if len(form) == 1 else "+" * listed), "a"
    elif kind == Kind.EMOJI:
        word_class = outline = "emoji"
    texts = word, shape, word[0], word[-1], word[-3:], known[1:] or "?" + shape, known[0], affix
    return [
        *hashed((*texts, stem_tag, stem[-2:], word_class, outline)),
        min(len(form), 8),
        kind,
        before_class(bare, kind, statistics),
        after_class(bare, kind, statistics),
        has_period,
        key in statistics.dialogue_verbs,
        bool(affix) or folded(form) in expansions.rules,
        familiarity(stem) + 3 * familiarity(key) if affix else 0,
    ]
