"""Choosing a tokenizer for a corpus, and restoring it from a model file."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from depparse.base.stored import Stored
from depparse.corpus.sentence import Sentence, is_joined
from depparse.segment.rules import RuleTokenizer
from depparse.segment.tokens import Tokenizer

# The guides and the learned tokenizer are imported where they are used, because they import numba.


def _carries_text(sentence: Sentence) -> bool:
    return sentence.comment("text") is not None or _shows_spacing(sentence)


def _shows_spacing(sentence: Sentence) -> bool:
    """Text that is only its words with spaces between teaches nothing."""
    tight = any(map(is_joined, sentence.misc))
    return tight or bool(sentence.multiwords) or " " in "".join(sentence.forms)


def train_tokenizer(
    sentences: Sequence[Sentence],
    seed: int,
    inherited: Tokenizer | None = None,
    paragraphs: Iterable[str] = (),
    words: Iterable[str] = (),
) -> Tokenizer:
    """Learn from the sentences that carry their text; with few or none, follow rules.

    `paragraphs` are plain text, and `words` a lexicon's.
    """
    from depparse.segment.heuristics.learning import guided, usage_of
    from depparse.segment.heuristics.tokenizer import GuidedTokenizer
    from depparse.segment.learned.learning import learn_tokenizer
    from depparse.segment.learned.tokenizer import LearnedTokenizer

    usage, base, guides = usage_of(sentences, paragraphs), inherited, None
    if isinstance(inherited, GuidedTokenizer):
        usage, base, guides = usage | inherited.usage, inherited.base, inherited
    if 10 * sum(map(_shows_spacing, sentences)) < len(sentences):
        if guides:
            return replace(guides, usage=usage)
        return guided(base or RuleTokenizer.train(sentences), usage, [])
    written = list(filter(_carries_text, sentences))
    base = learn_tokenizer(
        written, seed, base if isinstance(base, LearnedTokenizer) else None, words
    )
    return guided(base, usage, written, guides)


def restore_tokenizer(stored: Stored) -> Tokenizer:
    from depparse.segment.heuristics.tokenizer import GuidedTokenizer
    from depparse.segment.learned.tokenizer import LearnedTokenizer

    learned = stored.value("method", str) == "learned"
    base = LearnedTokenizer.restore(stored) if learned else RuleTokenizer.restore(stored)
    # Format 1 has no guides.
    return GuidedTokenizer.restore(base, stored.part("guides")) if "guides" in stored else base
