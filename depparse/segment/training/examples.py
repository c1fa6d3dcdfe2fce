"""The classifiers' examples. Where other sources contradict the treebank, it has the last word."""

from collections.abc import Container, Iterator
from typing import NamedTuple, Self

import numpy as np

from depparse.base.arrays import Array, rolled
from depparse.base.strings import Strings
from depparse.segment.cleaning import with_apostrophes
from depparse.segment.learned.atoms import atoms_of
from depparse.segment.learned.attributes import OF_DICTIONARY, column
from depparse.segment.learned.classes import After, Before, Kind
from depparse.segment.learned.classifier import Examples, Units
from depparse.segment.learned.context import CONTEXT_SHAPE, Enclosed
from depparse.segment.learned.dictionary import Dictionary
from depparse.segment.learned.expansions import folded
from depparse.segment.learned.priors import end_priors, join_priors
from depparse.segment.learned.tokenizer import LearnedTokenizer, linking_marks
from depparse.segment.tokens import JOINED, PASSAGE_END, SPACE, Expansion, Tokens
from depparse.segment.training.conventions import MIN_CASES, Conventions, Votes
from depparse.segment.training.plain_text import Boundaries
from depparse.segment.training.written import AnnotatedText

FOLDS = 20
# An example of a boundary is dropped if the treebank has its context so often, and agrees with it
# in less than this share of those.
MIN_CONTEXTS, MIN_AGREEMENT = 8, 0.3
_HABIT = 0.04  # as a share of the treebank's sentences
_SHORT_WORD = 3  # in letters
_WORD, _KIND, _BEFORE, _AFTER = map(column, ("word", "kind", "before", "after"))
_CONTEXT, _ENCLOSED = column("context"), column("enclosed")
_SITUATION = [_CONTEXT, column("opening"), column("last_length"), _ENCLOSED]
_IS_EXPANDABLE = column("is_expandable")
_OUTLINES, _CLASSES = ([column(f"{x}_left"), column(f"{x}_right")] for x in ("far", "near"))


class Segmented(NamedTuple):
    annotated: AnnotatedText
    atoms: Tokens
    words: Strings  # the tokens as they are annotated
    tokens: Tokens  # where two meet inside an atom, as "do" and "n't" may, they are found as one
    expansions: dict[int, Expansion]

    @classmethod
    def of(cls, annotated: AnnotatedText) -> Self:
        text, given, starts, ends, _ = annotated
        atoms = atoms_of(with_apostrophes(text))
        last = np.isin(ends, atoms.ends)
        last[-1:] = True
        tokens = Tokens.at(text, starts[rolled(last, 1)], ends[last])
        firsts, stops = np.flatnonzero(rolled(last, 1)), np.flatnonzero(last) + 1
        expansions = {}
        for token, (first, stop) in enumerate(zip(firsts.tolist(), stops.tolist(), strict=True)):
            if stop - first > 1:
                expansions[token] = Expansion(tuple(x.form for x in given[first:stop]), False)
            elif given[first].words:
                expansions[token] = Expansion(given[first].words, True)
        return cls(annotated, atoms, Strings(tokens.codes, starts, ends), tokens, expansions)


def _jackknifed(listed: Dictionary, atoms: Tokens, tokens: Strings) -> Array:
    """Each atom's attributes by a dictionary of the rest, as new text will have them."""
    fold = np.arange(len(atoms.codes)) * FOLDS // len(atoms.codes)
    parts = []
    for held in range(FOLDS):
        inside = np.flatnonzero(fold == held)
        if len(ends := atoms.ends[fold[atoms.ends - 1] == held]):
            rest = listed.extended(tokens.taken(fold[tokens.starts] != held), fold != held)
            parts.append(rest.attributes(atoms.codes[inside], ends - inside[0]))
    return np.concatenate(parts)


def _keys(*columns: Array) -> Array:
    keys = np.zeros(len(columns[0]), np.uint64)
    for each in columns:
        keys = (keys + each) * np.uint64(0x2545F4914F6CDD1D)
    return keys


def _situations(units: Units, centres: Array) -> Array:
    """What two places must share, for the treebank's word on one to hold for the other."""
    context, opening, length, enclosed = units.attributes[centres][:, _SITUATION].T
    return _keys(context, opening, length <= _SHORT_WORD, enclosed > Enclosed.ALONE)


