"""Formatting whole columns as rows of text, with no Python object for a cell or a row."""

from collections.abc import Sequence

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
    from depparse.base.utf8 import write_rows  # this imports numba, which `--help` must not

    literals = [*template.split("{}"), missing]
    assert len(literals) == len(columns) + 2
    rows = len(columns[0])
    codes = [code_points("".join(literals))]
    cells = np.empty((len(columns), 2, rows), np.int64)
    characters = rows * len(template)
    for spans, column in zip(cells, columns, strict=True):
        if isinstance(column, Strings):
            shift = sum(map(len, codes))
            spans[0], spans[1] = column.starts + shift, column.ends + shift
            codes.append(column.codes)
            characters += int((column.ends - column.starts).sum())
        else:
            spans[:] = column
            characters += rows * max(_LONGEST_NUMBER, len(missing))
    out = np.empty(_LONGEST_CHARACTER * characters, np.uint8)
    is_number = np.array([not isinstance(column, Strings) for column in columns])
    literal_bounds = offsets(list(map(len, literals)))
    size = write_rows(np.concatenate(codes), literal_bounds, is_number, cells, out)
    return out[:size].tobytes()
