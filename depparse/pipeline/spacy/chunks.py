"""spaCy's `noun_chunks`, for the labels of Universal Dependencies."""

from collections.abc import Iterator
from typing import Any

_NOMINAL = ("NOUN", "PROPN", "PRON")
_IN_A_NOUN_PHRASE = ("det", "amod", "compound", "nummod", "flat", "fixed", "clf", "goeswith")


def noun_chunks(span: Any) -> Iterator[tuple[int, int, int]]:
    """Base noun phrases by UD's relations, where spaCy's English rule knows only its own."""
    label, taken = span.doc.vocab.strings.add("NP"), -1
    for token in span:
        if token.pos_ not in _NOMINAL or _is_inside(token) or token.i <= taken:
            continue
        inner = [child for child in token.children if _is_inside(child)]
        before = [child.left_edge.i for child in inner if child.i < token.i]
        last = token.i
        for child in inner:
            if last < child.i <= last + 2 and not any(
                span.doc[last + 1 : child.i].text.split()[1:]
            ):
                last = child.i
        first = max(min([token.i, *before]), taken + 1)
        yield first + span.doc[first].is_space, last + 1, label
        taken = last


def _is_inside(token: Any) -> bool:
    """Whether it belongs to its head's base noun phrase."""
    relation = token.dep_.partition(":")[0] if token.dep_ != "nmod:poss" else "det"
    within = relation in _IN_A_NOUN_PHRASE or token.dep_ == "nmod:desc"
    return (
        within and (token.head.pos_ in _NOMINAL or token.head.pos_ == "ADJ") and token.head != token
    )
