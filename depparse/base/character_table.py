"""Unicode's properties and changes of case, as a table that kernels can read.

A character's row is filled in when it is first met.
"""

import threading
from collections.abc import Callable

import numpy as np

from depparse.base import characters
from depparse.base.arrays import Array
from depparse.base.compiled import inlined, integer, kernel
from depparse.base.strings import Spans

# Each property is a bit. What it means is a method of `str`, or a set in the syntax of `regex`.
_MEANINGS: list[Callable[[str], object] | str] = []


def _property(meaning: Callable[[str], object] | str) -> int:
    _MEANINGS.append(meaning)
    return 1 << len(_MEANINGS)


_KNOWN = 1
ALPHABETIC = _property(str.isalpha)
ALPHANUMERIC = _property(str.isalnum)
LOWER_CASE = _property(str.islower)
UPPER_CASE = _property(str.isupper)
CAPITAL = _property(str.istitle)  # upper case, or the title case of a digraph
CASE_IGNORABLE = _property(r"\p{Case_Ignorable}")
DIGIT = _property(str.isdigit)
DECIMAL = _property(r"\d")
WHITESPACE = _property(str.isspace)
CONTROL = _property(r"\p{Control}")
INVISIBLE = _property(characters.INVISIBLES.__contains__)
LETTER = _property(characters.LETTER)
UNSPACED = _property(characters.UNSPACED)
COMBINING = _property(characters.COMBINING)
COMPOSING = _property(r"[\p{NFC_QC=N}\p{NFC_QC=M}\P{ccc=0}]")  # text without these is in NFC
EMOJI = _property(characters.EMOJI)
REGIONAL_INDICATOR = _property(r"\p{Regional_Indicator}")
FINAL_MARK = _property(characters.FINAL_MARK)
DOTS = _property(".…".__contains__)
PAUSE = _property(characters.PAUSE)
COLON = _property(":;：；".__contains__)
DASH = _property(r"[\p{Dash}¿¡]")
QUOTE = _property(characters.QUOTE)
INITIAL_PUNCTUATION = _property(r"\p{Initial_Punctuation}")
FINAL_PUNCTUATION = _property(r"\p{Final_Punctuation}")
OPEN_PUNCTUATION = _property(r"\p{Open_Punctuation}")
CLOSE_PUNCTUATION = _property(r"\p{Close_Punctuation}")
OTHER_PUNCTUATION = _property(r"\p{Other_Punctuation}")
WIDE_PUNCTUATION = _property(characters.WIDE_PUNCTUATION)
APOSTROPHE_SUBSTITUTE = _property(characters.APOSTROPHE_SUBSTITUTES.__contains__)

# [code point, column]: its properties, and the one character that it is in each case.
PROPERTIES, AS_LOWER, AS_TITLE = range(3)
_TABLE = np.zeros((0x110000, 3), np.uint32)
_FILLING = threading.Lock()


def _fill(codes: Array) -> None:
    met, new = set[str](), set(map(chr, {*codes[_TABLE[codes, PROPERTIES] & _KNOWN == 0].tolist()}))
    if not _TABLE[0, PROPERTIES]:
        new |= {*map(chr, range(128)), *"İı’ς"}  # which kernels may write themselves
    while new:  # they also change the case of text that they have already recased
        met |= new
        new = {x for each in new for x in each.lower() + each.upper() + each.title()} - met
    tests = [characters.pattern(x).match if isinstance(x, str) else x for x in _MEANINGS]
    missing = [each for each in met if not _TABLE[ord(each), PROPERTIES]]
    for each in missing:
        properties = sum(1 << bit for bit, test in enumerate(tests, 1) if test(each))
        title = each.title() if len(each.title()) == 1 else each
        _TABLE[ord(each)] = properties, ord(each.lower()[0]), ord(title)
    # This comes last, since a kernel on another thread uses a row as soon as it is known.
    _TABLE[list(map(ord, missing)), PROPERTIES] |= _KNOWN


@inlined
def has(table: Array, code: int, properties: int) -> bool:
    """Whether a character has any of some properties."""
    return bool(table[code, PROPERTIES] & properties)


@kernel
def _longest_if_known(strings: Spans, table: Array) -> int:
    """The length of the longest string, or -1 if the table lacks a character of any."""
    (codes, starts, ends), longest = strings, 0
    for index in range(len(starts)):
        longest = max(longest, ends[index] - starts[index])
        for place in range(starts[index], ends[index]):
            if not table[codes[place], PROPERTIES] & _KNOWN:
                return -1
    return integer(longest)


def table_and_longest(strings: Spans) -> tuple[Array, int]:
    """The table, with a row for each character of some strings; and the length of the longest."""
    while (longest := _longest_if_known(strings, _TABLE)) < 0:
        with _FILLING:
            _fill(strings[0])
    return _TABLE, longest


def table_for(codes: Array) -> Array:
    """The table, with a row for each character of a text."""
    span = np.array([0, len(codes)])
    return table_and_longest((codes, span[:1], span[1:]))[0]
