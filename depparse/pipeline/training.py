"""From a treebank to a parser."""

import sys
from collections.abc import Iterable, Iterator
from numbers import Integral
from typing import Any

from depparse.base import limits
from depparse.base.errors import DepparseError, OptionError, counted
from depparse.base.progress import log, progress
from depparse.base.sampling import Reservoir
from depparse.base.version import VERSION
from depparse.corpus.batch import Batch
from depparse.corpus.checks import given_sentences
from depparse.corpus.files.source import Location
from depparse.corpus.lexicon import read_lexicon
from depparse.corpus.phrases import unescaped
from depparse.corpus.sentence import Sentence, batched_by_words, raw_text
from depparse.corpus.trees import crossing_links
from depparse.metrics.report import evaluate
from depparse.models.kinds import DEFAULT_KIND, KINDS, check_silver, checked_options
from depparse.models.protocol import Training
from depparse.pipeline.checkpoint import CheckpointFile
from depparse.pipeline.loading import load
from depparse.pipeline.parser import Parser
from depparse.pipeline.workers import job_count
from depparse.segment.language import Profile
from depparse.segment.passages import whole_paragraphs
from depparse.segment.spelling import Spelling
from depparse.segment.tokenizers import train_tokenizer

# Of the text, fine-tuning parses a random sample of at most this size, and rehearses on it.
REHEARSAL_CHARACTERS = 10_000_000


def train(
    sentences: Iterable[Sentence],
    *,
    kind: str = DEFAULT_KIND,
    dev: Iterable[Sentence] | None = None,
    silver: Iterable[Sentence] | None = None,
    text: str | Iterable[str] = (),
    seed: int = 1,
    jobs: int | None = None,
    checkpoint: Location | None = None,
    **options: Any,
) -> Parser:
    """Train a parser. `options` are the kind's own, named as on the command line.

    `silver` holds trees made by any parser, to learn from beside the gold ones.
    `text` is unlabelled text in the corpus's language, as one string or many.
    A long run keeps its state in the file `checkpoint`, from which `resume=True` continues it.
    """
    options = checked_options(kind, options)
    KINDS[kind].check_installed()
    if silver is not None:
        check_silver(kind)
    if not (isinstance(seed, Integral) and 0 <= seed < 2**32):
        raise OptionError(f"the seed cannot be {seed}; give 0 to {2**32 - 1}")
    threads = job_count(jobs)
    if options.get("resume") and not checkpoint:
        raise OptionError(
            "there is no checkpoint to resume from; name a file to write the model to"
        )
    starting_parser = load(options["init"]) if options.get("init") else None
    start = starting_parser.parts() if starting_parser else None
    if start and start.kind != kind:
        raise DepparseError(
            f"this model is of kind {start.kind}; give a {kind} one", options["init"]
        )
    corpus = _checked(sentences, "the corpus", "train on")
    if KINDS[kind].needs_trees and not any(sentence.has("head") for sentence in corpus):
        message = "there are no trees to learn from, as every HEAD is _; give an annotated treebank"
        raise DepparseError(message, corpus[0].source)
    held_out = None if dev is None else _checked(dev, "dev", "tune on")
    words = sum(map(len, corpus))
    log.info(
        "training kind %s on %s, %s", kind, counted(len(corpus), "sentence"), counted(words, "word")
    )
    _note_irregular_trees(corpus)
    training = Training(kind, corpus, held_out, seed, threads, options)
    training.inherited = start.model if start else None
    training.checkpoint = CheckpointFile(checkpoint) if checkpoint else None
    # The tokenizer comes first, so that a fault in the text is found at once.
    listed = (
        (entry.form for entry in read_lexicon(options["lexicon"])) if options.get("lexicon") else ()
    )
    paragraphs = Reservoir[str](REHEARSAL_CHARACTERS if start else 0, seed)
    tokenizer = train_tokenizer(
        corpus,
        seed,
        start.tokenizer if start else None,
        paragraphs.sampling(_paragraphs(text)),
        listed,
    )
    same_language = start and not (
        start.profile and start.profile.is_foreign(raw_text(corpus[:500]))
    )
    spelling = Spelling.of(corpus, start.spelling if start and same_language else None)
    if silver is not None:
        given = progress(given_sentences(silver, "silver"), "reading silver", "sentences")
        training.silver = _respelt(given, spelling)
    if starting_parser and (sample := paragraphs.items()):
        training.rehearsal = _respelt(_parses(starting_parser, sample), spelling)
    model = KINDS[kind].model_class().train(training)
    about = {"trained_by": f"depparse {VERSION}", "sentences": len(corpus), "words": words}
    if start:
        # The credit and licence of a model pass to those adapted from it.
        about |= {key: start.about[key] for key in ("credit", "licence") if key in start.about}
    profile = Profile.of(corpus)
    if start and start.profile and same_language:
        profile = start.profile
        about |= {key: fact for key, fact in start.about.items() if key.startswith("language")}
    parser = Parser(kind, model, tokenizer, spelling, about, profile)
    if held_out and not KINDS[kind].learns_from_dev:
        _note_dev_score(parser, held_out, threads)
    return parser


