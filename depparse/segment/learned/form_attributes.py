"""The kernel that gives each atom or token the attributes of its form, which `attributes.py`
describes. All of it is part of the model format."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from depparse.base import word_cache
from depparse.base.arrays import Array
from depparse.base.character_table import table_for
from depparse.base.characters import NARROW
from depparse.base.compiled import helper, integer, kernel
from depparse.base.kernel_text import (
    APOSTROPHE,
    CURLY_APOSTROPHE,
    Text,
    Workspace,
    caseless,
    crc_of,
    crc_with,
    folded,
    in_word_set,
    joined,
    release,
    replaced,
    restore_apostrophes,
    text_at,
)
from depparse.base.string_tables import (
    StringMap,
    contains,
    field,
    fields_of,
    find,
    key_of,
    key_with,
    string_index,
)
from depparse.base.strings import Categorical, Spans, Strings
from depparse.segment.learned.attributes import ATTRIBUTES, OF_FORM, column, hashed
from depparse.segment.learned.classes import Kind
from depparse.segment.learned.expansions import STEM, Expansions
from depparse.segment.learned.form_classes import (
    PERIOD,
    KnownWords,
    after_class,
    before_class,
    kind_of,
)
from depparse.segment.statistics import CorpusStatistics
from depparse.segment.word_shape import plain, shape_of

_WORD, _SHAPE, _FIRST, _LAST, _SUFFIX = map(column, ("word", "shape", "first", "last", "suffix"))
_TAG, _USUAL, _CLASS, _OUTLINE = map(column, ("tag", "usual", "class", "outline"))
_AFFIX, _STEM, _STEM_END = map(column, ("affix", "stem", "stem_end"))
_LENGTH, _KIND, _AS_BEFORE, _AS_AFTER = map(column, ("length", "kind", "as_before", "as_after"))
_HAS_PERIOD, _IS_DIALOGUE_VERB = map(column, ("has_period", "is_dialogue_verb"))
_IS_EXPANDABLE, _KNOWLEDGE = map(column, ("is_expandable", "knowledge"))

_LONGEST, _LONGEST_SHAPE = 8, 5
_STEM_MARK, _SINGLE, _LISTED = map(ord, STEM + "1+")
_UNKNOWN, _LETTERS, _EMOJI = hashed(["?", "a", "emoji"])
_FIRST_WIDE, _LAST_WIDE = min(NARROW), max(NARROW)
_TO_NARROW = _FIRST_WIDE - NARROW[_FIRST_WIDE]


class _Tables(NamedTuple):
    lexicon: Array  # a string index
    entries: Array  # [word of the lexicon, usual case or tag], as CRCs. The last is for any other
    rules: StringMap  # by pattern, the text before and after what an affix rule leaves of a token
    longest_affix: int
    has_two_widths: bool


@helper
def _affix(token: Text, rules: Array, longest: int) -> tuple[int, int]:
    """As `Expansions.affix`: the rule or -1, and the size of the affix, negative for a suffix."""
    for size in range(min(len(token) - 1, longest), 0, -1):
        suffix = find(rules, key_of(token[-size:], key_with(0, _STEM_MARK)))
        prefix = find(rules, key_with(key_of(token[:size], 0), _STEM_MARK))
        if max(suffix, prefix) >= 0:
            return (suffix, -size) if suffix >= 0 else (prefix, size)
    return -1, 0


@helper
def _familiarity(work: Workspace, word: Text, common_words: Array, words: Array) -> int:
    key = caseless(work, word)
    return 2 if contains(common_words, key) else integer(in_word_set(words, crc_of(key, 0)))


@helper
def _describe(
    work: Workspace, written: Text, tables: _Tables, known: KnownWords, row: Array
) -> None:
    kind, form = kind_of(work, written), replaced(work, written, 0, 0)
    restore_apostrophes(work.characters, form)
    for place in range(len(form) * tables.has_two_widths):
        form[place] -= _TO_NARROW * (_FIRST_WIDE <= form[place] <= _LAST_WIDE)
    token, key = folded(work, form), caseless(work, form)
    word, shape = plain(work, token), shape_of(work, plain(work, form), 1, _LONGEST_SHAPE)
    row[_WORD], row[_SHAPE], row[_SUFFIX] = crc_of(word, 0), crc_of(shape, 0), crc_of(word[-3:], 0)
    row[_FIRST], row[_LAST] = crc_of(word[:1], 0), crc_of(word[-1:], 0)
    entry = find(tables.lexicon, key_of(word, 0))
    row[_USUAL] = tables.entries[entry, 0]
    row[_TAG] = tables.entries[entry, 1] if tables.entries[entry, 1] else crc_of(shape, _UNKNOWN)

    shape = replaced(work, shape, CURLY_APOSTROPHE, APOSTROPHE)
    word_class, row[_OUTLINE] = crc_of(shape, 0), crc_of(shape[:1], 0)
    if kind <= Kind.CASELESS:
        listed = contains(known.common_words, key) + contains(known.non_final_words, key)
        for _ in range(listed if len(form) > 1 else 1):
            word_class = crc_with(word_class, _LISTED if len(form) > 1 else _SINGLE)
        row[_OUTLINE] = _LETTERS
    elif kind == Kind.EMOJI:
        word_class = row[_OUTLINE] = _EMOJI
    row[_CLASS], row[_LENGTH], row[_KIND] = word_class, min(len(form), _LONGEST), kind.value

    row[_HAS_PERIOD] = has_period = kind <= Kind.CODE and form[-1] == PERIOD
    row[_AS_BEFORE] = before_class(work, form[: len(form) - has_period], kind, known)
    row[_AS_AFTER] = after_class(work, form[: len(form) - has_period], kind, known).value
    row[_IS_DIALOGUE_VERB] = contains(known.dialogue_verbs, key)

    rule, size = _affix(token, tables.rules.keys, tables.longest_affix)
    row[_IS_EXPANDABLE] = rule >= 0 or contains(tables.rules.keys, token)
    row[_AFFIX] = row[_STEM] = row[_STEM_END] = row[_KNOWLEDGE] = 0
    if rule >= 0:
        rest, first = word[:size] if size < 0 else word[size:], fields_of(tables.rules, rule)[0]
        stem = joined(work, field(tables.rules, first), rest, field(tables.rules, first + 1))
        if size < 0:
            row[_AFFIX] = crc_of(token[size:], crc_with(0, _STEM_MARK))
        else:
            row[_AFFIX] = crc_with(crc_of(token[:size], 0), _STEM_MARK)
        row[_STEM] = tables.entries[find(tables.lexicon, key_of(rest if size < 0 else stem, 0)), 1]
        row[_STEM_END] = crc_of(stem[-2:], 0)
        row[_KNOWLEDGE] = _familiarity(work, stem, known.common_words, known.words)
        row[_KNOWLEDGE] += 3 * _familiarity(work, key, known.common_words, known.words)


@kernel
def _describe_all(
    work: Workspace,
    forms: Spans,
    tables: _Tables,
    known: KnownWords,
    cache: Array,
    seed: int,
    rows: Array,
) -> None:
    for unit in range(len(rows)):
        form, row = text_at(forms, unit), rows[unit]
        key = key_of(form, seed)
        if not word_cache.fetch(cache, key, row):
            release(work, 0)
            _describe(work, form, tables, known, row)
            word_cache.store(cache, key, row)


class FormAttributes:
    def __init__(
        self,
        lexicon: Mapping[str, str],
        expansions: Expansions,
        statistics: CorpusStatistics,
        has_two_widths: bool,
    ) -> None:
        """`lexicon` gives a common word's usual case, as a letter, and then its usual tag."""
        entries = Categorical.of([*lexicon.values(), "?"])
        crcs = np.array([hashed([each[0], each[1:]]) for each in entries.names.values], np.int64)
        stems = {
            pattern: next((word for word in rule.words if STEM in word), STEM)
            for pattern, rule in expansions.rules.items()
        }
        rules = StringMap.of(stems)
        table_for(rules.codes)
        self._tables = _Tables(
            string_index(lexicon), crcs[entries.ids], rules, expansions.longest, has_two_widths
        )
        self._known, self._added = KnownWords.of(statistics), rules.longest
        self._cache = word_cache.WordCache(len(OF_FORM))

    def of(self, forms: Strings) -> Array:
        """[form, attribute], with those that are not OF_FORM still to be filled in."""
        rows = np.zeros((len(forms), len(ATTRIBUTES)), np.uint32)
        work = Workspace.for_words(forms, self._added)
        _describe_all(
            work, forms.arrays, self._tables, self._known, self._cache.table, self._cache.seed, rows
        )
        return rows
