"""A file's bytes, uncompressed, as they arrive."""

import bz2
import gzip
import io
import lzma
import re
import sys
import tempfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from itertools import chain
from pathlib import Path
from typing import IO, Any

from depparse.base import limits
from depparse.base.errors import DepparseError
from depparse.io.files.location import Location, check_location, source_name, unreadable
from depparse.io.files.signatures import signature_of

CHUNK_BYTES = 1 << 15

_COMPRESSED: list[tuple[bytes, Callable[[Any], Any]]] = [
    (rb"\x1f\x8b", gzip.open),
    (rb"BZh[1-9](?:1AY&SY|\x17rE8P)", bz2.open),
    (rb"\xfd7zXZ", lzma.open),
]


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
