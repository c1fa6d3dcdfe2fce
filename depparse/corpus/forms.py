"""Telling what a file holds, by its name and its first lines."""

import os
import re
from collections import Counter

from depparse.base.errors import DepparseError
from depparse.base.progress import log
from depparse.corpus.documents.columns import Columns
from depparse.corpus.documents.delimited import cells_of, find_header
from depparse.corpus.files.source import Location, form_by_name, source_name
from depparse.corpus.treebank.brackets import looks_like_brackets
from depparse.corpus.treebank.dialects import looks_like_conll
from depparse.corpus.treebank.tags import has_tags_in_words

TREEBANKS = ("conll", "brackets")
RECORDS = ("csv", "tsv", "jsonl", "parquet")
PLAIN = ("text", "lines", "tokens")
FORMS = ("auto", *PLAIN, *TREEBANKS, *RECORDS, "html")

_BY_SUFFIX = {
    "csv": "csv",
    **dict.fromkeys(("tsv", "tab"), "tsv"),
    **dict.fromkeys(("jsonl", "ndjson", "json"), "jsonl"),
    **dict.fromkeys(("html", "htm", "xhtml"), "html"),
}
_SUFFIX = re.compile(r"\.(\w+)(?:\.(?:gz|bz2|xz))?$")
_JSON = re.compile(r'\s*(?:\[\s*)?\{\s*"(?:[^"\\\n]|\\.)*"\s*:')
_HTML = re.compile(
    r"\s*(?:<\?xml[^>]*>\s*|<!--(?:(?!-->).)*+-->\s*)*+<(?:!doctype\s+html|html|head|body)[\s>]",
    re.I | re.S,
)
_COLUMN_NAME = re.compile(r"(?:[^\W\d][\w .()/#-]{0,30})?")
_LIST_MARKER = re.compile(r"\W{1,2}|\(?\w{1,4}[.)]|[\d.]+\.\d+|.{1,30}:")
_LINES = 50


def form_of(location: Location, sample: str, columns: Columns) -> str:
    """`sample` is the file's start, with line feeds."""
    if form := form_by_name(location):
        return form
    suffix = _SUFFIX.search(os.fspath(location).lower().removesuffix(".gz"))
    named = _BY_SUFFIX.get(suffix[1]) if suffix else None
    if named in ("jsonl", "html"):
        return named
    if _JSON.match(sample):
        return "jsonl"
    if _HTML.match(sample):
        return "html"
    lines = sample.split("\n")[:_LINES]
    if _has_header(lines, columns.text_name) or (named and columns.text):
        return named or "csv"
    if looks_like_brackets(sample):
        return "brackets"
    if looks_like_conll(sample):
        return "conll"
    if named or (named := _unnamed_table(lines, columns, source_name(location))):
        return named
    if has_tags_in_words(sample):
        problem = "the words here carry tags, as in word/TAG"
        advice = "remove them, or read them as words with --input text or --input tokens"
        raise DepparseError(f"{problem}; {advice}", source_name(location))
    return "text"


def _has_header(lines: list[str], name: str) -> bool:
    header = None if name.isdecimal() else find_header(lines, name)
    if header is None or len(header.names) < 2:
        return False
    if not all(_COLUMN_NAME.fullmatch(each.strip()) for each in header.names):
        return False
    # Prose has a space after its commas, so such a header must be borne out by the rows.
    line, rest = lines[header.place], list(filter(str.strip, lines[header.place + 1 :]))
    widths = [len(cells_of(each, header.delimiter)) for each in rest]
    if f"{header.delimiter} " in line:
        return header.place == 0 and 0.8 * len(widths) < widths.count(len(header.names))
    return header.place == 0 or len(header.names) in widths


def _unnamed_table(lines: list[str], columns: Columns, source: str) -> str | None:
    """With no column named as the text's, which the reader will say."""
    lines = list(filter(str.strip, lines[: -1 if len(lines) > 3 else None]))
    for delimiter in "\t,;":
        rows = [
            line.split("\t") if delimiter == "\t" else cells_of(line, delimiter) for line in lines
        ]
        ((width, count),) = Counter(map(len, rows)).most_common(1) or [(0, 0)]
        if width < 2 or count < max(0.8 * len(rows), 1 if columns.text else 2):
            continue
        first = next(place for place, row in enumerate(rows) if len(row) == width)
        if delimiter != "\t":
            names = all(map(_COLUMN_NAME.fullmatch, rows[first])) and not rows[first][-1].endswith(
                "."
            )
            if columns.text or (names and f"{delimiter} " not in lines[first] and count > 2):
                return "csv"
        elif columns.text:
            return "tsv"
        elif not any(_LIST_MARKER.fullmatch(row[0].strip() or "-") for row in rows[first:]):
            if width > 2:
                return "tsv"
            advice = "if it is a table, give --text-column"
            log.warning("%s: read as plain text, though it has two columns; %s", source, advice)
    return None
