"""Documents and given sentences, as batches of numbered sentences."""

from collections.abc import Iterable, Iterator
from itertools import count, groupby
from typing import Any

from depparse.corpus.block import Batch, Block
from depparse.corpus.documents.text import Text
from depparse.corpus.sentence import Sentence, batched_by_words
from depparse.pipeline.annotation import Wishes
from depparse.pipeline.inputs.sources import Item
from depparse.pipeline.inputs.spacing import recorded, with_spacing
from depparse.segment.sentences import segment
from depparse.segment.tokens import Tokenizer

# A batch's k-best parses hold about this many words at most.
_KBEST_WORDS = 30_000


def batches_of(
    items: Iterable[Item], tokenizer: Tokenizer, wishes: Wishes, several: bool
) -> Iterator[Batch]:
    """`several` says that the items are from several files, whose own IDs may clash."""
    numbering = _Numbering(several)
    for form, run in groupby(items, lambda item: item.form if isinstance(item, Text) else None):
        for batch in _batched(run, form, tokenizer, wishes.offsets):
            numbering.number(batch)
            yield from (
                batched_by_words(batch, _KBEST_WORDS // wishes.kbest) if wishes.kbest else [batch]
            )


def _batched(
    run: Iterator[Any], form: str | None, tokenizer: Tokenizer, offsets: bool
) -> Iterator[Batch]:
    """Documents of one `form`; or, with none, sentences."""
    if form is None:
        return batched_by_words(run)
    if offsets:
        return with_spacing(segment(tokenizer, map(recorded, run), form))
    return segment(tokenizer, run, form)


class _Numbering:
    """Gives each sentence a `# sent_id` that no earlier one has."""

    def __init__(self, remember: bool) -> None:
        self.next, self.remember = 1, remember
        self.given: set[str] = set()
        self.highest, self.ours = 0, list[range]()

    def number(self, batch: Batch) -> None:
        if isinstance(batch, Block):
            batch.first_id = self._take(len(batch))
            return
        for sentence in batch:
            id = sentence.comment("sent_id")
            if id is not None and self.remember:
                self._keep_apart(sentence, id)
            sentence.identify(self._take(1) if id is None else 0)
            self.next += id is not None

    def _take(self, size: int) -> int:
        first = max(self.next, self.highest + 1)
        self.next = first + size
        follows = self.ours and self.ours[-1].stop == first
        if self.remember:
            self.ours.append(range(self.ours.pop().start if follows else first, self.next))
        return first

    def _keep_apart(self, sentence: Sentence, id: str) -> None:
        number = int(id) if id.isascii() and id.isdecimal() and len(id) < 16 else 0
        self.highest = max(self.highest, number)
        if id in self.given or any(number in each for each in self.ours):
            id = next(new for copy in count(2) if (new := f"{id}_{copy}") not in self.given)
            sentence.comments = [
                f"# sent_id = {id}" if line[1:].partition("=")[0].strip() == "sent_id" else line
                for line in sentence.comments
            ]
        self.given.add(id)
