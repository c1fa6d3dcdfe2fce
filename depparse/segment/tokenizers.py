"""Choosing a tokenizer for a corpus, and restoring it from a model file."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from depparse.base.stored import Stored
from depparse.data.sentence import Sentence, is_joined
from depparse.segment.rules import RuleTokenizer
from depparse.segment.tokens import Tokenizer

# The heuristics and the learned tokenizer import numba, so they are imported where they are used.


def _carries_text(sentence: Sentence) -> bool:
    return sentence.comment("text") is not None or _shows_spacing(sentence)


def _shows_spacing(sentence: Sentence) -> bool:
    """A text that is only its words with spaces between says nothing about tokenization."""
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
    from depparse.segment.heuristics.learning import statistics_of, with_heuristics
    from depparse.segment.heuristics.tokenizer import HeuristicTokenizer
    from depparse.segment.learned.learning import learn_tokenizer
    from depparse.segment.learned.tokenizer import LearnedTokenizer

    statistics, base, heuristics = statistics_of(sentences, paragraphs), inherited, None
    if isinstance(inherited, HeuristicTokenizer):
        statistics, base, heuristics = statistics | inherited.statistics, inherited.base, inherited
    if 10 * sum(map(_shows_spacing, sentences)) < len(sentences):
        if heuristics:
            return replace(heuristics, statistics=statistics)
        return with_heuristics(base or RuleTokenizer.train(sentences), statistics, [])
    written = list(filter(_carries_text, sentences))
    base = learn_tokenizer(
        written, seed, base if isinstance(base, LearnedTokenizer) else None, words
    )
    return with_heuristics(base, statistics, written, heuristics)


def restore_tokenizer(stored: Stored) -> Tokenizer:
    from depparse.segment.heuristics.tokenizer import HeuristicTokenizer
    from depparse.segment.learned.tokenizer import LearnedTokenizer

    learned = stored.value("method", str) == "learned"
    base = LearnedTokenizer.restore(stored) if learned else RuleTokenizer.restore(stored)
    return HeuristicTokenizer.restore(base, stored.part("guides")) if "guides" in stored else base
