"""The sentences of some passages, as far as they can be found without knowing the earlier ones."""

from typing import NamedTuple

import numpy as np

from depparse.base import limits
from depparse.base.arrays import Array
from depparse.data.batch import UNKNOWN, Batch
from depparse.data.metadata import Outline, Run
from depparse.segment.batch_text import BatchText
from depparse.segment.passages import Passage
from depparse.segment.splitting import split_sentences, tokenize
from depparse.segment.tokens import Tokenizer, Tokens
from depparse.segment.words import SyntacticWords

# A sentence end is final only once this many tokens after it have been seen.
LOOKAHEAD = 12


class Draft(NamedTuple):
    words: SyntacticWords  # with offsets into their documents
    bounds: Array  # as a batch's
    # For each sentence: its passage, its text and its line.
    owners: list[int]
    texts: list[str]
    lines: list[int]
    marked: list[int]  # the sentences that have invisible characters, which their `texts` lack
    settled: int  # the sentences after so many are too near the end of an unfinished passage

    def start_of(self, sentence: int) -> int:
        return int(self.words.starts[self.bounds[sentence]])

    def batch(self, first: int, runs: list[Run]) -> Batch:
        """The settled sentences, from the first that no earlier batch had."""
        own, stop, words = slice(first, self.settled), self.settled, self.words
        span = slice(int(self.bounds[first]), int(self.bounds[stop]))
        bounds, multiwords = (
            self.bounds[first : stop + 1] - span.start,
            words.multiwords_between(span.start, span.stop),
        )
        outline = Outline(bounds.tolist(), self.texts[own], self.lines[own], runs, multiwords)
        columns = {"form": words.forms.taken(span), "misc": words.misc().taken(span)}
        heads = np.full(bounds[-1], UNKNOWN)
        batch = Batch(columns, heads, words.starts[span], words.ends[span], bounds, outline)
        marked = [sentence - first for sentence in self.marked if first <= sentence < stop]
        for sentence, text in zip(marked, batch.joined_tokens(marked), strict=True):
            outline[sentence].comments[-1] = f"# text = {text}"
        return batch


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
    sizes = token_bounds[1:] - token_bounds[:-1]
    for sentence in (sizes > limits.SENTENCE_WORDS).nonzero()[0].tolist():
        forms = tokens.forms[token_bounds[sentence] : token_bounds[sentence + 1]]
        limits.check_words(forms, group[owners[sentence]].document.source, lines[sentence])

    words = SyntacticWords.of(tokens, expansions, text.in_raw(tokens.starts, tokens.ends))
    bounds, marked = words.first_of_token[token_bounds], []
    if text.has_invisibles:
        places = bounds.searchsorted(words.restore_invisibles(text.raw), "right") - 1
        marked = np.unique(places).tolist()
    shifts = text.shifts()[owners].repeat(bounds[1:] - bounds[:-1])
    words.starts, words.ends = words.starts + shifts, words.ends + shifts

    settled = len(lines)
    if group[-1].unfinished:
        settled -= int(
            ((owners == len(group) - 1) & (token_bounds[1:] + LOOKAHEAD > len(tokens))).sum()
        )
    texts = _texts(tokens, starts, token_bounds)
    return Draft(words, bounds, owners.tolist(), texts, lines, marked, settled)


def _texts(tokens: Tokens, starts: Array, bounds: Array) -> list[str]:
    """Each sentence's, with one space for each run of them."""
    spans = zip(starts.tolist(), tokens.ends[bounds[1:] - 1].tolist(), strict=True)
    texts = [tokens.text[start:end] for start, end in spans]
    if tokens.has_double_spaces:
        return [" ".join(text.split()) if "  " in text else text for text in texts]
    return texts
