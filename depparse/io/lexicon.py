"""Reading a lexicon: rows of form, lemma and tag, or a UniMorph table."""

import csv
import re
import unicodedata
from collections.abc import Iterator
from itertools import chain, islice
from typing import NamedTuple

from depparse.base.errors import DepparseError, counted, quoted
from depparse.io.files.decoding import SAVE_AS_UTF8, read_text
from depparse.io.files.lines import numbered_lines
from depparse.io.files.location import Location, source_name
from depparse.io.treebanks.dialects import unquoted

_TITLES = {
    "form": ("form", "word", "wordform", "token", "inflection"),
    "lemma": ("lemma", "headword", "base"),
    "tag": ("tag", "pos", "upos", "xpos", "class", "features"),
}
_UNIMORPH = re.compile(r"(?:N|V|ADJ|V\.[A-Z]+)[;|][A-Z0-9]\S*")
_SAMPLE_LINES = 200


class Entry(NamedTuple):
    form: str
    lemma: str
    tag: str  # in any tag set


def _cells(line: str, separator: str) -> list[str]:
    line = unicodedata.normalize("NFC", line.replace("\ufeff", ""))
    if separator == " ":
        return line.split()
    if separator == "\t":
        cells = [unquoted(cell.strip()) for cell in line.split("\t")]
    else:
        cells = next(csv.reader([line[:10_000]], delimiter=separator, skipinitialspace=True), [])
    cells = [" ".join(cell.split()) for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _header_order(cells: list[str]) -> list[int] | None:
    names = [re.sub(r"[\W_]", "", cell.lower()) for cell in cells]
    order = [[k for k, name in enumerate(names) if name in each] for each in _TITLES.values()]
    return [places[0] for places in order] if all(order) else None


def read_lexicon(location: Location) -> Iterator[Entry]:
    name = source_name(location)
    text = read_text(location, advice=SAVE_AS_UTF8)
    lines = (
        (number, line)
        for number, line in chain.from_iterable(numbered_lines(text, name))
        if line.strip(" \t,;") and not line.startswith("# ")
    )
    sample = list(islice(lines, _SAMPLE_LINES))
    separator = max(
        "\t,; ", key=lambda mark: sum(len(_cells(line, mark)) >= 3 for _, line in sample)
    )
    rows = [_cells(line, separator) for _, line in sample]
    # Whatever stands above a header is a title.
    header = next((k for k, cells in enumerate(rows[:5]) if _header_order(cells)), None)
    if header is None:
        unimorph = sum(bool(_UNIMORPH.fullmatch("".join(cells[2:3]))) for cells in rows)
        order = [1, 0, 2] if 2 * unimorph > len(rows) else [0, 1, 2]
    else:
        order, sample = _header_order(rows[header]) or [], sample[header + 1 :]
    if not sample:
        raise DepparseError("the lexicon is empty; give rows of form, lemma and tag", name)
    for number, line in chain(sample, lines):
        cells = _cells(line, separator)
        if len(cells) <= max(order) or not all(cells[column] for column in order):
            found = counted(sum(map(bool, cells)), "value")
            message = f"{quoted(line)} has {found}; give a form, a lemma and a tag"
            raise DepparseError(message, name, number)
        yield Entry(*(cells[column] for column in order))
