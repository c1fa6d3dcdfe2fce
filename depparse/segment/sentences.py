"""From passages of text to sentences, with any tokenizer."""

import re
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import pairwise

import numpy as np

from depparse.base import limits
from depparse.base.arrays import Array, offsets
from depparse.base.errors import counted
from depparse.base.progress import log
from depparse.base.strings import Strings
from depparse.corpus.block import Block
from depparse.corpus.documents.text import Text
from depparse.corpus.sentence import Sentence
from depparse.segment import passages
from depparse.segment.batch_text import BatchText
from depparse.segment.characters import INVISIBLE, with_invisibles
from depparse.segment.passages import Passage
from depparse.segment.tokens import JOINED, PASSAGE_END, Expansion, Tokenizer, Tokens, spans_array

# A sentence end is final only once this many tokens after it have been seen.
LOOKAHEAD = 12


def segment(tokenizer: Tokenizer, texts: Iterable[Text], input_format: str) -> Iterator[Block]:
    """Blocks of sentences from `text`, `lines` or `tokens`. No sentence spans two documents."""
    carried: Passage | None = None
    tally = _Tally()
    for batch in passages.batches(tally.begin(texts), input_format):
        if carried:
            unfinished = batch[0].unfinished and len(carried.text) < limits.RUN_ON_CHARACTERS
            batch[0] = carried._replace(text=carried.text + batch[0].text, unfinished=unfinished)
        block, carried = _segment_batch(tokenizer, batch, input_format, tally)
        if block:
            yield block
    tally.report()


class _Tally:
    """Counts documents and paragraphs from one block to the next."""

    def __init__(self) -> None:
        self.named = self.opened = self.document = self.paragraph = 0
        self.noun = ""

    def begin(self, texts: Iterable[Text]) -> Iterator[Text]:
        for text in texts:
            if text.id is not None:
                self.named += 1
                self.noun = text.noun if self.noun in ("", text.noun) else "document"
            yield text

    def count(self, texts: list[Text], opens_paragraph: Array) -> tuple[Array, Array, Array]:
        """For each sentence: whether it opens a document, a paragraph, and that one's number."""
        documents = np.array([self.document, *(text.number for text in texts)])
        opens = documents[1:] != documents[:-1]
        so_far = np.cumsum(opens_paragraph := opens_paragraph | opens)
        earlier = np.where(opens, so_far - 1, -self.paragraph)
        paragraphs = so_far - np.maximum.accumulate(earlier)
        if texts:
            self.document, self.paragraph = int(documents[-1]), int(paragraphs[-1])
        self.opened += int(opens.sum())
        return opens, opens_paragraph, paragraphs

    def report(self) -> None:
        if (empty := self.named - self.opened) > 0:
            log.warning("%s had no text, and gave no sentences", counted(empty, self.noun))


def _segment_batch(
    tokenizer: Tokenizer, batch: list[Passage], input_format: str, tally: _Tally
) -> tuple[Block | None, Passage | None]:
    """The finished sentences, and what is left of an unfinished passage."""
    text, rest = BatchText(batch, tokenizer.is_word), _blank_remainder(batch[-1])
    if input_format == "tokens":
        spans = [match.span() for match in re.finditer(r"\S+", text.text)]
        tokens = Tokens.at(text.text, *spans_array(spans))
    else:
        tokens = tokenizer.tokenize(text.text)
    if not len(tokens):
        return None, rest
    tokens.line_breaks = np.searchsorted(text.origins, text.line_ends)
    tokens.column = batch[0].column
    end_scores, expansions = (
        (tokens.gaps, {}) if input_format == "tokens" else tokenizer.analyse(tokens)
    )
    if input_format == "text":
        bounds = np.array(_sentence_bounds(tokens, end_scores))
    else:
        bounds = np.append(0, np.flatnonzero(tokens.gaps == PASSAGE_END) + 1)

    owners = text.owners(tokens.starts[bounds[:-1]])
    of_token = owners.repeat(np.diff(bounds))
    starts, ends = text.in_input(tokens.starts, tokens.ends, of_token)
    lines = text.lines(tokens.starts[bounds[:-1]], owners)
    opens = np.array([passage.opens_paragraph for passage in batch])[owners]
    opens[1:] &= owners[1:] != owners[:-1]
    documents = [batch[owner].document for owner in owners.tolist()]
    _check_limits(tokens, bounds, lines, documents)
    if text.has_invisibles:
        _take_leading_invisibles(batch, of_token, starts, ends)
    if batch[-1].unfinished:
        unsure = (owners == len(batch) - 1) & (bounds[1:] + LOOKAHEAD > len(tokens))
        if unsure.any():
            count = int(unsure.argmax())
            rest = batch[-1].after(int(starts[bounds[count]]) - batch[-1].offset)
            rest = rest._replace(opens_paragraph=bool(opens[count]))
            bounds, opens, lines = bounds[: count + 1], opens[:count], lines[:count]
            documents = documents[:count]

    words = _Words(tokens, int(bounds[-1]), expansions, starts, ends)
    block = Block(
        *words.columns(), words.firsts[bounds], documents, *tally.count(documents, opens), lines
    )
    if text.has_invisibles:
        block.finish = partial(_restore_invisibles, [batch[owner] for owner in owners])
    return block, rest


