"""A trained parser: a tokenizer and a model."""

from collections import Counter, deque
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from depparse.base import limits
from depparse.base.arrays import offsets, run_indices
from depparse.base.errors import DepparseError, OptionError, counted
from depparse.base.progress import log
from depparse.base.stored import State, Stored, require
from depparse.base.version import VERSION
from depparse.corpus.batch import Batch
from depparse.corpus.checks import given_sentences
from depparse.corpus.documents.opening import Reading
from depparse.corpus.documents.text import Text
from depparse.corpus.files.source import Location
from depparse.corpus.sentence import WORD_COLUMNS, Sentence
from depparse.models.kinds import KINDS
from depparse.models.prediction import ModelInput, Prediction
from depparse.models.protocol import Model, Realiser, Tagger
from depparse.pipeline.annotation import blank_later_stages, model_input, with_prediction
from depparse.pipeline.archive import FORMAT_VERSION, write_archive
from depparse.pipeline.documents import Document, gathered
from depparse.pipeline.inputs import sources
from depparse.pipeline.inputs.batches import batches_of
from depparse.pipeline.inputs.language import LanguageWatch
from depparse.pipeline.inputs.sources import Item
from depparse.pipeline.options import ParseOptions
from depparse.pipeline.pieces import predict_in_pieces
from depparse.pipeline.workers import in_order, job_count
from depparse.segment.language import Profile
from depparse.segment.spelling import Spelling
from depparse.segment.tokenizers import restore_tokenizer
from depparse.segment.tokens import Tokenizer

Input = str | Iterable[Sentence | Sequence[str]]


class Parsed(NamedTuple):
    sentences: Batch
    fallbacks: Counter[str]  # how many had each reason


class Parts(NamedTuple):
    """What a parser is made of, and hands on to one that is adapted from it."""

    kind: str
    model: Model
    tokenizer: Tokenizer
    spelling: Spelling
    about: State
    profile: Profile | None


def report_fallbacks(fallbacks: Counter[str]) -> None:
    for reason, count in fallbacks.items():
        log.warning("%s marked `# fallback`: %s", counted(count, "sentence"), reason)


