"""Reading CoNLL-U into a batch in a kernel, if it is written just as the format says.

Anything else is left to the reader of lines, which knows the dialects and words the errors.
"""

import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from depparse.base import limits
from depparse.base.arrays import Array
from depparse.base.compiled import helper, inlined, integer, kernel
from depparse.base.strings import Strings, Terminated, code_points, membership
from depparse.data.batch import UNKNOWN, Batch
from depparse.data.metadata import Metadata
from depparse.data.sentence import TEXT_COLUMNS, Multiword

_TAB, _LINE_FEED, _HASH, _QUOTE, _ZERO, _HYPHEN, _PERIOD, _BLANK = map(ord, '\t\n#"0-._')
_WHITESPACE = membership("".join(filter(str.isspace, map(chr, range(0x3001)))))
_COLUMNS, _HEAD = 10, 6
_TEXT_COLUMNS = 1, 2, 3, 4, 5, 7, 8, 9  # in the order of TEXT_COLUMNS
_WORD_COLUMNS = 1, 2  # in which two quotation marks are a word, and no empty cell
_MOST_DIGITS = 9
# What `_scan` notes of each sentence, and of each row that is a multiword token or an empty node.
_FIRST_WORD, _COMMENTS_START, _COMMENTS_END = range(3)
_SENTENCE, _WORDS_BEFORE, _LAST_WORD, _ROW_START, _ROW_END = range(5)


@inlined
def _is_space(whitespace: Array, code: int) -> bool:
    return code < len(whitespace) and bool(whitespace[code])


@helper
def _number_at(codes: Array, start: int) -> tuple[int, int]:
    """Its value and its end. The value is -1 if it has no digits, too many, or a leading zero."""
    value, end = 0, start
    while _ZERO <= codes[end] < _ZERO + 10 and end - start <= _MOST_DIGITS:
        value, end = 10 * value + integer(codes[end]) - _ZERO, end + 1
    is_plain = start < end <= start + _MOST_DIGITS and (codes[start] != _ZERO or end == start + 1)
    return value if is_plain else -1, end


@inlined
def _cut_row(codes: Array, whitespace: Array, start: int, cells: Array) -> bool:
    """Finds where each cell starts, and the next row. Returns whether the cells are plain."""
    for column in range(_COLUMNS):
        end = cells[column] = start
        while codes[np.uint64(end)] > _LINE_FEED:
            end += 1
        first, last = integer(codes[start]), integer(codes[end - 1])
        if (
            end == start
            or codes[end] != (_TAB if column < _COLUMNS - 1 else _LINE_FEED)
            or _is_space(whitespace, first)
            or _is_space(whitespace, last)
            or (first == last == _QUOTE and end > start + 1 + (column in _WORD_COLUMNS))
        ):
            return False
        start = end + 1
    cells[_COLUMNS] = start
    return True


@helper
def _is_forest(heads: Array, marks: Array) -> bool:
    """Whether the heads are in range and form no cycle."""
    for word in range(len(heads)):
        marks[word] = -1
    for word in range(len(heads)):
        above = word
        while 0 <= above < len(heads) and marks[above] < 0:
            marks[above], above = word, heads[above] - 1
        if above >= len(heads) or (above >= 0 and marks[above] == word):
            return False
    return True


@kernel
def _scan(
    codes: Array, whitespace: Array, cells: Array, words: Array, sentences: Array, others: Array
) -> tuple[int, int]:
    """Returns the numbers of `sentences` and of `others`; the first is 0 if the text is not plain.

    The text ends in a blank line. `cells[word]` gets where its cells start, and
    `words[head or line, word]` the rest; a third row is scratch.
    """
    place = line = word = count = other = 0
    while place < len(codes):
        if codes[place] == _LINE_FEED:
            place, line = place + 1, line + 1
            continue
        first, first_line, last_of_range = word, line, 0
        sentences[count, _FIRST_WORD], sentences[count, _COMMENTS_START] = first, place
        while codes[place] == _HASH:
            while codes[place] > _LINE_FEED:
                place += 1
            if codes[place] != _LINE_FEED or _is_space(whitespace, integer(codes[place - 1])):
                return 0, 0
            place, line = place + 1, line + 1
        sentences[count, _COMMENTS_END] = place
        while codes[place] != _LINE_FEED:
            row, before = cells[word], word - first
            if not _cut_row(codes, whitespace, place, row):
                return 0, 0
            number, end = _number_at(codes, place)
            if codes[end] == _TAB and number == before + 1:
                head, end = _number_at(codes, row[_HEAD])
                is_blank = codes[row[_HEAD]] == _BLANK
                if (head < 0) != is_blank or codes[end + is_blank] != _TAB:
                    return 0, 0
                words[0, word], words[1, word], word = head, line, word + 1
            else:
                is_range = codes[end] == _HYPHEN and last_of_range < number == before + 1
                is_empty_node = codes[end] == _PERIOD and number == before
                second, end = _number_at(codes, end + 1)
                if codes[end] != _TAB or not (
                    (is_range and second >= number) or (is_empty_node and second >= 0)
                ):
                    return 0, 0
                last_of_range, noted = second if is_range else last_of_range, others[other]
                noted[_SENTENCE], noted[_WORDS_BEFORE] = count, before
                noted[_LAST_WORD] = second if is_range else 0
                noted[_ROW_START], noted[_ROW_END], other = place, row[_COLUMNS] - 1, other + 1
            place, line = row[_COLUMNS], line + 1
        is_whole = (
            max(last_of_range, 1) <= word - first and line - first_line <= limits.SENTENCE_WORDS
        )
        if not (is_whole and _is_forest(words[0][first:word], words[2])):
            return 0, 0
        count += 1
    sentences[count, _FIRST_WORD] = word
    return count, other


