"""From passages of text to sentences, with any tokenizer."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

import numpy as np

from depparse.base import limits
from depparse.base.arrays import Array
from depparse.data.batch import UNKNOWN, Batch, Metadata
from depparse.data.text import Text
from depparse.segment import passages
from depparse.segment.batch_text import BatchText
from depparse.segment.cleaning import INVISIBLE
from depparse.segment.passages import Passage
from depparse.segment.places import DocumentCounter
from depparse.segment.splitting import split_sentences, tokenize
from depparse.segment.tokens import Tokenizer, Tokens
from depparse.segment.words import SyntacticWords

# A sentence end is final only once this many tokens after it have been seen.
LOOKAHEAD = 12


def segment(tokenizer: Tokenizer, texts: Iterable[Text], input_format: str) -> Iterator[Batch]:
    """Batches of sentences from any format of plain text. No sentence spans two documents."""
    carried: Passage | None = None
    counter = DocumentCounter()
    for group in passages.batches(counter.begin(texts), input_format):
        if carried:
            unfinished = group[0].unfinished and len(carried.text) < limits.RUN_ON_CHARACTERS
            group[0] = carried._replace(text=carried.text + group[0].text, unfinished=unfinished)
        batch, carried = _segment_passages(tokenizer, group, input_format, counter)
        if batch:
            yield batch
    counter.report()


def _segment_passages(
    tokenizer: Tokenizer, group: list[Passage], input_format: str, counter: DocumentCounter
) -> tuple[Batch | None, Passage | None]:
    """The finished sentences, and what is left of an unfinished passage."""
    text, rest = BatchText(group, tokenizer), _blank_remainder(group[-1])
    tokens = tokenize(tokenizer, text, input_format)
    if not len(tokens):
        return None, rest
    bounds, expansions = split_sentences(tokenizer, tokens, input_format)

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
