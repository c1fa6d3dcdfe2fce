"""From rows of logits to their best classes and their log-probabilities."""

import numpy as np

from depparse.base.arrays import Array
from depparse.base.compiled import exact_kernel, integer

_FEW_ROWS = 200  # which do not repay loading the kernel


@exact_kernel
def _find_maxima(bits: Array, first: int, stop: int, out: Array) -> None:
    for index in range(len(out)):
        # out[index] = argmax(floats[index, first:stop]), as a maximum of integers, which
        # vectorises. Each holds the rank of a float, and below it that of its column.
        row, best = bits[index][first:stop], integer(-(1 << 63))
        for j in range(stop - first):
            rank = integer(row[j] ^ (row[j] >> 31 & 0x7FFFFFFF))
            best = max(best, rank << 32 | 0xFFFF - j)
        out[index] = 0xFFFF - (best & 0xFFFF)


def best_columns(logits: Array, columns: slice = slice(None)) -> Array:
    """As `logits[:, columns].argmax(axis=1)`, of up to 65,536 columns, without copying them."""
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
