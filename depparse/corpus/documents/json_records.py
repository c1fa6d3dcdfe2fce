"""Records from JSON Lines, or from one JSON array of objects."""

import json
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import Any

from depparse.base import limits
from depparse.base.errors import DepparseError, quoted
from depparse.base.strings import encodable
from depparse.corpus.documents.columns import Columns, Record, place_of
from depparse.corpus.files.source import numbered_lines, peek

Found = tuple[int, dict[str, Any]] | DepparseError

# Numbers stay as they were written.
_DECODER = json.JSONDecoder(parse_int=str, parse_float=str, parse_constant=lambda _: None)
_DECODER.strict = False
_BETWEEN_ITEMS = re.compile(r"[\s,]*")
_OPENING_RECORDS = 100


def _broken(error: Exception | None, source: str | None, line: int) -> DepparseError:
    reason = getattr(error, "msg", "nested too deeply" if error else "another kind of value")
    reason = reason.lower().removesuffix(" at").removesuffix(" starting")
    return DepparseError(f"this is no JSON object ({reason}); give one a line", source, line)


def _from_lines(chunks: Iterable[str], source: str | None) -> Iterator[Found]:
    for number, line in chain.from_iterable(
        numbered_lines(chunks, source, limits.RECORD_CHARACTERS)
    ):
        if line := line.strip("\ufeff\x1a\x1e \t"):
            try:
                value = _DECODER.decode(line)
            except (ValueError, RecursionError) as error:
                yield _broken(error, source, number)
            else:
                yield (number, value) if isinstance(value, dict) else _broken(None, source, number)


def _from_array(chunks: Iterator[str], source: str | None) -> Iterator[Found]:
    held = next(chunks)
    start = held.index("[") + 1
    line = 1 + held.count("\n", 0, start)
    while True:
        gap = _BETWEEN_ITEMS.match(held, start)
        start, line = (gap.end(), line + gap[0].count("\n")) if gap else (start, line)
        if held.startswith("]", start):
            if any(rest.strip() for rest in chain([held[start + 1 :]], chunks)):
                raise DepparseError("there is more after the array; remove it", source, line)
            return
        try:
            value, end = _DECODER.raw_decode(held, start)
        except (ValueError, RecursionError) as error:
            # The item may only be unfinished. Reading as much again keeps the work linear.
            size = len(held) - start
            more = "".join(islice(chunks, 1 + size // 20_000))
            if not more or size > limits.RECORD_CHARACTERS:
                raise _broken(error, source, line) from None
            held, start = held[start:] + more, 0
            continue
        yield (line, value) if isinstance(value, dict) else _broken(None, source, line)
        start, line = end, line + held.count("\n", start, end)


def _value(record: dict[str, Any], key: str) -> Any:
    if key in record:
        return record[key]
    place = place_of(key, list(record))
    return None if place is None else list(record.values())[place]


def json_records(
    chunks: Iterator[str], columns: Columns, source: str | None
) -> Iterator[Record | DepparseError]:
    sample, chunks = peek(chunks)
    found = (_from_array if re.match(r"\s*\[\s*[{\]]", sample) else _from_lines)(chunks, source)
    opening = list(islice(found, _OPENING_RECORDS))
    objects = [each[1] for each in opening if not isinstance(each, DepparseError)]
    names = list(dict.fromkeys(chain.from_iterable(objects)))
    if objects and not (isinstance(opening[0], DepparseError) and len(objects) < len(opening) / 2):
        columns.places(names, source)
    for each in chain(opening, found):
        if isinstance(each, DepparseError):
            yield each
            continue
        line, record = each
        text, id = _value(record, columns.text_name), _value(record, columns.id or "id")
        if text is None or isinstance(text, str):
            id = id if isinstance(id, str) else "" if id is None else json.dumps(id)
            yield Record(line, encodable(id), encodable(text or ""))
        else:
            problem = f"{quoted(columns.text_name)} is not a string here"
            yield DepparseError(f"{problem}; name another key with --text-column", source, line)
