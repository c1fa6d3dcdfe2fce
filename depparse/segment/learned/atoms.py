"""Cutting text into atoms, which no token may split."""

import re
from collections.abc import Iterator

import numpy as np

from depparse.base import character_table as unicode
from depparse.base.arrays import Array, rolled
from depparse.base.character_table import table_for
from depparse.base.characters import COMBINING, LETTER, UNSPACED, pattern
from depparse.base.compiled import inlined, integer, kernel
from depparse.base.strings import code_points
from depparse.segment.tokens import JOINED, LINE_FEED, PASSAGE_END, SPACE, Tokens
from depparse.segment.urls import URL

_FLAG_LETTER, _IN_WORD = r"\p{Regional_Indicator}", rf"[{LETTER}{UNSPACED}\d_]"
# A flag, or any one character with its marks and whatever a zero-width joiner ties to it.
_SYMBOL = rf"(?:{_FLAG_LETTER}{{2}}|\S)(?:\u200d[^\s{_IN_WORD}]|{COMBINING})*"
# The definition. The kernel does the same, but for finding URLs.
ATOM = rf"({URL})|{LETTER}[{LETTER}{COMBINING}]*|\d[\d{COMBINING}]*|{_SYMBOL}"
_SIGNS_OF_URL = "@", "://", "www."
_REST_OF_CHUNK = re.compile(r"\S*")

_JOINER = 0x200D
_IN_RUN = unicode.LETTER | unicode.DECIMAL
_UNDERSCORE = ord("_")


@inlined
def _properties(codes: Array, characters: Array, place: int) -> int:
    """Blanks follow the text's end."""
    if place >= len(codes):
        return unicode.WHITESPACE
    return integer(characters[codes[place], unicode.PROPERTIES])


@kernel
def _cut(codes: Array, characters: Array, urls: Array, atoms: Array) -> int:
    """Fills `atoms[start or end or gap, atom]`, and counts them. `urls` are [URL, start or end]."""
    count = start = url = 0
    while start < len(codes):
        own, end = _properties(codes, characters, start), start + 1
        if own & unicode.WHITESPACE:
            if count:
                gap = PASSAGE_END if codes[start] == LINE_FEED else SPACE
                atoms[2, count - 1] = max(atoms[2, count - 1], gap)
            start = end
            continue
        while url < len(urls) and urls[url, 0] < start:
            url += 1
        if url < len(urls) and urls[url, 0] == start:
            end = urls[url, 1]
        elif own & _IN_RUN:
            while _properties(codes, characters, end) & (own & _IN_RUN | unicode.COMBINING):
                end += 1
        else:
            end += own & _properties(codes, characters, end) & unicode.REGIONAL_INDICATOR > 0
            while _properties(codes, characters, end) & unicode.COMBINING:
                following = _properties(codes, characters, end + 1)
                is_symbol = not following & (unicode.WHITESPACE | unicode.UNSPACED | _IN_RUN)
                end += 1 + (codes[end] == _JOINER and is_symbol and codes[end + 1] != _UNDERSCORE)
        atoms[0, count], atoms[1, count], atoms[2, count] = start, end, JOINED
        count, start = count + 1, end
    return count


def inside_words(codes: Array) -> Array:
    """For each place in a text, from its start to its end: whether it lies between two letters or
    digits of a script that has spaces."""
    properties = table_for(codes)[codes, unicode.PROPERTIES]
    is_alphanumeric = np.append(properties & (_IN_RUN | unicode.COMBINING) > 0, False)
    return is_alphanumeric & rolled(is_alphanumeric, 1)


def _urls_in(text: str) -> Iterator[tuple[int, int]]:
    """Only the stretches between blanks that have a sign of one are searched."""
    upcoming = {sign: text.find(sign) for sign in _SIGNS_OF_URL}
    done = 0
    while upcoming := {sign: place for sign, place in upcoming.items() if place >= 0}:
        sign = min(upcoming.values())
        start = max(done, *(text.rfind(blank, done, sign) + 1 for blank in " \n"))
        done = sign + len(_REST_OF_CHUNK.match(text, sign)[0])  # type: ignore[index]
        yield from (atom.span() for atom in pattern(ATOM).finditer(text, start, done) if atom[1])
        upcoming = {x: at if at >= done else text.find(x, done) for x, at in upcoming.items()}


def atoms_of(text: str) -> Tokens:
    """The text's only blanks are spaces and line feeds."""
    codes, atoms = code_points(text), np.empty((3, len(text)), np.int64)
    urls = np.array(list(_urls_in(text)), np.int64).reshape(-1, 2)
    starts, ends, gaps = atoms[:, : _cut(codes, table_for(codes), urls, atoms)]
    return Tokens(text, codes, starts, ends, gaps, are_atoms=True)
