"""UDPipe's entries in MISC, from which a document can be put together again exactly."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, groupby, pairwise

from depparse.base.shares import one_by_one
from depparse.base.strings import Strings, encodable
from depparse.data.batch import Batch
from depparse.data.metadata import Metadata
from depparse.data.sentence import BLANK, NO_SPACE
from depparse.data.text import Text
from depparse.io.files.lines import LINE_END
from depparse.segment.cleaning import without_invisibles
from depparse.segment.sentences import segmenting_shares
from depparse.segment.tokens import Tokenizers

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


def segment_with_offsets(
    tokenizers: Tokenizers, texts: Iterable[Text], input_format: str
) -> Iterator[Batch]:
    """As `segment`, with each token's range and spacing in MISC."""
    recordings: deque[tuple[Text, _Recording]] = deque()

    def recorded(text: Text) -> Text:
        text.chunks = recording = _Recording(text.chunks, text.noun == "file")
        recordings.append((text, recording))
        return text

    def recording_of(document: int) -> _Recording:
        while recordings[0][0].number < document:
            recordings.popleft()
        return recordings[0][1]

    # Each batch waits for the next, which says where the spaces after its last token end.
    batches = one_by_one(segmenting_shares(tokenizers, map(recorded, texts), input_format))
    for batch, following in pairwise(chain(batches, [None])):
        assert batch is not None
        continues = following and _document(following.metadata[0]) == _document(batch.metadata[-1])
        _add_offsets(
            batch, recording_of, int(following.starts[0]) if following and continues else None
        )
        yield batch


def _document(metadata: Metadata) -> int:
    assert metadata.place
    return metadata.place.number


def _add_offsets(
    batch: Batch, recording_of: Callable[[int], _Recording], next_start: int | None
) -> None:
    """`next_start` is where the last document goes on in the next batch, if it does."""
    surfaces = batch.surfaces().values
    sentences = list(zip(batch.slices(), batch.metadata, strict=True))

    starts, ends, misc = batch.starts.tolist(), batch.ends.tolist(), [BLANK] * len(surfaces)
    for document, run in groupby(sentences, lambda sentence: _document(sentence[1])):
        slices = [words for words, _ in run]
        first, stop = slices[0].start, slices[-1].stop
        text, base = recording_of(document).take(next_start if stop == len(misc) else None)
        tokens = [(word, surfaces[word]) for word in range(first, stop) if surfaces[word]]
        next_starts = [*(starts[word] for word, _ in tokens[1:]), base + len(text)]
        before = text[: starts[first] - base]
        for (word, form), following in zip(tokens, next_starts, strict=True):
            start, end = starts[word], ends[word]
            written, after = text[start - base : end - base], text[end - base : following - base]
            misc[word] = f"{_misc(form, before, written, after)}TokenRange={start}:{end}"
            before = ""

    for words, own in sentences:
        for index, multiword in enumerate(own.multiwords):
            word = words.start + multiword.first - 1
            own.multiwords[index], misc[word] = multiword._replace(misc=misc[word]), BLANK
    batch.columns["misc"] = Strings.of(misc)


def _misc(form: str, before: str, written: str, after: str) -> str:
    entry = "" if after == " " else _entry("SpacesAfter", after) if after else f"{NO_SPACE}|"
    if before:
        entry += _entry("SpacesBefore", before)
    return (
        entry if written == without_invisibles(form) else entry + _entry("SpacesInToken", written)
    )


def _entry(key: str, value: str) -> str:
    return f"{key}={encodable(value).translate(_ESCAPES)}|"
