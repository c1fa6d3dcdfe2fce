"""The subword features whose embeddings sum to a word's input vector."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cached_property

import numpy as np

from depparse.base import word_cache
from depparse.base.arrays import Array
from depparse.base.compiled import helper, integer, kernel, view_helper
from depparse.base.kernel_text import (
    APOSTROPHE,
    CAPITAL_I,
    CURLY_APOSTROPHE,
    DOTTED_I,
    SPACE,
    Text,
    Workspace,
    lowered,
    new_text,
    release,
    replaced,
    text_at,
    write,
)
from depparse.base.packed import PackedStrings
from depparse.base.string_tables import find, find_all, key_of, key_with, string_index
from depparse.base.strings import Categorical, Spans, Strings
from depparse.lemmas.lexicon import Lexicon
from depparse.lemmas.readings import LexiconArrays, word_class
from depparse.segment.urls import MAIL
from depparse.segment.word_shape import plain, shape_of

# A feature is a letter for its kind, then its text. These kinds fill a word's slots, in order:
# the form, its pretrained vector, its shape, suffixes, prefixes, and first and last parts. With a
# lexicon there is one more slot, for the tags that it lists.
SLOTS = 14
_KINDS = "wvhsssssppppflc"
_KIND_CODES = tuple(map(ord, _KINDS))
_SHAPE, _SUFFIXES, _PREFIXES, _FIRST_PART, _LAST_PART, _WORD_CLASS = map(_KINDS.index, "hspflc")
# Slots that nearly identify the word, and so are dropped more often when it is rare.
LEXICAL_SLOTS = [0, 6, 7, 11]

_PLAIN = str.maketrans("“”„‘’123456789", '"""\'\'000000000')
_HYPHEN, _DOT_ABOVE = ord("-"), 0x307
_LONGEST_SHAPE = 8


def normalised(form: str) -> str:
    return form.lower().translate(_PLAIN)


@view_helper
def _with_dots_apart(work: Workspace, form: Text) -> Text:
    """Unicode's lower case of İ is i and a combining dot."""
    out, size = new_text(work, 2 * len(form)), 0
    for place in range(len(form)):
        out[size], out[size + 1] = CAPITAL_I if form[place] == DOTTED_I else form[place], _DOT_ABOVE
        size += 1 + (form[place] == DOTTED_I)
    return out[:size]


@helper
def _sources(work: Workspace, form: Text, lexicon: LexiconArrays) -> tuple[Text, Text, Text]:
    """The word as `normalised` gives it, its shape, and its tags in the lexicon."""
    release(work, 0)
    form = replaced(work, plain(work, form), CURLY_APOSTROPHE, APOSTROPHE)
    word = lowered(work, _with_dots_apart(work, form), False)
    return word, shape_of(work, form, 2, _LONGEST_SHAPE), word_class(work, lexicon, word)


@helper
def _slot_text(sources: tuple[Text, Text, Text], slot: int) -> tuple[Text, bool]:
    """And whether the word has that feature."""
    word, shape, tags = sources
    if slot < _SUFFIXES or slot == _WORD_CLASS:
        return word if slot < _SHAPE else shape if slot == _SHAPE else tags, True
    if slot < _FIRST_PART:
        size = 1 + slot - (_SUFFIXES if slot < _PREFIXES else _PREFIXES)
        return word[-size:] if slot < _PREFIXES else word[:size], size <= len(word)
    for size in range(len(word)):
        code = word[size if slot == _FIRST_PART else len(word) - 1 - size]
        if integer(code) in (SPACE, APOSTROPHE, _HYPHEN):
            return word[:size] if slot == _FIRST_PART else word[len(word) - size :], True
    return word, False


@kernel
def _list_features(
    work: Workspace, forms: Spans, lexicon: LexiconArrays, out: Array, ends: Array
) -> None:
    """Writes their names end to end, as far as they fit. One that a form lacks is empty."""
    size = 0
    for form in range(len(ends)):
        sources = _sources(work, text_at(forms, form), lexicon)
        for slot in range(ends.shape[1]):
            text, is_present = _slot_text(sources, slot)
            if is_present and size + len(text) < len(out):
                out[size] = _KIND_CODES[slot]
                write(text, out, size + 1)
            ends[form, slot] = size = size + is_present * (1 + len(text))


