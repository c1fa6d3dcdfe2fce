"""The registry of input formats. A new format is a module with `read`, and a line here.

`read` takes an `InputFile`. For a format that holds a document it returns chunks of text, with a
blank line between paragraphs. For one that holds records it yields each `Record`, or an error in
the place of a broken one. A format's module is imported only when a file needs it.
"""

import importlib
from types import ModuleType
from typing import Any, Literal, NamedTuple

from depparse.base.extras import require_extra
from depparse.io.documents.input_file import InputFile


class Binary(NamedTuple):
    """How to recognise a binary format, and what it takes to read it."""

    magic: bytes  # a pattern for the file's first bytes
    extra: str
    package: str
    member: str = ""  # in a zip archive, a pattern for the name of a file that it must hold


class InputFormat(NamedTuple):
    holds: Literal["text", "treebank", "records", "document"]
    module: str = ""
    suffixes: tuple[str, ...] = ()
    binary: Binary | None = None

    def imported(self) -> ModuleType:
        return importlib.import_module(f"{__package__}.{self.module}")

    def read(self, file: InputFile) -> Any:
        if self.binary:
            require_extra(self.binary.extra, f"reading {file.name}", self.binary.package)
        return self.imported().read(file)


_XLSX = Binary(b"PK\x03\x04", "documents", "openpyxl", r"xl/workbook\d*\.xml")
_DOCX = Binary(b"PK\x03\x04", "documents", "lxml", r"word/document\d*\.xml")
_PDF = Binary(b"%PDF-", "documents", "pypdfium2")
_PARQUET = Binary(b"PAR1[\x15\0]", "tables", "pyarrow")

INPUT_FORMATS = {
    "text": InputFormat("text"),
    "lines": InputFormat("text"),
    "tokens": InputFormat("text"),
    "surface-tokens": InputFormat("text"),
    "conll": InputFormat("treebank"),
    "brackets": InputFormat("treebank"),
    "csv": InputFormat("records", "delimited", ("csv",)),
    "tsv": InputFormat("records", "delimited", ("tsv", "tab")),
    "jsonl": InputFormat("records", "json_records", ("jsonl", "ndjson", "json")),
    "parquet": InputFormat("records", "parquet", ("parquet",), _PARQUET),
    "xlsx": InputFormat("records", "xlsx", ("xlsx", "xlsm"), _XLSX),
    "html": InputFormat("document", "html", ("html", "htm", "xhtml")),
    "markdown": InputFormat("document", "markdown", ("md", "markdown", "mdown", "mkd")),
    "xml": InputFormat("document", "xml", ("xml", "tei")),
    "docx": InputFormat("document", "docx", ("docx",), _DOCX),
    "pdf": InputFormat("document", "pdf", ("pdf",), _PDF),
}
INPUT_CHOICES = ("auto", *INPUT_FORMATS)


def holds(input_format: str) -> str | None:
    """What a format holds; None for `auto`."""
    return INPUT_FORMATS[input_format].holds if input_format in INPUT_FORMATS else None
