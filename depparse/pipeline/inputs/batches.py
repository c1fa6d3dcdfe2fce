"""Documents and given sentences, as batches of numbered sentences."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from itertools import chain, count, groupby
from typing import Any

from depparse.corpus.block import Batch, Block
from depparse.corpus.documents.text import Text
from depparse.corpus.sentence import Sentence, batched_by_words
from depparse.pipeline.annotation import ParseOptions
from depparse.pipeline.inputs.sources import Item
from depparse.pipeline.inputs.spacing import recorded, with_spacing
from depparse.segment.sentences import segment
from depparse.segment.tokens import Tokenizer

# A batch's k-best parses hold about this many words at most.
_KBEST_WORDS = 30_000
_NUMBER = re.compile("[1-9][0-9]{0,14}")


def batches_of(
    items: Iterable[Item], tokenizer: Tokenizer, options: ParseOptions, several: bool
) -> Iterator[Batch]:
    """`several` says that the items are from several files, whose own IDs may clash."""
    numbering = _Numbering(several)
    for input_format, run in groupby(
        items, lambda item: item.input_format if isinstance(item, Text) else None
    ):
        for batch in _batched(run, input_format, tokenizer, options.offsets):
            numbering.number(batch)
            yield from (
                batched_by_words(batch, _KBEST_WORDS // options.kbest) if options.kbest else [batch]
            )


def _batched(
    run: Iterator[Any], input_format: str | None, tokenizer: Tokenizer, offsets: bool
) -> Iterator[Batch]:
    """Documents of one `input_format`; or, with none, sentences."""
    if input_format is None:
        return batched_by_words(run)
    if offsets:
        return with_spacing(segment(tokenizer, map(recorded, run), input_format))
    return segment(tokenizer, run, input_format)


class _Numbering:
    """Gives each sentence a `# sent_id`: its own, or else its position if no other has that."""

    def __init__(self, several: bool) -> None:
        self.next, self.several = 1, several
        self.highest = 0  # of the given IDs that are numbers
        self.ahead: set[int] = set()  # those of them that the positions have yet to reach
        self.generated: list[range] = []
        self.given: set[str] = set()  # only among several files

    def number(self, batch: Batch) -> None:
        if isinstance(batch, Block):
            batch.first_id = self._take(len(batch))
            return
        ids = [sentence.comment("sent_id") for sentence in batch]
        self.ahead = {n for n in chain(self.ahead, map(_as_number, ids)) if n >= self.next}
        for sentence, id in zip(batch, ids, strict=True):
            if id is not None:
                self._keep_apart(sentence, id)
                self.next += 1
            sentence.identify(self._take(1) if id is None else 0)

    def _take(self, size: int) -> int:
        first = max(self.next, self.highest + 1) if self.several else self.next
        while self.ahead and not self.ahead.isdisjoint(range(first, first + size)):
            first += 1
        self.next = first + size
        follows = self.generated and self.generated[-1].stop == first
        self.generated.append(range(self.generated.pop().start if follows else first, self.next))
        return first

    def _keep_apart(self, sentence: Sentence, id: str) -> None:
        """A given ID changes only if an earlier file has it, or it has been generated."""
        number = _as_number(id)
        self.highest = max(self.highest, number)
        place = bisect_right(self.generated, number, key=lambda each: each.start)
        if id in self.given or (place and number in self.generated[place - 1]):
            id = next(new for copy in count(2) if (new := f"{id}_{copy}") not in self.given)
            sentence.comments = [
                f"# sent_id = {id}" if line[1:].partition("=")[0].strip() == "sent_id" else line
                for line in sentence.comments
            ]
        if self.several:
            self.given.add(id)


def _as_number(id: str | None) -> int:
    """0 for an ID that could not have been generated."""
    return int(id) if id and _NUMBER.fullmatch(id) else 0
