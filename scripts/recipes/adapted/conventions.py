"""Bringing a sibling treebank to the conventions of a language's first one."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain, pairwise

from depparse.data.sentence import BLANK, Sentence, Word
from scripts.recipes.adapted.checking import feats_of

_FUNCTION_TAGS = ("ADP", "ADV", "CCONJ", "DET", "PART", "PRON", "SCONJ", "PUNCT")
# A word's features are settled if so many of its uses, and this share of them, agree.
_SETTLED_USES, _SETTLED_SHARE = 3, 0.9
_SHARED_XPOS = 0.9  # two treebanks have one tag set if it covers this share of the words


def _words(corpus: Iterable[Sentence]) -> Iterable[Word]:
    return chain.from_iterable(corpus)


def _keeps_capitals(corpus: list[Sentence]) -> bool:
    """Whether most names have them in their lemmas."""
    names = (word for word in _words(corpus) if word.upos == "PROPN" and word.form.istitle())
    is_lower = Counter(word.lemma.islower() for word in names)
    return is_lower[False] >= is_lower[True]


def conforming(corpus: list[Sentence], standard: list[Sentence]) -> list[Sentence]:
    """In place. A subtype or a feature that the standard lacks is dropped, though a new value of
    one of its features stays, such as the second person."""
    labels = {word.deprel for word in _words(standard)}
    tags = {word.xpos for word in _words(standard)}
    names = {name for word in _words(standard) for name in word.features}
    usual = defaultdict[tuple[str, str], Counter[str]](Counter)
    for word in _words(standard):
        if word.upos in _FUNCTION_TAGS:
            usual[word.form.lower(), word.upos][word.feats] += 1
    shared = Counter(word.xpos in tags for word in _words(corpus))
    names_keep_capitals = _keeps_capitals(standard)
    for word in _words(corpus):
        if not names_keep_capitals:
            word.lemma = word.lemma.lower()
        if word.deprel not in labels:
            word.deprel = word.deprel.partition(":")[0]
        if shared[True] < _SHARED_XPOS * shared.total():
            word.xpos = BLANK
        word.feats = feats_of({k: value for k, value in word.features.items() if k in names})
        seen = usual[word.form.lower(), word.upos]
        for feats, count in seen.most_common(1):
            if count >= max(_SETTLED_USES, _SETTLED_SHARE * seen.total()):
                word.feats = feats
    return corpus


def cut_alike(corpus: Iterable[Sentence], standard: list[Sentence]) -> Iterator[Sentence]:
    """Those that do not cut a token in two which the standard always keeps whole."""

    def glued_pairs(sentence: Sentence) -> set[str]:
        pairs = pairwise(sentence.tokens())
        return {(left.form + right.form).lower() for left, right in pairs if not left.space_after}

    tokens = Counter(token.form.lower() for each in standard for token in each.tokens())
    whole = {form for form, count in tokens.items() if count >= _SETTLED_USES}
    whole.difference_update(*map(glued_pairs, standard))
    return (each for each in corpus if whole.isdisjoint(glued_pairs(each)))
