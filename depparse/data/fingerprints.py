"""Checksums of a corpus's sentences, by which a model knows its own training data."""

import zlib
from collections.abc import Iterable, Iterator

import numpy as np

from depparse.base.arrays import Array
from depparse.data.sentence import Sentence

MIN_WORDS = 6  # a shorter sentence, such as "Thanks again.", recurs by chance
# A treebank's own test set may share this many of its sentences with the training set.
CHANCE_OVERLAP = 0.05
NO_FINGERPRINTS = np.zeros(0, np.int32)


def fingerprints_of(sentences: Iterable[Sentence]) -> Array:
    """One for each sentence that is long enough, whatever its tokenization and letter case."""
    texts = ("".join(each.forms).casefold() for each in sentences if len(each) >= MIN_WORDS)
    checksums = [zlib.crc32(text.encode(errors="replace")) for text in texts]
    return np.array(checksums, np.uint32).view(np.int32)


def overlap_notes(name: str, trained_on: Array, gold: Iterable[Sentence], so: str) -> Iterator[str]:
    """One, if a model has seen more of some sentences than it would by chance."""
    is_seen = np.isin(fingerprints_of(gold), trained_on)
    if is_seen.sum() > CHANCE_OVERLAP * len(is_seen):
        yield f"{name} was trained on {is_seen.mean():.0%} of the gold sentences, so {so}"
