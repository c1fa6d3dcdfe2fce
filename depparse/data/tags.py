"""The tags and relations of Universal Dependencies, and knowing tags by sight."""

import re
from collections.abc import Sequence

_FUNCTIONAL = "aux case cc clf cop det mark"
_CONTENT = (
    "acl advcl advmod amod appos ccomp compound conj csubj dep discourse dislocated expl fixed "
    "flat goeswith iobj list nmod nsubj nummod obj obl orphan parataxis reparandum root vocative "
    "xcomp"
)
FUNCTIONAL_RELATIONS, CONTENT_RELATIONS = (
    frozenset(_FUNCTIONAL.split()),
    frozenset(_CONTENT.split()),
)
UNIVERSAL_RELATIONS = FUNCTIONAL_RELATIONS | CONTENT_RELATIONS | {"punct"}

_PENN_TAGS = {
    "ADJ": "JJ JJR JJS AFX",
    "ADP": "IN RP",
    "ADV": "RB RBR RBS WRB",
    "AUX": "MD",
    "CCONJ": "CC",
    "DET": "DT PDT WDT",
    "INTJ": "UH",
    "NOUN": "NN NNS",
    "NUM": "CD",
    "PART": "POS TO",
    "PRON": "PRP PRP$ WP WP$ EX",
    "PROPN": "NNP NNPS",
    "PUNCT": ". , : `` '' -LRB- -RRB- HYPH NFP",
    "SYM": "SYM $ #",
    "VERB": "VB VBD VBG VBN VBP VBZ",
}
_UPOS = {tag: upos for upos, tags in _PENN_TAGS.items() for tag in tags.split()}
UNIVERSAL_TAGS = frozenset((*_PENN_TAGS, "SCONJ", "X"))
_UPOS |= {upos: upos for upos in UNIVERSAL_TAGS}
_CHUNK_TAG = re.compile(r"O|[BIES]-\w+")
_ANY_TAG = re.compile(r"[^\sa-z]{1,12}|[A-Z][\w:+|=-]{0,15}")


def upos_of(tag: str) -> str:
    return _UPOS.get(tag, "X")


def are_tags(cells: Sequence[str]) -> bool:
    """Whether a column has well-known tags, or a few codes in capitals again and again."""
    known = sum(cell in _UPOS or bool(_CHUNK_TAG.fullmatch(cell)) for cell in cells)
    if len(cells) > 1 and known >= 0.7 * len(cells):
        return any(map(str.isupper, cells))
    codes = all(map(_ANY_TAG.fullmatch, cells)) and 2 * sum(map(str.isupper, cells)) > len(cells)
    return codes and len(cells) >= 20 and 3 < len(set(cells)) <= len(cells) / 2


def has_tags_in_words(text: str) -> bool:
    """As in `We/PRP ran/VBD`."""
    words = text.split()[:200]
    for mark in "/_|":
        tags = [word.rpartition(mark)[2] for word in words if mark in word[1:-1]]
        if len(tags) > 0.9 * len(words) and are_tags(tags):
            return True
    return False