@kernel
def _pack(codes: Array, cells: Array, column: int, packed: Array, bounds: Array) -> None:
    """Copies one column's cells, with a zero after each. `bounds` gets where they start."""
    size = 0
    for word in range(len(cells)):
        bounds[word] = size
        for place in range(cells[word, column], cells[word, column + 1]):
            packed[np.uint64(size)], size = codes[np.uint64(place)], size + 1
        packed[size - 1] = 0
    bounds[len(cells)] = size


class _LazyColumn(Terminated):
    """It is copied out of the text when it is first read. A search reads only a few."""

    def __init__(self, codes: Array, cells: Array, column: int) -> None:
        self._source = codes, cells, column

    def __len__(self) -> int:
        return len(self._source[1])

    def __getattr__(self, name: str) -> Array:
        if name not in ("codes", "starts", "ends"):
            raise AttributeError(name)
        _, cells, column = self._source
        packed = np.empty((cells[:, column + 1] - cells[:, column]).sum(), np.uint32)
        _pack(*self._source, packed, bounds := np.empty(len(cells) + 1, np.int64))
        super().__init__(packed, bounds)
        return getattr(self, name)


@dataclass(eq=False)
class _LazyMetadata(Sequence[Metadata]):
    """Objects for each sentence are made only if one is asked for, as counting needs none."""

    text: str
    source: str | None
    sentences: Array  # as `_scan` notes these
    bounds: Array
    lines: Array  # [word]
    others: Array

    def __len__(self) -> int:
        return len(self.sentences)

    def __getitem__(self, index: Any) -> Any:
        return self._objects[index]

    def __iter__(self) -> Iterator[Metadata]:
        return iter(self._objects)

    @cached_property
    def _objects(self) -> list[Metadata]:
        text, lines = self.text, self.lines.tolist()
        spans = zip(self.sentences.tolist(), self.bounds[1:].tolist(), strict=True)
        metadata = [
            Metadata(text[start:end].split("\n")[:-1], [], self.source, lines[first:stop], None)
            for (first, start, end), stop in spans
        ]
        for sentence, before, last, start, end in self.others.tolist():
            if last:
                row = text[start:end].split("\t")
                multiword = Multiword(before + 1, last, row[1], row[9], row[5])
                metadata[sentence].multiwords.append(multiword)
            else:
                metadata[sentence].empty_nodes.append((before, text[start:end]))
        return metadata


def _normalized(text: str) -> tuple[str, Array]:
    """In NFC, which leaves alone all below U+0300, and the punctuation from U+2002 to U+206F."""
    codes = code_points(text)
    rare = codes[codes >= 0x300] if not text.isascii() else codes[:0]
    if ((rare < 0x2002) | (rare > 0x206F)).any() and not unicodedata.is_normalized("NFC", text):
        text = unicodedata.normalize("NFC", text)
        codes = code_points(text)
    return text, codes


def plain_batch(text: str, source: str | None, first_line: int) -> Batch | None:
    """The sentences of a text with line feeds for line ends, or None if it is not plain."""
    if "global.columns" in text or "\ufeff" in text:
        return None
    text, codes = _normalized(text + "\n\n")
    most = len(text) // (2 * _COLUMNS) + 2
    cells, words = np.empty((most, _COLUMNS + 1), np.int64), np.empty((3, most), np.int64)
    sentences, others = np.empty((most, 3), np.int64), np.empty((most, 5), np.int64)
    count, other_count = _scan(codes, _WHITESPACE, cells, words, sentences, others)
    if not count:
        return None
    bounds = sentences[: count + 1, _FIRST_WORD].copy()
    heads, lines = words[0, : bounds[-1]].copy(), words[1, : bounds[-1]] + first_line
    metadata = _LazyMetadata(text, source, sentences[:count], bounds, lines, others[:other_count])
    starts, ends = np.full((2, len(heads)), UNKNOWN)
    columns: dict[str, Strings] = {
        name: _LazyColumn(codes, cells[: len(heads)], column)
        for name, column in zip(TEXT_COLUMNS, _TEXT_COLUMNS, strict=True)
    }
    return Batch(columns, heads, starts, ends, bounds, metadata)
