"""Where known words lie in text without spaces. All of it is part of the model format.

A word is kept as a hash and a grade, which says how common it is and how often its characters,
where they stand together, are that word. Each place between characters is described by the words
that end, start and run across there, and by its odds of being a boundary under a unigram model.
"""

from collections.abc import Iterable
from functools import cached_property
from typing import Self

import numpy as np

from depparse.base.arrays import Array
from depparse.base.compiled import exact_kernel, integer, kernel
from depparse.base.stored import State, Stored
from depparse.base.strings import Strings, code_points

LONGEST = 8
_HASH_BITS, _BUCKET_BITS, _MULTIPLIER = 30, 18, 0x2545F4914F6CDD1D
# A grade is 0 for no word, LISTED for one from a lexicon alone, or else 2 + 4 * count + share.
# A listed word is FREQUENT if plain text often has it. It is UNSEEN if that has it once at most,
# since the text may hold the very sentence that is being learned from.
LISTED, UNSEEN, FREQUENT = 1, 34, 35
_FREQUENT_ONE_IN = 300_000  # characters
_COUNTS, _SHARES = np.array([2, 3, 6, 15, 50, 200, 1000]), np.array([0.1, 0.5, 0.9])
# A word's weight in the unigram model, by its grade. Grade 0 is that of a single character.
WEIGHTS = np.append([2e-7, 1e-6], np.outer([1, 2, 4, 9, 30, 100, 450, 3000], [0.2, 1, 1, 1]) / 2e5)
WEIGHTS = np.append(WEIGHTS, [2e-7, 2e-5])
_KINDS = np.array([0, 1, *[2, 3, 4, 5] * 8, 6, 7])  # by grade
_ODDS = 10.0 ** np.array([-5, -4, -3, -2, -1, -0.3, 0.3, 1, 2, 3, 4, 5])
# Hiragana, katakana and Han each lie between two of these, as do ASCII's digits and letters.
_SCRIPTS = np.array(
    [48, 58, 65, 91, 97, 123, 0x3041, 0x30A1, 0x30FB, 0x30FC, 0x3100, 0x3400, 0xA000]
)


def _hashes(codes: Array) -> Array:
    """[length - 1, start]: of each stretch of the text."""
    padded = np.append(codes, np.zeros(LONGEST)).astype(np.uint64)
    keys: Array = np.zeros(len(codes), np.uint64)
    rows = np.empty((LONGEST, len(codes)), np.int32)
    for length in range(LONGEST):
        keys = ((keys ^ keys >> 29) + padded[length : length + len(codes)]) * _MULTIPLIER
        rows[length] = keys >> 64 - _HASH_BITS
    return rows


def _hashes_at(words: Strings) -> Array:
    lengths = words.ends - words.starts
    short = (lengths > 0) & (lengths <= LONGEST)
    return _hashes(words.codes)[lengths[short] - 1, words.starts[short]]


@kernel
def _look_up(hashes: Array, grades: Array, buckets: Array, wanted: Array, out: Array) -> None:
    for k in range(len(wanted)):
        bucket, out[k] = wanted[k] >> _HASH_BITS - _BUCKET_BITS, 0
        for place in range(buckets[bucket], buckets[bucket + 1]):
            if hashes[place] == wanted[k]:
                out[k] = grades[place]


@exact_kernel
def weigh_boundaries(weights: Array, steps: Array, through: Array, past: Array) -> None:
    """`weights[length - 1, start]` is a word's, or 0. Finds the probability that a word ends at
    each place (`through`), and that one runs `past` it.

    With A[i] the weight of all ways to cut the first i characters, steps[i] = A[i] / A[i - 1];
    the ratios cannot underflow.
    """
    size = weights.shape[1]
    for end in range(1, size + 1):
        # A[end] = sum of A[end - length] * weight
        total, scale = 0.0, 1.0
        for length in range(1, min(LONGEST, end) + 1):
            total += weights[length - 1, end - length] * scale
            scale /= steps[end - length]
        steps[end] = total
    through[size] = 1
    for end in range(size, 0, -1):
        # P(word) = P(boundary at its end) * A[start] * weight / A[end]
        scale = through[end]
        for length in range(1, min(LONGEST, end) + 1):
            scale /= steps[end - length + 1]
            share = scale * weights[length - 1, end - length]
            through[end - length] += share
            for inside in range(end - length + 1, end if share else integer(0)):
                past[inside] += share


