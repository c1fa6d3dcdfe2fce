"""The one place where bytes become text: compression, encodings and line ends."""

import bz2
import codecs
import gzip
import io
import lzma
import os
import re
import sys
import tempfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from itertools import chain
from pathlib import Path
from typing import IO, Any

from depparse.base import limits
from depparse.base.errors import DepparseError, OptionError
from depparse.corpus.files.signatures import signature_of

Location = str | os.PathLike[str]

CHUNK_BYTES = 1 << 15
# What to do about bytes that cannot be decoded, as --encoding applies to the file or not.
NAME_THE_ENCODING = "name the file's encoding with --encoding, such as cp1252 or latin-1"
SAVE_AS_UTF8 = "save the file as UTF-8"

_COMPRESSED: list[tuple[bytes, Callable[[Any], Any]]] = [
    (rb"\x1f\x8b", gzip.open),
    (rb"BZh[1-9](?:1AY&SY|\x17rE8P)", bz2.open),
    (rb"\xfd7zXZ", lzma.open),
]
# A byte-order mark, or the zero bytes that wide encodings give the first characters.
_ENCODINGS = [
    (rb"\xff\xfe\0\0|[^\0].\0\0[^\0].\0\0", "utf-32-le"),
    (rb"\0\0\xfe\xff|\0\0.[^\0]\0\0.[^\0]", "utf-32-be"),
    (rb"\xff\xfe|(?:[^\0]\0){2}", "utf-16-le"),
    (rb"\xfe\xff|(?:\0[^\0]){2}", "utf-16-be"),
    (rb"\xef\xbb\xbf", "utf-8"),
]
LINE_END = re.compile(r"\r\r?\n|\r")
_AFTER_LINE_END = re.compile(r"(?<=\n)|(?<=\r)(?!\r?\n)")
_DECLARES_ENCODING = re.compile(rb"\s*<.*?(?:charset|encoding)", re.I | re.S)
_SUFFIX = re.compile(
    r"\.(?:(?P<conll>conll\w*|dp)|(?P<brackets>mrg|ptb))(?:\.(?:gz|bz2|xz))?$", re.I
)
SAMPLE_CHARACTERS = 8_000
_LONGEST_SAMPLE = 250_000


def source_name(location: Location) -> str:
    return "<stdin>" if location == "-" else os.fspath(location)


def format_by_name(location: Location) -> str | None:
    """`conll` or `brackets`, if the file's suffix says so."""
    suffix = _SUFFIX.search(os.fspath(location))
    return suffix.lastgroup if suffix else None


def check_location(location: object) -> None:
    if not isinstance(location, str | os.PathLike):
        raise DepparseError(f"expected a path but got a {type(location).__name__}; name a file")
    if not os.fspath(location) or "\0" in str(location):
        raise OptionError(f"{str(location)!r} is no path; name a file")


def unreadable(error: OSError, name: str) -> DepparseError:
    return DepparseError(f"cannot read: {(error.strerror or '').lower()}; check the path", name)


def read_bytes(location: Location) -> Iterator[bytes]:
    """A text file's content, uncompressed, as it arrives."""
    blocks = read_any_bytes(location)
    if head := next(blocks, b""):
        refuse_binary(head, source_name(location))
        yield head
        yield from blocks


def refuse_binary(head: bytes, name: str, insist: bool = False) -> None:
    """`insist` takes the source of formats such as RTF for text."""
    if (found := signature_of(head)) and not (insist and found.is_readable):
        raise DepparseError(f"this is {found.description}; {found.advice}", name)


def read_any_bytes(location: Location) -> Iterator[bytes]:
    """A file's content, uncompressed, as it arrives."""
    check_location(location)
    name = source_name(location)
    try:
        with ExitStack() as stack:
            if location != "-":
                stream: Any = stack.enter_context(Path(location).open("rb", buffering=0))
            elif sys.stdin is None:
                raise DepparseError("standard input is closed; name a file", name)
            else:
                # Unbuffered: a thread left waiting inside a buffer's lock would block exit.
                stream = getattr(sys.stdin.buffer, "raw", sys.stdin.buffer)
            yield from _unpack(stream)
    except (EOFError, zlib.error, lzma.LZMAError, OSError) as error:
        if isinstance(error, OSError) and error.strerror:
            raise unreadable(error, name) from error
        raise DepparseError("the compressed file is damaged; get a whole copy", name) from error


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


