"""UDPipe's entries in MISC, from which a document can be put together again exactly."""

from collections.abc import Iterable, Iterator
from itertools import chain, pairwise
from typing import cast

import numpy as np

from depparse.base.strings import encodable
from depparse.corpus.block import Block
from depparse.corpus.documents.text import Text
from depparse.corpus.files.source import LINE_END
from depparse.corpus.sentence import NO_SPACE

_ESCAPES = str.maketrans(
    {" ": r"\s", "\t": r"\t", "\r": r"\r", "\n": r"\n", "|": r"\p", "\\": r"\\"}
)


class _Recording:
    """A document's chunks, which keep what has been read until it is forgotten."""

    def __init__(self, chunks: Iterable[str], is_file: bool) -> None:
        self.chunks, self.is_file = chunks, is_file
        self.pieces: list[str] = []
        self.start = 0

    def __iter__(self) -> Iterator[str]:
        for chunk in self.chunks:
            self.pieces.append(chunk)
            # A file's line ends mean the same with offsets as without.
            yield (
                LINE_END.sub(lambda end: "\n".rjust(len(end[0])), chunk) if self.is_file else chunk
            )

    def take(self, stop: int | None) -> tuple[str, int]:
        """All that is kept before an offset, and where that starts."""
        pieces, start = self.pieces, self.start
        text = "".join(pieces)
        if stop is None:
            return text, start
        self.pieces, self.start = [text[stop - start :]], stop
        return text[: stop - start], start


def recorded(text: Text) -> Text:
    text.chunks = _Recording(text.chunks, text.noun == "file")
    return text


def with_spacing(blocks: Iterable[Block]) -> Iterator[Block]:
    """For `recorded` documents. Each block waits for the next, which says where its spaces end."""
    for block, following in pairwise(chain(blocks, [None])):
        assert block is not None
        goes_on = following is not None and following.texts[0] is block.texts[-1]
        block.misc = _entries(block, int(following.starts[0]) if following and goes_on else None)
        yield block


def _entries(block: Block, next_start: int | None) -> list[str]:
    """For each word; only a token's first has any."""
    forms = block.forms.replaced(block.multiwords[:, 0], block.surfaces.values).values
    is_first = np.ones(len(forms), bool)
    for first, stop in block.multiwords.tolist():
        is_first[first + 1 : stop] = False
    starts, ends, entries = block.starts.tolist(), block.ends.tolist(), [""] * len(forms)
    openers = [0, *(np.flatnonzero(block.opens_document[1:]) + 1).tolist()]
    for opener, closer in pairwise([*openers, len(block)]):
        first, stop = block.bounds[opener], block.bounds[closer]
        recording = cast(_Recording, block.texts[opener].chunks)
        text, base = recording.take(next_start if closer == len(block) else None)
        words = (first + np.flatnonzero(is_first[first:stop])).tolist()
        followers = [*(starts[word] for word in words[1:]), base + len(text)]
        before = text[: starts[first] - base]
        for word, follower in zip(words, followers, strict=True):
            start, end = starts[word], ends[word]
            written, after = text[start - base : end - base], text[end - base : follower - base]
            entry = _misc(forms[word], before, written, after)
            entries[word], before = f"{entry}TokenRange={start}:{end}", ""
    return entries


def _misc(form: str, before: str, written: str, after: str) -> str:
    entry = "" if after == " " else _entry("SpacesAfter", after) if after else f"{NO_SPACE}|"
    if before:
        entry += _entry("SpacesBefore", before)
    return entry if written == form else entry + _entry("SpacesInToken", written)


def _entry(key: str, value: str) -> str:
    return f"{key}={encodable(value).translate(_ESCAPES)}|"
