"""The kernel behind `formatting.format_rows`, which writes columns as UTF-8.

Each helper writes into `out` at a position, and returns the position after what it wrote.
"""

import numpy as np

from depparse.base.arrays import Array
from depparse.base.compiled import inlined, integer, kernel

NUMBERS = -1  # in place of the shift of a column
_ZERO = ord("0")
_REPLACEMENT_CHARACTER = 0xFFFD


@inlined
def _write_text(out: Array, position: int, codes: Array, start: int, end: int) -> int:
    for index in range(start, end):
        code = integer(codes[np.uint64(index)])
        if code < 0x80:
            out[np.uint64(position)] = code
            position += 1
            continue
        if 0xD800 <= code <= 0xDFFF:  # UTF-8 cannot hold half of a surrogate pair
            code = _REPLACEMENT_CHARACTER
        # A leading byte of 110, 1110 or 11110, and then six bits in each continuation byte.
        continuations = 1 + (code >= 0x800) + (code >= 0x10000)
        out[position] = (0xFF80 >> continuations) | code >> 6 * continuations
        for byte in range(1, continuations + 1):
            out[position + byte] = 0x80 | code >> 6 * (continuations - byte) & 0x3F
        position += continuations + 1
    return position


@inlined
def _write_number(out: Array, position: int, number: int) -> int:
    end, rest = position + 1, number // 10
    while rest:
        end, rest = end + 1, rest // 10
    for digit in range(end - 1, position - 1, -1):
        out[digit], number = _ZERO + number % 10, number // 10
    return end


@kernel
def write_rows(codes: Array, literals: Array, shifts: Array, cells: Array, out: Array) -> int:
    """Write each row's cells with a literal before, between and after them; return the size.

    `literals[k]` to `literals[k + 1]` is a span of `codes`, and the last span stands for a missing
    number. `cells[column, :, row]` is such a span too, less the column's shift; or else a number.
    """
    columns, rows = len(shifts), int(cells.shape[2])
    position = integer(0)
    for row in range(rows):
        for column in range(columns):
            position = _write_text(out, position, codes, literals[column], literals[column + 1])
            start, end = integer(cells[column, 0, row]), integer(cells[column, 1, row])
            if shifts[column] != NUMBERS:
                shift = shifts[column]
                position = _write_text(out, position, codes, start + shift, end + shift)
            elif start >= 0:
                position = _write_number(out, position, start)
            else:
                position = _write_text(out, position, codes, literals[-2], literals[-1])
        position = _write_text(out, position, codes, literals[columns], literals[columns + 1])
    return position
