"""Checksums of a corpus's sentences, by which a model knows its own training data."""

import zlib
from collections.abc import Iterable

import numpy as np

from depparse.base.arrays import Array
from depparse.data.sentence import Sentence

MIN_WORDS = 6  # a shorter sentence, such as "Thanks again.", recurs by chance
NO_FINGERPRINTS = np.zeros(0, np.int32)


def fingerprints_of(sentences: Iterable[Sentence]) -> Array:
    """One for each sentence that is long enough, whatever its tokenization and letter case."""
    texts = ("".join(each.forms).casefold() for each in sentences if len(each) >= MIN_WORDS)
    checksums = [zlib.crc32(text.encode(errors="replace")) for text in texts]
    return np.array(checksums, np.uint32).view(np.int32)
