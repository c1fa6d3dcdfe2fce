"""Reading word vectors as word2vec, fastText and GloVe write them."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import chain, islice

import numpy as np

from depparse.base.arrays import Array
from depparse.base.errors import DepparseError, counted
from depparse.base.progress import log
from depparse.io.files.decoding import read_text
from depparse.io.files.lines import numbered_lines
from depparse.io.files.source import read_bytes

Row = tuple[int, str, list[str] | Array]  # its line, its key and its numbers

_HEADER = re.compile(r"\s*([0-9]{1,12})[ \t]+([0-9]{1,5})\s*")
_BINARY = re.compile(rb"([0-9]{1,12}) ([0-9]{1,5})\n")
_NUMBER = re.compile(r"[-+]?(?:[0-9.]+(?:e[-+]?[0-9]+)?|nan|inf)", re.I)
_LONGEST_KEY, _LARGEST_VALUE, _SAMPLE_LINES = 10_000, 1e15, 50


def _is_binary(head: bytes) -> bool:
    """After the first key, text has only the characters of numbers."""
    header = _BINARY.match(head)
    numbers = head[header.end() :].partition(b" ")[2][: 4 * int(header[2])] if header else b""
    has_controls = re.search(rb"[\0-\x08\x0e-\x19]", numbers)
    return bool(has_controls) or not numbers.partition(b"\n")[0].isascii()


def _binary_rows(blocks: Iterator[bytes], start: int, width: int) -> Iterator[Row]:
    held, number = b"", 1
    for block in blocks:
        held += block
        while 0 <= (space := held.find(b" ", start)) < len(held) - 4 * width:
            key, start = held[start:space].lstrip(b"\n"), space + 1 + 4 * width
            vector = np.frombuffer(held, "<f4", width, space + 1)
            yield (number := number + 1), key.decode(errors="replace"), vector
        held, start = held[start:], 0
        if len(held) > _LONGEST_KEY + 4 * width:
            return


def _cells(line: str) -> list[str]:
    """A key may hold any other kind of space."""
    return list(filter(None, line.replace("\t", " ").split(" ")))


def _text_rows(path: str, blocks: Iterator[bytes]) -> tuple[int | None, int, Iterator[Row]]:
    """The count that a header promises, the width, and the rows."""
    numbered = chain.from_iterable(
        numbered_lines(read_text(path, errors="replace", blocks=blocks), path)
    )
    lines = ((number, line.lstrip("\ufeff")) for number, line in numbered if line.strip("\x1a \t"))
    sample = list(islice(lines, _SAMPLE_LINES))
    if header := _HEADER.fullmatch(sample[0][1] if sample else ""):
        count, width, sample = int(header[1]), int(header[2]), sample[1:]
    else:
        widths = Counter(len(_cells(line)) - 1 for _, line in sample)
        count, width = None, max(widths, key=widths.__getitem__, default=0)

    def row(number: int, line: str) -> Row:
        cells = _cells(line)
        key, numbers = cells[:-width], cells[-width:]
        too_wide = len(key) > 1 and _NUMBER.fullmatch(key[-1])
        return number, "" if too_wide else " ".join(key), numbers

    return count, width, (row(*each) for each in chain(sample, lines))


def _vector(numbers: list[str] | Array) -> Array | None:
    with suppress(ValueError), np.errstate(all="ignore"):
        vector = np.array(numbers, np.float32)
        return vector if (np.abs(vector) < _LARGEST_VALUE).all() else None
    return None


def read_vectors(path: str, key_of: Callable[[str, int], str | None]) -> dict[str, Array]:
    """`key_of` is given a word and how many are kept so far, and returns its key, if it is wanted.

    The first of a key's rows counts. Broken rows are skipped and counted.
    """
    blocks = read_bytes(path)
    head = next(blocks, b"")
    blocks, header = chain([head], blocks), _BINARY.match(head)
    count: int | None
    if header and _is_binary(head):
        count, width = int(header[1]), int(header[2])
        rows = _binary_rows(blocks, header.end(), width)
    else:
        count, width, rows = _text_rows(path, blocks)
    vectors: dict[str, Array] = {}
    total = broken = first_broken = 0
    for number, word, numbers in rows:
        total, sound = total + 1, bool(word.strip()) and "\ufffd" not in word
        if sound and (key := key_of(word, len(vectors))) and key not in vectors:
            if (vector := _vector(numbers)) is None:
                sound = False
            else:
                vectors[key] = vector
        broken, first_broken = broken + (not sound), first_broken or number * (not sound)
    expected = f"a UTF-8 word and {counted(width or 1, 'number')}"
    if broken and (2 * broken > total or len(vectors) < 2):
        as_said = "" if count is None else ", as the header says"
        message = f"expected {expected}{as_said}; give a word2vec or fastText file"
        raise DepparseError(message, path, first_broken)
    if len(vectors) < 2:
        raise DepparseError("there are too few vectors; give a word2vec or fastText file", path)
    if broken:
        message = "%s:%d: skipped %s from here on, for not being %s"
        log.warning(message, path, first_broken, counted(broken, "row"), expected)
    if count not in (None, total):
        message = "%s: the header promises %s, but there are %s; is the file whole?"
        log.warning(message, path, counted(count or 0, "vector"), f"{total:,}")
    return vectors
