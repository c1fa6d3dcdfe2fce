"""Records from JSON: an object a line, an array of objects, or objects that wrap such arrays."""

import json
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import Any

from depparse.base import limits
from depparse.base.errors import DepparseError, quoted
from depparse.base.progress import log
from depparse.base.strings import encodable
from depparse.io.documents.columns import Columns, Record, listed
from depparse.io.documents.input_file import InputFile
from depparse.io.documents.json_layouts import (
    ABSENT,
    has_id,
    key_paths,
    records_of,
    value_at,
    wrapped_records,
)
from depparse.io.files.lines import numbered_lines, peek, with_line_feeds

Found = tuple[int, dict[str, Any]] | DepparseError

# Numbers stay as they were written.
_DECODER = json.JSONDecoder(parse_int=str, parse_float=str, parse_constant=lambda _: None)
_DECODER.strict = False
_BETWEEN_ITEMS = re.compile(r"[\s,\ufeff\x1a]*")
_ARRAY = re.compile(r"\s*\[\s*[{\]]")
# A first line that leaves its object open, and a second that does not begin a record of its own.
_OBJECT_OVER_LINES = re.compile(r"\s*\{(?:[^\n]*[{\[,])?[ \t]*\n(?:\s|[\"}]|(?<=\[\n)\{)")
_OPENING_RECORDS = 100
_ABSENCES_SHOWN = 5


def _broken(error: Exception | None, source: str | None, line: int) -> DepparseError:
    reason = getattr(error, "msg", "nested too deeply" if error else "another kind of value")
    reason = reason.lower().removesuffix(" at").removesuffix(" starting")
    return DepparseError(f"this is no JSON object ({reason}); mend it", source, line)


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


