"""A word's shape, such as Aa or 0.0, which tokenizers and taggers use as a feature."""

from depparse.base import character_table as unicode
from depparse.base.character_table import has
from depparse.base.compiled import integer, view_helper
from depparse.base.kernel_text import APOSTROPHE, Text, Workspace, new_text

_UPPER, _LOWER, _OTHER_LETTER, _ZERO, _NINE = map(ord, "Aax09")
_DOUBLE_QUOTE, _LEFT_SINGLE_QUOTE = map(ord, '"‘')
_CURLY_QUOTES = tuple(map(ord, "“”„"))
_SHOWN = 30  # characters


@view_helper
def plain(work: Workspace, form: Text) -> Text:
    """With straight quotes, but for the apostrophe ’, and with 0 for each of ASCII's digits."""
    out = new_text(work, len(form))
    for place in range(len(form)):
        code = integer(form[place])
        if _CURLY_QUOTES[0] <= code <= _CURLY_QUOTES[-1]:
            code = _DOUBLE_QUOTE
        elif code == _LEFT_SINGLE_QUOTE:
            code = APOSTROPHE
        out[place] = _ZERO if _ZERO <= code <= _NINE else code
    return out


@view_helper
def shape_of(work: Workspace, form: Text, longest_run: int, longest: int) -> Text:
    """Its start, with A, a and x for upper-case, lower-case and other letters, 0 for digits."""
    out, size, run, characters = new_text(work, min(len(form), longest)), 0, 0, work.characters
    for place in range(min(len(form), _SHOWN)):
        code = shape = integer(form[place])
        if has(characters, code, unicode.ALPHABETIC):
            shape = _LOWER if has(characters, code, unicode.LOWER_CASE) else _OTHER_LETTER
            shape = _UPPER if has(characters, code, unicode.UPPER_CASE) else shape
        elif has(characters, code, unicode.DIGIT):
            shape = _ZERO
        run = run + 1 if size and out[size - 1] == shape else 1
        if run <= longest_run and size < longest:
            out[size], size = shape, size + 1
    return out[:size]
