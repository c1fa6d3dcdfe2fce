"""The English tokenizer."""

import re
from dataclasses import replace
from itertools import chain

from depparse.corpus.sentence import Sentence
from depparse.segment.heuristics.learning import statistics_of, with_heuristics
from depparse.segment.heuristics.tokenizer import HeuristicTokenizer
from depparse.segment.learned.learning import learn_tokenizer
from scripts.recipes.english import sources
from scripts.recipes.english.abbreviations import ABBREVIATIONS


def english_tokenizer(corpus: list[Sentence]) -> HeuristicTokenizer:
    statistics = statistics_of(corpus, chain.from_iterable(map(sources.paragraphs, sources.TEXTS)))
    statistics = replace(statistics, abbreviations=statistics.abbreviations | ABBREVIATIONS)
    # GUM makes one token of a list's "1.", and EWT two.
    corpus = [each for each in corpus if not re.fullmatch(r"\d+\.", each.forms[0])]
    return with_heuristics(learn_tokenizer(corpus, seed=1), statistics, corpus)
