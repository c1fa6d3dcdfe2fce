"""Opening a file or a string as an `InputFile` of a known format."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain
from typing import NamedTuple

from depparse.base.errors import OptionError
from depparse.io.documents.columns import Columns
from depparse.io.documents.detection import binary_candidates, binary_format, text_format
from depparse.io.documents.formats import INPUT_CHOICES, INPUT_FORMATS, holds
from depparse.io.documents.input_file import InputFile
from depparse.io.files.decoding import read_text
from depparse.io.files.lines import LINE_END, SAMPLE_CHARACTERS, peek
from depparse.io.files.location import Location, source_name
from depparse.io.files.source import CHUNK_BYTES, read_any_bytes, refuse_binary, seekable

# The formats that a record's text may be in. Their modules have `record_text`.
MARKUPS = ("html", "markdown")
_SAMPLE_LINES = 3  # a header and some rows, even in a very wide table


class ReadOptions(NamedTuple):
    """The options for reading."""

    format: str = "auto"
    encoding: str | None = None
    skip_invalid: bool = False
    # Whether heads in the input matter, so that broken ones are errors.
    trees: bool = False
    columns: Columns = Columns()
    # Whether plain text keeps its own line ends, for offsets to count.
    exact: bool = False
    markup: str | None = None
    sheet: str | None = None
    # Whether a whole tree is to be used as it is, and so keeps the probabilities of its parse.
    reuse_trees: bool = False

    def check(self) -> None:
        if self.format not in INPUT_CHOICES:
            choices = ", ".join(INPUT_CHOICES)
            raise OptionError(f"unknown input format {self.format!r}; choose from {choices}")
        if self.format != "auto" and (unused := self.unused_by(self.format)):
            raise OptionError(f"--input {self.format} has no {unused}; leave one of them out")

    def unused_by(self, format: str) -> str | None:
        """What these options ask for that a format lacks."""
        if self.sheet is not None and format != "xlsx":
            return "sheets for --sheet"
        if holds(format) != "records" and (self.columns.text or self.columns.id):
            return "columns to name"
        if holds(format) not in ("records", "treebank") and self.columns.carried:
            return "columns to carry"
        return "records for --markup" if holds(format) != "records" and self.markup else None


@contextmanager
def open_file(location: Location, read_options: ReadOptions) -> Iterator[InputFile]:
    name, format = source_name(location), read_options.format
    if format == "auto" and location == "-" and sys.stdin and sys.stdin.isatty():
        format = "lines"
    blocks = read_any_bytes(location)
    head = next(blocks, b"")
    if format == "auto":
        candidates = binary_candidates(location, head)
    else:
        candidates = [format] if INPUT_FORMATS[format].binary else []
    if candidates:
        with seekable(location, head, blocks) as stream:
            if found := binary_format(candidates, location, stream):
                stream.seek(0)
                yield InputFile(
                    name,
                    found,
                    stream=stream,
                    columns=read_options.columns,
                    sheet=read_options.sheet,
                )
                return
    refuse_binary(head, name, insist=holds(format) == "text" or format == "xml")
    chunks = read_text(
        location, read_options.encoding, keep_line_ends=True, blocks=chain([head], blocks)
    )
    if format == "auto":
        sample, chunks = peek(chunks, _SAMPLE_LINES)
        format = text_format(location, LINE_END.sub("\n", sample), read_options.columns)
    yield InputFile(name, format, chunks, columns=read_options.columns)


def open_string(text: str, read_options: ReadOptions) -> InputFile:
    read_options.check()
    format = read_options.format
    if format == "auto":
        format = text_format("", text[:SAMPLE_CHARACTERS], read_options.columns)
    if INPUT_FORMATS[format].binary:
        advice = "give its texts to `parse_documents`, or the file to `depparse parse`"
        raise OptionError(f"a string cannot be {format}; {advice}")
    chunks = (text[start : start + CHUNK_BYTES] for start in range(0, len(text), CHUNK_BYTES))
    return InputFile(None, format, chunks, columns=read_options.columns)
