"""Where a batch's tokens and sentences end, for each format of plain text."""

import re
from functools import lru_cache
from itertools import count

import numpy as np

from depparse.base import limits
from depparse.base.arrays import Array
from depparse.base.characters import PAUSE, is_final_mark, pattern
from depparse.segment.tokens import PASSAGE_END, Expansion, Tokenizer, Tokens, spans_array


def tokenize(tokenizer: Tokenizer, text: str, input_format: str) -> Tokens:
    if input_format in ("tokens", "surface-tokens"):
        return Tokens.at(text, *spans_array([match.span() for match in re.finditer(r"\S+", text)]))
    return tokenizer.tokenize(text)


def split_sentences(
    tokenizer: Tokenizer, tokens: Tokens, input_format: str
) -> tuple[Array, dict[int, Expansion]]:
    """The tokens at which sentences start and the last one ends, and the tokens to expand."""
    expansions: dict[int, Expansion] = {}
    if input_format != "tokens":
        boundary_scores, expansions = tokenizer.find_boundaries(tokens)
        if input_format == "surface-tokens":
            expansions = {k: each for k, each in expansions.items() if each.multiword}
        elif input_format != "lines":
            return np.array(sentence_bounds(tokens, boundary_scores)), expansions
    return np.append(0, np.flatnonzero(tokens.gaps == PASSAGE_END) + 1), expansions


@lru_cache(4096)
def cut_quality(form: str) -> int:
    """How fit a word is to end a piece of a sentence that is too long."""
    if is_final_mark(form):
        return 3
    return 2 if form in (";", ":", "；", "：") else int(bool(pattern(PAUSE).fullmatch(form)))


def sentence_bounds(tokens: Tokens, scores: Array) -> list[int]:
    """Where sentences start, and the last one ends. Run-on text is cut at its best boundary."""
    longest, shortest = limits.RUN_ON_TOKENS, limits.RUN_ON_TOKENS // 10
    bounds = [0]
    for stop in (((scores > 0) | (tokens.gaps == PASSAGE_END)).nonzero()[0] + 1).tolist():
        while stop - bounds[-1] > longest:
            # The score decides among equal marks, and of equally good cuts the last is taken.
            reach = slice(bounds[-1] + shortest, bounds[-1] + longest)
            qualities = map(cut_quality, tokens.strings.pick(reach))
            ranked = zip(qualities, scores[reach].tolist(), count(reach.start))
            bounds.append(max(ranked)[-1] + 1)
        bounds.append(stop)
    return bounds
