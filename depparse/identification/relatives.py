"""Telling close relatives apart by their words, as character n-grams often cannot.

Within a group, P(language | text) ∝ P(language | n-grams) ^ TRUST · Π P(word | language).
The group as a whole keeps its probability.
"""

from collections.abc import Sequence
from functools import cache
from itertools import chain

import numpy as np
import regex

from depparse.base.arrays import Array
from depparse.base.string_tables import find_all, string_index
from depparse.base.strings import Strings
from depparse.identification.weights import FILE, languages_and_weights

GROUPS = ("no", "da", "sv"), ("id", "ms"), ("ru", "uk"), ("es", "pt")
STEPS_IN_NAT = 8  # of the stored log-probabilities
TRUST = 0.5
_WORTH_ASKING = 0.1  # the least probability of a group
# A capital after the start of a text may be a name's.
_WORD = regex.compile(r"^\W*\K\p{L}+|\b\p{Ll}+\b")


def array_names(group: Sequence[str]) -> tuple[str, str]:
    """Of its words, and of [word, language]: each word's log-probability, less the highest."""
    name = "_".join(group)
    return f"{name}_words", f"{name}_scores"


@cache
def _table(group: tuple[str, ...]) -> tuple[Array, Array]:
    """An index of the words, and their scores with a last row for any other word."""
    with np.load(FILE) as arrays:
        words, scores = (arrays[name] for name in array_names(group))
    return string_index(words.tobytes().decode().split()), np.pad(scores, ((0, 1), (0, 0)))


def _log_likelihoods(texts: Sequence[str], group: tuple[str, ...]) -> Array:
    """[text, language]"""
    index, scores = _table(group)
    words = [_WORD.findall(text.lower() if text.isupper() else text) for text in texts]
    rows = find_all(index, Strings.of(list(map(str.lower, chain.from_iterable(words)))))
    totals = np.zeros((len(texts), len(group)))
    np.add.at(totals, np.arange(len(texts)).repeat(list(map(len, words))), scores[rows])
    return totals / STEPS_IN_NAT


def tell_apart(texts: Sequence[str], probabilities: Array) -> None:
    """Corrects `probabilities[text, language]` in place."""
    languages = languages_and_weights()[0]
    for group in GROUPS:
        columns = np.array(list(map(languages.index, group)))
        rows = np.flatnonzero(probabilities[:, columns].sum(axis=1) >= _WORTH_ASKING)
        if len(rows):
            own = probabilities[cells := np.ix_(rows, columns)]
            by_words = _log_likelihoods([texts[row] for row in rows.tolist()], group)
            scores = TRUST * np.log(own + 1e-9) + by_words
            shares = np.exp(scores - scores.max(axis=1, keepdims=True))
            probabilities[cells] = shares * (own.sum(axis=1) / shares.sum(axis=1))[:, None]
