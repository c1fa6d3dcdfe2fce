"""What `str` offers, for kernels. There a text is an array of code points.

Kernels cannot allocate, so a new text is cut from the memory of a `Workspace`.
"""

from typing import NamedTuple
from zlib import crc32

import numpy as np

from depparse.base import character_table as unicode
from depparse.base.arrays import Array
from depparse.base.character_table import AS_LOWER, AS_TITLE, PROPERTIES, has
from depparse.base.compiled import helper, inlined, integer, view_helper
from depparse.base.strings import Spans, Strings
from depparse.base.word_set import BITS

Text = Array

APOSTROPHE, CURLY_APOSTROPHE, SPACE = map(ord, "'’ ")
SMALL_I, CAPITAL_I, DOTLESS_I, DOTTED_I = map(ord, "iIıİ")
_SIGMA, _FINAL_SIGMA, _UNDERSCORE = map(ord, "Σς_")
_CASED = unicode.LOWER_CASE | unicode.CAPITAL
_MOST_TEXTS = 48  # that any kernel holds at once
_CRC_TABLE = np.array([crc32(bytes([byte]), 0xFFFFFFFF) ^ 0xFFFFFFFF for byte in range(256)])


class Workspace(NamedTuple):
    characters: Array  # the character table
    memory: Array  # its first cell says how many of the rest are in use

    @classmethod
    def for_words(cls, words: Strings, added: int = 0) -> "Workspace":
        """For work on one word at a time. No text is more than `added` longer than a word."""
        characters, longest = unicode.table_and_longest(words.arrays)
        return cls(characters, np.empty(_MOST_TEXTS * (longest + added + 2), np.uint32))


@inlined
def in_use(work: Workspace) -> int:
    return integer(work.memory[0])


@inlined
def release(work: Workspace, kept: int) -> None:
    """Free the texts that were made since so much was `in_use`."""
    work.memory[0] = kept


@view_helper
def new_text(work: Workspace, size: int) -> Text:
    start = 1 + in_use(work)
    if start + size > len(work.memory):
        raise MemoryError("a kernel's workspace is full")
    work.memory[0] += size
    return work.memory[start : start + size]


@view_helper
def text_at(strings: Spans, index: int) -> Text:
    codes, starts, ends = strings
    return codes[starts[index] : ends[index]]


@helper
def write(text: Text, out: Array, position: int) -> int:
    """Returns the position after it."""
    for place in range(len(text)):
        out[position + place] = text[place]
    return position + len(text)


@view_helper
def joined(work: Workspace, first: Text, second: Text, third: Text) -> Text:
    out = new_text(work, len(first) + len(second) + len(third))
    write(third, out, write(second, out, write(first, out, 0)))
    return out


@view_helper
def replaced(work: Workspace, text: Text, old: int, new: int) -> Text:
    out = new_text(work, len(text))
    for place in range(len(text)):
        out[place] = new if text[place] == old else text[place]
    return out


@helper
def compared(left: Text, right: Text) -> int:
    """Below zero if `left` sorts first, and zero if they are equal."""
    for place in range(min(len(left), len(right))):
        if left[place] != right[place]:
            return integer(left[place]) - integer(right[place])
    return len(left) - len(right)


@helper
def position_of(text: Text, code: int, start: int) -> int:
    """Of a character, from `start` on; or else the length of the text."""
    while start < len(text) and text[start] != code:
        start += 1
    return start


@helper
def properties_of(work: Workspace, text: Text) -> tuple[int, int]:
    """Those that all of its characters have, and those that some have."""
    of_all, of_some = -1, 0
    for place in range(len(text)):
        own = integer(work.characters[text[place], PROPERTIES])
        of_all, of_some = of_all & own, of_some | own
    return of_all, of_some


@helper
def span_of(work: Workspace, text: Text, properties: int, start: int) -> int:
    """Where the characters from `start` on stop having any of some properties."""
    while start < len(text) and has(work.characters, text[start], properties):
        start += 1
    return start


@helper
def is_word_character(work: Workspace, text: Text, place: int) -> bool:
    """As `\\w`. A place outside the text is not."""
    return 0 <= place < len(text) and bool(
        text[place] == _UNDERSCORE or has(work.characters, text[place], unicode.ALPHANUMERIC)
    )


