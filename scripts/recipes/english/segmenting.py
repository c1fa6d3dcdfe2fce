"""The English tokenizer."""

import re
from dataclasses import replace
from itertools import chain

from depparse.corpus.sentence import Sentence
from depparse.segment.heuristics.learning import guided, usage_of
from depparse.segment.heuristics.tokenizer import GuidedTokenizer
from depparse.segment.learned.learning import learn_tokenizer
from scripts.recipes.english import sources
from scripts.recipes.english.abbreviations import ABBREVIATIONS


def english_tokenizer(corpus: list[Sentence]) -> GuidedTokenizer:
    usage = usage_of(corpus, chain.from_iterable(map(sources.paragraphs, sources.TEXTS)))
    usage = replace(usage, abbreviations=usage.abbreviations | ABBREVIATIONS)
    # GUM makes one token of a list's "1.", and EWT two.
    corpus = [each for each in corpus if not re.fullmatch(r"\d+\.", each.forms[0])]
    return guided(learn_tokenizer(corpus, seed=1), usage, corpus)
