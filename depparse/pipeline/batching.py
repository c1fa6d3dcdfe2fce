"""Documents and given sentences, as batches of numbered sentences."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain, count, groupby
from typing import cast

from depparse.data.batch import Batch
from depparse.data.checks import check_partial_tree
from depparse.data.sentence import Sentence, batched_by_words, comment_key, has_whole_tree
from depparse.data.text import Text
from depparse.io.inputs import Item
from depparse.pipeline.options import ParseOptions
from depparse.segment.offsets import segment_with_offsets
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
    for input_format, run in groupby(items, _text_format):
        if input_format:
            segmenter = segment_with_offsets if options.offsets else segment
            texts = cast(Iterator[Text], run)
            batches: Iterator[Batch] = map(
                numbering.number_segmented, segmenter(tokenizer, texts, input_format)
            )
        else:
            # Sentences that are to be parsed share no batch with those that are not.
            runs = groupby(cast(Iterator[Sentence], run), partial(_is_reused, options))
            groups = chain.from_iterable(batched_by_words(each) for _, each in runs)
            batches = (as_batch(numbering.number_given(each), options) for each in groups)
        for batch in batches:
            yield from batch.split(_KBEST_WORDS // options.kbest) if options.kbest else [batch]


def _text_format(item: Item) -> str | None:
    return item.input_format if isinstance(item, Text) else None


def _is_reused(options: ParseOptions, sentence: Sentence) -> bool:
    return options.reuse_trees and has_whole_tree(sentence)


def as_batch(sentences: list[Sentence], options: ParseOptions) -> Batch:
    for sentence in sentences:
        if "head" in options.keep and not _is_reused(options, sentence):
            check_partial_tree(sentence)
    return Batch.of(sentences)


class _Numbering:
    """Gives each sentence a `# sent_id`: its own, or else its position if no other has that."""

    def __init__(self, several: bool) -> None:
        self.next, self.several = 1, several
        self.highest = 0  # of the given IDs that are numbers
        self.ahead: set[int] = set()  # those of them that the positions have yet to reach
        self.generated: list[range] = []
        self.given: set[str] = set()  # only among several files

    def number_segmented(self, batch: Batch) -> Batch:
        for number, own in enumerate(batch.metadata, self._take(len(batch))):
            own.comments.insert(-1, f"# sent_id = {number}")  # before `# text`
        return batch

    def number_given(self, sentences: list[Sentence]) -> list[Sentence]:
        ids = [sentence.comment("sent_id") for sentence in sentences]
        self.ahead = {n for n in chain(self.ahead, map(_as_number, ids)) if n >= self.next}
        for sentence, id in zip(sentences, ids, strict=True):
            if id is not None:
                self._keep_apart(sentence, id)
                self.next += 1
            sentence.identify(self._take(1) if id is None else 0)
        return sentences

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
                f"# sent_id = {id}" if comment_key(line) == "sent_id" else line
                for line in sentence.comments
            ]
        if self.several:
            self.given.add(id)


def _as_number(id: str | None) -> int:
    """0 for an ID that could not have been generated."""
    return int(id) if id and _NUMBER.fullmatch(id) else 0
