"""What the classifiers can see of each atom or token. All of it is part of the model format."""

from collections.abc import Sequence
from zlib import crc32

from depparse.segment.learned.expansions import folded

OF_FORM = {
    "word": "in lower case, with 0 for every digit",
    "shape": "such as Aa or 0.0",
    "first": "its first character",
    "last": "its last",
    "suffix": "its last three",
    "tag": "its commonest in the treebank",
    "usual": "whether it usually has a capital there",
    "affix": "the one that could be split from it",
    "stem": "the tag of what that would leave",
    "stem_end": "the last two letters of that",
    "class": "its shape, and whether it is a single letter or a common word",
    "outline": "only whether it is letters, digits or which other character",
    "length": "in characters, up to eight",
    "kind": "a Kind",
    "as_before": "a Before",
    "as_after": "an After",
    "has_period": "whether it is a word that ends in one",
    "is_dialogue_verb": "",
    "is_expandable": "",
    "knowledge": "whether it and its stem are words of the text",
}
# Of the place after it. `context.py` fills these in.
OF_PLACE = {
    "gap": "JOINED, SPACE or PASSAGE_END",
    "since": "how far back the last final mark is",
    "until": "how far ahead the next is",
    "ending": "the mark since the last word, whether a closer or an emoji follows it, and the gap",
    "before": "the last word, as a Before",
    "after": "what follows, as an After",
    "context": "those three together",
    "last_word": "the last word itself",
    "last_length": "its length",
    "last_tag": "its usual tag",
    "next_word": "the next",
    "earlier": "the word before the last, as a Before",
    "later": "the word after the next, as an After",
    "opening": "the Kind of the word or dash that opened the sentence",
    "enclosed": "whether it is between quotes or brackets, and whether those stand by themselves",
    "piece": "its class and its gap",
    "head": "the outline of the first unit since a blank or a mark",
    "near_left": "the classes of two units on this side, within a run that has no blanks",
    "near_right": "likewise",
    "far_left": "the outlines of four",
    "far_right": "likewise",
}
# `dictionary.py` fills these in, for text without spaces.
OF_DICTIONARY = ("script", "ends", "starts", "across", "odds")
ATTRIBUTES = (*OF_FORM, *OF_PLACE, *OF_DICTIONARY)
column = ATTRIBUTES.index

_PLAIN = str.maketrans("“”„‘123456789", '"""\'000000000')


def hashed(values: Sequence[str]) -> list[int]:
    return list(map(crc32, map(str.encode, values)))


def word_key(form: str) -> str:
    return folded(form).translate(_PLAIN)
