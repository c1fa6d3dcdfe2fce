"""Fitting the heuristics to a treebank, and to any plain text beside it."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from depparse.data.sentence import Sentence
from depparse.segment.gold import GoldText, passages_of
from depparse.segment.heuristics.boundaries import BoundaryRules
from depparse.segment.heuristics.special_tokens import SpecialTokenPatterns
from depparse.segment.heuristics.statistics import CorpusStatistics
from depparse.segment.heuristics.text_counts import TextCounts
from depparse.segment.heuristics.tokenizer import (
    LAST_PERIOD_JOINED,
    HeuristicTokenizer,
    boundary_candidates,
    period_apart,
    special_token_chunks,
)
from depparse.segment.heuristics.unspaced import MISSING_SPACE
from depparse.segment.tokens import PASSAGE_END, Tokenizer, Tokens, spans_array

# A rule is dropped if the treebank agrees with it in less than this share of its cases,
AGREEMENT = 0.7
# and contradicts it this often. It takes more cases to change what an inherited tokenizer does.
MIN_CASES, MIN_CASES_TO_CHANGE = 2, 5


def statistics_of(
    sentences: Sequence[Sentence], paragraphs: Iterable[str] = ()
) -> CorpusStatistics:
    counts = TextCounts()
    counts.read_tokens(sentences)
    for passage in passages_of(sentences):
        counts.read(" ".join(sentence.text for sentence in passage))
    for paragraph in paragraphs:
        counts.read(paragraph)
    return counts.statistics()


def with_heuristics(
    base: Tokenizer,
    statistics: CorpusStatistics,
    sentences: Sequence[Sentence],
    inherited: HeuristicTokenizer | None = None,
) -> HeuristicTokenizer:
    """`sentences` show their spacing. Without any, compounds are left to the base's rules."""
    gold = GoldText()
    for passage in passages_of(sentences):
        gold.add_passage(passage, str, " ")
    tokens = Tokens.at(gold.text(), *spans_array(gold.spans))
    special_tokens = SpecialTokenPatterns.learn(
        _cut_chunks(tokens), inherited.special_tokens if inherited else None
    )
    tokenizer = HeuristicTokenizer(base, statistics, special_tokens)
    ends = np.isin(tokens.ends, gold.sentence_ends).tolist()
    agreed: Counter[tuple[str, bool]] = Counter(
        (rule, ends[token] == decision)
        for rule, token, decision in tokenizer.decisions(tokens, boundary_candidates(tokens))
        # `gold` has a space after every sentence, so it can only ever contradict this rule.
        if tokens.gaps[token] != PASSAGE_END and rule != MISSING_SPACE
    )
    rules = BoundaryRules(statistics, tokens)
    for token in boundary_candidates(tokens).tolist():
        if (written := rules.before_period(token)) and rules.abbreviation(*written, token):
            joined = written[1] == token
            if ends[token]:
                agreed[LAST_PERIOD_JOINED, not joined] += 1
            else:
                agreed[period_apart(written[0]), joined] += 1
    exceptions = set(inherited.exceptions if inherited else ())
    least = MIN_CASES_TO_CHANGE if inherited else MIN_CASES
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
    for start, chunk in special_token_chunks(tokens):
        yield chunk, {place for place in range(len(chunk)) if start + place in ends}
