"""Documents and given sentences, as batches of numbered sentences."""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, count, groupby
from typing import cast

from depparse.base.shares import Share, one_by_one
from depparse.data.batch import Batch, in_batches, is_parsed
from depparse.data.checks import check_partial_tree
from depparse.data.metadata import Metadata
from depparse.data.sentence import (
    Sentence,
    add_id,
    comment_key,
    comment_value,
)
from depparse.data.text import Text
from depparse.io.inputs import Item
from depparse.pipeline.options import ParseOptions
from depparse.segment.tokens import Tokenizers

# What gives each document of given sentences its language.
Routing = Callable[[Iterator[Batch]], Iterator[Batch]]

# A batch's k-best parses hold about this many words at most.
_KBEST_WORDS = 30_000
_NUMBER = re.compile("[1-9][0-9]{0,14}")


def shares_of(
    items: Iterable[Item],
    tokenizers: Tokenizers,
    options: ParseOptions,
    several: bool,
    routed: Routing = iter,
) -> Iterator[Share[Batch]]:
    """`several` says that the items are from several files, whose own IDs may clash."""
    shares = _shares(items, tokenizers, options, _Numbering(several), routed)
    if not options.kbest:
        return shares
    size = _KBEST_WORDS // options.kbest
    return (Share.of(part) for batch in one_by_one(shares) for part in batch.split(size))


def _shares(
    items: Iterable[Item],
    tokenizers: Tokenizers,
    options: ParseOptions,
    numbering: "_Numbering",
    routed: Routing,
) -> Iterator[Share[Batch]]:
    for input_format, run in groupby(items, _text_format):
        if input_format:
            shares = _segmenting(tokenizers, cast(Iterator[Text], run), input_format, options)
            yield from (share.then(numbering.number_segmented) for share in shares)
            continue
        # Sentences that are to be parsed share no batch with those that are not.
        given = cast(Iterator[Sentence | Batch], run)
        for is_reused, part in groupby(given, lambda x: options.reuse_trees and is_parsed(x)):
            if is_reused and options.words_only:
                yield from map(Share.of, in_batches(part))
                continue
            batches = _given(part, checks_trees="head" in options.keep and not is_reused)
            yield from (Share.of(each).then(numbering.number_given) for each in routed(batches))


def _segmenting(
    tokenizers: Tokenizers, texts: Iterator[Text], input_format: str, options: ParseOptions
) -> Iterator[Share[Batch]]:
    # These import numba.
    from depparse.segment.offsets import segment_with_offsets
    from depparse.segment.sentences import segmenting_shares

    if options.offsets:  # for which each batch needs the next
        return map(Share.of, segment_with_offsets(tokenizers, texts, input_format))
    return segmenting_shares(tokenizers, texts, input_format)


def _text_format(item: Item) -> str | None:
    return item.input_format if isinstance(item, Text) else None


def _given(items: Iterator[Sentence | Batch], checks_trees: bool) -> Iterator[Batch]:
    for batch in in_batches(map(_with_texts, items)):
        for sentence in batch if checks_trees else ():
            check_partial_tree(sentence)
        yield batch


def _with_texts(given: Sentence | Batch) -> Sentence | Batch:
    given.add_text()
    return given


class _Numbering:
    """Gives each sentence a `# sent_id`: its own, or else its position if no other has that."""

    def __init__(self, several: bool) -> None:
        self.next, self.several = 1, several
        self.highest = 0  # of the given IDs that are numbers
        self.ahead: set[int] = set()  # those of them that the positions have yet to reach
        self.generated: list[range] = []
        self.given: set[str] = set()  # only among several files

    def number_segmented(self, batch: Batch) -> Batch:
        first = self._take(len(batch))
        if outline := batch.outline:
            outline.first_id = first
        for number, own in enumerate(() if outline else batch.metadata, first):
            own.comments.insert(-1, f"# sent_id = {number}")  # before `# text`
        return batch

    def number_given(self, batch: Batch) -> Batch:
        ids = [comment_value(own.comments, "sent_id") for own in batch.metadata]
        self.ahead = {n for n in chain(self.ahead, map(_as_number, ids)) if n >= self.next}
        for own, id in zip(batch.metadata, ids, strict=True):
            if id is None:
                add_id(own.comments, self._take(1))
            else:
                self._keep_apart(own, id)
                self.next += 1
        return batch

    def _take(self, size: int) -> int:
        first = max(self.next, self.highest + 1) if self.several else self.next
        while self.ahead and not self.ahead.isdisjoint(range(first, first + size)):
            first += 1
        self.next = first + size
        follows = self.generated and self.generated[-1].stop == first
        self.generated.append(range(self.generated.pop().start if follows else first, self.next))
        return first

    def _keep_apart(self, sentence: Metadata, id: str) -> None:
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