def _from_stream(chunks: Iterator[str], in_array: bool, source: str | None) -> Iterator[Found]:
    """The items of one array, or else objects that follow each other; on any number of lines."""
    held = next(chunks)
    start = held.index("[") + 1 if in_array else 0
    line = 1 + held.count("\n", 0, start)
    while True:
        gap = _BETWEEN_ITEMS.match(held, start)
        start, line = (gap.end(), line + gap[0].count("\n")) if gap else (start, line)
        if in_array and held.startswith("]", start):
            if any(rest.strip("\x1a \t\n") for rest in chain([held[start + 1 :]], chunks)):
                raise DepparseError("there is more after the array; remove it", source, line)
            return
        try:
            value, end = _DECODER.raw_decode(held, start)
        except (ValueError, RecursionError) as error:
            size = len(held) - start
            if size > limits.RECORD_CHARACTERS:
                problem = f"this object is over {limits.RECORD_CHARACTERS:,} characters, or broken"
                raise DepparseError(f"{problem}; save one record a line", source, line) from None
            # The item may only be unfinished. Reading as much again keeps the work linear.
            if more := "".join(islice(chunks, 1 + size // 20_000)):
                held, start = held[start:] + more, 0
                continue
            if size or in_array:
                line += held.count("\n", start, getattr(error, "pos", start))
                raise _broken(error, source, line) from None
            return
        yield (line, value) if isinstance(value, dict) else _broken(None, source, line)
        start, line = end, line + held.count("\n", start, end)


def _check_keys(objects: list[dict[str, Any]], columns: Columns, source: str | None) -> bool:
    """Refuses objects that lack the keys asked for, and returns whether they wrap the records."""
    name = columns.text_name
    is_wrapper = all(value_at(each, name) is ABSENT for each in objects)
    items = [pair for each in objects for pair in records_of(each, name, is_wrapper)]
    keys = list(
        dict.fromkeys(key for item, _ in items[:_OPENING_RECORDS] for key in key_paths(item))
    )
    if all(value_at(item, key) is ABSENT for item, key in items) and items:
        raise columns.missing(keys, source)
    if columns.id and all(_id(item, key, columns) is ABSENT for item, key in items):
        columns.id_place(keys, source)
    for name in columns.carried if items else ():
        if all(_beside(item, key, name, columns) is ABSENT for item, key in items):
            Columns(carried=(name,)).carried_places(keys, source)
    return is_wrapper


def _refuse_ambiguous(value: dict[str, Any], columns: Columns, source: str | None) -> None:
    """For a file of one object, which has a text of its own and may also wrap records."""
    name = columns.text_name
    if columns.text or value_at(value, name) is ABSENT:
        return
    for key, inner in value.items():
        items = [item for item, _ in wrapped_records({key: inner}, name)]
        # A record may have a list of its tokens or hashtags, but those have no IDs.
        if items and (not has_id(value) or any(map(has_id, items))):
            problem = f"both the object and the records in its {quoted(key)} have {quoted(name)}"
            advice = f"choose with --text-column {key}.{name} or --text-column {name}"
            raise DepparseError(f"{problem}; {advice}", source)


def _beside(item: Any, text_key: str, name: str, columns: Columns) -> Any:
    """Another value of a record. In a wrapped one, its name may start as the text's does."""
    return value_at(item, name.removeprefix(columns.text_name.removesuffix(text_key)))


def _id(item: Any, text_key: str, columns: Columns) -> Any:
    found = (_beside(item, text_key, name, columns) for name in columns.id_names)
    return next((each for each in found if each is not ABSENT), ABSENT)


def _objects(file: InputFile) -> Iterator[Found]:
    sample, chunks = peek(with_line_feeds(file.chunks))
    if (in_array := bool(_ARRAY.match(sample))) or _OBJECT_OVER_LINES.match(sample):
        return _from_stream(chunks, in_array, file.name)
    return _from_lines(chunks, file.name)


def read(file: InputFile) -> Iterator[Record | DepparseError]:
    found, columns, number = _objects(file), file.columns, 0
    opening = list(islice(found, _OPENING_RECORDS))
    objects = [each[1] for each in opening if not isinstance(each, DepparseError)]
    # In a file that is mostly broken, the first error says more than a missing key would.
    is_broken = not objects or (
        isinstance(opening[0], DepparseError) and len(objects) < len(opening) / 2
    )
    is_wrapper = not is_broken and _check_keys(objects, columns, file.name)
    if len(opening) == len(objects) == 1:
        _refuse_ambiguous(objects[0], columns, file.name)
    absences = _Absences(objects, columns.text_name, is_wrapper, file.name)
    for each in chain(opening, found):
        if isinstance(each, DepparseError):
            number += 1
            yield each
            continue
        line, value = each
        for item, key in records_of(value, columns.text_name, is_wrapper):
            number += 1
            text = value_at(item, key)
            if not isinstance(item, dict) or not (text in (None, ABSENT) or isinstance(text, str)):
                problem = f"{quoted(key)} is not a string in record {number:,}"
                advice = "name another key with --text-column"
                yield DepparseError(f"{problem}; {advice}", file.name, line)
            elif text is ABSENT and (error := absences.judged(item, key, number, line)):
                yield error
            else:
                carried = tuple(_as_text(_beside(item, key, x, columns)) for x in columns.carried)
                id = _as_text(_id(item, key, columns))
                yield Record(line, number, id, _as_text(text), carried)


class _Absences:
    """Some programs leave out a key whose value is null. But a record that has a string which the
    others lack may have its text there."""

    def __init__(
        self, objects: list[dict[str, Any]], name: str, is_wrapper: bool, source: str | None
    ) -> None:
        items = (pair for each in objects for pair in records_of(each, name, is_wrapper))
        self.usual = {k for item, key in items if value_at(item, key) is not ABSENT for k in item}
        self.source, self.count = source, 0

    def judged(
        self, item: dict[str, Any], key: str, number: int, line: int
    ) -> DepparseError | None:
        problem = f"record {number:,} has no key {quoted(key)}"
        if others := [
            k for k, each in item.items() if k not in self.usual and each and isinstance(each, str)
        ]:
            message = f"{problem}, but has {listed(others)}; give all records the same key"
            return DepparseError(message, self.source, line)
        self.count += 1
        if self.count <= _ABSENCES_SHOWN:
            log.warning("%s", DepparseError(f"{problem}, and so no text", self.source, line))
        return None


def _as_text(value: Any) -> str:
    if value is None or value is ABSENT:
        return ""
    return encodable(value if isinstance(value, str) else json.dumps(value, ensure_ascii=False))
