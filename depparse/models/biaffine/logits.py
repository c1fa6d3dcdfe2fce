"""From rows of logits to their best classes and their log-probabilities."""

from typing import Any

import numpy as np

from depparse.base.arrays import Array
from depparse.base.compiled import exact_kernel, inlined

_FEW_ROWS = 200  # which do not repay loading the kernel


@inlined
def _rank(bits: Any) -> Any:
    """An integer that is ordered as the float with these bits is."""
    return np.int32(bits ^ (bits >> 31 & 0x7FFFFFFF))


@exact_kernel
def _find_maxima(bits: Array, first: int, stop: int, out: Array) -> None:
    """out[index] = argmax(floats[index, first:stop]). A maximum of integers vectorises."""
    for index in range(len(out)):
        row, best = bits[index][first:stop], np.int32(-(1 << 31))
        for j in range(stop - first):
            best = max(best, _rank(row[j]))
        # Classes are in order of frequency, so this search is short.
        column = 0
        while _rank(row[column]) != best:
            column += 1
        out[index] = column


def best_columns(logits: Array, columns: slice = slice(None)) -> Array:
    """As `logits[:, columns].argmax(axis=1)`, without copying them."""
    if logits.dtype != np.float32 or logits.strides[1] != 4 or len(logits) < _FEW_ROWS:
        return logits[:, columns].argmax(axis=1)
    # Seen with the padding between its rows, the matrix is contiguous.
    step = logits.strides[0] // logits.itemsize
    whole = np.lib.stride_tricks.as_strided(logits, (len(logits), step))
    out = np.empty(len(logits), np.int64)
    _find_maxima(whole.view(np.int32), *columns.indices(logits.shape[1])[:2], out)
    return out


def log_softmax(logits: Array) -> Array:
    shifted = logits - logits.max(axis=1, keepdims=True)
    return shifted - np.log(np.exp(shifted).sum(axis=1, keepdims=True))
