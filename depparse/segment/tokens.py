"""What a tokenizer is given and what it returns."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np

from depparse.base.arrays import Array
from depparse.base.stored import State
from depparse.base.strings import Strings, code_points
from depparse.base.word_set import WordSet

JOINED, SPACE, PASSAGE_END = range(3)
LINE_FEED = ord("\n")
CERTAIN_SCORE = 8.0  # the log-odds of a boundary that a rule has decided


@dataclass
class Tokens:
    """Stretches of a text in which a line feed ends each passage."""

    text: str
    codes: Array
    starts: Array
    ends: Array
    gaps: Array  # what follows each: JOINED, SPACE or PASSAGE_END
    # The spaces of `text` that were line ends, and how far into a line it starts.
    line_breaks: Array = field(default_factory=lambda: np.zeros(0, np.int64))
    column: int = 0
    are_atoms: bool = False  # which have no spaces in them

    @classmethod
    def at(cls, text: str, starts: Array, ends: Array, codes: Array | None = None) -> "Tokens":
        codes = code_points(text) if codes is None else codes
        gaps = (np.concatenate((starts[1:], [len(text)]))[: len(starts)] > ends).astype(np.int64)
        last = ends.searchsorted((codes == LINE_FEED).nonzero()[0], "right") - 1
        gaps[last[last >= 0]] = PASSAGE_END
        return cls(text, codes, starts, ends, gaps)

    def __len__(self) -> int:
        return len(self.starts)

    @cached_property
    def forms(self) -> list[str]:
        return self.strings.values

    @cached_property
    def has_double_spaces(self) -> bool:
        is_space = self.codes == ord(" ")  # `in` would hold the GIL for five times as long
        return bool(np.count_nonzero(is_space[1:] & is_space[:-1]))

    @cached_property
    def strings(self) -> Strings:
        """A token with spaces in it has them one at a time."""
        strings = Strings(self.codes, self.starts, self.ends)
        strings.text = self.text
        if self.are_atoms or not self.has_double_spaces:
            return strings
        indices = strings.containing(" ")
        return strings.replaced(indices, [" ".join(form.split()) for form in strings.pick(indices)])


class Expansion(NamedTuple):
    """The words of a token. Unless it is `multiword`, they are its parts and tokens themselves."""

    words: tuple[str, ...]
    multiword: bool


class Tokenizer(Protocol):
    def tokenize(self, text: str) -> Tokens: ...

    def find_boundaries(self, tokens: Tokens) -> tuple[Array, dict[int, Expansion]]:
        """Each token's score as a sentence's last, above zero if it is; and those to expand."""

    def is_word(self, form: str) -> bool:
        """Whether it has met this word, in any letter case."""

    def is_conjunction(self, form: str) -> bool:
        """Whether it has met this word after a suspended hyphen, as in `pre- and post-war`."""

    def vocabulary(self) -> WordSet:
        """The words of its corpus and its plain text, as `caseless` gives them."""

    def state(self) -> State: ...


def spans_array(spans: list[tuple[int, int]]) -> tuple[Array, Array]:
    starts, ends = np.array(spans, np.int64).reshape(-1, 2).T
    return starts, ends


# The one for each language, as `Text.language` names it.
Tokenizers = Callable[[str], Tokenizer]
