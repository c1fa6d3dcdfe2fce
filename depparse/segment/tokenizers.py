"""Choosing a tokenizer for a corpus, and restoring it from a model file."""

from collections.abc import Sequence

from depparse.base.stored import Stored
from depparse.corpus.sentence import NO_SPACE, Sentence
from depparse.segment.rules import RuleTokenizer
from depparse.segment.tokens import Tokenizer

# The learned tokenizer is imported where it is used, because it imports numba.


def _carries_text(sentence: Sentence) -> bool:
    return sentence.comment("text") is not None or _shows_spacing(sentence)


def _shows_spacing(sentence: Sentence) -> bool:
    """Text that is only its words with spaces between teaches nothing."""
    tight = NO_SPACE in "".join(sentence.misc)
    return tight or bool(sentence.multiwords) or " " in "".join(sentence.forms)


def train_tokenizer(
    sentences: Sequence[Sentence], seed: int, inherited: Tokenizer | None = None
) -> Tokenizer:
    """Learn from the sentences that carry their text; with few or none, follow rules."""
    from depparse.segment.learned import LearnedTokenizer
    from depparse.segment.learning import learn_tokenizer

    if 10 * sum(map(_shows_spacing, sentences)) < len(sentences):
        return inherited or RuleTokenizer.train(sentences)
    start = inherited if isinstance(inherited, LearnedTokenizer) else None
    return learn_tokenizer(list(filter(_carries_text, sentences)), seed, start)


def restore_tokenizer(stored: Stored) -> Tokenizer:
    from depparse.segment.learned import LearnedTokenizer

    learned = stored.value("method", str) == "learned"
    return LearnedTokenizer.restore(stored) if learned else RuleTokenizer.restore(stored)
