"""Columns as delimited rows, straight into bytes."""

from collections.abc import Sequence

import numpy as np

from depparse.base.arrays import Array
from depparse.base.compiled import integer, kernel
from depparse.base.strings import Spans, Strings
from depparse.base.utf8 import put, put_byte, put_number
from depparse.pipeline.outputs.rows import Column

_NUMBER_BYTES = 20


@kernel
def _write(
    texts: tuple[Spans, ...], numbers: Array, is_text: Array, delimiter: int, end: Array, out: Array
) -> int:
    at = integer(0)
    for row in range(numbers.shape[1]):
        text = 0
        for column in range(len(is_text)):
            if column:
                at = put_byte(out, at, delimiter)
            if is_text[column]:
                at, text = put(out, at, texts[text], row), text + 1
            elif numbers[column - text, row] >= 0:
                at = put_number(out, at, numbers[column - text, row])
        for byte in end:
            at = put_byte(out, at, integer(byte))
    return at


def delimited_rows(columns: Sequence[Column], delimiter: str, end: str) -> bytes:
    """The strings are already quoted where they need it."""
    texts = [each for each in columns if isinstance(each, Strings)]
    numbers = np.array([each for each in columns if not isinstance(each, Strings)], np.int64)
    characters = sum(int(each.ends.sum() - each.starts.sum()) for each in texts)
    marks = (len(columns) + len(end)) * numbers.shape[1]
    out = np.empty(4 * characters + _NUMBER_BYTES * numbers.size + marks, np.uint8)
    size = _write(
        tuple(each.arrays for each in texts),
        numbers,
        np.array([isinstance(each, Strings) for each in columns]),
        ord(delimiter),
        np.frombuffer(end.encode(), np.uint8),
        out,
    )
    return out[:size].tobytes()
