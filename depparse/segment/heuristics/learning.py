"""Fitting the guides to a treebank, and to any plain text beside it."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from depparse.corpus.sentence import Sentence
from depparse.segment.gold import GoldText, passages_of
from depparse.segment.heuristics.boundaries import Stops
from depparse.segment.heuristics.special_tokens import Compounds
from depparse.segment.heuristics.statistics import Evidence, Usage
from depparse.segment.heuristics.tokenizer import (
    LAST_PERIOD_JOINED,
    GuidedTokenizer,
    compound_chunks,
    period_apart,
    stop_tokens,
)
from depparse.segment.tokens import PASSAGE_END, Tokenizer, Tokens, spans_array

# A rule is dropped if the treebank contradicts it this often, and bears it out less than this.
LEAST_CASES, AGREEMENT = 2, 0.7
LEAST_CASES_TO_CHANGE = 5  # what an inherited tokenizer does


def usage_of(sentences: Sequence[Sentence], paragraphs: Iterable[str] = ()) -> Usage:
    evidence = Evidence()
    evidence.read_tokens(sentences)
    for passage in passages_of(sentences):
        evidence.read(" ".join(sentence.text for sentence in passage))
    for paragraph in paragraphs:
        evidence.read(paragraph)
    return evidence.usage()


def guided(
    base: Tokenizer,
    usage: Usage,
    sentences: Sequence[Sentence],
    inherited: GuidedTokenizer | None = None,
) -> GuidedTokenizer:
    """`sentences` show their spacing. Without any, compounds are left to the base's rules."""
    gold = GoldText()
    for passage in passages_of(sentences):
        gold.add_passage(passage, str, " ")
    tokens = Tokens.at(gold.text(), *spans_array(gold.spans))
    compounds = Compounds.learn(_cut_chunks(tokens), inherited.compounds if inherited else None)
    tokenizer = GuidedTokenizer(base, usage, compounds)
    ends = np.isin(tokens.ends, gold.sentence_ends).tolist()
    agreed: Counter[tuple[str, bool]] = Counter(
        (rule, ends[token] == verdict)
        for rule, token, verdict in tokenizer.verdicts(tokens, stop_tokens(tokens))
        if tokens.gaps[token] != PASSAGE_END
    )
    stops = Stops(usage, tokens)
    for token in stop_tokens(tokens).tolist():
        if (written := stops.before_period(token)) and stops.abbreviation(*written, token):
            joined = written[1] == token
            if ends[token]:
                agreed[LAST_PERIOD_JOINED, not joined] += 1
            else:
                agreed[period_apart(written[0]), joined] += 1
    exceptions = set(inherited.exceptions if inherited else ())
    least = LEAST_CASES_TO_CHANGE if inherited else LEAST_CASES
    for rule, _ in agreed:
        right, wrong = agreed[rule, True], agreed[rule, False]
        contradicted = right < AGREEMENT * (right + wrong)
        if contradicted and wrong >= least:
            exceptions.add(rule)
        elif not contradicted and right >= least:
            exceptions.discard(rule)
    tokenizer.exceptions = frozenset(exceptions)
    return tokenizer


def _cut_chunks(tokens: Tokens) -> Iterator[tuple[str, set[int]]]:
    ends = set(tokens.ends.tolist())
    for start, chunk in compound_chunks(tokens):
        yield chunk, {place for place in range(len(chunk)) if start + place in ends}
