"""A word's shape, such as Aa or 0.0, which tokenizers and taggers use as a feature."""

import re
from functools import partial

from depparse.base.memo import Memo


class _Shapes(dict[int, str]):
    def __missing__(self, code: int) -> str:
        letter = chr(code)
        if letter.isalpha():
            return "A" if letter.isupper() else "a" if letter.islower() else "x"
        return "0" if letter.isdigit() else letter


_SHAPES = _Shapes()
_SHAPES.update({code: _SHAPES[code] for code in range(0x530)})
_RUNS = {1: re.compile(r"(.)(?=\1)"), 2: re.compile(r"(.)(?=\1\1)")}
_SHORTENED = {size: Memo(partial(runs.sub, "")) for size, runs in _RUNS.items()}


def shape_of(form: str, longest_run: int) -> str:
    """Its start, with A, a and x for upper-case, lower-case and other letters, 0 for digits."""
    return _SHORTENED[longest_run][form[:30].translate(_SHAPES)]
