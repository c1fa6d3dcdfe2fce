"""The one place where bytes become text."""

import codecs
import re
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from depparse.base.errors import DepparseError, OptionError
from depparse.io.files.lines import LINE_END, with_line_feeds
from depparse.io.files.location import Location, check_location, source_name
from depparse.io.files.source import read_bytes

# What to do about bytes that cannot be decoded, as --encoding applies to the file or not.
NAME_THE_ENCODING = "name the file's encoding with --encoding, such as cp1252 or latin-1"
SAVE_AS_UTF8 = "save the file as UTF-8"
# A byte-order mark, or the zero bytes that wide encodings give the first characters.
_ENCODINGS = [
    (rb"\xff\xfe\0\0|[^\0].\0\0[^\0].\0\0", "utf-32-le"),
    (rb"\0\0\xfe\xff|\0\0.[^\0]\0\0.[^\0]", "utf-32-be"),
    (rb"\xff\xfe|(?:[^\0]\0){2}", "utf-16-le"),
    (rb"\xfe\xff|(?:\0[^\0]){2}", "utf-16-be"),
    (rb"\xef\xbb\xbf", "utf-8"),
]
_DECLARES_ENCODING = re.compile(rb"\s*<.*?(?:charset|encoding)", re.I | re.S)


def read_text(
    location: Location,
    encoding: str | None = None,
    advice: str = NAME_THE_ENCODING,
    keep_line_ends: bool = False,
    errors: str = "strict",
    blocks: Iterator[bytes] | None = None,
) -> Iterator[str]:
    """A file's text, a chunk at a time; by default with line feeds for line ends.

    `blocks` are its bytes, if the caller has begun to read them.
    """
    check_location(location)
    chunks = _decode(
        blocks or read_bytes(location), encoding, source_name(location), advice, errors
    )
    return chunks if keep_line_ends else with_line_feeds(chunks)


def _page_encoding(head: bytes) -> str:
    """What a web page or XML file declares, unless it has since been saved as UTF-8."""
    if not _DECLARES_ENCODING.match(head):
        return "utf-8"
    with suppress(UnicodeError):
        if not codecs.getincrementaldecoder("utf-8")().decode(head).isascii():
            return "utf-8"
    from depparse.io.files.charset import declared_encoding  # this imports an HTML parser

    return declared_encoding(head) or "utf-8"


def _decoder(
    head: bytes, declared: str | None, errors: str
) -> tuple[str, codecs.IncrementalDecoder]:
    marked = (encoding for sign, encoding in _ENCODINGS if re.match(sign, head, re.DOTALL))
    encoding = next(marked, declared or _page_encoding(head))
    try:
        "".encode(encoding)
    except (LookupError, UnicodeError):
        raise OptionError(f"unknown encoding {encoding!r}; try utf-8, cp1252 or latin-1") from None
    return encoding, codecs.getincrementaldecoder(encoding)(errors)


def _decode(
    blocks: Iterator[bytes], declared: str | None, name: str, advice: str, errors: str
) -> Iterator[str]:
    block = next(blocks, b"")
    encoding, decoder = _decoder(block, declared, errors)
    line, held, started = 1, "", False
    while True:
        try:
            text = held + decoder.decode(block, final=not block)
        except UnicodeError as error:
            if isinstance(error, UnicodeDecodeError):
                before = held + error.object[: error.start].decode(encoding, "replace")
                line += LINE_END.sub("\n", before).count("\n")
            if block.count(0) > 2 and encoding == "utf-8" and not started:
                advice = (
                    "the file looks binary; give text, or name a wide --encoding such as utf-16"
                )
            raise DepparseError(
                f"the bytes here are not {encoding.upper()}; {advice}",
                name,
                line,
            ) from None
        # The next block may begin with the line feed that belongs to a final carriage return.
        held = text[len(text.rstrip("\r")) :][-2:] if block else ""
        text = text[: len(text) - len(held)]
        if encoding == "utf-8" and "\r" not in text:  # numpy counts ten times as fast
            line += int(np.count_nonzero(np.frombuffer(block, np.uint8) == ord("\n")))
        else:
            line += LINE_END.sub("\n", text).count("\n")
        if text:
            # Offsets into the text are those of a file with no byte-order mark.
            text, started = text if started else text.removeprefix("\ufeff"), True
        if text:
            yield text
        if not block:
            return
        block = next(blocks, b"")
