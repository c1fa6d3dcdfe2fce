"""From a treebank to a trained pipeline."""

import sys
from collections.abc import Iterable, Iterator
from dataclasses import replace
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np

from depparse.base import limits
from depparse.base.errors import DepparseError, OptionError, counted
from depparse.base.progress import log, progress
from depparse.base.sampling import Reservoir
from depparse.base.version import VERSION
from depparse.checking.typos import note_typos
from depparse.data.batch import Batch
from depparse.data.checks import given_sentences
from depparse.data.fingerprints import NO_FINGERPRINTS, fingerprints_of
from depparse.data.phrases import unescaped
from depparse.data.sentence import Sentence, batched_by_words, raw_text
from depparse.data.text import Text
from depparse.data.trees import non_projective_arcs
from depparse.extraction.markers import CaseLabels
from depparse.io.files.location import Location
from depparse.io.lexicon import read_lexicon
from depparse.metrics.report import evaluate
from depparse.models.kinds import KINDS, check_silver, checked_options
from depparse.models.protocol import Training
from depparse.pipeline.options import BEST_PARSE
from depparse.pipeline.pipeline import Pipeline
from depparse.pipeline.workers import job_count
from depparse.segment.language import LanguageProfile
from depparse.segment.normalization import Normalizer
from depparse.segment.passages import whole_paragraphs
from depparse.segment.tokenizers import train_tokenizer
from depparse.training.checkpoint import CheckpointFile
from depparse.training.small_corpus import calibrate_on_small_corpus

# Of the text, fine-tuning parses a random sample of at most this size, and rehearses on it.
REHEARSAL_CHARACTERS = 10_000_000
_LANGUAGE_SAMPLE_SENTENCES = 500


class TrainingData(NamedTuple):
    """Each of these is read once. `depparse.train` describes them."""

    sentences: Iterable[Sentence]
    dev: Iterable[Sentence] | None = None
    silver: Iterable[Sentence] | None = None
    text: str | Iterable[str] = ()


