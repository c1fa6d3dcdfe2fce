"""The lemma of one word with its tags, for kernels. Its keys are those that `tables.py` makes."""

from typing import NamedTuple
from zlib import crc32

from depparse.base.arrays import Array
from depparse.base.character_table import ALPHABETIC
from depparse.base.compiled import helper, view_helper
from depparse.base.kernel_text import (
    APOSTROPHE,
    CURLY_APOSTROPHE,
    SPACE,
    Text,
    Workspace,
    caseless,
    compared,
    crc_of,
    crc_with,
    in_use,
    in_word_set,
    is_title,
    is_upper,
    lowered,
    new_text,
    properties_of,
    release,
    replaced,
)
from depparse.base.string_tables import (
    StringMap,
    fields_for,
    find,
    key_of,
    key_with,
    value_for,
)
from depparse.lemmas.compounds import closed_lemma, lists_modifiers, marked_lemma
from depparse.lemmas.edit_script import JOINER
from depparse.lemmas.examples import AUXILIARY, NAME
from depparse.lemmas.readings import (
    ANY_TAG,
    SCRIPT_FIELDS,
    LexiconArrays,
    Readings,
    applied,
    best_reading,
    lemma_of,
    lists,
    readings_of,
)
from depparse.lemmas.tables import ALTERNATIVES, LONGEST_ENDING
from depparse.lemmas.verbatim import COMMA, is_code, is_grouped_number

_JOINER, _SMALL_A, _CAPITAL_A = map(ord, JOINER + "aA")
MOST_SCRIPTS = 2 * (LONGEST_ENDING + 1) * ALTERNATIVES  # for the endings of one form
AUXILIARY_CRC, _NAME_CRC = crc32(AUXILIARY.encode()), crc32(NAME.encode())
_COMPOUNDING_CRCS = crc32(b"NOUN"), crc32(b"ADJ"), crc32(b"VERB")


class LemmaTables(NamedTuple):
    """A `Lemmatizer` as arrays."""

    words: StringMap
    endings: StringMap
    lexicon: LexiconArrays
    auxiliaries: Array  # a string index of their lemmas, those with the most forms first
    known: Array  # the hashes of a WordSet
    text_words: Array  # likewise
    plain_numbers: bool
    splits_compounds: bool


@helper
def then(key: int, part: Text) -> int:
    """The hash of a key with one more part."""
    return key_of(part, key_with(key, _JOINER))


@helper
def _ending_key(form: Text, lower: Text, tag: int, size: int) -> int:
    key, is_lower = key_with(tag, _JOINER), not compared(form, lower)
    key = key_with(key, _SMALL_A if is_lower else _CAPITAL_A)
    if compared(form[1:], lower[1:]):
        key = key_with(key, _CAPITAL_A)
    return then(key, lower[len(lower) - size :])


@helper
def _list_scripts(endings: StringMap, form: Text, lower: Text, tag: int, out: Array) -> int:
    """Those for a form's endings under the key of a tag, from the longest ending to the shortest,
    as far as they fit. Each is written as twice its field, plus 1 if it is an alternative."""
    count = 0
    for size in range(min(len(lower), LONGEST_ENDING), -1, -1):
        first, stop = fields_for(endings, _ending_key(form, lower, tag, size))
        for script in range(first, stop, SCRIPT_FIELDS):
            if count < len(out):
                out[count], count = 2 * script + (script > first), count + 1
    return count


@helper
def _is_known(work: Workspace, tables: LemmaTables, lemma: Text, upos: Text) -> bool:
    """Whether the corpus or the lexicon has it as a lemma with this UPOS."""
    if in_word_set(tables.known, crc_of(upos, crc_with(crc_of(lemma, 0), SPACE))):
        return True
    readings = readings_of(work, tables.lexicon, lemma)
    tag = best_reading(tables.lexicon, readings, key_of(upos, 0))[1]
    return lists(work, tables.lexicon, readings, tag, lemma)


