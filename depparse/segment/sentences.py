"""From passages of text to sentences, with any tokenizer."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise

import numpy as np

from depparse.base import limits
from depparse.base.arrays import Array
from depparse.base.errors import counted
from depparse.base.progress import log
from depparse.corpus.batch import UNKNOWN, Batch, Metadata
from depparse.corpus.documents.text import Text
from depparse.corpus.sentence import Place
from depparse.segment import passages
from depparse.segment.batch_text import BatchText
from depparse.segment.characters import INVISIBLE
from depparse.segment.passages import Passage
from depparse.segment.tokens import PASSAGE_END, Expansion, Tokenizer, Tokens, spans_array
from depparse.segment.words import SyntacticWords

# A sentence end is final only once this many tokens after it have been seen.
LOOKAHEAD = 12


def segment(tokenizer: Tokenizer, texts: Iterable[Text], input_format: str) -> Iterator[Batch]:
    """Batches of sentences from any format of plain text. No sentence spans two documents."""
    carried: Passage | None = None
    counter = _DocumentCounter()
    for group in passages.batches(counter.begin(texts), input_format):
        if carried:
            unfinished = group[0].unfinished and len(carried.text) < limits.RUN_ON_CHARACTERS
            group[0] = carried._replace(text=carried.text + group[0].text, unfinished=unfinished)
        batch, carried = _segment_passages(tokenizer, group, input_format, counter)
        if batch:
            yield batch
    counter.report()


class _DocumentCounter:
    """Numbers documents and paragraphs from one batch to the next."""

    def __init__(self) -> None:
        self.place = Place("", 0, 0)
        self.with_id = self.with_sentences = 0
        self.noun = ""

    def begin(self, texts: Iterable[Text]) -> Iterator[Text]:
        for text in texts:
            if text.id is not None:
                self.with_id += 1
                self.noun = text.noun if self.noun in ("", text.noun) else "document"
            yield text

    def advance(self, document: Text, opens_paragraph: bool) -> list[str]:
        """Move `place` to the next sentence, and return the comments that announce the move."""
        if document.number != self.place.number:
            self.place = Place(document.name, document.number, 1)
            self.with_sentences += 1
            return [document.heading, "# newpar"] if document.heading else ["# newpar"]
        if opens_paragraph:
            self.place = Place(self.place.document, self.place.number, self.place.paragraph + 1)
            return ["# newpar"]
        return []

    def report(self) -> None:
        if (empty := self.with_id - self.with_sentences) > 0:
            log.warning("%s had no text, and gave no sentences", counted(empty, self.noun))


def _segment_passages(
    tokenizer: Tokenizer, group: list[Passage], input_format: str, counter: _DocumentCounter
) -> tuple[Batch | None, Passage | None]:
    """The finished sentences, and what is left of an unfinished passage."""
    text, rest = BatchText(group, tokenizer.is_word), _blank_remainder(group[-1])
    tokens = _tokenize(tokenizer, text, input_format)
    if not len(tokens):
        return None, rest
    bounds, expansions = _split_sentences(tokenizer, tokens, input_format)

    # For each sentence: its passage, its line, and whether it opens a paragraph.
    owners = text.owners(tokens.starts[bounds[:-1]])
    lines = text.lines(tokens.starts[bounds[:-1]], owners)
    opens = np.array([passage.opens_paragraph for passage in group])[owners]
    opens[1:] &= owners[1:] != owners[:-1]
    documents = [group[owner].document for owner in owners.tolist()]
    _check_limits(tokens, bounds, lines, documents)

    owner_of_token = owners.repeat(np.diff(bounds))
    starts, ends = text.in_input(tokens.starts, tokens.ends, owner_of_token)
    if text.has_invisibles:
        _take_leading_invisibles(group, owner_of_token, starts, ends)

    # Sentences near the end of an unfinished passage are segmented again with what follows.
    uncertain = (owners == len(group) - 1) & (bounds[1:] + LOOKAHEAD > len(tokens))
    if group[-1].unfinished and uncertain.any():
        count = int(uncertain.argmax())
        rest = group[-1].after(int(starts[bounds[count]]) - group[-1].offset)
        rest = rest._replace(opens_paragraph=bool(opens[count]))
        bounds = bounds[: count + 1]
        if not count:
            return None, rest

    words = SyntacticWords.of(tokens, expansions, starts[: bounds[-1]], ends[: bounds[-1]])
    bounds = words.first_of_token[bounds]
    if text.has_invisibles:
        owner_of_word = owners[: len(bounds) - 1].repeat(np.diff(bounds))
        words.restore_invisibles([group[owner] for owner in owner_of_word.tolist()])
    metadata = []
    for sentence_text, multiwords, document, line, opens_paragraph in zip(
        words.texts(bounds),
        words.multiwords(bounds),
        documents,
        lines.tolist(),
        opens.tolist(),
        strict=False,
    ):
        comments = [*counter.advance(document, opens_paragraph), f"# text = {sentence_text}"]
        metadata.append(Metadata(comments, multiwords, document.source, [line], counter.place))
    columns, heads = {"form": words.forms, "misc": words.misc()}, np.full(bounds[-1], UNKNOWN)
    return Batch(columns, heads, words.starts, words.ends, bounds, metadata), rest


def _tokenize(tokenizer: Tokenizer, text: BatchText, input_format: str) -> Tokens:
    if input_format in ("tokens", "surface-tokens"):
        spans = [match.span() for match in re.finditer(r"\S+", text.text)]
        tokens = Tokens.at(text.text, *spans_array(spans))
    else:
        tokens = tokenizer.tokenize(text.text)
    tokens.line_breaks = np.searchsorted(text.origins, text.line_ends)
    tokens.column = text.batch[0].column
    return tokens


def _split_sentences(
    tokenizer: Tokenizer, tokens: Tokens, input_format: str
) -> tuple[Array, dict[int, Expansion]]:
    """The tokens at which sentences start and the last one ends, and the tokens to expand."""
    passage_bounds = np.append(0, np.flatnonzero(tokens.gaps == PASSAGE_END) + 1)
    if input_format == "tokens":
        return passage_bounds, {}
    boundary_scores, expansions = tokenizer.find_boundaries(tokens)
    if input_format == "surface-tokens":
        return passage_bounds, {k: each for k, each in expansions.items() if each.multiword}
    if input_format == "lines":
        return passage_bounds, expansions
    return np.array(sentence_bounds(tokens, boundary_scores)), expansions


def _check_limits(tokens: Tokens, bounds: Array, lines: Array, texts: list[Text]) -> None:
    if np.diff(bounds).max() > limits.SENTENCE_WORDS:
        for (first, stop), line, text in zip(pairwise(bounds), lines.tolist(), texts, strict=True):
            limits.check_words(tokens.forms[first:stop], text.source, line)


def _take_leading_invisibles(
    group: list[Passage], owners: Array, starts: Array, ends: Array
) -> None:
    """A token's span runs on over those after it; those before it are its own after a blank."""
    for token, owner in enumerate(owners.tolist()):
        text, offset = group[owner].text, group[owner].offset
        taken = ends[token - 1] if token and owners[token - 1] == owner else offset
        while starts[token] > taken and INVISIBLE.match(text, starts[token] - offset - 1):
            starts[token] -= 1


def _blank_remainder(passage: Passage) -> Passage | None:
    """All that an unfinished passage with no tokens hands on: that a paragraph is opening."""
    if not passage.unfinished:
        return None
    return passage.after(len(passage.text))._replace(opens_paragraph=passage.opens_paragraph)


def sentence_bounds(tokens: Tokens, scores: Array) -> list[int]:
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
