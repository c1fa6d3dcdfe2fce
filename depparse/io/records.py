"""Records as documents to segment: their IDs and their markup."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

import numpy as np

from depparse.base.errors import DepparseError, counted, quoted
from depparse.base.progress import log
from depparse.data.text import Text
from depparse.io.documents.columns import Record
from depparse.io.documents.formats import INPUT_FORMATS
from depparse.io.documents.input_file import InputFile
from depparse.io.documents.opening import ReadOptions
from depparse.io.files.invalid import valid

Item = TypeVar("Item")

_SIGNS_OF_MARKUP = {
    "html": re.compile(r"<br ?/?>|</(?:p|a|b|i|em|strong|div|span|li)>|&(?:amp|quot|nbsp|#\d+);"),
    "markdown": re.compile(r"\]\(https?://|\*\*\w[^*\n]{0,80}\*\*|^```", re.M),
}
_RECORDS_CHECKED_FOR_MARKUP = 1_000
_RECENT_IDS = 100_000


def record_texts(file: InputFile, read_options: ReadOptions, prefix: str) -> Iterator[Text]:
    """A record with no ID is known by its number, after `prefix`."""
    found = INPUT_FORMATS[file.format].read(file)
    if read_options.markup:
        plain = INPUT_FORMATS[read_options.markup].imported().record_text
        found = (_without_markup(each, plain, file.name) for each in found)
    records: Iterable[Record] = valid(found, file.name, read_options.skip_invalid, "record")
    if not read_options.markup:
        records = _noting_markup(iter(records), file.name)
    for record in records:
        part = f"{record.part}:" if record.part else ""
        id = record.id if record.id.strip() else f"{prefix}{part}{record.number}"
        meta = tuple(zip(file.columns.carried, record.carried, strict=True))
        yield Text((record.text,), id, file.name, record.line, "text", "record", meta=meta)


def _without_markup(
    record: Record | DepparseError, plain: Callable[[str], str], source: str | None
) -> Record | DepparseError:
    if isinstance(record, DepparseError):
        return record
    try:
        return record._replace(text=plain(record.text))
    except DepparseError as error:
        return DepparseError(error.message, source, record.line)


def _noting_markup(records: Iterator[Record], source: str | None) -> Iterator[Record]:
    for record in records:
        yield record
        markup = next((k for k, sign in _SIGNS_OF_MARKUP.items() if sign.search(record.text)), None)
        if markup and source:
            note = "%s:%d: this text seems to have markup; --markup %s removes it"
            log.warning(note, source, record.line, markup)
        if markup or record.number > _RECORDS_CHECKED_FOR_MARKUP:
            break
    yield from records


class _Hashes:
    """A set of integers that takes 8 bytes for each, as most are in a sorted array."""

    def __init__(self) -> None:
        self.recent, self.earlier = set[int](), np.zeros(0, np.int64)

    def add(self, key: int) -> bool:
        """Returns whether it was there already."""
        place = self.earlier.searchsorted(key) if len(self.earlier) else 0
        if key in self.recent or (place < len(self.earlier) and self.earlier[place] == key):
            return True
        self.recent.add(key)
        if len(self.recent) == _RECENT_IDS:
            merged = np.append(self.earlier, np.sort(list(self.recent)))
            self.recent, self.earlier = set(), np.sort(merged, kind="stable")
        return False


def note_repeated_ids(items: Iterable[Item]) -> Iterator[Item]:
    seen, repeats, first = _Hashes(), 0, None
    for item in items:
        if isinstance(item, Text) and item.noun == "record" and seen.add(hash(item.heading)):
            repeats, first = repeats + 1, first or item
        yield item
    if first:
        log.warning(
            "%s:%d: the ID %s is repeated (%s in all); --id-column names another column",
            *(first.source, first.line, quoted(first.name), counted(repeats, "repeat")),
        )
