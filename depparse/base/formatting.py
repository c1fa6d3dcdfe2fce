"""Formatting whole columns as rows of text, with no Python object for a cell or a row."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from depparse.base.arrays import Array, offsets
from depparse.base.strings import Strings, code_points

# Strings, or integers of which the negative ones are missing.
Column = Strings | Array

_LONGEST_NUMBER = 20  # digits
_LONGEST_CHARACTER = 4  # bytes of UTF-8


def format_rows(template: str, columns: Sequence[Column], missing: str = "") -> bytes:
    """The UTF-8 of `template.format(*row)` for each row. The template has a `{}` for each column.

    A missing number is written as `missing`.
    """
    from depparse.base.utf8 import (  # this imports numba, which `--help` must not
        NUMBERS,
        write_rows,
    )

    literal_codes, literal_bounds = _literals(template, missing)
    assert len(literal_bounds) == len(columns) + 3
    codes, spans, shifts, size = [literal_codes], list[Array](), [], len(literal_codes)
    for column in columns:
        if isinstance(column, Strings):
            codes.append(column.codes)
            spans += column.starts, column.ends
            shifts.append(size)
            size += len(column.codes)
        else:
            spans += column, column
            shifts.append(NUMBERS)
    cells = np.array(spans, np.int64).reshape(len(columns), 2, len(spans[0]))
    fixed = len(template) + shifts.count(NUMBERS) * max(_LONGEST_NUMBER, len(missing))
    characters = len(spans[0]) * fixed + int((cells[:, 1] - cells[:, 0]).sum())
    out = np.empty(_LONGEST_CHARACTER * characters, np.uint8)
    size = write_rows(np.concatenate(codes), literal_bounds, np.array(shifts), cells, out)
    return out[:size].tobytes()


@lru_cache(16)
def _literals(template: str, missing: str) -> tuple[Array, Array]:
    literals = [*template.split("{}"), missing]
    return code_points("".join(literals)), offsets(list(map(len, literals)))
