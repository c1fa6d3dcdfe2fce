"""P(language | text), from the mean embedding of the text's words and character n-grams.

A name says little about the language around it, so it weighs less, and is no evidence.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from depparse.base import character_table as unicode
from depparse.base.arrays import Array
from depparse.base.character_table import AS_LOWER, has, table_for
from depparse.base.compiled import helper, inlined, integer, kernel
from depparse.base.strings import Spans, Strings, membership
from depparse.identification.weights import (
    BUCKETS,
    FNV_PRIME,
    FNV_START,
    Weights,
    fnv_hash,
    languages_and_weights,
)

NAME_WEIGHT = 0.3
_LONGEST_NGRAM, _LONGEST_PARTICLE = 4, 3
_OPENING, _CLOSING = map(ord, "<>")
_LINE_END = fnv_hash("</s>")
_IN_CODE = membership("@#/\\_=<>{}0123456789")  # of URLs, handles, markup and numbers
_LATIN_END, _MORE_LATIN = 0x370, 0x1E  # a code point, and a block of 256
_START, _IGNORED, _PLAIN, _CAPITALISED = range(4)


class Guesses(NamedTuple):
    probabilities: Array  # [text, language]
    latin_letters: Array  # outside names
    other_letters: Array


@inlined
def _hashed(key: int, code: int) -> int:
    """As `fnv_hash`, with the UTF-8 of one more character."""
    continuations = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000)
    byte = (0xFF80 >> continuations) | code >> 6 * continuations if continuations else code
    for later in range(continuations, -1, -1):
        key = (key ^ (byte | -256 if continuations else byte)) * FNV_PRIME & 0xFFFFFFFF
        byte = 0x80 | code >> 6 * max(later - 1, 0) & 0x3F
    return key


@helper
def _add_row(weights: Weights, row: int, weight: float, total: Array) -> None:
    """The last cell of `total` sums the weights."""
    scale = weight * weights.norms[row]
    for part in range(weights.codes.shape[1]):
        code = weights.codes[row, part]
        total[2 * part] += scale * weights.centroids[part, code, 0]
        total[2 * part + 1] += scale * weights.centroids[part, code, 1]
    total[-1] += weight


@helper
def _add_word(weights: Weights, key: int, weight: float, total: Array) -> None:
    low, high = 0, len(weights.words) - 1
    while low < high:
        middle = (low + high) >> 1
        low, high = (middle + 1, high) if weights.words[middle] < key else (low, middle)
    if weights.words[low] == key:
        _add_row(weights, low, weight, total)


@helper
def _add_token(weights: Weights, table: Array, token: Array, weight: float, total: Array) -> None:
    """In lower case. Its n-grams are those of 2 to 4 characters, between < and >."""
    whole = integer(FNV_START)
    for first in range(-1, len(token)):
        key = integer(FNV_START)
        for place in range(first, min(first + _LONGEST_NGRAM, len(token) + 1)):
            code = _OPENING if place < 0 else _CLOSING
            if 0 <= place < len(token):
                code = integer(table[token[place], AS_LOWER])
                whole = _hashed(whole, code) if place == first else whole
            key = _hashed(key, code)
            if place > first and weights.row_of_bucket[key % BUCKETS]:
                _add_row(weights, integer(weights.row_of_bucket[key % BUCKETS]), weight, total)
    _add_word(weights, whole, weight, total)


@helper
def _token_from(table: Array, text: Array, start: int) -> tuple[int, int, int, int, int]:
    """The next token's start, end and kind, and its Latin and other letters."""
    while start < len(text) and has(table, text[start], unicode.WHITESPACE):
        start += 1
    end, kind, latin, other, is_code = start, _IGNORED, 0, 0, False
    while end < len(text) and not has(table, text[end], unicode.WHITESPACE):
        code, end = integer(text[end]), end + 1
        is_code |= _IN_CODE[min(code, len(_IN_CODE) - 1)]
        if has(table, code, unicode.ALPHABETIC):
            if kind == _IGNORED:
                kind = _CAPITALISED if has(table, code, unicode.CAPITAL) else _PLAIN
            is_latin = code < _LATIN_END or code >> 8 == _MORE_LATIN
            latin, other = latin + is_latin, other + (not is_latin)
    return start, end, _IGNORED if is_code and not other else kind, latin, other


@kernel
def _classify(
    weights: Weights, table: Array, texts: Spans, total: Array, nodes: Array, letters: Array
) -> None:
    """`nodes[text, node]` gets the probability of reaching each node of the softmax."""
    codes, starts, ends = texts
    for index in range(len(starts)):
        text, has_lower_case = codes[starts[index] : ends[index]], False
        for code in text:
            has_lower_case |= has(table, code, unicode.LOWER_CASE)
        total[:] = 0
        _add_word(weights, _LINE_END, 1.0, total)
        previous, held, first_end, following = _START, 0, 0, _token_from(table, text, 0)
        while following[0] < len(text):
            start, end, kind, latin, other = following
            following = _token_from(table, text, end)
            # A short word between two names is part of them, as in "Rio de Janeiro".
            is_particle = previous == following[2] == _CAPITALISED and latin <= _LONGEST_PARTICLE
            is_name = has_lower_case and not other and (kind == _CAPITALISED or is_particle)
            weight = 1.0
            if is_name and previous == _START:
                # A sentence's first word is capitalised anyway. It counts if a plain one follows.
                held, weight = latin, 1.0 if latin <= _LONGEST_PARTICLE + 1 else NAME_WEIGHT
            elif is_name:
                is_in_run = following[2] == _CAPITALISED or (
                    previous != _PLAIN and start > first_end + 1
                )
                weight = NAME_WEIGHT * (NAME_WEIGHT if is_in_run else 1)
            elif kind != _IGNORED:
                letters[0, index] += latin + held
                letters[1, index] += other
                held = 0
            if kind != _IGNORED:
                _add_token(weights, table, text[start:end], weight, total)
                first_end, previous = (
                    end if previous == _START else first_end,
                    _CAPITALISED if is_name else kind,
                )

        leaves, reached = len(weights.children) + 1, nodes[index]
        reached[-1] = 1
        for node in range(len(weights.children) - 1, -1, -1):
            score = 0.0
            for dimension in range(len(total) - 1):
                score += weights.output[node, dimension] * total[dimension]
            right = 1 / (1 + np.exp(-score / total[-1]))
            reached[weights.children[node, 0]] = reached[leaves + node] * (1 - right)
            reached[weights.children[node, 1]] = reached[leaves + node] * right


def guesses(texts: Sequence[str]) -> Guesses:
    (languages, weights), strings = languages_and_weights(), Strings.of(texts)
    total = np.empty(weights.output.shape[1] + 1, np.float32)
    nodes = np.empty((len(texts), 2 * len(languages) - 1), np.float32)
    letters = np.zeros((2, len(texts)), np.int64)
    _classify(weights, table_for(strings.codes), strings.arrays, total, nodes, letters)
    return Guesses(nodes[:, : len(languages)], *letters)
