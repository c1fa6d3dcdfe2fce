"""From a treebank to a parser."""

from collections.abc import Iterable
from typing import Any

from depparse.base import limits
from depparse.base.errors import DepparseError, OptionError, counted
from depparse.base.progress import log, progress
from depparse.base.version import VERSION
from depparse.corpus.rows import check_tree
from depparse.corpus.sentence import Sentence
from depparse.corpus.trees import crossing_links
from depparse.models.kinds import DEFAULT_KIND, KINDS, checked_options
from depparse.models.protocol import Training
from depparse.pipeline.parser import Parser
from depparse.segment.spelling import Spelling
from depparse.segment.tokenizers import train_tokenizer


def train(
    sentences: Iterable[Sentence],
    *,
    kind: str = DEFAULT_KIND,
    dev: Iterable[Sentence] | None = None,
    seed: int = 1,
    **options: Any,
) -> Parser:
    """Train a parser. `options` are the kind's own, named as on the command line."""
    options = checked_options(kind, options)
    if not 0 <= seed < 2**32:
        raise OptionError(f"the seed cannot be {seed}; give 0 to {2**32 - 1}")
    corpus = _checked(progress(sentences, "reading", "sentences"), "train on")
    if KINDS[kind].needs_trees and not any(sentence.has("head") for sentence in corpus):
        message = "there are no trees to learn from, as every HEAD is _; give an annotated treebank"
        raise DepparseError(message, corpus[0].source)
    held_out = None if dev is None else _checked(dev, "tune on")
    words = sum(map(len, corpus))
    log.info(
        "training kind %s on %s, %s", kind, counted(len(corpus), "sentence"), counted(words, "word")
    )
    _note_irregular_trees(corpus)
    model = KINDS[kind].model_class().train(Training(kind, corpus, held_out, seed, 1, options))
    about = {"trained_by": f"depparse {VERSION}", "sentences": len(corpus), "words": words}
    return Parser(kind, model, train_tokenizer(corpus, seed), Spelling.of(corpus), about)


def _checked(sentences: Iterable[Sentence], purpose: str) -> list[Sentence]:
    corpus = [sentence for sentence in sentences if sentence]
    if not corpus:
        raise DepparseError(f"there are no sentences to {purpose}; check the file")
    for sentence in corpus:
        limits.check_words(sentence.forms, sentence.source, sentence.line_of())
        check_tree(sentence)
    return corpus


def _note_irregular_trees(corpus: list[Sentence]) -> None:
    crossing = [len(crossing_links(sentence.heads)) for sentence in corpus]
    if any(crossing):
        links, sentences = counted(sum(crossing), "crossing link"), sum(map(bool, crossing))
        log.info("the corpus has %s in %s", links, counted(sentences, "sentence"))
    if forests := sum(sentence.heads.count(0) > 1 for sentence in corpus):
        log.info("the corpus has %s with several roots", counted(forests, "sentence"))
    if unknown := sum(sentence.heads.count(None) for sentence in corpus):
        log.info("the corpus has %s with no head", counted(unknown, "word"))
