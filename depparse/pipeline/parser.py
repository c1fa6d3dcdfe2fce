"""A trained parser: a tokenizer and a model."""

from collections import Counter, deque
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, islice
from typing import Any, NamedTuple

import numpy as np

from depparse.base import limits
from depparse.base.errors import DepparseError, OptionError, counted
from depparse.base.progress import log
from depparse.base.stored import State, Stored, require
from depparse.base.strings import Strings
from depparse.base.version import VERSION
from depparse.corpus.block import Batch, Block
from depparse.corpus.checks import given_sentences
from depparse.corpus.documents.opening import Reading
from depparse.corpus.documents.text import Text
from depparse.corpus.files.source import Location
from depparse.corpus.sentence import Sentence
from depparse.models.kinds import KINDS
from depparse.models.protocol import Annotation, BulkModel, Model, Realiser, SentenceInput
from depparse.pipeline import pieces
from depparse.pipeline.annotation import ParseOptions, annotated, cut_short, given_annotation
from depparse.pipeline.archive import FORMAT_VERSION, write_archive
from depparse.pipeline.documents import Document, gathered
from depparse.pipeline.inputs import sources
from depparse.pipeline.inputs.batches import batches_of
from depparse.pipeline.inputs.language import LanguageWatch
from depparse.pipeline.inputs.sources import Item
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
        self._bulk = model if isinstance(model, BulkModel) else None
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
        """Fill in one of the `batches`. Only forms and kept columns reach the model."""
        if isinstance(batch, Block) and (options.only == "tokens" or self._in_bulk(batch, options)):
            return Parsed(batch, Counter())
        sentences = list(batch)
        if not options.only:
            return self._annotate_each(sentences, options)
        givens = [given_annotation(sentence, options.keep) for sentence in sentences]
        parsed = Parsed(sentences, Counter())
        if options.only == "tags" and not self._tag(sentences, givens, options):
            parsed = self._annotate_each(sentences, options)
        for sentence, given in zip(sentences, givens, strict=True):
            cut_short(sentence, given, options.only)
        return parsed

    def _in_bulk(self, block: Block, options: ParseOptions) -> bool:
        """Fill in a block as arrays, if the model can."""
        if not self._bulk or options.request:
            return False
        lengths, forms = np.diff(block.bounds), self._spelling.respelt_in_bulk(block.forms)
        if not forms or lengths.max() > self._model.max_words:
            return False
        if options.only:
            block.columns = self._bulk.best_tags(forms, lengths)
        else:
            block.heads, block.columns = self._bulk.best(forms, lengths)
        if forms is not block.forms and (lemmas := block.columns.get("lemma")):
            own = Spelling.own_lemmas(block.forms.values, forms.values, lemmas.values)
            block.columns["lemma"] = Strings.of(own)
        return True

    def _tag(
        self, sentences: list[Sentence], givens: list[Annotation], options: ParseOptions
    ) -> bool:
        """Tag given sentences without parsing them, if the model can."""
        tags_given = any(name not in ("head", "deprel") for each in givens for name in each)
        if not self._bulk or options.request or tags_given or not all(sentences):
            return False
        forms = Strings.of([form for each in sentences for form in self._spelling.respelt(each)])
        lengths = np.array(list(map(len, sentences)))
        written = [form for each in sentences for form in each.forms]
        for name, column in self._bulk.best_tags(forms, lengths).items():
            values = column.values
            cells = iter(
                Spelling.own_lemmas(written, forms.values, values) if name == "lemma" else values
            )
            for sentence in sentences:
                sentence.column(name)[:] = islice(cells, len(sentence))
        return True

    def _annotate_each(self, batch: list[Sentence], options: ParseOptions) -> Parsed:
        sentence_inputs = [
            SentenceInput(
                self._spelling.respelt(sentence), given_annotation(sentence, options.keep)
            )
            for sentence in batch
        ]
        longest = self._model.max_words
        cuts = [pieces.cut(inputs, longest) if inputs.forms else [] for inputs in sentence_inputs]
        parts = list(chain.from_iterable(cuts))
        answers = iter(self._model.solve(parts, options.request) if parts else [])
        sentences, fallbacks = list[Sentence](), Counter[str]()
        for sentence, inputs, cut in zip(batch, sentence_inputs, cuts, strict=True):
            if not cut:
                sentences.append(sentence)
                continue
            if len(cut) == 1:
                predictions = next(answers)
            else:
                message = f"{len(sentence):,} words exceed the chart's {longest}; parsing in pieces"
                log.warning("%s", sentence.error(message))
                predictions = [pieces.join([each[0] for each in islice(answers, len(cut))], inputs)]
            for columns in (each.columns for each in predictions if "lemma" in each.columns):
                if inputs.forms is not sentence.forms:
                    columns["lemma"] = Spelling.own_lemmas(
                        sentence.forms, inputs.forms, columns["lemma"]
                    )
            if reason := predictions[0].fallback:
                fallbacks[reason] += 1
            sentences.extend(annotated(sentence, inputs.given, predictions, options))
        return Parsed(sentences, fallbacks)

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
