"""From rows of logits to their best classes and their log-probabilities."""

from typing import Any

import numpy as np

from depparse.base.arrays import Array
from depparse.base.compiled import inlined


@inlined
def _rank(logit: Any) -> Any:
    """An integer that is ordered as the floats are. A maximum of integers vectorises."""
    bits = np.float32(logit).view(np.int32)
    return np.int32(bits ^ (bits >> 31 & 0x7FFFFFFF))


@inlined
def argmax(logits: Array) -> int:
    """Of a row, or 0 if it is empty."""
    best, column = np.int32(-(1 << 31)), 0
    for j in range(len(logits)):
        best = max(best, _rank(logits[j]))
    # Classes are in order of frequency, so this search is short.
    while column < len(logits) and _rank(logits[column]) != best:
        column += 1
    return column


def log_softmax(logits: Array) -> Array:
    shifted = logits - logits.max(axis=1, keepdims=True)
    return shifted - np.log(np.exp(shifted).sum(axis=1, keepdims=True))
