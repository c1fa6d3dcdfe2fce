"""Edit scripts and a lexicon's readings, for kernels.

A script is five fields of a `StringMap`, in the order of `EditScript`. A reading is a tag's field
and then a script's.
"""

from typing import NamedTuple

from depparse.base import character_table as unicode
from depparse.base.automaton import AutomatonArrays, number_of
from depparse.base.character_table import has
from depparse.base.compiled import helper, view_helper
from depparse.base.kernel_text import (
    APOSTROPHE,
    CURLY_APOSTROPHE,
    SPACE,
    Text,
    Workspace,
    capitalized,
    compared,
    in_use,
    joined,
    lowered,
    new_text,
    release,
    replaced,
    span_of,
    write,
)
from depparse.base.string_tables import StringMap, field, fields_for, fields_of

SCRIPT_FIELDS, _READING_FIELDS = 5, 6
_CASE, _OLD_PREFIX, _NEW_PREFIX, _OLD_SUFFIX, _NEW_SUFFIX = range(SCRIPT_FIELDS)
_LOWER, _KEEP = map(ord, "lk")  # the initials of a script's case
ANY_TAG = -2
SHORTEST_MODIFIER, SHORTEST_HEAD = 3, 4  # the parts of a compound, in letters
MODIFIER_TAG = "MODIFIER"  # a lexicon's tag for a form that may begin a compound


class LexiconArrays(NamedTuple):
    forms: AutomatonArrays
    patterns: StringMap
    matches: StringMap
    has_dotless_i: bool


class Readings(NamedTuple):
    """Of a form as it is written, and then in lower case."""

    spellings: tuple[Text, Text]
    firsts: tuple[int, int]  # where the fields of each spelling's readings start
    as_written: int  # how many the first has
    total: int


@view_helper
def applied(
    work: Workspace,
    scripts: StringMap,
    script: int,
    form: Text,
    keeps_case: bool,
    has_dotless_i: bool,
) -> Text:
    """As `EditScript.apply`, with an empty text if it does not."""
    case, cased = field(scripts, script + _CASE), form
    if not (keeps_case or (len(case) and case[0] == _KEEP)):
        is_lower = len(case) and case[0] == _LOWER
        cased = (
            lowered(work, form, has_dotless_i)
            if is_lower
            else capitalized(work, form, has_dotless_i)
        )
    prefix, suffix = field(scripts, script + _OLD_PREFIX), field(scripts, script + _OLD_SUFFIX)
    start, stop = len(prefix), len(cased) - len(suffix)
    if start >= stop or compared(cased[:start], prefix) or compared(cased[stop:], suffix):
        return form[:0]
    prefix, suffix = field(scripts, script + _NEW_PREFIX), field(scripts, script + _NEW_SUFFIX)
    lemma = joined(work, prefix, cased[start:stop], suffix)
    start, stop = span_of(work, lemma, unicode.WHITESPACE, 0), len(lemma)
    while stop > start and has(work.characters, lemma[stop - 1], unicode.WHITESPACE):
        stop -= 1
    return lemma[start:stop]


@helper
def readings_of(work: Workspace, lexicon: LexiconArrays, form: Text) -> Readings:
    form = replaced(work, form, CURLY_APOSTROPHE, APOSTROPHE)
    lower = lowered(work, form, lexicon.has_dotless_i)
    first, stop = fields_of(lexicon.patterns, number_of(lexicon.forms, form))
    pattern = number_of(lexicon.forms, lower) if compared(form, lower) else -1
    lower_first, lower_stop = fields_of(lexicon.patterns, pattern)
    as_written = (stop - first) // _READING_FIELDS
    total = as_written + (lower_stop - lower_first) // _READING_FIELDS
    return Readings((form, lower), (first, lower_first), as_written, total)


@helper
def _start_of(readings: Readings, reading: int) -> int:
    if reading < readings.as_written:
        return readings.firsts[0] + _READING_FIELDS * reading
    return readings.firsts[1] + _READING_FIELDS * (reading - readings.as_written)


@view_helper
def lemma_of(work: Workspace, lexicon: LexiconArrays, readings: Readings, reading: int) -> Text:
    """A script with no case holds the whole lemma, as its new prefix."""
    patterns, script = lexicon.patterns, _start_of(readings, reading) + 1
    if len(field(patterns, script + _CASE)):
        spelling = readings.spellings[0] if reading < readings.as_written else readings.spellings[1]
        lemma = applied(work, patterns, script, spelling, False, lexicon.has_dotless_i)
        if len(lemma):
            return lemma
    return field(patterns, script + _NEW_PREFIX)


@helper
def _has_tag(lexicon: LexiconArrays, readings: Readings, reading: int, tag: int) -> bool:
    own = field(lexicon.patterns, _start_of(readings, reading))
    return tag == ANY_TAG or (tag >= 0 and not compared(own, field(lexicon.matches, tag)))


@helper
def best_reading(lexicon: LexiconArrays, readings: Readings, key: int) -> tuple[int, int]:
    """The first under the best tag that stands for a key of `Lexicon.matches`, and the field of
    that tag there. Both are -1 if there is none."""
    first, stop = fields_for(lexicon.matches, key)
    for tag in range(first, stop):
        for reading in range(readings.total):
            if _has_tag(lexicon, readings, reading, tag):
                return reading, tag
    return -1, -1


@helper
def lists(
    work: Workspace, lexicon: LexiconArrays, readings: Readings, tag: int, lemma: Text
) -> bool:
    """Whether a reading with such a tag, or with ANY_TAG, has this lemma."""
    kept = in_use(work)
    for reading in range(readings.total):
        if _has_tag(lexicon, readings, reading, tag):
            differs = compared(lemma_of(work, lexicon, readings, reading), lemma)
            release(work, kept)
            if not differs:
                return True
    return False


@view_helper
def word_class(work: Workspace, lexicon: LexiconArrays, word: Text) -> Text:
    """The tags that a word in lower case may have, sorted and with spaces between."""
    patterns = lexicon.patterns
    first, stop = fields_of(patterns, number_of(lexicon.forms, word))
    out, size, last = new_text(work, patterns.starts[stop] - patterns.starts[first]), 0, -1
    while True:
        least = -1  # the tag that sorts first, of those after the last that was written
        for tag in range(first, stop, _READING_FIELDS):
            text = field(patterns, tag)
            if (last < 0 or compared(text, field(patterns, last)) > 0) and (
                least < 0 or compared(text, field(patterns, least)) < 0
            ):
                least = tag
        if least < 0:
            return out[: max(size - 1, 0)]
        size, last = write(field(patterns, least), out, size) + 1, least
        out[size - 1] = SPACE