def with_line_feeds(chunks: Iterable[str]) -> Iterator[str]:
    """For the chunks of `read_text`, which never part a line end."""
    return (LINE_END.sub("\n", chunk) if "\r" in chunk else chunk for chunk in chunks)


def peek(chunks: Iterator[str], lines: int = 0) -> tuple[str, Iterator[str]]:
    """Enough of a text's start to tell its format, and the whole text still unread.

    The sample grows to hold that many `lines`, within reason.
    """
    sample, size = "", SAMPLE_CHARACTERS
    while True:
        while len(sample) < size and (chunk := next(chunks, "")):
            sample += chunk
        has_lines = len(re.findall("[\r\n]+", sample[:size])) >= lines
        if has_lines or len(sample) < size or size > _LONGEST_SAMPLE:
            return sample[:size], chain([sample], chunks)
        size *= 2


@contextmanager
def seekable(location: Location, head: bytes, rest: Iterator[bytes]) -> Iterator[IO[bytes]]:
    """A binary format has its index last. A pipe or a compressed file is therefore copied."""
    with ExitStack() as stack:
        try:
            file: IO[bytes] | None = None
            if location != "-" and Path(location).is_file():
                file = stack.enter_context(Path(location).open("rb"))
            if file is None or file.read(len(head)) != head:
                file = stack.enter_context(tempfile.TemporaryFile())
                for block in chain([head], rest):
                    if file.write(block) + file.tell() > limits.BINARY_BYTES:
                        problem = f"this stream is over {limits.BINARY_BYTES >> 30} GB"
                        advice = "give it as an uncompressed file"
                        raise DepparseError(f"{problem}; {advice}", source_name(location))
            file.seek(0)
        except OSError as error:
            raise unreadable(error, source_name(location)) from error
        yield file


def numbered_lines(
    chunks: Iterable[str],
    name: str | None,
    longest: int = limits.LINE_CHARACTERS,
    keep_ends: bool = False,
) -> Iterator[list[tuple[int, str]]]:
    """The lines that each chunk completes: without their line feeds, or with ends of any kind."""
    number, unfinished, size = 1, list[str](), 0
    for chunk in chunks:
        *lines, rest = _AFTER_LINE_END.split(chunk) if keep_ends else chunk.split("\n")
        if size + len(lines[0] if lines else rest) > longest:
            raise DepparseError(
                f"the line is over {longest:,} characters; "
                "if it is running text, parse it with --input text",
                name,
                number,
            )
        if lines:
            lines[0], unfinished, size = "".join([*unfinished, lines[0]]), [], 0
        unfinished.append(rest)
        yield list(enumerate(lines, number))
        number, size = number + len(lines), size + len(rest)
    if size:
        yield [(number, "".join(unfinished))]


class _Rewound(io.RawIOBase):
    """A stream with the bytes that were taken to identify it put back."""

    def __init__(self, taken: bytes, rest: IO[bytes]) -> None:
        self.taken = taken
        self.rest = rest

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self.taken[: len(buffer)] or self.rest.read(len(buffer))
        self.taken = self.taken[len(data) :]
        buffer[: len(data)] = data
        return len(data)


def _unpack(stream: IO[bytes]) -> Iterator[bytes]:
    head = stream.read(CHUNK_BYTES)
    # A pipe may deliver less than a signature; a whole line, though, must not be kept waiting.
    while 0 < len(head) < 10 and not head.endswith(b"\n") and (more := stream.read(CHUNK_BYTES)):
        head += more
    for signature, opener in _COMPRESSED:
        if re.match(signature, head):
            stream = opener(io.BufferedReader(_Rewound(head, stream)))
            head = stream.read(CHUNK_BYTES)
            break
    while head:
        yield head
        head = stream.read(CHUNK_BYTES)


def _page_encoding(head: bytes) -> str:
    """What a web page or XML file declares, unless it has since been saved as UTF-8."""
    if not _DECLARES_ENCODING.match(head):
        return "utf-8"
    with suppress(UnicodeError):
        if not codecs.getincrementaldecoder("utf-8")().decode(head).isascii():
            return "utf-8"
    from depparse.corpus.files.charset import declared_encoding  # this imports an HTML parser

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
        line += (LINE_END.sub("\n", text) if "\r" in text else text).count("\n")
        if text:
            # Offsets into the text are those of a file with no byte-order mark.
            text, started = text if started else text.removeprefix("\ufeff"), True
        if text:
            yield text
        if not block:
            return
        block = next(blocks, b"")