def train_pipeline(
    data: TrainingData,
    kind: str,
    options: dict[str, Any],
    seed: int,
    jobs: int | None,
    checkpoint: Location | None,
    calibrates: bool = True,
) -> Pipeline:
    """`calibrates` allows a second training, for the probabilities of a small corpus's model."""
    options, threads = _checked_arguments(data, kind, options, seed), job_count(jobs)
    if options.get("resume") and not checkpoint:
        raise OptionError(
            "there is no checkpoint to resume from; name a file to write the model to"
        )
    source = Pipeline.load(options["init"]) if options.get("init") else None
    if source and source.kind != kind:
        advice = f"give a {kind} one" + f", or --kind {source.kind}" * bool(
            KINDS[source.kind].option("init")
        )
        raise DepparseError(f"this model is of kind {source.kind}; {advice}", options["init"])
    start = None if KINDS[kind].inherits_network_only else source
    corpus = _checked(data.sentences, "the corpus", "train on")
    if KINDS[kind].needs_trees and not any(sentence.has("head") for sentence in corpus):
        message = "there are no trees to learn from, as every HEAD is _; give an annotated treebank"
        raise DepparseError(message, corpus[0].source)
    dev = None if data.dev is None else _checked(data.dev, "dev", "tune on")
    words = sum(map(len, corpus))
    log.info(
        "training kind %s on %s, %s", kind, counted(len(corpus), "sentence"), counted(words, "word")
    )
    _note_irregular_trees(corpus)
    note_typos(corpus)

    # The tokenizer comes first, so that a fault in the text is found at once.
    entries = read_lexicon(options["lexicon"]) if options.get("lexicon") else ()
    paragraphs = Reservoir[str](REHEARSAL_CHARACTERS if start else 0, seed)
    tokenizer = train_tokenizer(
        corpus,
        seed,
        start.tokenizer if start else None,
        paragraphs.sampling(_paragraphs(data.text)),
        (entry.form for entry in entries),
    )
    # The starting model, unless it is for another language.
    same_language = start if start and not _is_foreign(corpus, start.profile) else None
    normalizer = Normalizer.of(corpus, same_language.normalizer if same_language else None)

    training = Training(kind, corpus, dev, seed, threads, options)
    training.text_words = tokenizer.vocabulary()
    training.inherited = source.model if source else None
    training.checkpoint = CheckpointFile(checkpoint) if checkpoint else None
    if data.silver is not None:
        given = progress(given_sentences(data.silver, "silver"), "reading silver", "sentences")
        training.silver = _normalized(given, normalizer)
    if start and (sample := paragraphs.items()):
        texts = (Text((text,), str(number)) for number, text in enumerate(sample, 1))
        training.rehearsal = _normalized(start.stream(texts, BEST_PARSE, jobs=1), normalizer)
    model = KINDS[kind].model_class().train(training)
    if calibrates:
        calibrate_on_small_corpus(model, training)

    about = {"trained_by": f"depparse {VERSION}", "sentences": len(corpus), "words": words}
    if source:
        # The credit and licence of a model pass to those adapted from it.
        about |= {key: source.about[key] for key in ("credit", "licence") if key in source.about}
    profile = LanguageProfile.of(corpus)
    if same_language and same_language.profile:
        profile = same_language.profile
        about |= {k: fact for k, fact in same_language.about.items() if k.startswith("language")}
    pipeline = Pipeline(kind, model, tokenizer, normalizer, about, profile)
    pipeline.case_labels = CaseLabels.learn(corpus)
    inherited = source.fingerprints if source else NO_FINGERPRINTS
    pipeline.fingerprints = np.union1d(inherited, fingerprints_of(corpus))
    if same_language:
        case_labels = pipeline.case_labels.added_to(same_language.case_labels)
        overrides, cues = same_language.overrides, same_language.cues
        pipeline = replace(pipeline, case_labels=case_labels, overrides=overrides, cues=cues)
    if dev and not KINDS[kind].learns_from_dev:
        _note_dev_score(pipeline, dev, threads)
    return pipeline


def _checked_arguments(
    data: TrainingData, kind: str, options: dict[str, Any], seed: int
) -> dict[str, Any]:
    """Returns a value for each of the kind's options."""
    options = checked_options(kind, options)
    KINDS[kind].check_installed()
    if data.silver is not None:
        check_silver(kind)
    if not (isinstance(seed, Integral) and 0 <= seed < 2**32):
        raise OptionError(f"the seed cannot be {seed}; give 0 to {2**32 - 1}")
    return options


def _is_foreign(corpus: list[Sentence], profile: LanguageProfile | None) -> bool:
    return bool(profile and profile.is_foreign(raw_text(corpus[:_LANGUAGE_SAMPLE_SENTENCES])))


def _normalized(sentences: Iterable[Sentence], normalizer: Normalizer) -> Iterator[Sentence]:
    """Parser output has the user's quotes and dashes; a model is shown those of its corpus."""
    for group in batched_by_words(sentences):
        batch = Batch.of(group)
        batch.columns["form"] = normalizer.normalize(batch)
        yield from batch


def _note_dev_score(pipeline: Pipeline, dev: list[Sentence], jobs: int) -> None:
    report = evaluate(dev, pipeline.parse([each.without_annotation() for each in dev], jobs=jobs))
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
    non_projective = [len(non_projective_arcs(sentence.heads)) for sentence in corpus]
    if any(non_projective):
        arcs, sentences = (
            counted(sum(non_projective), "non-projective arc"),
            sum(map(bool, non_projective)),
        )
        log.info("the corpus has %s in %s", arcs, counted(sentences, "sentence"))
    if forests := sum(sentence.heads.count(0) > 1 for sentence in corpus):
        log.info("the corpus has %s with several roots", counted(forests, "sentence"))
    if unknown := sum(sentence.heads.count(None) for sentence in corpus):
        log.info("the corpus has %s with no head", counted(unknown, "word"))
