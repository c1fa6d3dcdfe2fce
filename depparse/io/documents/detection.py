"""Telling an input's format, by its first bytes, its name and its first lines."""

import os
import re
import zipfile
from collections.abc import Sequence
from itertools import takewhile
from typing import IO

from depparse.base.errors import DepparseError
from depparse.base.progress import log
from depparse.data.tags import has_tags_in_words
from depparse.io.documents.columns import Columns
from depparse.io.documents.delimited import (
    DELIMITERS,
    OPENING_LINES,
    Line,
    opening_rows,
    usual_width,
)
from depparse.io.documents.formats import INPUT_FORMATS, holds
from depparse.io.documents.header import Row, named_header
from depparse.io.files.archives import ARCHIVE_ERRORS
from depparse.io.files.lines import SAMPLE_CHARACTERS
from depparse.io.files.location import Location, format_by_name, source_name
from depparse.io.files.signatures import signature_of
from depparse.io.treebanks.brackets import looks_like_brackets
from depparse.io.treebanks.dialects import looks_like_conll

_SUFFIX = re.compile(r"\.(\w+)(?:\.(?:gz|bz2|xz))?$")
_JSON = re.compile(r'\s*(?:\[\s*)?\{\s*"(?:[^"\\\n]|\\.)*"\s*:')
_PROLOGUE = r"\s*(?:<\?[^>]*>\s*|<!--(?:(?!-->).)*+-->\s*)*+"
_HTML = re.compile(
    _PROLOGUE + r"<(?:!doctype\s+html|html|head|body|meta\s+(?:charset|http-equiv|name))[\s>=]",
    re.I | re.S,
)
_XML = re.compile(r"\s*<\?xml\s|" + _PROLOGUE + r"<(?:TEI|!DOCTYPE\s|[\w:]+\s+xmlns)", re.S)
_COLUMN_NAME = re.compile(r"(?:[^\W\d][\w .()/#-]{0,30})?")
_LIST_MARKER = re.compile(r"\W{1,2}|\(?\w{1,4}[.)]|[\d.]+\.\d+|.{1,30}:")
# The share of rows that must have one width, for a file to be taken as a table.
_REGULAR_SHARE = 0.8
_TITLE_LINES = 3  # at most, above at least as many rows


def suffix_of(location: Location) -> str:
    """In lower case, without its dot, and not counting that of compression."""
    found = _SUFFIX.search(os.fspath(location).lower())
    return found[1] if found else ""


def format_by_suffix(location: Location) -> str | None:
    suffix = suffix_of(location)
    return next((name for name, each in INPUT_FORMATS.items() if suffix in each.suffixes), None)


def binary_candidates(location: Location, head: bytes) -> list[str]:
    """The binary formats that begin so. A damaged file is known by its name."""
    binaries = {name: each.binary for name, each in INPUT_FORMATS.items() if each.binary}
    found = [name for name, binary in binaries.items() if re.match(binary.magic, head)]
    named = format_by_suffix(location)
    return found or ([named] if named and named in binaries and not signature_of(head) else [])


def binary_format(candidates: list[str], location: Location, stream: IO[bytes]) -> str | None:
    """Tells zip archives apart by the files in them. None if it is none of the candidates."""
    if len(candidates) == 1:
        return candidates[0]
    try:
        members = zipfile.ZipFile(stream).namelist()
    except ARCHIVE_ERRORS:
        return named if (named := format_by_suffix(location)) in candidates else None
    for name in candidates:
        binary = INPUT_FORMATS[name].binary
        if binary and any(re.fullmatch(binary.member, member) for member in members):
            return name
    return None


def text_format(location: Location, sample: str, columns: Columns) -> str:
    """`sample` is the file's start, with line feeds."""
    if treebank := format_by_name(location):
        return treebank
    named, start = format_by_suffix(location), sample[:SAMPLE_CHARACTERS]
    if named == "xml" and _HTML.match(start):
        return "html"
    if named and (named == "jsonl" or holds(named) == "document"):
        return named
    for name, opening in (("jsonl", _JSON), ("html", _HTML), ("xml", _XML)):
        if opening.match(start):
            return name
    lines = list(enumerate(sample.split("\n")[:OPENING_LINES], 1))
    lines = [(number, f"{line}\n") for number, line in lines]
    if named and columns.text:
        return named
    if any(_has_header(lines, each, columns.text_name) for each in DELIMITERS):
        return named or "csv"
    if looks_like_brackets(start):
        return "brackets"
    if looks_like_conll(start):
        return "conll"
    if named or (named := _unnamed_table(lines, columns, source_name(location))):
        return named
    if has_tags_in_words(start):
        problem = "the words here carry tags, as in word/TAG"
        advice = "remove them, or read them as words with --input text or --input tokens"
        raise DepparseError(f"{problem}; {advice}", source_name(location))
    return "text"


def _are_names(row: Row) -> bool:
    return all(_COLUMN_NAME.fullmatch(" ".join(cell.split())) for cell in row.cells)


def _has_header(lines: Sequence[Line], delimiter: str, name: str) -> bool:
    if name.isdecimal() or not any(delimiter in line for _, line in lines):
        return False
    rows = opening_rows(lines, delimiter)
    header = named_header(rows, name)
    if header is None or len(header.cells) < 2:
        return False
    is_first, width = header is rows[0], len(header.cells)
    widths = [len(row.cells) for row in rows if row.line > header.line]
    is_regular = widths.count(width) > _REGULAR_SHARE * len(widths)
    # Prose has a space after its commas, so such a header must be borne out by the rows.
    if f"{delimiter} " in lines[header.line - 1][1]:
        return is_first and is_regular and _are_names(header)
    return is_regular or (_are_names(header) and (is_first or width in widths))


def _unnamed_table(lines: Sequence[Line], columns: Columns, source: str) -> str | None:
    """With no column named as the text's, which the reader will say."""
    for delimiter in "\t,;":
        rows = opening_rows(lines, delimiter)
        if len(rows) > 3 and lines[-1][1].strip():
            rows.pop()  # the sample may end inside it
        title = len(list(takewhile(lambda row: len(row.cells) == 1, rows)))
        if title <= _TITLE_LINES <= len(rows) - title:
            rows = rows[title:]
        width, count = usual_width(rows)
        if width < 2 or count < max(_REGULAR_SHARE * len(rows), 1 if columns.text else 2):
            continue
        rows = [row for row in rows if len(row.cells) == width]
        if delimiter != "\t":
            is_padded = f"{delimiter} " in lines[rows[0].line - 1][1]
            has_names = _are_names(rows[0]) and not rows[0].cells[-1].endswith(".")
            if columns.text or (has_names and not is_padded and count > 2):
                return "csv"
        elif columns.text:
            return "tsv"
        elif not _is_list(rows):
            if width > 2:
                return "tsv"
            advice = "if it is a table, give --text-column"
            log.warning("%s: read as plain text, though it has two columns; %s", source, advice)
    return None


def _is_list(rows: Sequence[Row]) -> bool:
    """Whether the tabs only follow bullets, numbers and speakers' names, or indent the lines."""
    marked = [bool(_LIST_MARKER.fullmatch(row.cells[0].strip() or "-")) for row in rows]
    return marked[0] and 2 * sum(marked) > len(marked)
