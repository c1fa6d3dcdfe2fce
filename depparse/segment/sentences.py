"""From passages of text to sentences, with any tokenizer."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise

import numpy as np

from depparse.base import limits
from depparse.base.arrays import Array, offsets
from depparse.corpus.sentence import BLANK, NO_SPACE, Multiword, Sentence
from depparse.segment import passages
from depparse.segment.characters import INVISIBLE, cleaned, with_invisibles
from depparse.segment.passages import Passage
from depparse.segment.tokens import JOINED, PASSAGE_END, Expansion, Tokenizer, Tokens, spans_array

# A sentence end is final only once this many tokens after it have been seen.
LOOKAHEAD = 12
_LINE_END = re.compile("[\n\r\x85\u2028]")


def segment(
    tokenizer: Tokenizer, chunks: Iterable[str], form: str, source: str | None
) -> Iterator[list[Sentence]]:
    """Batches of sentences from `text`, `lines` or `tokens`, without waiting for more input."""
    carried: Passage | None = None
    for batch in passages.paragraphs(chunks) if form == "text" else passages.lines(chunks, source):
        if carried:
            batch[0] = carried._replace(
                text=carried.text + batch[0].text, unfinished=batch[0].unfinished
            )
        sentences, carried = _segment_batch(tokenizer, batch, form, source)
        if sentences:
            yield sentences


def _segment_batch(
    tokenizer: Tokenizer, batch: list[Passage], form: str, source: str | None
) -> tuple[list[Sentence], Passage | None]:
    """The finished sentences, and what is left of an unfinished passage."""
    clean = [cleaned(passage.text) for passage in batch]
    text = "".join(piece + "\n" for piece, _ in clean)
    if form == "tokens":
        tokens = Tokens.at(text, *spans_array([m.span() for m in re.finditer(r"\S+", text)]))
    else:
        tokens = tokenizer.tokenize(text)
    if not tokens.forms:
        return [], _blank_remainder(batch[-1])
    # Where each character of `text` stood in the input.
    origins = np.concatenate(
        [
            passage.offset + (np.arange(len(piece) + 1) if moved is None else moved)
            for passage, (piece, moved) in zip(batch, clean, strict=True)
        ]
    )
    breaks = [each.offset + end.start() for each in batch for end in _LINE_END.finditer(each.text)]
    tokens.line_breaks, tokens.column = np.searchsorted(origins, breaks), batch[0].column
    end_scores, expansions = (tokens.gaps, {}) if form == "tokens" else tokenizer.analyse(tokens)
    if form == "text":
        bounds = _sentence_bounds(tokens, end_scores)
    else:
        bounds = [0, *(np.flatnonzero(tokens.gaps == PASSAGE_END) + 1).tolist()]

    starts, ends = origins[tokens.starts].tolist(), origins[tokens.ends].tolist()
    misc = [NO_SPACE if gap == JOINED else BLANK for gap in tokens.gaps.tolist()]
    passage_starts = offsets([len(piece) + 1 for piece, _ in clean])
    owners = (np.searchsorted(passage_starts, tokens.starts[bounds[:-1]], "right") - 1).tolist()
    expanded = np.array(sorted(expansions), np.int64)
    expanded_bounds = np.searchsorted(expanded, bounds).tolist()

    sentences: list[Sentence] = []
    rest = batch[0]
    for number, (first, stop) in enumerate(pairwise(bounds)):
        owner = owners[number]
        opens = number == 0 or owner != owners[number - 1]
        rest = batch[owner] if opens else rest
        rest = rest.after(starts[first] - rest.offset)
        opens &= batch[owner].opens_paragraph
        sentence = Sentence(tokens.forms[first:stop])
        limits.check_words(sentence.forms, source, rest.line)
        if batch[owner].unfinished and stop + LOOKAHEAD > len(tokens.forms):
            return sentences, rest._replace(opens_paragraph=opens)
        sentence.misc, sentence.source, sentence.lines = misc[first:stop], source, [rest.line]
        sentence.starts, sentence.ends = starts[first:stop], ends[first:stop]
        surface = " ".join(text[tokens.starts[first] : tokens.ends[stop - 1]].split())
        sentence.comments = ["# newpar"] * opens + [f"# text = {surface}"]
        if held := expanded[expanded_bounds[number] : expanded_bounds[number + 1]].tolist():
            sentence = _expand(sentence, {k - first: expansions[k] for k in held})
        if clean[owner][1] is not None:
            _restore_invisibles(sentence, batch[owner])
        sentences.append(sentence)
    return sentences, _blank_remainder(batch[-1])


def _restore_invisibles(sentence: Sentence, passage: Passage) -> None:
    """A token's span runs on over those after it; those before it are its own after a blank."""
    text, taken = passage.text, 0
    multiwords = {each.first - 1: k for k, each in enumerate(sentence.multiwords)}
    for form, word, _, _ in list(sentence.tokens()):
        start, end = sentence.starts[word] - passage.offset, sentence.ends[word] - passage.offset
        while start > taken and INVISIBLE.match(text[start - 1]):
            start -= 1
        form, taken = with_invisibles(form, text[start:end]), end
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


def _expand(tokens: Sentence, expansions: dict[int, Expansion]) -> Sentence:
    forms, misc, starts, ends = tokens.forms, tokens.misc, tokens.starts, tokens.ends
    multiwords, added = [], 0
    for index, (words, multiword) in expansions.items():
        at, count = index + added, len(words)
        row = slice(at, at + 1)
        if multiword:
            multiwords.append(Multiword(at + 1, at + count, forms[at], misc[at]))
            misc[row], starts[row], ends[row] = (
                [BLANK] * count,
                starts[row] * count,
                ends[row] * count,
            )
        else:
            # Counted from the end, where clitics are, in case the stem was normalised.
            cuts = [max(ends[at] - len("".join(words[k:])), starts[at]) for k in range(1, count)]
            misc[row] = [NO_SPACE] * (count - 1) + misc[row]
            starts[row], ends[row] = starts[row] + cuts, cuts + ends[row]
        forms[row] = words
        added += count - 1
    sentence = Sentence(forms)
    sentence.misc, sentence.starts, sentence.ends = misc, starts, ends
    sentence.comments, sentence.multiwords = tokens.comments, multiwords
    sentence.source, sentence.lines = tokens.source, tokens.lines
    return sentence
