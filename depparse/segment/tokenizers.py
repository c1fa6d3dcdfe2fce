"""Choosing a tokenizer for a corpus, and restoring it from a model file."""

from collections.abc import Sequence

from depparse.base.stored import Stored
from depparse.corpus.sentence import Sentence
from depparse.segment.rules import RuleTokenizer
from depparse.segment.tokens import Tokenizer


def train_tokenizer(sentences: Sequence[Sentence], seed: int) -> Tokenizer:
    return RuleTokenizer.train(sentences)


def restore_tokenizer(stored: Stored) -> Tokenizer:
    return RuleTokenizer.restore(stored)