class Dictionary:
    def __init__(self, hashes: Array, grades: Array) -> None:
        """`hashes` are sorted."""
        self.hashes, self.grades = hashes, grades

    @classmethod
    def listing(cls, words: Iterable[str], texts: Iterable[str] = ()) -> Self:
        hashes = np.unique(_hashes_at(Strings.of(list(words))))
        counts, size = np.zeros(len(hashes), np.int64), 0
        for text in texts if len(hashes) else ():
            written, size = np.sort(_hashes(code_points(text)), axis=None), size + len(text)
            counts += written.searchsorted(hashes, "right") - written.searchsorted(hashes)
        grades = np.full(len(hashes), LISTED, np.int8)
        if size > _FREQUENT_ONE_IN:
            grades[counts <= 1], grades[counts * _FREQUENT_ONE_IN > size] = UNSEEN, FREQUENT
        return cls(hashes, grades)

    def extended(self, tokens: Strings, places: Array) -> "Dictionary":
        """With the tokens of a text, graded by how often they are written at some of its places."""
        hashes, counts = np.unique(_hashes_at(tokens), return_counts=True)
        written = np.sort(_hashes(tokens.codes)[:, places], axis=None)
        shares = counts / (
            written.searchsorted(hashes, "right") - written.searchsorted(hashes)
        ).clip(1)
        grades = 2 + 4 * _COUNTS.searchsorted(counts, "right") + _SHARES.searchsorted(shares)
        return self | Dictionary(hashes, grades)

    def __or__(self, other: "Dictionary | None") -> "Dictionary":
        """Where both have a word, the other's grade holds."""
        both = (other, self) if other else (self,)
        merged, first = np.unique(np.concatenate([x.hashes for x in both]), return_index=True)
        return Dictionary(merged, np.concatenate([x.grades for x in both])[first].astype(np.int8))

    @cached_property
    def _buckets(self) -> Array:
        """Where the hashes with each value of their first bits start."""
        firsts = np.arange((1 << _BUCKET_BITS) + 1, dtype=np.int32) << _HASH_BITS - _BUCKET_BITS
        return self.hashes.searchsorted(firsts).astype(np.int32)

    def attributes(self, codes: Array, ends: Array) -> Array:
        """[atom, attribute], for the place after each atom's last character."""
        grades = np.empty((LONGEST, len(codes)), np.int64)
        _look_up(self.hashes, self.grades, self._buckets, _hashes(codes).ravel(), grades.ravel())
        # No word runs over the end of a passage, even by an accident of hashing.
        passage = np.append(np.cumsum(codes == ord("\n")), np.full(LONGEST, -1))
        for extra in range(1, LONGEST):
            grades[extra] *= passage[extra : extra + len(codes)] == passage[: len(codes)]
        weights = np.where(grades > 0, WEIGHTS[grades], 0)
        weights[0] = WEIGHTS[grades[0]]
        weights[:, codes == ord("\n")] = np.eye(LONGEST)[:, :1]
        through, past = np.zeros((2, len(codes) + 1))
        weigh_boundaries(weights, np.ones(len(codes) + 1), through, past)

        # The longest word, with its share or that it is only listed, as one number.
        kinds = _KINDS[grades]
        marks = (kinds + 8 * np.arange(1, LONGEST + 1)[:, None]) * (grades > 0)
        marks = np.pad(marks, ((0, 0), (LONGEST, 1)))
        before, after, across = np.zeros((3, len(ends)), np.int64)
        for extra, row in enumerate(marks):
            before = np.maximum(before, row[LONGEST + ends - extra - 1])
            after = np.maximum(after, row[LONGEST + ends])
            for back in range(1, extra + 1):
                across = np.maximum(across, row[LONGEST + ends - back])
        odds = _ODDS.searchsorted(through[ends] / np.maximum(past[ends], 1e-30))
        script = _SCRIPTS.searchsorted(codes[ends - 1], "right")
        return np.column_stack([script, before, after, across, odds]).astype(np.uint32)

    def state(self) -> State:
        return {"gaps": np.diff(self.hashes, prepend=0).astype(np.int32), "grades": self.grades}

    @classmethod
    def restore(cls, stored: Stored) -> Self:
        gaps = stored.array("gaps", np.int32, [None], (0, 1 << _HASH_BITS))
        grades = stored.array("grades", np.int8, [len(gaps)], (LISTED, len(WEIGHTS)))
        return cls(gaps.cumsum(dtype=np.int32), grades)
