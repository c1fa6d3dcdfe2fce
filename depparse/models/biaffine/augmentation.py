"""The ways in which training sentences are varied, to resemble text as people type it."""

import numpy as np

from depparse.base.characters import is_final_mark
from depparse.data.sentence import ANNOTATION, Sentence

# The shares of sentences that are lower-cased, upper-cased, and stripped of final punctuation.
LOWER_CASED, UPPER_CASED, UNPUNCTUATED = 0.03, 0.015, 0.05


def ends_in_removable_punctuation(sentence: Sentence) -> bool:
    """Whether the last word is final punctuation that the tree can do without."""
    heads, last = sentence.heads, sentence.forms[-1]
    return bool(heads[-1]) and len(heads) not in heads and is_final_mark(last)


def augmented(sentence: Sentence, random: np.random.Generator) -> Sentence:
    """The sentence itself, or now and then a varied copy of its forms and annotation."""
    casing, punctuation = random.random(2)
    recased = casing < LOWER_CASED + UPPER_CASED
    shortened = bool(punctuation < UNPUNCTUATED and ends_in_removable_punctuation(sentence))
    if not (recased or shortened):
        return sentence
    varied = Sentence(sentence.forms[: len(sentence) - shortened])
    for name in ANNOTATION:
        varied.column(name)[:] = sentence.column(name)[: len(varied)]
    if recased:
        varied.forms = list(map(str.lower if casing < LOWER_CASED else str.upper, varied.forms))
    return varied
