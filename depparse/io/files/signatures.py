"""Knowing a file that is not plain text by its first bytes, and what to do with it."""

import re
from typing import NamedTuple


class FileSignature(NamedTuple):
    pattern: bytes
    description: str
    advice: str = "give a file of text"
    holds_text: bool = False  # so that leaving it out of a folder would lose some
    is_readable: bool = False  # as text, by someone who insists


_AS_TEXT, _AS_CSV = "save it as plain text or docx", "save its sheet as CSV or xlsx"
_NEWER_FORMAT = "save it as docx or xlsx, with no password: it is in an old format, or encrypted"
_UNPACK, _SCAN = "unpack it, and name its files", "if it shows text, get that out with OCR"
_ZIP, _OLE = rb"PK\x03\x04", rb"\xd0\xcf\x11\xe0"
MODEL = FileSignature(_ZIP + rb".{26}manifest\.json", "a depparse model", "a model goes after -m")
_SIGNATURES = [
    MODEL,
    FileSignature(_ZIP + rb".*(?:xl/|opendocument\.spreadsheet)", "a spreadsheet", _AS_CSV, True),
    FileSignature(
        _ZIP + rb".*(?:\[Content_Types\]|word/|ppt/|mimetype)", "an office document", _AS_TEXT, True
    ),
    FileSignature(
        _ZIP, "a zip archive or an office document", "unpack it or save it as text", True
    ),
    FileSignature(_OLE, "an office document", _NEWER_FORMAT, True),
    FileSignature(rb"%PDF-", "a PDF document", "get its text with `parse --input pdf`", True),
    FileSignature(rb"\{\\rtf", "an RTF document", _AS_TEXT, True, True),
    FileSignature(rb"%!PS", "a PostScript document", _AS_TEXT, True, True),
    FileSignature(rb".{257}ustar(?:\0|  \0)", "a tar archive", _UNPACK, True),
    FileSignature(
        rb"7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd", "a 7z, RAR or zstd archive", _UNPACK, True
    ),
    FileSignature(rb"PAR1\x15", "Parquet", "read it with `parse --input parquet`", True),
    FileSignature(rb"SQLite format 3\0", "an SQLite database", "export its table as CSV", True),
    FileSignature(rb"\x89PNG", "a PNG picture", _SCAN),
    FileSignature(rb"\xff\xd8\xff", "a JPEG picture", _SCAN),
    FileSignature(rb"GIF8[79]a.{0,8}[\0-\x08\x80-\xff]", "a GIF picture", _SCAN),
    FileSignature(
        rb"II\*\0|MM\0\*|BM.{4}\0{4}|RIFF.{4}WEBP|.{4}ftyp(?:hei|avi)", "a picture", _SCAN
    ),
    FileSignature(
        rb"(?:<\?xml[^>]*>\s*)?(?:<![^>]*>\s*)*<svg[\s>]", "an SVG picture", _SCAN, False, True
    ),
    FileSignature(
        rb"RIFF.{4}(?:WAVE|AVI )|ID3[\2-\4]|OggS\0|fLaC[\0\x80]|\0.{3}ftyp", "sound or video"
    ),
    FileSignature(rb"wOF[F2](?:\0|OTTO)", "a font"),
    FileSignature(rb"\x7fELF|MZ\x90\0|\xcf\xfa\xed\xfe", "a program"),
    FileSignature(
        rb"\xba\x16\x4f\x2f", "a fastText model", "give the .vec file that comes with it"
    ),
    FileSignature(rb"\x93NUMPY|\x80[\2-\5]", "a NumPy or pickle file", "export it as text"),
]
HEAD_BYTES = 4_096
_ANY = b"|".join(b"(%s)" % each.pattern for each in _SIGNATURES)


def signature_of(head: bytes) -> FileSignature | None:
    found = re.match(_ANY, head[:HEAD_BYTES], re.DOTALL)
    return _SIGNATURES[found.lastindex - 1] if found and found.lastindex else None
