"""The one definition of each class of characters, from Unicode's properties.

Each is a set in the syntax of the `regex` module. `pattern` compiles what is built from them.
"""

from collections.abc import Iterable
from functools import cache
from typing import TYPE_CHECKING, NamedTuple, Self

if TYPE_CHECKING:
    import regex

# What may end a sentence, in any script.
FINAL_MARK = r"[\p{Sentence_Terminal}…]"
# Those that neither ask nor trail off.
STATEMENT_END = rf"[{FINAL_MARK}--[?？؟፧⁇…]]"
# Commas, colons and the like.
PAUSE = r"[\p{Terminal_Punctuation}--\p{Sentence_Terminal}]"
# Any quotation mark may open or close, as languages use the same ones in opposite ways.
QUOTE = r"\p{Quotation_Mark}"
OPENER = rf"[{QUOTE}\p{{Open_Punctuation}}¿¡]"
CLOSER = rf"[{QUOTE}\p{{Close_Punctuation}}]"
# What clings to the character before it: accents, vowel signs, joiners and skin tones.
COMBINING = r"[\p{Mark}\p{GCB=Extend}\p{GCB=SpacingMark}\p{GCB=ZWJ}]"
EMOJI = r"[[\p{Extended_Pictographic}\p{Regional_Indicator}]--[©®™‼⁉]]"
# The letters of scripts that put no space between words, and those of all other scripts.
UNSPACED = (
    r"[[\p{Han}\p{scx=Hiragana}\p{scx=Katakana}\p{Tibetan}\p{Line_Break=Complex_Context}]"
    r"&&[\p{Letter}\p{Letter_Number}]]"
)
LETTER = rf"[[\p{{Letter}}\p{{Letter_Number}}\p{{Other_Number}}]--{UNSPACED}]"
# The punctuation of those scripts, which has its spacing built in.
WIDE_PUNCTUATION = r"[\p{Punctuation}&&[\p{ea=Wide}\p{ea=Fullwidth}\p{ea=Halfwidth}]]"

# Soft hyphens, zero-width spaces, word joiners and direction marks. Tokenizers and models do not
# see them, but a word keeps those that touch it.
INVISIBLES = "\xad\u200b\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2060\u2066\u2067\u2068\u2069"
# What people type for an apostrophe.
APOSTROPHE_SUBSTITUTES = "´`‘′"

WORD = rf"{LETTER}+(?:{COMBINING}+{LETTER}*)*"
# A sentence's final marks, with the quotes and brackets that close after them.
SENTENCE_END = rf"{FINAL_MARK}+(?:{CLOSER}| \p{{Final_Punctuation}}(?!\w))*"

# Full-width forms of ASCII's characters, each to its own.
NARROW = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}


@cache
def pattern(source: str) -> "regex.Pattern[str]":
    import regex  # which would slow the commands that read no text

    return regex.compile(source, regex.VERSION1)


def is_final_mark(form: str) -> bool:
    return bool(pattern(f"{FINAL_MARK}+").fullmatch(form))


def ends_sentence(text: str) -> bool:
    return bool(pattern(rf"(?r){SENTENCE_END}\s*").match(text))


def caseless(word: str) -> str:
    """Equal for a word in any letter case, however its language pairs I and İ with i and ı."""
    return word.lower() if word.isascii() else word.replace("İ", "i").lower().replace("ı", "i")


class Casing(NamedTuple):
    """Changes of letter case. In Turkish and its neighbours, I goes with ı and İ with i."""

    has_dotless_i: bool = False

    @classmethod
    def of(cls, words: Iterable[str]) -> Self:
        text = "".join(words)
        return cls(10 * text.count("ı") > text.count("i"))

    def lower(self, word: str) -> str:
        return (word.replace("I", "ı") if self.has_dotless_i else word).replace("İ", "i").lower()

    def upper(self, word: str) -> str:
        return (word.replace("i", "İ") if self.has_dotless_i else word).upper()

    def capitalize(self, word: str) -> str:
        first = word[:1] if word[:1].isupper() else self.upper(word[:1]).capitalize()
        return first + self.lower(word[1:])
