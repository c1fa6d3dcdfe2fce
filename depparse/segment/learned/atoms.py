"""Cutting text into atoms, which no token may split."""

import re

import numpy as np

from depparse.base.arrays import Array, rolled
from depparse.base.characters import COMBINING, LETTER, UNSPACED, pattern
from depparse.base.compiled import kernel
from depparse.base.strings import code_points
from depparse.segment.tokens import Tokens
from depparse.segment.urls import URL

_FLAG_LETTER, _IN_WORD = r"\p{Regional_Indicator}", rf"[{LETTER}{UNSPACED}\d_]"
# A flag, or any one character with its marks and whatever a zero-width joiner ties to it.
_SYMBOL = rf"(?:{_FLAG_LETTER}{{2}}|\S)(?:\u200d[^\s{_IN_WORD}]|{COMBINING})*"
# The definition. The kernel does the same, but for finding URLs.
ATOM = rf"({URL})|{LETTER}[{LETTER}{COMBINING}]*|\d[\d{COMBINING}]*|{_SYMBOL}"
_SIGN_OF_URL = re.compile(r"@|://|www\.")
_REST_OF_CHUNK = re.compile(r"\S*")

_KNOWN, _BLANK, _LETTER, _DIGIT, _MARK, _WORD, _FLAG = (1 << bit for bit in range(7))
_JOINER = 0x200D
_KINDS = np.zeros(0x110000, np.uint8)  # filled in as characters are met


def _kind_of(character: str) -> int:
    sets = {_BLANK: r"\s", _LETTER: LETTER, _DIGIT: r"\d", _MARK: COMBINING, _WORD: _IN_WORD}
    sets[_FLAG] = _FLAG_LETTER
    return _KNOWN + sum(bit for bit, each in sets.items() if pattern(each).match(character))


@kernel
def _cut(codes: Array, kinds: Array, url_ends: Array, starts: Array, ends: Array) -> int:
    """`kinds` has two blanks after the text's end."""
    count = start = 0
    while start < len(codes):
        kind, end = kinds[start], start + 1
        if kind & _BLANK:
            start = end
            continue
        if url_ends[start]:
            end = url_ends[start]
        elif kind & (_LETTER | _DIGIT):
            while kinds[end] & (kind & (_LETTER | _DIGIT) | _MARK):
                end += 1
        else:
            end += kind & kinds[end] & _FLAG > 0
            while kinds[end] & _MARK:
                end += 2 if codes[end] == _JOINER and not kinds[end + 1] & (_BLANK | _WORD) else 1
        starts[count], ends[count], count, start = start, end, count + 1, end
    return count


def _kinds_of(codes: Array) -> Array:
    """With two blanks after the end."""
    kinds = np.full(len(codes) + 2, _KNOWN | _BLANK, np.uint8)
    if not _KINDS.take(codes, out=kinds[:-2], mode="clip").all():
        for code in set(codes[kinds[:-2] == 0].tolist()):
            _KINDS[code] = _kind_of(chr(code))
        kinds[:-2] = _KINDS[codes]
    return kinds


def inside_words(codes: Array) -> Array:
    """For each place in a text, from its start to its end: whether it lies between two letters or
    digits of a script that has spaces."""
    is_alphanumeric = (_kinds_of(codes) & (_LETTER | _DIGIT | _MARK)) > 0
    return (is_alphanumeric & rolled(is_alphanumeric, 1))[:-1]


def atoms_of(text: str) -> Tokens:
    """The text's only blanks are spaces and line feeds."""
    kinds = _kinds_of(codes := code_points(text))
    url_ends, done = np.zeros(len(text), np.int64), 0
    if "@" in text or "://" in text or "www." in text:
        while sign := _SIGN_OF_URL.search(text, done):
            start = max(done, *(text.rfind(blank, done, sign.start()) + 1 for blank in " \n"))
            done = sign.start() + len(_REST_OF_CHUNK.match(text, sign.start())[0])  # type: ignore[index]
            for atom in pattern(ATOM).finditer(text, start, done):
                url_ends[atom.start()] = atom.end() if atom[1] else 0
    starts, ends = np.empty((2, len(text)), np.int64)
    count = _cut(codes, kinds, url_ends, starts, ends)
    return Tokens.at(text, starts[:count], ends[:count], codes)
