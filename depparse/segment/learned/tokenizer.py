"""A tokenizer that is learned from a treebank and from plain text.

Text is cut into atoms, which no token may split: runs of letters or digits, URLs and single
other characters. One classifier joins atoms into tokens, one ends sentences, and one expands tokens
into words. Each corrects a simple prior, which alone decides what training never showed.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from depparse.base.arrays import Array, rolled
from depparse.base.characters import caseless
from depparse.base.memo import Memo
from depparse.base.stored import State, Stored, require
from depparse.base.string_memo import StringMemo
from depparse.base.strings import is_among
from depparse.base.word_set import WordSet
from depparse.segment.cleaning import with_apostrophes
from depparse.segment.layout import follow_layout
from depparse.segment.learned.atoms import atoms_of
from depparse.segment.learned.attributes import (
    ATTRIBUTES,
    OF_DICTIONARY,
    OF_FORM,
    FormAttributes,
    column,
    word_key,
)
from depparse.segment.learned.classes import Kind
from depparse.segment.learned.classifier import Classifier, Units
from depparse.segment.learned.context import set_places
from depparse.segment.learned.dictionary import Dictionary
from depparse.segment.learned.expansions import Expansions, folded
from depparse.segment.learned.priors import end_priors, join_priors
from depparse.segment.statistics import CorpusStatistics
from depparse.segment.tokens import JOINED, PASSAGE_END, SPACE, Expansion, Tokens

CLASSIFIERS = "join", "end", "expand"
COUPLING = 3.0  # in nats
_LINKS, _FEW_CLITICS = "-‐‑/", 3
_KIND, _HAS_PERIOD, _IS_EXPANDABLE = map(column, ("kind", "has_period", "is_expandable"))
_LONGEST_PREFIX = 3  # in letters; a first part this short is taken for a prefix, such as `pre`


def linking_marks(atoms: Tokens, units: Units) -> Array:
    """The hyphens and slashes that touch a word or a number on both sides."""
    marks = np.flatnonzero(is_among(atoms.codes[atoms.starts[1:-1]], _LINKS)) + 1
    kinds, gaps = units.attributes[:, _KIND], atoms.gaps
    is_linking = (gaps[marks - 1] == JOINED) & (gaps[marks] == JOINED)
    return marks[is_linking & (np.maximum(kinds[marks - 1], kinds[marks + 1]) <= Kind.NUMBER)]


def _couple(scores: Array, marks: Array) -> None:
    """Take the best decisions on the two sides of each mark, given a bonus if they are alike."""
    left, right = scores[marks - 1], scores[marks]
    is_unsure = np.minimum(np.abs(left), np.abs(right)) < COUPLING
    scores[marks[is_unsure] - 1] = scores[marks[is_unsure]] = (left + right)[is_unsure]


@dataclass
class LearnedTokenizer:
    lexicon: dict[str, str]  # a common word's usual case, as a letter, and then its usual tag
    statistics: CorpusStatistics
    expansions: Expansions
    classifiers: dict[str, Classifier]
    dictionary: Dictionary | None  # for a script without spaces
    spaced_words: bool  # whether a token may hold a space
    splits_last_period: bool  # whether an abbreviation gives up its period to end a sentence

    def __post_init__(self) -> None:
        self._memo = StringMemo(len(OF_FORM), np.uint32)
        self._expansion = Memo(self.expansions.apply).__getitem__

    @cached_property
    def form_attributes(self) -> FormAttributes:
        return FormAttributes(self.lexicon, self.expansions, self.statistics, bool(self.dictionary))

    @cached_property
    def _has_hyphenated_clitics(self) -> bool:
        """As French has `-il` and `-je`, which are cut on one side only."""
        return sum(word[0] == "-" and word[1:].isalpha() for word in self.lexicon) >= _FEW_CLITICS

    def units(self, tokens: Tokens, are_atoms: bool = False) -> Units:
        forms, attributes = tokens.strings, np.empty((len(tokens), len(ATTRIBUTES)), np.uint32)
        attributes[:, : len(OF_FORM)] = self._memo.rows(
            forms, lambda indices: self.form_attributes.of_all(forms.pick(indices))
        )
        of_dictionary = attributes[:, -len(OF_DICTIONARY) :]
        has_dictionary = are_atoms and self.dictionary
        of_dictionary[:] = (
            has_dictionary.attributes(tokens.codes, tokens.ends) if has_dictionary else 0
        )
        return Units(attributes, set_places(attributes, tokens.gaps, are_atoms))

    def join_candidates(self, atoms: Tokens) -> Array:
        return np.flatnonzero(atoms.gaps <= (SPACE if self.spaced_words else JOINED))

    def tokenize(self, text: str) -> Tokens:
        atoms = atoms_of(seen := with_apostrophes(text))
        units, centres = self.units(atoms, are_atoms=True), self.join_candidates(atoms)
        scores = np.full(len(atoms), -np.inf)
        scores[centres] = join_priors(units)[centres] + self.classifiers["join"].scores(
            units, centres
        )
        if not self._has_hyphenated_clitics and any(mark in text for mark in _LINKS):
            _couple(scores, linking_marks(atoms, units))
        last = scores <= 0
        codes = atoms.codes if seen == text else None
        return Tokens.at(text, atoms.starts[rolled(last, 1)], atoms.ends[last], codes)

    def find_boundaries(self, tokens: Tokens) -> tuple[Array, dict[int, Expansion]]:
        units = self.units(tokens)
        scores = end_priors(units) + self.classifiers["end"].scores(units, np.arange(len(tokens)))
        follow_layout(tokens, self.statistics, scores)
        centres = np.flatnonzero(units.attributes[:, _IS_EXPANDABLE])
        chosen = centres[self.classifiers["expand"].scores(units, centres) > 0].tolist()
        expansions = {k: each for k in chosen if (each := self._expansion(tokens.strings[k]))}
        if self.splits_last_period:
            is_last = (scores > 0) | (tokens.gaps == PASSAGE_END)
            for token in np.flatnonzero(is_last & (units.attributes[:, _HAS_PERIOD] > 0)).tolist():
                if (word := tokens.strings[token][:-1])[-1].isalpha():
                    expansions[token] = Expansion((word, "."), multiword=False)
        return scores, expansions

    def is_word(self, form: str) -> bool:
        statistics, (first, _, second) = self.statistics, caseless(form).partition("-")
        if not second:
            return first in statistics.common_words or word_key(form) in self.lexicon
        # Plain text also has closed spellings such as `longterm`, which count only if the treebank
        # has them. A word with a hyphenated clitic, such as `vendê-lo`, is a word too.
        is_closed = word_key(form).replace("-", "") in self.lexicon
        if (
            len(first) > _LONGEST_PREFIX
            and first in statistics.compound_openers
            and second in statistics.common_words
        ):
            return not is_closed
        has_clitic = "-" in self.expansions.affix(folded(form)) and not is_closed
        is_known = has_clitic or word_key(form) in self.lexicon
        return is_known and first + second not in statistics.common_words

    def is_conjunction(self, form: str) -> bool:
        return caseless(form) in self.statistics.conjunctions

    def vocabulary(self) -> WordSet:
        return self.statistics.words

    def state(self) -> State:
        return {
            "words": list(self.lexicon),
            "entries": list(self.lexicon.values()),
            "statistics": self.statistics.state(),
            "expansions": self.expansions.state(),
            **{name: each.state() for name, each in self.classifiers.items()},
            **({"dictionary": self.dictionary.state()} if self.dictionary else {}),
            "spaced_words": self.spaced_words,
            "splits_last_period": self.splits_last_period,
        }

    @classmethod
    def restore(cls, stored: Stored) -> Self:
        lexicon = dict(zip(stored.strings("words"), stored.strings("entries"), strict=True))
        require(all(lexicon) and all(lexicon.values()), "a lexicon entry is empty")
        return cls(
            lexicon,
            CorpusStatistics.restore(stored.part("statistics")),
            Expansions.restore(stored.part("expansions")),
            {name: Classifier.restore(stored.part(name)) for name in CLASSIFIERS},
            Dictionary.restore(stored.part("dictionary")) if "dictionary" in stored else None,
            stored.value("spaced_words", bool),
            stored.value("splits_last_period", bool),
        )