@kernel
def _number_features(
    work: Workspace,
    forms: Spans,
    lexicon: LexiconArrays,
    index: Array,
    cache: Array,
    seed: int,
    met: Array,
    rows: Array,
    type_of_word: Array,
) -> int:
    """Fills a row for each distinct form, and counts them. `met` is a hash table of those forms'
    keys and rows, which starts as zeros."""
    count = 0
    for word in range(len(type_of_word)):
        key = key_of(text_at(forms, word), seed) | 1
        place = (key >> 32) & (len(met) - 1)
        while met[place, 0] and met[place, 0] != key:
            place = (place + 1) & (len(met) - 1)
        if not met[place, 0]:
            met[place, 0], met[place, 1], row, count = key, count, rows[count], count + 1
            if not word_cache.fetch(cache, key, row):
                sources = _sources(work, text_at(forms, word), lexicon)
                for slot in range(len(row)):
                    text, is_present = _slot_text(sources, slot)
                    name = key_of(text, key_with(0, _KIND_CODES[slot]))
                    row[slot] = find(index, name) if is_present else -1
                word_cache.store(cache, key, row)
        type_of_word[word] = met[place, 1]
    return count


def _feature_names(forms: Strings, lexicon: Lexicon) -> Strings:
    """For each slot of each form in turn, or "" if the form has no such feature."""
    work = Workspace.for_words(forms, lexicon.longest)
    ends = np.empty((len(forms), SLOTS + bool(lexicon)), np.int64)
    _list_features(work, forms.arrays, lexicon.arrays, np.empty(0, np.uint32), ends)
    bounds = np.append(0, ends)
    codes = np.empty(bounds[-1], np.uint32)
    _list_features(work, forms.arrays, lexicon.arrays, codes, ends)
    return Strings(codes, bounds[:-1], bounds[1:])


def given_name(column: str, value: str) -> str:
    """Tags that the user gives are features too, in further slots."""
    return f"g{column}={value}"


def is_given(name: str) -> bool:
    return name.startswith("g")


def pretrained_name(word: str) -> str:
    return "v" + word


def word_of(name: str) -> str | None:
    """The normalised word that a feature stands for, if it is a whole one."""
    return name[1:] if name.startswith("w") else None


def is_pretrained(name: str) -> bool:
    return name.startswith("v")


def holds_mail_address(name: str) -> bool:
    return bool(MAIL.search(name, 1))


def common_features(forms: Iterable[str], lexicon: Lexicon, most: int) -> list[str]:
    """The features seen twice or more, commonest first."""
    counts: Counter[str] = Counter()
    types = Counter(forms)
    names = _feature_names(Strings.of(list(types)), lexicon).values
    times = np.repeat(list(types.values()), SLOTS + bool(lexicon)).tolist()
    for name, count in zip(names, times, strict=True):
        counts[name] += count
    del counts[""]
    common = (name for name, count in counts.most_common() if count > 1)
    return [name for name in common if not is_pretrained(name)][:most]


class FeatureVocabulary:
    def __init__(self, values: Collection[str], lexicon: Lexicon) -> None:
        self.values, self.lexicon = PackedStrings(values), lexicon
        self._cache = word_cache.WordCache(SLOTS + bool(lexicon))

    def __len__(self) -> int:
        return len(self.values)

    @cached_property
    def _index(self) -> Array:
        return string_index(self.values)

    def encode(self, names: Iterable[str]) -> Array:
        """Their IDs, with -1 for none."""
        return find_all(self._index, Strings.of(list(names)))

    def of(self, forms: Sequence[str]) -> Array:
        """Feature IDs as [word, slot], with -1 for none."""
        rows, type_of_word = self.of_types(Strings.of(forms))
        return rows[type_of_word]

    def of_types(self, forms: Strings) -> tuple[Array, Array]:
        """As `of`, with a form that recurs given once; and each word's row."""
        rows = np.empty((len(forms), SLOTS + bool(self.lexicon)), np.int32)
        type_of_word = np.empty(len(forms), np.int64)
        count = _number_features(
            Workspace.for_words(forms, self.lexicon.longest),
            forms.arrays,
            self.lexicon.arrays,
            self._index,
            self._cache.table,
            self._cache.seed,
            np.zeros((2 << len(forms).bit_length(), 2), np.int64),
            rows,
            type_of_word,
        )
        return rows[:count], type_of_word

    def of_given(self, tags: Mapping[str, Categorical]) -> Array:
        """Likewise for whole columns of tags, a slot a column."""
        slots = [
            self.encode(given_name(name, tag) for tag in column.names.values)[column.ids]
            for name, column in tags.items()
        ]
        return np.column_stack(slots).astype(np.int32)
