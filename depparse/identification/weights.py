"""The weights of fastText's identifier of 176 languages (Joulin et al. 2016)."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from depparse.base.arrays import Array

FILE = Path(__file__).parent.parent / "bundled" / "identifier.npz"
BUCKETS = 2_000_000  # into which character n-grams are hashed
FNV_START, FNV_PRIME = 2166136261, 16777619


def fnv_hash(word: str) -> int:
    """FNV-1a, but with signed bytes, as fastText has it."""
    key = FNV_START
    for byte in np.frombuffer(word.encode(), np.int8).tolist():
        key = (key ^ byte) * FNV_PRIME & 0xFFFFFFFF
    return key


class Weights(NamedTuple):
    words: Array  # their sorted hashes; these have the first rows
    row_of_bucket: Array  # or 0, if it has none
    # Embeddings by product quantization: a row is its norm times the centroids of its codes.
    codes: Array  # [row, subvector]
    norms: Array
    centroids: Array  # [subvector, code, dimension]
    # A hierarchical softmax. Its leaves are the languages, and its inner nodes come after them.
    output: Array  # [inner node, dimension]
    children: Array  # [inner node, left or right]


@cache
def languages_and_weights() -> tuple[list[str], Weights]:
    with np.load(FILE) as arrays:
        words, buckets = arrays["words"], arrays["buckets"]
        row_of_bucket = np.zeros(BUCKETS, np.uint16)
        row_of_bucket[buckets] = len(words) + np.arange(len(buckets))
        embeddings = arrays["codes"], arrays["norms"].astype(np.float32), arrays["centroids"]
        tree = arrays["output"], arrays["children"]
        return arrays["languages"].tolist(), Weights(words, row_of_bucket, *embeddings, *tree)
