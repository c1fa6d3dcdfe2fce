"""MeCab, and the compiled dictionaries that it reads."""

import csv
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

_HEADER_BYTES = 72
_RECORD = np.dtype([("ids", "<u2", 3), ("cost", "<i2"), ("fields", "<u4"), ("unused", "<u4")])


def rows_in(folder: Path) -> Iterator[tuple[int, list[str]]]:
    """Each word's cost and fields, cheapest first. The file has a header, a trie, a record for each
    word, and the records' fields."""
    dictionary = (folder / "sys.dic").read_bytes()
    trie, size = np.frombuffer(dictionary, "<u4", 8)[6:].tolist()
    records = np.frombuffer(dictionary, _RECORD, size // _RECORD.itemsize, _HEADER_BYTES + trie)
    records, text = (
        np.sort(records, order="cost", kind="stable"),
        dictionary[_HEADER_BYTES + trie + size :],
    )
    lines = (text[start : text.index(0, start)].decode() for start in records["fields"].tolist())
    return zip(records["cost"].tolist(), csv.reader(lines), strict=True)


@cache
def analyzer(folder: Path) -> Any:
    import fugashi

    return fugashi.GenericTagger(f'-r "{folder.resolve() / "dicrc"}" -d "{folder.resolve()}"')