@view_helper
def _guess(work: Workspace, tables: LemmaTables, form: Text, upos: Text, full_tag: int) -> Text:
    """By the script of the longest ending, unless another gives a better-known lemma."""
    endings, has_dotless_i = tables.endings, tables.lexicon.has_dotless_i
    lower, scripts = lowered(work, form, False), new_text(work, MOST_SCRIPTS)
    by_full_tag = _list_scripts(endings, form, lower, full_tag, scripts)
    count = by_full_tag + _list_scripts(
        endings, form, lower, key_of(upos, 0), scripts[by_full_tag:]
    )
    # As in DVDs or McAdams.
    keeps_case = compared(form[1:], lower[1:]) != 0
    keeps_case &= not (is_upper(work, form) or is_title(work, form))
    first, own = form[:0], caseless(work, form)
    kept = in_use(work)
    for turn in range(2 * count):  # each ending's best script comes before all the alternatives
        script = scripts[turn % count]
        if script % 2 == turn // count:
            guess = applied(work, endings, script // 2, form, keeps_case, has_dotless_i)
            if len(guess) and compared(guess, first):
                if _is_known(work, tables, guess, upos):
                    return guess
                if not len(first):
                    first, kept = guess, in_use(work)
            release(work, kept)
    # Any form may be a word of the text, so that says nothing for leaving it as it is.
    for turn in range(by_full_tag if len(first) and compared(caseless(work, first), own) else 0):
        release(work, kept)
        guess = applied(work, endings, scripts[turn] // 2, form, keeps_case, has_dotless_i)
        key = caseless(work, guess)
        if len(key) and compared(key, own) and in_word_set(tables.text_words, crc_of(key, 0)):
            return guess
    return first if len(first) else form


@helper
def _as_auxiliary(work: Workspace, tables: LemmaTables, readings: Readings) -> int:
    """The reading whose lemma is the corpus's commonest auxiliary, or -1."""
    kept, best, best_rank = in_use(work), -1, 0
    for reading in range(readings.total):
        rank = find(
            tables.auxiliaries, key_of(lemma_of(work, tables.lexicon, readings, reading), 0)
        )
        release(work, kept)
        if rank >= 0 and (best < 0 or rank < best_rank):
            best, best_rank = reading, rank
    return best


@view_helper
def _without_commas(work: Workspace, form: Text) -> Text:
    out, size = new_text(work, len(form)), 0
    for place in range(len(form)):
        out[size], size = form[place], size + (form[place] != COMMA)
    return out[:size]


@view_helper
def lemma(work: Workspace, tables: LemmaTables, form: Text, upos: Text, morph_tag: Text) -> Text:
    lexicon, spelling = tables.lexicon, replaced(work, form, CURLY_APOSTROPHE, APOSTROPHE)
    exact = then(key_of(spelling, 0), upos)
    lower = then(then(0, lowered(work, spelling, lexicon.has_dotless_i)), upos)
    for key in (exact, lower):
        found = value_for(tables.words, then(key, morph_tag))
        if len(found):
            return found
    seen = value_for(tables.words, exact if find(tables.words.keys, exact) >= 0 else lower)
    readings = readings_of(work, lexicon, form)
    full_tag = key_of(morph_tag, key_with(key_of(upos, 0), SPACE))
    reading, tag = best_reading(lexicon, readings, full_tag)
    # The lexicon may tell two words apart, but not overrule the treebank's spelling of one.
    if len(seen) and (
        reading < 0
        or lists(work, lexicon, readings, tag, seen)
        or not lists(work, lexicon, readings, ANY_TAG, seen)
    ):
        return seen
    if crc_of(upos, 0) == AUXILIARY_CRC:  # a lexicon lists one among the verbs
        auxiliary = _as_auxiliary(work, tables, readings)
        reading = auxiliary if auxiliary >= 0 else reading
    if reading < 0 and not is_upper(work, form):
        reading = best_reading(lexicon, readings, key_of(upos, 0))[0]
    if reading >= 0:
        return lemma_of(work, lexicon, readings, reading)
    is_name = crc_of(upos, 0) == _NAME_CRC
    if lists_modifiers(lexicon) and crc_of(upos, 0) in _COMPOUNDING_CRCS:
        found = marked_lemma(work, lexicon, form, upos, full_tag)
        if len(found):
            return found
    is_unlisted = len(lexicon.patterns.codes) > 0 and readings.total == 0
    if is_code(work, form) or (is_unlisted and len(form) > 1 and is_upper(work, form)):
        return form  # the second is no word of the language, and so an acronym
    if tables.plain_numbers and is_grouped_number(work, form):
        return _without_commas(work, form)
    may_be_compound = tables.splits_compounds and is_unlisted and not is_name
    if may_be_compound and properties_of(work, form)[0] & ALPHABETIC:
        found = closed_lemma(work, lexicon, form, upos, full_tag)
        if len(found):
            return found
    return _guess(work, tables, form, upos, full_tag)
