"""Records from JSON: an object a line, an array of objects, or objects that wrap such arrays."""

import json
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import Any

from depparse.base import limits
from depparse.base.errors import DepparseError, quoted
from depparse.base.strings import encodable
from depparse.corpus.documents.columns import Columns, Record, place_of
from depparse.corpus.documents.input_file import InputFile
from depparse.corpus.files.source import numbered_lines, peek, with_line_feeds

Found = tuple[int, dict[str, Any]] | DepparseError

# Numbers stay as they were written.
_DECODER = json.JSONDecoder(parse_int=str, parse_float=str, parse_constant=lambda _: None)
_DECODER.strict = False
_BETWEEN_ITEMS = re.compile(r"[\s,\ufeff\x1a]*")
_ARRAY = re.compile(r"\s*\[\s*[{\]]")
# A first line that leaves its object open, and a second that does not begin a record of its own.
_OBJECT_OVER_LINES = re.compile(r"\s*\{(?:[^\n]*[{\[,])?[ \t]*\n(?:\s|[\"}]|(?<=\[\n)\{)")
_OPENING_RECORDS = 100
_NESTING = 4  # how deep to look for keys that the user might name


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


_ABSENT = object()


def _value(record: Any, name: str) -> Any:
    """The value of a key, in any letter case. Dots lead into nested objects."""
    if not isinstance(record, dict):
        return _ABSENT
    if name in record:
        return record[name]
    if (place := place_of(name, list(record))) is not None:
        return list(record.values())[place]
    outer, dot, inner = name.partition(".")
    return _value(_value(record, outer), inner) if dot else _ABSENT


def _names(value: Any, prefix: str = "", depth: int = _NESTING) -> Iterator[str]:
    """The keys of an object, with dots between those that are nested."""
    if isinstance(value, dict) and depth:
        for key, inner in islice(value.items(), _OPENING_RECORDS):
            yield from list(_names(inner, f"{prefix}{key}.", depth - 1)) or [prefix + key]
    elif isinstance(value, list) and value and depth:
        yield from _names(value[0], prefix, depth - 1)


def _wrapped(value: Any, name: str, depth: int = _NESTING) -> Iterator[tuple[Any, str]]:
    """The items of those arrays in an object that have the text, each with the text's key."""
    if not isinstance(value, dict) or not depth:
        return
    for key, inner in value.items():
        rest = name.removeprefix(f"{key}.")
        if not isinstance(inner, list):
            yield from _wrapped(inner, rest, depth - 1)
        elif any(_value(item, rest) is not _ABSENT for item in inner):
            yield from ((item, rest) for item in inner)
        else:
            for item in inner:
                yield from _wrapped(item, rest, depth - 1)


def _is_by_column(value: dict[str, Any], name: str) -> bool:
    """Whether an object is a table as pandas' `to_json` writes it: {column: {index: cell}}."""
    column = _value(value, name)
    return isinstance(column, dict) and all(
        index.isdecimal() and isinstance(each, dict) for index in column for each in value.values()
    )


def _items(value: dict[str, Any], name: str, is_wrapper: bool) -> Iterable[tuple[Any, str]]:
    if is_wrapper:
        return list(_wrapped(value, name)) or [(value, name)]
    if _is_by_column(value, name):
        indices = _value(value, name)
        return (({key: cells.get(k) for key, cells in value.items()}, name) for k in indices)
    return [(value, name)]


def _check_keys(objects: list[dict[str, Any]], columns: Columns, source: str | None) -> bool:
    """Refuses objects that lack the keys asked for, and returns whether they wrap the records."""
    name = columns.text_name
    is_wrapper = all(_value(each, name) is _ABSENT for each in objects)
    items = [pair for each in objects for pair in _items(each, name, is_wrapper)]
    keys = list(dict.fromkeys(key for item, _ in items[:_OPENING_RECORDS] for key in _names(item)))
    if all(_value(item, key) is _ABSENT for item, key in items) and items:
        raise columns.missing(keys, source)
    if columns.id and all(_id(item, key, columns) is _ABSENT for item, key in items):
        columns.id_place(keys, source)
    return is_wrapper


def _id(item: Any, text_key: str, columns: Columns) -> Any:
    # In a wrapped record, the ID's name may start with the same path as the text's.
    path = columns.text_name.removesuffix(text_key)
    found = (_value(item, name.removeprefix(path)) for name in columns.id_names)
    return next((each for each in found if each is not _ABSENT), _ABSENT)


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
    for each in chain(opening, found):
        if isinstance(each, DepparseError):
            number += 1
            yield each
            continue
        line, value = each
        for item, key in _items(value, columns.text_name, is_wrapper):
            number += 1
            text = _value(item, key)
            if isinstance(item, dict) and (text in (None, _ABSENT) or isinstance(text, str)):
                yield Record(line, number, _as_text(_id(item, key, columns)), _as_text(text))
            else:
                problem = f"{quoted(key)} is not a string in record {number:,}"
                advice = "name another key with --text-column"
                yield DepparseError(f"{problem}; {advice}", file.name, line)


def _as_text(value: Any) -> str:
    if value is None or value is _ABSENT:
        return ""
    return encodable(value if isinstance(value, str) else json.dumps(value))