def _respelt(sentences: Iterable[Sentence], spelling: Spelling) -> Iterator[Sentence]:
    """Parser output has the user's quotes and dashes; a model is shown those of its corpus."""
    for group in batched_by_words(sentences):
        batch = Batch.of(group)
        batch.columns["form"] = spelling.respell(batch)
        yield from batch


def _parses(parser: Parser, paragraphs: list[str]) -> Iterator[Sentence]:
    for document in parser.parse_documents(paragraphs, jobs=1):
        yield from document


def _note_dev_score(parser: Parser, dev: list[Sentence], jobs: int) -> None:
    report = evaluate(dev, parser.parse([each.without_annotation() for each in dev], jobs=jobs))
    if "brackets" in report:
        log.info("dev: F1 %.2f", report["brackets"]["all"]["f1"])
    else:
        log.info("dev: UAS %.2f  LAS %.2f", *(report["metrics"][m]["f1"] for m in ("UAS", "LAS")))


def _checked(sentences: Iterable[Sentence], role: str, purpose: str) -> list[Sentence]:
    given = progress(given_sentences(sentences, role), "reading", "sentences")
    corpus = [_as_its_tree_spells(_compacted(sentence)) for sentence in given if sentence]
    if not corpus:
        raise DepparseError(f"there are no sentences to {purpose}; check the file")
    for sentence in corpus:
        limits.check_words(sentence.forms, sentence.source, sentence.line_of())
    return corpus


def _compacted(sentence: Sentence) -> Sentence:
    """With one object for each distinct string, a large corpus takes a third of the memory."""
    for name in ("forms", "lemmas", "upos", "xpos", "feats", "deprels", "deps", "misc"):
        column = getattr(sentence, name)
        column[:] = map(sys.intern, map(str, column))
    return sentence


def _as_its_tree_spells(sentence: Sentence) -> Sentence:
    """A model learns -LRB- from forms and trees alike, and is then shown that for a bracket."""
    if sentence.tree and list(map(unescaped, words := sentence.tree.words())) == sentence.forms:
        sentence = sentence.copy()
        sentence.forms = words
    return sentence


def _paragraphs(text: str | Iterable[str]) -> Iterator[str]:
    texts = text if isinstance(text, Iterable) and not isinstance(text, str) else [text]
    for each in progress(texts, "reading text", "paragraphs"):
        if not isinstance(each, str):
            raise DepparseError(f"text holds a {type(each).__name__}; give the text itself")
        yield from whole_paragraphs([each])


def _note_irregular_trees(corpus: list[Sentence]) -> None:
    crossing = [len(crossing_links(sentence.heads)) for sentence in corpus]
    if any(crossing):
        links, sentences = counted(sum(crossing), "crossing link"), sum(map(bool, crossing))
        log.info("the corpus has %s in %s", links, counted(sentences, "sentence"))
    if forests := sum(sentence.heads.count(0) > 1 for sentence in corpus):
        log.info("the corpus has %s with several roots", counted(forests, "sentence"))
    if unknown := sum(sentence.heads.count(None) for sentence in corpus):
        log.info("the corpus has %s with no head", counted(unknown, "word"))
