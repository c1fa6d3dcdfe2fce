"""How a treebank writes and cuts its text, as far as invented examples must follow it."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple, Self

import numpy as np

from depparse.base.arrays import Array
from depparse.base.characters import Casing
from depparse.base.strings import Strings
from depparse.segment.learned.attributes import column
from depparse.segment.learned.classes import Before
from depparse.segment.learned.expansions import Expansions
from depparse.segment.learned.form_attributes import FormAttributes
from depparse.segment.statistics import CorpusStatistics
from depparse.segment.training.written import Written

# It takes so many examples to depart from the usual, or from an inherited tokenizer.
MIN_CASES, MIN_CASES_TO_CHANGE = 2, 5


class Conventions(NamedTuple):
    is_unspaced: bool
    casing: Casing
    spaces_before_stop: bool  # as French does before ? and !
    # Whether a period is a token of its own after an abbreviation, after an initial, and after
    # either at the end of a sentence.
    splits_period: bool
    splits_initial: bool
    splits_last_period: bool

    @classmethod
    def of(
        cls, sentences: Sequence[Written], statistics: CorpusStatistics, inherited: bool | None
    ) -> Self:
        """`inherited` is an earlier tokenizer's `splits_last_period`."""
        words, situations = [], []
        for sentence in sentences:
            for place, (token, following) in enumerate(pairwise([*sentence, None]), 1):
                assert token
                is_split = not token.space and following is not None and following.form == "."
                word = token.form if is_split else token.form.removesuffix(".")
                if word and (is_split or word != token.form):
                    words.append(f"{word}.")
                    situations.append((len(word), place + is_split == len(sentence), is_split))
        attributes = FormAttributes({}, Expansions({}), statistics, False).of(Strings.of(words))
        classes = attributes[:, column("as_before")].tolist()
        votes = Counter(
            ("last" if is_last else "initial" if size == 1 else "inner", is_split)
            for before, (size, is_last, is_split) in zip(classes, situations, strict=True)
            if before > Before.INITIAL or (before == Before.INITIAL and not is_last)
        )

        def splits(case: str, usual: bool, least: int = MIN_CASES) -> bool:
            return usual ^ (votes[case, not usual] >= max(least, votes[case, usual] + 1))

        spaces = sum(token.space for sentence in sentences for token in sentence[:-1])
        before_stop = [x[-2].space for x in sentences if len(x) > 1 and x[-1].form in ("?", "!")]
        return cls(
            4 * spaces < sum(map(len, sentences)) - len(sentences),
            Casing.of(token.form for sentence in sentences for token in sentence),
            2 * sum(before_stop) > len(before_stop),
            splits("inner", False),
            splits("initial", splits("inner", False)),
            splits("last", True)
            if inherited is None
            else splits("last", inherited, MIN_CASES_TO_CHANGE),
        )

    def keeps_period(self, word: str) -> bool:
        return not (self.splits_initial if len(word) == 1 else self.splits_period)


class Votes:
    """A treebank's answers, by some key of its examples."""

    def __init__(self, keys: Array, labels: Array, least: float) -> None:
        self._keys, ids, totals = np.unique(keys, return_inverse=True, return_counts=True)
        shares = np.bincount(ids, labels, len(totals)) / totals
        self._shares = np.append(np.where(totals >= least, shares, np.nan), np.nan)

    def shares(self, keys: Array) -> Array:
        """For each key, the share of its examples that are true; NaN if there are too few."""
        places = self._keys.searchsorted(keys)
        is_known = self._keys.searchsorted(keys, "right") > places
        return np.where(is_known, self._shares[places], np.nan)
