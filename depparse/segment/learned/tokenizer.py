"""A tokenizer that is learned from a treebank and from plain text.

Text is cut into atoms, which no token may split: runs of letters or digits, URLs and single
other characters. One classifier joins atoms into tokens, one ends sentences, and one expands tokens
into words. Each corrects a simple prior, which alone decides what training never showed.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from depparse.base.arrays import Array
from depparse.base.characters import caseless
from depparse.base.compiled import integer, kernel
from depparse.base.memo import Memo
from depparse.base.packed import PackedMap
from depparse.base.stored import State, Stored, require
from depparse.base.strings import code_points
from depparse.base.word_set import WordSet
from depparse.segment.cleaning import with_apostrophes
from depparse.segment.layout import follow_layout
from depparse.segment.learned.atoms import atoms_of
from depparse.segment.learned.attributes import (
    OF_DICTIONARY,
    column,
    word_key,
)
from depparse.segment.learned.classes import Kind
from depparse.segment.learned.classifier import Classifier, Units
from depparse.segment.learned.context import set_places
from depparse.segment.learned.dictionary import Dictionary
from depparse.segment.learned.expansions import Expansions, folded
from depparse.segment.learned.form_attributes import FormAttributes
from depparse.segment.learned.priors import end_priors, join_priors
from depparse.segment.statistics import CorpusStatistics
from depparse.segment.tokens import JOINED, PASSAGE_END, SPACE, Expansion, Tokens

CLASSIFIERS = "join", "end", "expand"
COUPLING = 3.0  # in nats
_LINKS, _FEW_CLITICS = tuple(map(ord, "-‐‑/")), 3
_KIND, _GAP, _HAS_PERIOD, _IS_EXPANDABLE = map(
    column, ("kind", "gap", "has_period", "is_expandable")
)
_LONGEST_PREFIX = 3  # in letters; a first part this short is taken for a prefix, such as `pre`


@kernel
def _find_linking_marks(codes: Array, starts: Array, atoms: Array, marks: Array) -> int:
    count = 0
    for atom in range(1, len(atoms) - 1):
        if (
            integer(codes[starts[atom]]) in _LINKS
            and atoms[atom - 1, _GAP] == atoms[atom, _GAP] == JOINED
            and max(atoms[atom - 1, _KIND], atoms[atom + 1, _KIND]) <= Kind.NUMBER
        ):
            marks[count], count = atom, count + 1
    return count


def linking_marks(atoms: Tokens, units: Units) -> Array:
    """The hyphens and slashes that touch a word or a number on both sides."""
    marks = np.empty(len(atoms), np.int64)
    return marks[: _find_linking_marks(atoms.codes, atoms.starts, units.attributes, marks)]


@kernel
def _join(scores: Array, marks: Array, atoms: tuple[Array, Array, Array], tokens: Array) -> int:
    """Fills `tokens[start or end or gap, token]`, and counts them. It takes the best decisions on
    the two sides of each linking mark, given a bonus if they are alike."""
    for mark in marks:
        if abs(scores[mark - 1]) < COUPLING or abs(scores[mark]) < COUPLING:
            scores[mark - 1] = scores[mark] = scores[mark - 1] + scores[mark]
    (starts, ends, gaps), count, first = atoms, 0, 0
    for atom in range(len(scores)):
        if scores[atom] <= 0:
            tokens[0, count], tokens[1, count] = starts[first], ends[atom]
            tokens[2, count], count, first = gaps[atom], count + 1, atom + 1
    return count


@dataclass
class LearnedTokenizer:
    lexicon: Mapping[str, str]  # a common word's usual case, as a letter, and then its usual tag
    statistics: CorpusStatistics
    expansions: Expansions
    classifiers: dict[str, Classifier]
    dictionary: Dictionary | None  # for a script without spaces
    spaced_words: bool  # whether a token may hold a space
    splits_last_period: bool  # whether an abbreviation gives up its period to end a sentence

    def __post_init__(self) -> None:
        self._expansion = Memo(self.expansions.apply).__getitem__

    @cached_property
    def form_attributes(self) -> FormAttributes:
        return FormAttributes(self.lexicon, self.expansions, self.statistics, bool(self.dictionary))

    @cached_property
    def _has_hyphenated_clitics(self) -> bool:
        """As French has `-il` and `-je`, which are cut on one side only."""
        return sum(word[0] == "-" and word[1:].isalpha() for word in self.lexicon) >= _FEW_CLITICS

    def units(self, tokens: Tokens, are_atoms: bool = False) -> Units:
        attributes = self.form_attributes.of(tokens.strings)
        if are_atoms and self.dictionary:
            of_dictionary = self.dictionary.attributes(tokens.codes, tokens.ends)
            attributes[:, -len(OF_DICTIONARY) :] = of_dictionary
        return Units(attributes, set_places(attributes, tokens.gaps, are_atoms))

    def join_candidates(self, atoms: Tokens) -> Array:
        return (atoms.gaps <= (SPACE if self.spaced_words else JOINED)).nonzero()[0]

    def tokenize(self, text: str) -> Tokens:
        atoms = atoms_of(seen := with_apostrophes(text))
        units, centres = self.units(atoms, are_atoms=True), self.join_candidates(atoms)
        scores = np.full(len(atoms), -np.inf)
        scores[centres] = join_priors(units)[centres] + self.classifiers["join"].scores(
            units, centres
        )
        marks = centres[:0] if self._has_hyphenated_clitics else linking_marks(atoms, units)
        tokens = np.empty((3, len(atoms)), np.int64)
        count = _join(scores, marks, (atoms.starts, atoms.ends, atoms.gaps), tokens)
        return Tokens(text, atoms.codes if seen is text else code_points(text), *tokens[:, :count])

    def find_boundaries(self, tokens: Tokens) -> tuple[Array, dict[int, Expansion]]:
        units = self.units(tokens)
        scores = end_priors(units) + self.classifiers["end"].scores(units, np.arange(len(tokens)))
        follow_layout(tokens, self.statistics, scores)
        centres = units.attributes[:, _IS_EXPANDABLE].nonzero()[0]
        chosen = centres[self.classifiers["expand"].scores(units, centres) > 0]
        found = zip(chosen.tolist(), map(self._expansion, tokens.strings.pick(chosen)), strict=True)
        expansions = {token: each for token, each in found if each}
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
        lexicon = PackedMap(stored.strings("words"), stored.strings("entries"))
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
