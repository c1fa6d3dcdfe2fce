"""The forms that are no words of a language, and so keep their spelling as lemmas."""

from depparse.base import character_table as unicode
from depparse.base.compiled import helper, integer
from depparse.base.kernel_text import (
    APOSTROPHE,
    CURLY_APOSTROPHE,
    Text,
    Workspace,
    is_word_character,
    span_of,
)
from depparse.segment.learned.form_classes import has_scheme

# The definitions, which the kernels below follow. Code is such as a URL, a file's name, a hashtag
# or an identifier, unless it is inflected after an apostrophe.
CODE = r"(?!.*\w['’]\w+$)(?:[@#]\w|[a-z]{2,}[A-Z][a-z]|.*(?:://|\w[_@\\]\w|\w\w(?:[./]|::)\w))"
GROUPED_NUMBER = r"\d{1,3}(?:,\d{3})+(?:\.\d+)?"

_SIGILS, _CONNECTORS, _SEPARATORS = (tuple(map(ord, marks)) for marks in ("@#", "_@\\", "./"))
COMMA, _PERIOD, _COLON, _SMALL_A, _SMALL_Z, _CAPITAL_A, _CAPITAL_Z = map(ord, ",.:azAZ")


@helper
def _is_camel_case(form: Text) -> bool:
    hump = 0
    while hump < len(form) and _SMALL_A <= form[hump] <= _SMALL_Z:
        hump += 1
    return (
        2 <= hump < len(form) - 1
        and _CAPITAL_A <= form[hump] <= _CAPITAL_Z
        and _SMALL_A <= form[hump + 1] <= _SMALL_Z
    )


@helper
def is_code(work: Workspace, form: Text) -> bool:
    found = has_scheme(form) or _is_camel_case(form)
    run, is_inflected = 0, False  # how many word characters come before a place
    for place in range(len(form)):
        code = integer(form[place])
        is_scope = code == _COLON and place + 1 < len(form) and form[place + 1] == _COLON
        if is_word_character(work, form, place + 1 + is_scope):
            found |= (place == 0 and code in _SIGILS) or (run >= 1 and code in _CONNECTORS)
            found |= run >= 2 and (is_scope or code in _SEPARATORS)
        if is_word_character(work, form, place):
            run += 1
        else:
            is_apostrophe = code in (APOSTROPHE, CURLY_APOSTROPHE)
            run, is_inflected = 0, is_apostrophe and run >= 1
    return found and not (is_inflected and run >= 1)


@helper
def is_grouped_number(work: Workspace, form: Text) -> bool:
    end = first = span_of(work, form, unicode.DECIMAL, 0)
    while end < len(form) and form[end] == COMMA:
        if span_of(work, form, unicode.DECIMAL, end + 1) != end + 4:
            return False
        end += 4
    if not 1 <= first <= 3 or end == first:
        return False
    has_fraction = end + 1 < len(form) and form[end] == _PERIOD
    return (span_of(work, form, unicode.DECIMAL, end + 1) if has_fraction else end) == len(form)