def _habits(units: Units, centres: Array) -> Array:
    """Less than a situation, for a treebank whose sentences often start in lower case."""
    return _keys(*units.attributes[centres][:, [column("ending"), _AFTER, column("opening")]].T)


def _votes_on_runs(atoms: Tokens, units: Units, centres: Array, labels: Array) -> Iterator[Votes]:
    """By outline and then by class. Each distinct spelling has one vote on how its run is cut."""
    words = _keys(units.attributes[:, _WORD], atoms.codes[atoms.ends - 1])
    spellings = _keys(*(words.take(centres + k, mode="clip") for k in (-1, 0, 1, 2)))
    for columns in (_OUTLINES, _CLASSES):
        runs = _keys(*units.attributes[centres][:, columns].T)
        voters = np.unique(_keys(runs, spellings), return_index=True)[1]
        yield Votes(runs[voters], labels[voters], MIN_CASES)


class GoldExamples:
    """Those of a treebank, and any others as far as it allows them."""

    def __init__(
        self, tokenizer: LearnedTokenizer, gold: Segmented, listed: Dictionary | None
    ) -> None:
        self.tokenizer = tokenizer
        units, centres = tokenizer.units(gold.atoms, True), tokenizer.join_candidates(gold.atoms)
        if listed:
            units.attributes[:, -len(OF_DICTIONARY) :] = _jackknifed(listed, gold.atoms, gold.words)
        labels = ~np.isin(gold.atoms.ends[centres], gold.tokens.ends)
        self.joins = self._joins(units, centres, labels)
        self._votes = list(_votes_on_runs(gold.atoms, units, centres, labels))

        units = tokenizer.units(gold.tokens)
        centres = np.flatnonzero(gold.tokens.gaps != PASSAGE_END)
        labels = np.isin(gold.tokens.ends[centres], gold.annotated.sentence_ends)
        self._contexts = Votes(_situations(units, centres), labels, MIN_CONTEXTS)
        is_lower = units.attributes[centres, _AFTER] == After.LOWER
        least = max(_HABIT * labels.sum(), MIN_CONTEXTS)
        self._habits = Votes(_habits(units, centres[is_lower]), labels[is_lower], least)
        kept = labels | ~self._are_plain_ends(units, centres)
        self.ends = self._all_ends(units, centres[kept], labels[kept])

        centres = np.flatnonzero(units.attributes[:, _IS_EXPANDABLE])
        self.expansions = self._expansions(units, centres, np.isin(centres, list(gold.expansions)))

    def _all_ends(self, tokens: Units, centres: Array, labels: Array) -> Examples:
        priors = end_priors(tokens)[centres]
        return self.tokenizer.classifiers["end"].examples(tokens, centres, priors, labels)

    def _expansions(self, tokens: Units, centres: Array, labels: Array) -> Examples:
        priors = np.zeros(len(centres))
        return self.tokenizer.classifiers["expand"].examples(tokens, centres, priors, labels)

    def _joins(self, atoms: Units, centres: Array, labels: Array) -> Examples:
        priors = join_priors(atoms)[centres]
        return self.tokenizer.classifiers["join"].examples(atoms, centres, priors, labels)

    def _are_plain_ends(self, tokens: Units, centres: Array) -> Array:
        """A mask of the places between a word with its period and a capital, outside quotes.

        Some treebanks leave a post of several sentences in one piece, which is nothing to learn.
        """
        contexts, enclosed = tokens.attributes[centres][:, [_CONTEXT, _ENCLOSED]].T
        before, mark, _, gap, after = np.unravel_index(contexts, CONTEXT_SHAPE)
        is_plain = (
            (before <= Before.NAME) & np.isin(mark, [Kind.PERIOD, Kind.STOP]) & (gap == SPACE)
        )
        is_plain &= (after >= After.NAME) & (enclosed == Enclosed.OUTSIDE)
        return is_plain & (self._contexts.shares(_situations(tokens, centres)) > 0.5)

    def _is_allowed(self, units: Units, centres: Array, labels: Array) -> Array:
        shares = self._contexts.shares(_situations(units, centres))
        is_unlisted = units.attributes[centres, _BEFORE] < Before.NUMBERED
        shares = np.where(
            np.isnan(shares) & is_unlisted, self._habits.shares(_habits(units, centres)), shares
        )
        return ~(np.where(labels, shares, 1 - shares) < MIN_AGREEMENT)

    def _ends(self, tokens: Tokens, centres: Array, labels: Array) -> Examples:
        units = self.tokenizer.units(tokens)
        kept = self._is_allowed(units, centres, labels)
        return self._all_ends(units, centres[kept], labels[kept])

    def invented_joins(self, invented: Segmented, follow_treebank: bool) -> Examples:
        atoms = invented.atoms
        units, centres = self.tokenizer.units(atoms, True), np.flatnonzero(atoms.gaps == JOINED)
        centres = centres[invented.annotated.are_taught(atoms.ends[centres])]
        labels = ~np.isin(atoms.ends[centres], invented.tokens.ends)
        if follow_treebank:
            # Beside a hyphen or a slash, the mere outline will do if nothing closer is known.
            marks = linking_marks(atoms, units)
            allowed = (
                np.isin(centres, [marks - 1, marks]),
                units.attributes[centres, _CLASSES[0]] > 0,
            )
            for votes, columns, is_allowed in zip(
                self._votes, (_OUTLINES, _CLASSES), allowed, strict=True
            ):
                runs = _keys(*units.attributes[centres][:, columns].T)
                shares = np.where(is_allowed, votes.shares(runs), np.nan)
                labels = (shares > 0.5) | (labels & ~(shares < 0.5))
        return self._joins(units, centres, labels)

    def invented_ends(self, invented: Segmented) -> Iterator[Examples]:
        """As the text is now cut, and as it would be if each abbreviation had lost its period."""
        annotated, tokens = invented.annotated, self.tokenizer.tokenize(invented.tokens.text)
        is_dotted = (tokens.codes[tokens.ends - 1] == ord(".")) & (
            tokens.codes[tokens.starts] != ord(".")
        )
        cuts = tokens.ends[is_dotted] - 1
        apart = Tokens.at(
            tokens.text, np.union1d(tokens.starts, cuts), np.union1d(tokens.ends, cuts)
        )
        for each, is_new in ((tokens, True), (apart, np.isin(apart.starts, cuts))):
            centres = np.flatnonzero(
                (each.gaps != PASSAGE_END) & annotated.are_taught(each.ends) & is_new
            )
            yield self._ends(each, centres, np.isin(each.ends[centres], annotated.sentence_ends))

    def correct_spellings(self, lines: list[str], words: Container[str]) -> Examples:
        """Where careful writers use some words that the treebank also has as typos for two."""
        tokens = self.tokenizer.tokenize("".join(f"{x}\n" for x in lines if x[0].isupper()))
        units = self.tokenizer.units(tokens)
        # Before a function word, as in `its a`, it may well be the typo.
        following = rolled(units.attributes[:, column("as_before")], -1)
        centres = np.flatnonzero(
            units.attributes[:, _IS_EXPANDABLE] * (following != Before.NON_FINAL)
        )
        centres = centres[
            np.array([folded(x) in words for x in tokens.strings.pick(centres)], bool)
        ]
        return self._expansions(units, centres, np.zeros(len(centres), bool))

    def ends_at(self, boundaries: Boundaries) -> Examples:
        tokens = self.tokenizer.tokenize(boundaries.text)
        return self._ends(tokens, tokens.ends.searchsorted(boundaries.places), boundaries.labels)

    def joins_at_periods(self, boundaries: Boundaries, conventions: Conventions) -> Examples:
        """A period that ends no sentence belongs to an abbreviation."""
        atoms = atoms_of(with_apostrophes(boundaries.text))
        units = self.tokenizer.units(atoms, are_atoms=True)
        periods = atoms.ends.searchsorted(boundaries.places)
        before, after = units.attributes[periods][:, [_BEFORE, _AFTER]].T
        kinds, ends = units.attributes[:, _KIND], boundaries.labels
        chosen = (kinds[periods] == Kind.PERIOD) & (kinds[periods - 1] <= Kind.CASELESS)
        chosen &= (
            (atoms.gaps[periods - 1] == JOINED)
            & (after != After.CLOSER)
            & self._is_allowed(units, periods, ends)
        )
        is_split = np.where(
            before == Before.INITIAL, conventions.splits_initial, conventions.splits_period
        )
        is_split = np.where(
            ends, (before <= Before.INITIAL) | conventions.splits_last_period, is_split
        )
        return self._joins(units, periods[chosen] - 1, ~is_split[chosen])
