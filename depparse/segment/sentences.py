"""From passages of text to sentences, with any tokenizer.

Paragraphs are independent, so threads can draft them side by side. A window of a long paragraph is
not: it must start with the sentence that the window before it left unfinished. It is therefore
drafted with the end of that window before it, and nearly always has a sentence that starts at the
right place. If it has none, it is drafted again from there.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import partial

from depparse.base import limits
from depparse.base.shares import Share, one_by_one
from depparse.data.batch import Batch
from depparse.data.metadata import Run
from depparse.data.text import Text
from depparse.segment import passages
from depparse.segment.drafts import Draft, draft_of
from depparse.segment.passages import Passage
from depparse.segment.places import DocumentCounter
from depparse.segment.tokens import Tokenizer, Tokenizers

OVERLAP = 1_000  # characters


def segment(tokenizer: Tokenizer, texts: Iterable[Text], input_format: str) -> Iterator[Batch]:
    """Batches of sentences from any format of plain text. No sentence spans two documents."""
    return one_by_one(segmenting_shares(lambda language: tokenizer, texts, input_format))


def segmenting_shares(
    tokenizers: Tokenizers, texts: Iterable[Text], input_format: str
) -> Iterator[Share[Batch]]:
    """As `segment`, for threads."""
    stream, overlap = _Stream(tokenizers, input_format), None
    for group in passages.batches(stream.counter.begin(texts), input_format):
        languages = [passage.document.language for passage in group]
        if len(set(languages)) > 1:
            # An unfinished passage fills its group, so only the first here can be part of one.
            if overlap:
                prepare = partial(stream.draft, _continuing(overlap, group[:1]))
                yield Share(prepare, partial(stream.finish, group[:1], True))
            whole, overlap = group[overlap is not None :], None
            yield Share(partial(stream.drafts, whole), partial(stream.finish_mixed, whole))
            continue
        extended = _continuing(overlap, group)
        yield Share(
            partial(stream.draft, extended), partial(stream.finish, group, overlap is not None)
        )
        last = extended[-1]
        overlap = last.after(max(len(last.text) - OVERLAP, 0)) if last.unfinished else None
    if stream.counter.with_id:
        yield Share(lambda: None, lambda _: stream.counter.report())


def _continuing(start: Passage | None, group: list[Passage]) -> list[Passage]:
    if start is None:
        return group
    unfinished = group[0].unfinished and len(start.text) < limits.RUN_ON_CHARACTERS
    return [start._replace(text=start.text + group[0].text, unfinished=unfinished), *group[1:]]


def _sentence_at(draft: Draft, offset: int) -> int | None:
    """The one that starts there in the first passage."""
    for sentence, owner in enumerate(draft.owners[: draft.settled + 1]):
        if owner == 0 and (start := draft.start_of(sentence)) >= offset:
            return sentence if start == offset else None
    return None


class _Stream:
    """What passes from each batch to the next."""

    def __init__(self, tokenizers: Tokenizers, input_format: str) -> None:
        self.tokenizers, self.input_format = tokenizers, input_format
        self.counter = DocumentCounter()
        self.rest: Passage | None = None  # what is left of an unfinished passage

    def draft(self, group: list[Passage]) -> Draft | None:
        """For passages of one language."""
        if not group:
            return None
        return draft_of(self.tokenizers(group[0].document.language), group, self.input_format)

    def drafts(self, group: list[Passage]) -> list[tuple[list[int], Draft]]:
        """One for each language, with the indices of its passages."""
        indices = defaultdict[str, list[int]](list)
        for index, passage in enumerate(group):
            indices[passage.document.language].append(index)
        found = ((own, self.draft([group[k] for k in own])) for own in indices.values())
        return [(own, draft) for own, draft in found if draft]

    def _run(self, first: int, passage: Passage) -> Run:
        comments = self.counter.advance(passage.document, passage.opens_paragraph)
        return Run(first, comments, passage.document.source, self.counter.place)

    def finish_mixed(
        self, group: list[Passage], drafts: list[tuple[list[int], Draft]]
    ) -> Batch | None:
        firsts = {
            indices[owner]: (number, bisect_left(draft.owners, owner))
            for number, (indices, draft) in enumerate(drafts)
            for owner in set(draft.owners)
        }
        runs: list[list[Run]] = [[] for _ in drafts]
        for index, (number, first) in sorted(firsts.items()):
            runs[number].append(self._run(first, group[index]))
        parts = [draft.batch(0, own) for (_, draft), own in zip(drafts, runs, strict=True)]
        return Batch.interleaved(parts) if parts else None

    def finish(self, group: list[Passage], has_overlap: bool, draft: Draft | None) -> Batch | None:
        """The sentences that are settled, and that no earlier batch had."""
        first: int | None = 0
        group = _continuing(self.rest, group)
        if has_overlap:
            is_usable = draft and self.rest and len(self.rest.text) <= OVERLAP
            first = _sentence_at(draft, group[0].offset) if draft and is_usable else None
        if first is None:
            draft, first = self.draft(group), 0
        self.rest = _remainder(group, draft, first)
        if draft is None or first == draft.settled:
            return None
        runs, sentence = [], first
        while sentence < draft.settled:
            runs.append(self._run(sentence - first, group[owner := draft.owners[sentence]]))
            sentence = bisect_right(draft.owners, owner, sentence)
        return draft.batch(first, runs)


def _remainder(group: list[Passage], draft: Draft | None, first: int) -> Passage | None:
    """What must be segmented again with the text that follows. `first` is the first sentence."""
    last = group[-1]
    if not last.unfinished:
        return None
    if draft is None or draft.settled == len(draft.owners):  # the passage has no tokens
        return last.after(len(last.text))._replace(opens_paragraph=last.opens_paragraph)
    is_first = draft.settled == first or draft.owners[draft.settled - 1] != len(group) - 1
    rest = last.after(draft.start_of(draft.settled) - last.offset)
    return rest._replace(opens_paragraph=is_first and last.opens_paragraph)
