"""A tokenizer that obeys the user's own tokens, abbreviations and splits."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from depparse.base.arrays import Array, offsets
from depparse.base.characters import LETTER, pattern
from depparse.base.stored import State
from depparse.base.string_tables import Literals
from depparse.base.word_set import WordSet
from depparse.segment.learned.atoms import atoms_of, inside_words
from depparse.segment.tokens import CERTAIN_SCORE, Expansion, Tokenizer, Tokens, spans_array

Span = tuple[int, int]

# After these, an abbreviation's period is part of a name such as `sec.txt`, or of an ellipsis.
_CONTINUES = rf"{LETTER}|\."


@dataclass
class OverridingTokenizer:
    base: Tokenizer
    pieces: dict[str, tuple[str, ...]]  # for each listed string, the tokens that it is to be
    abbreviations: frozenset[str]  # these are among `pieces` too
    patterns: list[re.Pattern[str]]
    multiwords: dict[str, tuple[str, ...]]  # likewise, with words that do not spell them
    _literals: Literals = field(init=False)

    def __post_init__(self) -> None:
        self._literals = Literals(self.pieces)

    def tokenize(self, text: str) -> Tokens:
        """Where matches overlap, the first wins, and of those that start together, the longest."""
        tokens = self.base.tokenize(text)
        matches = np.array(list(self._patterns_in(text)), np.int64).reshape(-1, 2)
        if self.pieces:
            atoms = atoms_of(text)  # so that no match cuts a URL or an emoji
            matches = np.vstack(
                [matches, self._literals.spans(atoms.codes, atoms.starts, atoms.ends)]
            )
        matches = matches[~inside_words(tokens.codes)[matches].any(axis=1)]
        starts, ends = list[int](), [0]
        for start, end in matches[np.lexsort((-matches[:, 1], matches[:, 0]))].tolist():
            form = text[start:end]
            if start < ends[-1] or (
                form in self.abbreviations and pattern(_CONTINUES).match(text, end)
            ):
                continue
            for piece in self.pieces.get(form, (form,)):
                starts.append(start)
                ends.append(start := start + len(piece))
        return _with_tokens_at(tokens, np.array(starts), np.array(ends[1:])) if starts else tokens

    def _patterns_in(self, text: str) -> Iterator[Span]:
        """Each passage is searched by itself, so that its matches do not depend on the batch."""
        offset = 0
        for passage in text.split("\n") if self.patterns else ():
            for each in self.patterns:
                for found in each.finditer(passage):
                    yield from _without_spaces(text, offset + found.start(), offset + found.end())
            offset += len(passage) + 1

    def find_boundaries(self, tokens: Tokens) -> tuple[Array, dict[int, Expansion]]:
        scores, expansions = self.base.find_boundaries(tokens)
        if self.abbreviations:
            has_period = (tokens.codes[tokens.ends - 1] == ord(".")) & (
                tokens.ends - tokens.starts > 1
            )
            for token in np.flatnonzero(has_period).tolist():
                if tokens.strings[token] in self.abbreviations:
                    scores[token] = -CERTAIN_SCORE
        expansions = {k: x for k, x in expansions.items() if not self._is_whole(tokens.strings[k])}
        if self.multiwords:
            for token, form in enumerate(tokens.forms):
                if form in self.multiwords:
                    expansions[token] = Expansion(self.multiwords[form], multiword=True)
        return scores, expansions

    def _is_whole(self, form: str) -> bool:
        is_listed = len(self.pieces.get(form, ())) == 1
        return is_listed or any(each.fullmatch(form) for each in self.patterns)

    def is_word(self, form: str) -> bool:
        return form in self.pieces or self.base.is_word(form)

    def is_conjunction(self, form: str) -> bool:
        return self.base.is_conjunction(form)

    def vocabulary(self) -> WordSet:
        return self.base.vocabulary()

    def state(self) -> State:
        """The overrides themselves are saved as the user wrote them, by the pipeline."""
        return self.base.state()


def _without_spaces(text: str, start: int, end: int) -> Iterator[Span]:
    """The span less the spaces at its ends, unless nothing is then left."""
    if stripped := text[start:end].lstrip(" "):
        yield end - len(stripped), end - len(stripped) + len(stripped.rstrip(" "))


def _with_tokens_at(tokens: Tokens, starts: Array, ends: Array) -> Tokens:
    """These spans, in order, become tokens. So does what they leave of any that they overlap."""
    nearest = tokens.starts.searchsorted(starts).clip(max=len(tokens) - 1)
    is_new = (tokens.starts[nearest] != starts) | (tokens.ends[nearest] != ends)
    if not len(starts := starts[is_new]):
        return tokens
    ends = ends[is_new]
    # The spans from `first` up to `stop` overlap each old token.
    first, stop = ends.searchsorted(tokens.starts, "right"), starts.searchsorted(tokens.ends)
    edges = np.zeros(len(tokens.text) + 1, np.int8)
    edges[starts] += 1
    edges[ends] -= 1
    covered = offsets(edges.cumsum())  # the characters in spans, before each place
    is_covered = covered[tokens.ends] - covered[tokens.starts] == tokens.ends - tokens.starts
    untouched, remainders = first == stop, list[Span]()
    for token in np.flatnonzero(~(untouched | is_covered)).tolist():
        own = slice(first[token], stop[token])
        lefts = [int(tokens.starts[token]), *ends[own].tolist()]
        rights = [*starts[own].tolist(), int(tokens.ends[token])]
        for left, right in zip(lefts, rights, strict=True):
            remainders += _without_spaces(tokens.text, left, right)
    more_starts, more_ends = spans_array(remainders)
    return Tokens.at(
        tokens.text,
        np.sort(np.concatenate([tokens.starts[untouched], starts, more_starts])),
        np.sort(np.concatenate([tokens.ends[untouched], ends, more_ends])),
        tokens.codes,
    )
