"""Records as documents to segment: their IDs and their markup."""

import re
from collections.abc import Iterable, Iterator
from typing import TypeVar

from depparse.base.errors import counted, quoted
from depparse.base.progress import log
from depparse.corpus.documents.columns import Record
from depparse.corpus.documents.formats import INPUT_FORMATS
from depparse.corpus.documents.input_file import InputFile
from depparse.corpus.documents.opening import ReadOptions
from depparse.corpus.documents.text import Text
from depparse.corpus.files.invalid import valid

Item = TypeVar("Item")

_SIGNS_OF_MARKUP = {
    "html": re.compile(r"<br ?/?>|</(?:p|a|b|i|em|strong|div|span|li)>|&(?:amp|quot|nbsp|#\d+);"),
    "markdown": re.compile(r"\]\(https?://|\*\*\w[^*\n]{0,80}\*\*|^```", re.M),
}
_RECORDS_CHECKED_FOR_MARKUP = 1_000
_IDS_REMEMBERED = 100_000


def record_texts(file: InputFile, read_options: ReadOptions, prefix: str) -> Iterator[Text]:
    """A record with no ID is known by its number, after `prefix`."""
    found = INPUT_FORMATS[file.format].read(file)
    records: Iterable[Record] = valid(found, file.name, read_options.skip_invalid, "record")
    if read_options.markup:
        plain = INPUT_FORMATS[read_options.markup].imported().record_text
        records = (record._replace(text=plain(record.text)) for record in records)
    else:
        records = _noting_markup(iter(records), file.name)
    for record in records:
        id = record.id if record.id.strip() else f"{prefix}{record.number}"
        yield Text((record.text,), id, file.name, record.line, "text", "record")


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


def note_repeated_ids(items: Iterable[Item]) -> Iterator[Item]:
    """Each ID is compared with the first so many and with the one before it, to bound memory."""
    seen, previous, repeats, first = set[int](), None, 0, None
    for item in items:
        if isinstance(item, Text) and item.noun == "record":
            key = hash(item.id)
            if key in seen or key == previous:
                repeats, first = repeats + 1, first or item
            elif len(seen) < _IDS_REMEMBERED:
                seen.add(key)
            previous = key
        yield item
    if first:
        log.warning(
            "%s:%d: the ID %s is repeated (%s in all); --id-column names another column",
            *(first.source, first.line, quoted(first.name), counted(repeats, "repeat")),
        )
