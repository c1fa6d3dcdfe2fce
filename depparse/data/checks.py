"""Checks on sentences that a program has made or changed."""

from collections.abc import Iterable, Iterator
from numbers import Integral
from os import PathLike
from typing import Any

from depparse.base.errors import DepparseError, counted, quoted
from depparse.data.sentence import TEXT_COLUMNS, Sentence
from depparse.data.trees import word_in_cycle


def given_sentences(given: Iterable[Any], role: str) -> Iterator[Sentence]:
    """Each with its cells and its tree checked."""
    advice = "give sentences, as `depparse.read(path)` does"
    if isinstance(given, str | bytes | PathLike) or not isinstance(given, Iterable):
        raise DepparseError(f"{role} is of type {type(given).__name__}; {advice}")
    for sentence in [given] if isinstance(given, Sentence) else given:
        if not isinstance(sentence, Sentence):
            raise DepparseError(f"{role} holds a {type(sentence).__name__}; {advice}")
        check_cells(sentence)
        check_tree(sentence)
        yield sentence


def _fits_a_cell(text: object) -> bool:
    return isinstance(text, str) and not ("\t" in text or "\n" in text or "\r" in text or not text)


def check_cells(sentence: Sentence) -> None:
    """Refuse what CoNLL cannot hold."""
    for name, attribute in TEXT_COLUMNS.items():
        cells = getattr(sentence, attribute)
        try:
            if not cells or (
                all(cells) and _fits_a_cell(whole := "".join(cells)) and whole.encode()
            ):
                continue
        except (TypeError, UnicodeError):
            pass
        index = next((k for k, cell in enumerate(cells) if not _fits_a_cell(cell)), None)
        shown = "a lone surrogate" if index is None else repr(cells[index])[:60]
        advice = "give text with no tab or line break, or _ for none"
        raise sentence.error(f"a word's {name.upper()} is {shown}; {advice}", index or 0)
    for line in sentence.comments:
        if not str(line).startswith("#") or "\n" in line or "\r" in line:
            raise sentence.error(
                f"{quoted(str(line))} is no comment; give one line, with a # first"
            )
    check_heads(sentence)


def check_heads(sentence: Sentence) -> None:
    size = len(sentence)
    for index, head in enumerate(sentence.heads):
        is_number = type(head) is int or isinstance(head, Integral)
        if head is not None and not (is_number and 0 <= head <= size):
            message = f"HEAD is {head!r} in a sentence of {counted(size, 'word')}; correct it"
            raise sentence.error(message, index)


def check_tree(sentence: Sentence) -> None:
    """Refuse heads that are out of range or form a cycle. Several roots are fine."""
    check_heads(sentence)
    if word := word_in_cycle(sentence.heads):
        message = f"the heads form a cycle through word {word}; correct one of them"
        raise sentence.error(message, word - 1)


def check_partial_tree(sentence: Sentence) -> None:
    """Refuse heads that no tree with a single root could keep."""
    check_tree(sentence)
    roots = [word for word, head in enumerate(sentence.heads) if head == 0]
    if len(roots) > 1:
        message = "this is a second root, so no tree keeps the given heads; change one to _"
        raise sentence.error(message, roots[1])
