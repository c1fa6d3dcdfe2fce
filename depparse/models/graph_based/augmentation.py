"""The ways in which training sentences are varied, to resemble text as people type it."""

from depparse.corpus.sentence import Sentence

# The shares of sentences that are lower-cased, upper-cased, and stripped of final punctuation.
LOWER_CASED, UPPER_CASED, UNPUNCTUATED = 0.03, 0.015, 0.05


def ends_in_spare_mark(sentence: Sentence) -> bool:
    """Whether the last word is final punctuation that the tree can do without."""
    heads, last = sentence.heads, sentence.forms[-1]
    return bool(heads[-1]) and len(heads) not in heads and not last.strip(".!?。！？")
