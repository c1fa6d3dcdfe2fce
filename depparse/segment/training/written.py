"""Sentences as they were written, with the answers that the classifiers are to learn."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple, Self

import numpy as np

from depparse.base.arrays import Array, offsets
from depparse.base.characters import (
    FINAL_MARK,
    LETTER,
    PAUSE,
    UNSPACED,
    WIDE_PUNCTUATION,
    pattern,
)
from depparse.data.phrases import PENN_BRACKETS
from depparse.data.sentence import Sentence, is_joined
from depparse.segment.cleaning import cleaned

_LONGEST_PASSAGE = 30  # in sentences
_UNESCAPED = {escape: bracket for bracket, escape in PENN_BRACKETS.items()}
_PENN_QUOTES = {"``": '"', "''": '"', "`": "'"}
_NO_SPACE = f"[{UNSPACED}{WIDE_PUNCTUATION}]"
_CLITIC = rf"{LETTER}?['’]{LETTER}{{1,3}}"
_LEANS_LEFT = rf"(?:[{FINAL_MARK}{PAUSE}\p{{Pe}}\p{{Pf}}%']+|{_CLITIC})$|{_NO_SPACE}"
_LEANS_RIGHT = rf"(?:[\p{{Ps}}\p{{Pi}}\p{{Sc}}¿¡`]+|{LETTER}{{1,7}}['’]|.*{_NO_SPACE})"


class Token(NamedTuple):
    form: str
    space: bool = True  # whether one follows
    words: tuple[str, ...] = ()  # of a multiword token
    is_taught: bool = True  # whether the places in it and on either side of it are examples

    def recased(self, change: Callable[[str], str]) -> "Token":
        return self._replace(form=change(self.form), words=tuple(map(change, self.words)))


Written = list[Token]  # a sentence
Passage = list[Written]


def shows_spacing(sentence: Sentence) -> bool:
    """A text that is only its words with spaces between says nothing about tokenization."""
    tight = any(map(is_joined, sentence.misc))
    return tight or bool(sentence.multiwords) or " " in "".join(sentence.forms)


def as_written(sentence: Sentence) -> Written:
    tokens: Written = []
    for form, start, stop, space in sentence.tokens():
        if form := (form if form.isascii() and form.isprintable() else cleaned(form)[0]).strip():
            words = tuple(sentence.forms[start:stop]) if stop - start > 1 else ()
            tokens.append(Token(form, space, words))
    return tokens


def detokenized(sentence: Sentence, splits_hyphens: bool) -> Written:
    """For a corpus that has lost its spacing: punctuation and clitics lean on their words."""
    forms = [_UNESCAPED.get(token.form, token.form) for token in as_written(sentence)]
    tokens, is_quoting = list[Token](), False
    for form, following in pairwise([*forms, ""]):
        is_quoting ^= form == '"'
        is_tight = (
            pattern(_LEANS_RIGHT).fullmatch(form)
            or pattern(_LEANS_LEFT).match(following)
            or (is_quoting and '"' in (form, following))
            or (splits_hyphens and "-" in (form, following) and bool(tokens or form != "-"))
        )
        tokens.append(Token(_PENN_QUOTES.get(form, form), not is_tight))
    return tokens


def passages_of(
    sentences: Sequence[Sentence], write: Callable[[Sentence], Written]
) -> Iterator[Passage]:
    passage: Passage = []
    for sentence in sentences:
        if passage and (sentence.starts_paragraph() or len(passage) == _LONGEST_PASSAGE):
            yield passage
            passage = []
        if tokens := write(sentence):
            passage.append([*tokens[:-1], tokens[-1]._replace(space=True)])
    if passage:
        yield passage


def text_of(tokens: Iterable[Token]) -> str:
    return "".join(token.form + " " * token.space for token in tokens).rstrip(" ")


class AnnotatedText(NamedTuple):
    """Passages as one text, with a line feed after each. The arrays hold places in it."""

    text: str
    tokens: list[Token]
    starts: Array
    ends: Array
    sentence_ends: Array

    @classmethod
    def of(cls, passages: Iterable[Passage]) -> Self:
        tokens, pieces, lasts = list[Token](), list[str](), []
        for passage in passages:
            for sentence in passage:
                tokens += sentence
                pieces += (token.form + " " * token.space for token in sentence)
                lasts.append(len(tokens) - 1)
            pieces[-1] = tokens[-1].form + "\n"
        starts = offsets(list(map(len, pieces)))[:-1]
        ends = starts + np.array([len(token.form) for token in tokens], np.int64)
        return cls("".join(pieces), tokens, starts, ends, ends[lasts])

    def are_taught(self, places: Array) -> Array:
        """A mask of the places that are in or beside a token that is taught."""
        is_taught = np.array([*(token.is_taught for token in self.tokens), False])
        token = self.ends.searchsorted(places)
        return is_taught[token] | (is_taught[token + 1] & (self.ends[token] == places))
