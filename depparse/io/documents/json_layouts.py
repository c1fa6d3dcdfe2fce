"""Where the records are in a JSON object: it is one, it wraps some, or it is a pandas table."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from depparse.io.documents.columns import ID_NAMES, place_of

_NESTING = 4  # how deep to look for keys that the user might name
_KEYS_LISTED = 100

ABSENT = object()


def value_at(record: Any, name: str) -> Any:
    """The value of a key, in any letter case. Dots lead into nested objects."""
    if not isinstance(record, dict):
        return ABSENT
    if name in record:
        return record[name]
    if (place := place_of(name, list(record))) is not None:
        return list(record.values())[place]
    outer, dot, inner = name.partition(".")
    return value_at(value_at(record, outer), inner) if dot else ABSENT


def key_paths(value: Any, prefix: str = "", depth: int = _NESTING) -> Iterator[str]:
    """The keys of an object, with dots between those that are nested."""
    if isinstance(value, dict) and depth:
        for key, inner in islice(value.items(), _KEYS_LISTED):
            yield from list(key_paths(inner, f"{prefix}{key}.", depth - 1)) or [prefix + key]
    elif isinstance(value, list) and value and depth:
        yield from key_paths(value[0], prefix, depth - 1)


def wrapped_records(value: Any, name: str, depth: int = _NESTING) -> Iterator[tuple[Any, str]]:
    """The items of those arrays in an object that have the text, each with the text's key."""
    if not isinstance(value, dict) or not depth:
        return
    for key, inner in value.items():
        rest = name.removeprefix(f"{key}.")
        if not isinstance(inner, list):
            yield from wrapped_records(inner, rest, depth - 1)
        elif any(value_at(item, rest) is not ABSENT for item in inner):
            yield from ((item, rest) for item in inner)
        else:
            for item in inner:
                yield from wrapped_records(item, rest, depth - 1)


def _is_matrix(value: Any, width: int) -> bool:
    return isinstance(value, list) and all(isinstance(x, list) and len(x) == width for x in value)


def _pandas_rows(value: dict[str, Any], name: str) -> list[tuple[Any, dict[str, Any]]] | None:
    """Each row with its index, if `to_json` wrote this with `orient` split, columns or index."""
    names, data, index = value.get("columns"), value.get("data"), value.get("index")
    if isinstance(names, list) and _is_matrix(data, len(names)):
        rows = [dict(zip(map(str, names), row, strict=True)) for row in value["data"]]
        if not isinstance(index, list) or len(index) != len(rows):
            index = list(map(str, range(len(rows))))
        return list(zip(index, rows, strict=True))
    if not value or not all(isinstance(each, dict) for each in value.values()):
        return None
    first, *others = value.values()
    if any(each.keys() != first.keys() for each in others):
        return None
    if isinstance(value_at(value, name), dict):
        if others or all(map(str.isdecimal, first)):
            return [(k, {key: cells[k] for key, cells in value.items()}) for k in first]
    elif value_at(first, name) is not ABSENT and (others or "0" in value):
        return list(value.items())
    return None


def records_of(value: dict[str, Any], name: str, is_wrapper: bool) -> Iterable[tuple[Any, str]]:
    """Its records, each with the key of its text."""
    if is_wrapper and (found := list(wrapped_records(value, name))):
        return found
    if (rows := _pandas_rows(value, name)) is None:
        return [(value, name)]
    # As in Parquet, an index other than the default one is the ID, unless a column is.
    is_default = all(label == str(number) for number, (label, _) in enumerate(rows))
    return [
        (row if is_default or has_id(row) else row | {ID_NAMES[0]: label}, name)
        for label, row in rows
    ]


def has_id(record: Any) -> bool:
    return any(value_at(record, name) is not ABSENT for name in ID_NAMES)