class Parser:
    """Made by `depparse.load` or `depparse.train`. Threads may share one, and it can be pickled."""

    def __init__(
        self,
        kind: str,
        model: Model,
        tokenizer: Tokenizer,
        spelling: Spelling,
        about: State,
        profile: Profile | None = None,
    ) -> None:
        self._watch = LanguageWatch(profile, about.get("language_name"))
        self._kind, self._model, self._about = kind, model, about
        self._tokenizer, self._spelling = tokenizer, spelling
        self._format_version = FORMAT_VERSION

    def parse(
        self,
        source: Input,
        *,
        input: str = "text",
        keep: str | Iterable[str] = (),
        confidence: bool = False,
        kbest: int | None = None,
        only: str | None = None,
        offsets: bool = False,
        jobs: int | None = None,
    ) -> list[Sentence]:
        """Parse a string, or sentences given as `Sentence` objects or lists of words."""
        options = ParseOptions.checked(keep, confidence, kbest, only, offsets)
        return list(self._stream(_items(source, input, options), options, jobs))

    def stream(
        self,
        source: Input,
        *,
        input: str = "text",
        keep: str | Iterable[str] = (),
        confidence: bool = False,
        kbest: int | None = None,
        only: str | None = None,
        offsets: bool = False,
        jobs: int | None = None,
    ) -> Iterator[Sentence]:
        """As `parse`, but yielding sentences as they are ready."""
        options = ParseOptions.checked(keep, confidence, kbest, only, offsets)
        return self._stream(_items(source, input, options), options, jobs)

    def parse_documents(
        self,
        texts: Iterable[str | tuple[Any, str]],
        *,
        confidence: bool = False,
        kbest: int | None = None,
        only: str | None = None,
        offsets: bool = False,
        jobs: int | None = None,
    ) -> Iterator[Document]:
        """A document for each string or (id, string) pair, in order, as they are ready."""
        pairs, begun = sources.identified(texts), deque[tuple[str, str]]()

        def read() -> Iterator[Text]:
            for id, text in pairs:
                begun.append((id, text))
                yield Text((text,), id)

        options = ParseOptions.checked((), confidence, kbest, only, offsets)
        return gathered(self._stream(read(), options, jobs), begun)

    def _stream(
        self, items: Iterable[Item], options: ParseOptions, jobs: int | None
    ) -> Iterator[Sentence]:
        work = partial(self.annotate, options=options)
        return _flattened(in_order(work, self.batches(items, options), job_count(jobs)))

    def score(self, sentence: Sentence) -> tuple[float, float]:
        """For kind `tesniere`: log P(T) of a labelled tree, and log P(S | T) of its word order."""
        return self._realiser(sentence).score(sentence)

    def word_orders(self, sentence: Sentence, k: int = 5) -> list[tuple[list[str], float]]:
        """For kind `tesniere`: a tree's likeliest word orders, each with log P(S | T)."""
        if not 1 <= k <= limits.KBEST:
            raise OptionError(f"k cannot be {k}; give 1 to {limits.KBEST:,}")
        orders = self._realiser(sentence).word_orders(sentence, k)
        return [([sentence.forms[word] for word in order], score) for order, score in orders]

    def _realiser(self, sentence: Sentence) -> Realiser:
        if not isinstance(self._model, Realiser):
            raise OptionError(f"kind {self._kind} has no model of word order; use kind tesniere")
        next(given_sentences([sentence], "the argument"))
        return self._model

    def save(self, path: Location) -> None:
        """Write the model file. An old file of that name is replaced only on success."""
        write_archive(path, self._state())

    def info(self) -> dict[str, Any]:
        """What `depparse info` prints."""
        return {
            "kind": self._kind,
            "description": KINDS[self._kind].summary,
            "format_version": self._format_version,
            **self._about,
            "tokenizer": self._tokenizer.state()["method"],
            **self._model.describe(),
        }

    def parts(self) -> Parts:
        return Parts(
            self._kind,
            self._model,
            self._tokenizer,
            self._spelling,
            self._about,
            self._watch.profile,
        )

    def __repr__(self) -> str:
        return f"<Parser of kind {self._kind}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return restore_parser, (self._state(),)

    # The commands, the library and the cluster all take these two steps.

    def batches(
        self, items: Iterable[Item], options: ParseOptions, several: bool = False
    ) -> Iterator[Batch]:
        """Segment documents, and number all sentences. `several` files may have the same IDs."""
        options.check_kind(self._kind)
        return batches_of(self._watch.watched(items), self._tokenizer, options, several)

    def annotate(self, batch: Batch, options: ParseOptions) -> Parsed:
        """Fill in one of the `batches`."""
        inputs = model_input(batch, self._spelling.respell(batch), options.keep)
        fallbacks = Counter[str]()
        if options.only != "tokens" and len(inputs.lengths):
            prediction = self._predict(batch, inputs, options)
            fallbacks.update(
                {p.sentence: p.fallback for p in prediction.parses if p.fallback}.values()
            )
            batch = with_prediction(batch, inputs, prediction, options)
        if options.only:
            blank_later_stages(batch, inputs, options.only)
        return Parsed(batch, fallbacks)

    def _predict(self, batch: Batch, inputs: ModelInput, options: ParseOptions) -> Prediction:
        model = self._model
        needs_tree = not options.only or options.request or inputs.given.keys() & WORD_COLUMNS
        if not needs_tree and isinstance(model, Tagger):
            prediction = model.tag(inputs)
        else:
            for index in np.flatnonzero(batch.lengths > model.max_words).tolist():
                message = f"{batch.lengths[index]:,} words exceed the chart's {model.max_words}"
                log.warning("%s", batch.metadata[index].error(f"{message}; parsing in pieces"))
            prediction = predict_in_pieces(model, inputs, options.request)
        if lemmas := prediction.columns.get("lemma"):
            words = run_indices(offsets(inputs.lengths), prediction.sentence_indices())
            forms = batch.forms.taken(words), inputs.forms.taken(words)
            prediction.columns["lemma"] = self._spelling.restore_lemmas(*forms, lemmas)
        return prediction

    def _state(self) -> State:
        return {
            "kind": self._kind,
            "about": self._about,
            "tokenizer": self._tokenizer.state(),
            "spelling": self._spelling.state(),
            "model": self._model.state(),
            **({"profile": self._watch.profile.state()} if self._watch.profile else {}),
        }


def _items(source: Input, input_format: str, options: ParseOptions) -> Iterable[Item]:
    if isinstance(source, str):
        return sources.from_string(source, Reading(input_format, trees="head" in options.keep))
    if isinstance(source, bytes) or not isinstance(source, Iterable):
        advice = "give a string, or sentences, as `depparse.read(path)` does"
        raise DepparseError(f"a {type(source).__name__} cannot be parsed; {advice}")
    return sources.from_sentences([source] if isinstance(source, Sentence) else source)


def _flattened(results: Iterable[Parsed]) -> Iterator[Sentence]:
    fallbacks: Counter[str] = Counter()
    for parsed in results:
        fallbacks += parsed.fallbacks
        yield from parsed.sentences
    report_fallbacks(fallbacks)


def checked_about(stored: Stored) -> State:
    about = stored.value("about", dict)
    plain = all(isinstance(fact, str | int) for name, fact in about.items() if name != "scores")
    scores = about.get("scores", {}).values()
    require(plain and all(isinstance(score, float) for score in scores), "about is not plain")
    return about


def checked_kind(stored: Stored) -> str:
    kind: str = stored.value("kind", str)
    require(kind in KINDS, f"depparse {VERSION} has no kind {kind!r}")
    return kind


def restore_parser(state: State) -> Parser:
    stored = Stored(state)
    kind = checked_kind(stored)
    parser = Parser(
        kind,
        KINDS[kind].model_class().restore(kind, stored.part("model")),
        restore_tokenizer(stored.part("tokenizer")),
        Spelling.restore(stored.part("spelling")),
        checked_about(stored),
        Profile.restore(stored.part("profile")) if "profile" in stored else None,
    )
    parser._format_version = state.get("format_version", FORMAT_VERSION)
    return parser