def _check_limits(tokens: Tokens, bounds: Array, lines: Array, texts: list[Text]) -> None:
    if np.diff(bounds).max() > limits.SENTENCE_WORDS:
        for (first, stop), line, text in zip(pairwise(bounds), lines.tolist(), texts, strict=True):
            limits.check_words(tokens.forms[first:stop], text.source, line)


class _Words:
    """The words of the first `count` tokens, some of which are expanded."""

    def __init__(
        self,
        tokens: Tokens,
        count: int,
        expansions: dict[int, Expansion],
        starts: Array,
        ends: Array,
    ) -> None:
        self.tokens, self.starts, self.ends = tokens, starts, ends
        self.expansions = sorted(pair for pair in expansions.items() if pair[0] < count)
        sizes = np.ones(count, np.int64)
        sizes[[token for token, _ in self.expansions]] = [len(e.words) for _, e in self.expansions]
        self.firsts, self.token_of = offsets(sizes), np.arange(count).repeat(sizes)

    def columns(self) -> tuple[Strings, Array, Array, Array, Array, Strings]:
        """The first fields of a `Block`."""
        token_of, written = self.token_of, self.tokens.spelt
        starts, ends = self.starts[token_of], self.ends[token_of]
        joined = self.tokens.gaps[token_of] == JOINED
        whole = np.array([token for token, each in self.expansions if each.multiword], np.int64)
        for token, (words, multiword) in self.expansions:
            if not multiword:
                first, last = self.firsts[token], self.firsts[token + 1] - 1
                # Counted from the end, where clitics are, in case the stem was normalised.
                tails = (len("".join(words[k:])) for k in range(1, len(words)))
                cuts = [max(ends[first] - tail, starts[first]) for tail in tails]
                starts[first + 1 : last + 1] = ends[first:last] = cuts
                joined[first:last] = True
        places = np.flatnonzero(np.diff(self.firsts)[token_of] > 1)
        parts = [word for _, each in self.expansions for word in each.words]
        spans = np.column_stack([self.firsts[whole], self.firsts[whole + 1]])
        forms = written.taken(token_of).replaced(places, parts)
        return forms, starts, ends, joined, spans, written.taken(whole)


def _take_leading_invisibles(
    batch: list[Passage], owners: Array, starts: Array, ends: Array
) -> None:
    """A token's span runs on over those after it; those before it are its own after a blank."""
    for token, owner in enumerate(owners.tolist()):
        text, offset = batch[owner].text, batch[owner].offset
        taken = ends[token - 1] if token and owners[token - 1] == owner else offset
        while starts[token] > taken and INVISIBLE.match(text, starts[token] - offset - 1):
            starts[token] -= 1


def _restore_invisibles(owners: list[Passage], sentence: Sentence, number: int) -> None:
    passage = owners[number]
    text = passage.text
    if text.isascii():
        return
    multiwords = {each.first - 1: k for k, each in enumerate(sentence.multiwords)}
    for form, word, _, _ in list(sentence.tokens()):
        start, end = sentence.starts[word] - passage.offset, sentence.ends[word] - passage.offset
        form = with_invisibles(form, text[start:end])
        if word in multiwords:
            k = multiwords[word]
            sentence.multiwords[k] = sentence.multiwords[k]._replace(form=form)
        else:
            sentence.forms[word] = form
    sentence.comments[-1] = f"# text = {sentence.joined_tokens()}"


def _blank_remainder(passage: Passage) -> Passage | None:
    """All that an unfinished passage with no tokens hands on: that a paragraph is opening."""
    if not passage.unfinished:
        return None
    return passage.after(len(passage.text))._replace(opens_paragraph=passage.opens_paragraph)


def _sentence_bounds(tokens: Tokens, scores: Array) -> list[int]:
    """Where sentences start, and the last one ends. Run-on text is cut at its best boundary."""
    longest, shortest = limits.RUN_ON_TOKENS, limits.RUN_ON_TOKENS // 10
    bounds = [0]
    for stop in (np.flatnonzero((scores > 0) | (tokens.gaps == PASSAGE_END)) + 1).tolist():
        while stop - bounds[-1] > longest:
            # Of equally good cuts, the last.
            candidates = scores[bounds[-1] + shortest : bounds[-1] + longest]
            bounds.append(bounds[-1] + longest - int(candidates[::-1].argmax()))
        bounds.append(stop)
    return bounds
