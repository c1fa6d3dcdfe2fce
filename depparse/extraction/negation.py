"""Finding negative words.

UD has features for them, but treebanks do not give those to every one, so a model's cues list more.
"""

from collections.abc import Sequence

from depparse.extraction.cues import Cues, is_listed

PREDICATE_TAGS = ("VERB", "AUX", "ADJ")
_NEVER_NEGATIVE = ("ADP", "NOUN", "PROPN")
_FEATURE = "=Neg"
_APOSTROPHES = str.maketrans("’`´", "'''")


def idiom_spans(lemmas: Sequence[str], cues: Cues) -> list[range]:
    """The lemmas are in lower case."""
    text = f" {' '.join(lemmas)} "
    found = (idiom.split() for idiom in cues.idioms if f" {idiom} " in text)
    return [
        range(start, start + len(idiom))
        for idiom in found
        for start in range(len(lemmas))
        if lemmas[start : start + len(idiom)] == idiom
    ]


def negative_words(
    lemmas: Sequence[str], upos: Sequence[str], feats: Sequence[str], cues: Cues
) -> set[int]:
    """Their indices, with those in idioms. The lemmas are in lower case."""
    endings, stems = tuple(cues.negative_endings), tuple(cues.negative_stems)
    return {
        word
        for word, lemma in enumerate(lemmas)
        if _FEATURE in feats[word]
        or (is_listed(lemma, upos[word], cues.negative) and upos[word] not in _NEVER_NEGATIVE)
        or (not lemma.isalpha() and lemma.translate(_APOSTROPHES).endswith(endings))
        or (stems and upos[word] in PREDICATE_TAGS and lemma.replace("+", " ").startswith(stems))
    }
