"""The sentences of some passages, as far as they can be found without knowing the earlier ones."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from depparse.base import limits
from depparse.base.arrays import Array
from depparse.data.batch import UNKNOWN, Batch, Metadata
from depparse.segment.batch_text import BatchText
from depparse.segment.passages import Passage
from depparse.segment.splitting import split_sentences, tokenize
from depparse.segment.tokens import Tokenizer, Tokens
from depparse.segment.words import SyntacticWords

# A sentence end is final only once this many tokens after it have been seen.
LOOKAHEAD = 12


class Draft(NamedTuple):
    batch: Batch  # its sentences have no places yet, and only their `# text` for comments
    owners: list[int]  # each sentence's passage
    settled: int  # the sentences after so many are too near the end of an unfinished passage

    def start_of(self, sentence: int) -> int:
        return int(self.batch.starts[self.batch.bounds[sentence]])


def draft_of(tokenizer: Tokenizer, group: list[Passage], input_format: str) -> Draft | None:
    """None if there are no tokens."""
    text = BatchText(group, tokenizer)
    tokens = tokenize(tokenizer, text.text, input_format)
    if not len(tokens):
        return None
    tokens.line_breaks, tokens.column = text.line_breaks(), group[0].column
    token_bounds, expansions = split_sentences(tokenizer, tokens, input_format)
    starts = tokens.starts[token_bounds[:-1]]
    owners = text.owners(starts)
    lines = text.lines(starts, owners).tolist()
    sources = [group[owner].document.source for owner in owners.tolist()]
    if len(tokens) > limits.SENTENCE_WORDS:
        for (first, stop), source, line in zip(pairwise(token_bounds), sources, lines, strict=True):
            limits.check_words(tokens.forms[first:stop], source, line)

    words = SyntacticWords.of(tokens, expansions, text.in_raw(tokens.starts, tokens.ends))
    marked = words.restore_invisibles(text.raw) if text.has_invisibles else None
    bounds = words.first_of_token[token_bounds]
    metadata = [
        Metadata([f"# text = {own_text}"], multiwords, source, [line], None)
        for own_text, multiwords, source, line in zip(
            _texts(tokens, starts, token_bounds),
            words.multiwords_by_sentence(bounds.tolist()),
            sources,
            lines,
            strict=True,
        )
    ]
    shifts = text.shifts()[owners].repeat(bounds[1:] - bounds[:-1])
    columns, heads = {"form": words.forms, "misc": words.misc()}, np.full(len(shifts), UNKNOWN)
    batch = Batch(columns, heads, words.starts + shifts, words.ends + shifts, bounds, metadata)
    if marked is not None:
        sentences = np.unique(bounds.searchsorted(marked, "right") - 1).tolist()
        for sentence, joined in zip(sentences, batch.joined_tokens(sentences), strict=True):
            metadata[sentence].comments = [f"# text = {joined}"]

    settled = len(metadata)
    if group[-1].unfinished:
        settled -= int(
            ((owners == len(group) - 1) & (token_bounds[1:] + LOOKAHEAD > len(tokens))).sum()
        )
    return Draft(batch, owners.tolist(), settled)


def _texts(tokens: Tokens, starts: Array, bounds: Array) -> list[str]:
    """Each sentence's, with one space for each run of them."""
    spans = zip(starts.tolist(), tokens.ends[bounds[1:] - 1].tolist(), strict=True)
    texts = [tokens.text[start:end] for start, end in spans]
    if tokens.has_double_spaces:
        return [" ".join(text.split()) if "  " in text else text for text in texts]
    return texts