@helper
def is_upper(work: Workspace, text: Text) -> bool:
    of_some = properties_of(work, text)[1]
    return of_some & (unicode.UPPER_CASE | unicode.LOWER_CASE) == unicode.UPPER_CASE


@helper
def is_title(work: Workspace, text: Text) -> bool:
    has_cased = follows_cased = False
    for place in range(len(text)):
        case = work.characters[text[place], PROPERTIES] & _CASED
        if case and (case == unicode.LOWER_CASE) != follows_cased:
            return False
        follows_cased = case > 0
        has_cased |= follows_cased
    return has_cased


@inlined
def _is_cased_beside(characters: Array, text: Text, place: int, step: int) -> bool:
    place += step
    while 0 <= place < len(text) and has(characters, text[place], unicode.CASE_IGNORABLE):
        place += step
    return 0 <= place < len(text) and has(characters, text[place], _CASED)


@view_helper
def lowered(work: Workspace, text: Text, has_dotless_i: bool) -> Text:
    """As `Casing.lower`."""
    out, characters = new_text(work, len(text)), work.characters
    for place in range(len(text)):
        out[place] = characters[text[place], AS_LOWER]
        if text[place] == CAPITAL_I and has_dotless_i:
            out[place] = DOTLESS_I
        elif text[place] == _SIGMA and _is_cased_beside(characters, text, place, -1):
            out[place] = (
                out[place] if _is_cased_beside(characters, text, place, 1) else _FINAL_SIGMA
            )
    return out


@view_helper
def capitalized(work: Workspace, text: Text, has_dotless_i: bool) -> Text:
    """As `Casing.capitalize`, but a letter whose capital is two letters stays as it is."""
    first = new_text(work, min(len(text), 1))
    if len(text):
        first[0] = text[0]
        if text[0] == SMALL_I and has_dotless_i:
            first[0] = DOTTED_I
        elif not has(work.characters, text[0], unicode.UPPER_CASE):
            first[0] = work.characters[text[0], AS_TITLE]
    return joined(work, first, lowered(work, text[1:], has_dotless_i), text[:0])


@view_helper
def caseless(work: Workspace, text: Text) -> Text:
    """As `characters.caseless`."""
    return replaced(work, lowered(work, text, False), DOTLESS_I, SMALL_I)


@inlined
def _is_letter_like(characters: Array, code: int) -> bool:
    own = characters[code, PROPERTIES] & (unicode.ALPHANUMERIC | unicode.DECIMAL)
    return bool(own == unicode.ALPHANUMERIC)


@helper
def restore_apostrophes(characters: Array, text: Text) -> None:
    """In place, as `cleaning.with_apostrophes`."""
    for place in range(1, len(text) - 1):
        if (
            has(characters, text[place], unicode.APOSTROPHE_SUBSTITUTE)
            and _is_letter_like(characters, text[place - 1])
            and _is_letter_like(characters, text[place + 1])
        ):
            text[place] = CURLY_APOSTROPHE


@view_helper
def folded(work: Workspace, text: Text) -> Text:
    """As `expansions.folded`."""
    lower = lowered(work, text, False)
    restore_apostrophes(work.characters, lower)
    return replaced(work, lower, CURLY_APOSTROPHE, APOSTROPHE)


@helper
def crc_with(crc: int, code: int) -> int:
    """As `zlib.crc32(chr(code).encode(), crc)`."""
    continuations = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000)
    byte = (0xFF80 >> continuations) | code >> 6 * continuations if continuations else code
    crc ^= 0xFFFFFFFF
    for later in range(continuations, -1, -1):
        crc = _CRC_TABLE[(crc ^ byte) & 0xFF] ^ crc >> 8
        byte = 0x80 | code >> 6 * max(later - 1, 0) & 0x3F
    return crc ^ 0xFFFFFFFF


@helper
def crc_of(text: Text, crc: int) -> int:
    """As `zlib.crc32(text.encode(), crc)`. Kernels compare a text with a literal by this."""
    for place in range(len(text)):
        crc = crc_with(crc, integer(text[place]))
    return crc


@helper
def in_word_set(hashes: Array, crc: int) -> bool:
    """Whether the `WordSet` with these hashes has the word with this CRC."""
    key, low, high = crc >> 32 - BITS, 0, len(hashes)
    while low < high:
        middle = (low + high) >> 1
        low, high = (middle + 1, high) if hashes[middle] < key else (low, middle)
    return low < len(hashes) and bool(hashes[low] == key)
