"""Training a tokenizer and restoring one, with numba imported only then."""

from collections.abc import Iterable, Sequence

from depparse.base.stored import Stored
from depparse.data.sentence import Sentence
from depparse.segment.tokens import Tokenizer


def train_tokenizer(
    sentences: Sequence[Sentence],
    seed: int,
    inherited: Tokenizer | None = None,
    paragraphs: Iterable[str] = (),
    words: Iterable[str] = (),
) -> Tokenizer:
    """`paragraphs` are plain text, and `words` a lexicon's."""
    from depparse.segment.learned.tokenizer import LearnedTokenizer
    from depparse.segment.training.learning import learn_tokenizer
    from depparse.segment.training.plain_text import PlainText

    assert inherited is None or isinstance(inherited, LearnedTokenizer)
    return learn_tokenizer(sentences, PlainText.read(paragraphs, seed), seed, inherited, words)


def restore_tokenizer(stored: Stored) -> Tokenizer:
    from depparse.segment.learned.tokenizer import LearnedTokenizer

    return LearnedTokenizer.restore(stored)
