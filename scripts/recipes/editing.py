"""Changing the words of a parsed sentence, with its tree carried over."""

from collections.abc import Sequence

from depparse.data.sentence import Sentence, Word

_COPIED = ("upos", "xpos", "feats", "deprel")


def capitalised(form: str) -> str:
    return form[0].upper() + form[1:]


def subtree_span(sentence: Sentence, id: int) -> tuple[int, int]:
    """As a slice of the sentence's words."""
    ids = [id]
    for above in ids:
        ids += (child for child, head in enumerate(sentence.heads, 1) if head == above)
    return min(ids) - 1, max(ids)


def part_of(sentence: Sentence, kept: Sequence[Word], recase: bool = True) -> Sentence:
    """A copy of some words, in any order. One whose head is not among them becomes a root.

    With `recase`, the copy starts with a capital if the sentence did.
    """
    new_id = {word.id: number for number, word in enumerate(kept, 1)}
    copy = Sentence(word.form for word in kept)
    for name in _COPIED:
        copy.column(name)[:] = [getattr(word, name) for word in kept]
    for new, old in zip(copy, kept, strict=True):
        new.head = new_id.get(old.head or 0, 0)
        new.deprel = old.deprel if new.head else "root"
    if recase and sentence.forms[0][0].isupper():
        copy.forms[0] = capitalised(copy.forms[0])
    return copy


def with_word(sentence: Sentence, place: int, cells: tuple[str, str, str, str, str]) -> Sentence:
    """A copy with one more child of the root, given as form, UPOS, XPOS, FEATS and label."""
    copy = Sentence([*sentence.forms[:place], cells[0], *sentence.forms[place:]])
    for name, cell in zip(("upos", "xpos", "feats", "deprel"), cells[1:], strict=True):
        copy.column(name)[:] = [
            *sentence.column(name)[:place],
            cell,
            *sentence.column(name)[place:],
        ]
    heads = [*sentence.heads[:place], sentence.heads.index(0) + 1, *sentence.heads[place:]]
    copy.heads = [head and head + (head > place) for head in heads]
    return copy
