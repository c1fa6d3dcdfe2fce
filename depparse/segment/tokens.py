"""What a tokenizer is given and what it returns."""

from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

import numpy as np

from depparse.base.arrays import Array
from depparse.base.stored import State

JOINED, SPACE, PASSAGE_END = range(3)


@dataclass
class Tokens:
    """Stretches of a text in which a line feed ends each passage."""

    text: str
    forms: list[str]
    starts: Array
    ends: Array
    gaps: Array  # what follows each: JOINED, SPACE or PASSAGE_END
    # The spaces of `text` that were line ends, and how far into a line it starts.
    line_breaks: Array = field(default_factory=lambda: np.zeros(0, np.int64))
    column: int = 0

    @classmethod
    def at(cls, text: str, starts: Array, ends: Array) -> "Tokens":
        forms = [text[a:b] for a, b in zip(starts.tolist(), ends.tolist(), strict=True)]
        if "  " in text:
            forms = [" ".join(form.split()) if " " in form else form for form in forms]
        return cls(text, forms, starts, ends, gaps_after(text, starts, ends))


class Expansion(NamedTuple):
    """The words of a token. Unless it is `multiword`, they are its parts and tokens themselves."""

    words: tuple[str, ...]
    multiword: bool


class Tokenizer(Protocol):
    def tokenize(self, text: str) -> Tokens: ...

    def analyse(self, tokens: Tokens) -> tuple[Array, dict[int, Expansion]]:
        """Each token's score as a sentence's last, above zero if it is; and those to expand."""

    def state(self) -> State: ...


def code_points(text: str) -> Array:
    return np.frombuffer(text.encode("utf-32-le"), np.uint32)


def gaps_after(text: str, starts: Array, ends: Array) -> Array:
    following = np.append(starts[1:], len(text))[: len(starts)]
    breaks = np.flatnonzero(code_points(text) == ord("\n"))
    last = np.searchsorted(breaks, following) > np.searchsorted(breaks, ends)
    return np.where(last, PASSAGE_END, np.where(following > ends, SPACE, JOINED))


def spans_array(spans: list[tuple[int, int]]) -> tuple[Array, Array]:
    starts, ends = np.array(spans, np.int64).reshape(-1, 2).T
    return starts, ends
