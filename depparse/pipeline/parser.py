"""A trained parser: a tokenizer and a model."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, islice
from typing import Any, NamedTuple

import numpy as np

from depparse.base import limits
from depparse.base.errors import OptionError, counted
from depparse.base.progress import log
from depparse.base.stored import State, Stored, require
from depparse.base.version import VERSION
from depparse.corpus.block import Batch, Block
from depparse.corpus.files.source import Location
from depparse.corpus.sentence import Sentence
from depparse.corpus.treebank.rows import check_tree
from depparse.models.kinds import KINDS
from depparse.models.protocol import BulkModel, Model, Problem, Realiser
from depparse.pipeline import inputs, pieces
from depparse.pipeline.annotation import Wishes, annotated, given_annotation
from depparse.pipeline.archive import FORMAT_VERSION, write_archive
from depparse.pipeline.workers import in_order, job_count
from depparse.segment.spelling import Spelling
from depparse.segment.tokenizers import restore_tokenizer
from depparse.segment.tokens import Tokenizer

Input = str | Iterable[Sentence | Sequence[str]]


class Parsed(NamedTuple):
    sentences: Batch
    fallbacks: Counter[str]  # how many had each reason


def report_fallbacks(fallbacks: Counter[str]) -> None:
    for reason, count in fallbacks.items():
        log.warning("%s marked `# fallback`: %s", counted(count, "sentence"), reason)


class Parser:
    """Made by `depparse.load` or `depparse.train`. Threads may share one, and it can be pickled."""

    def __init__(
        self, kind: str, model: Model, tokenizer: Tokenizer, spelling: Spelling, about: State
    ) -> None:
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
        jobs: int | None = None,
    ) -> list[Sentence]:
        """Parse a string, or sentences given as `Sentence` objects or lists of words."""
        return list(
            self.stream(
                source, input=input, keep=keep, confidence=confidence, kbest=kbest, jobs=jobs
            )
        )

    def stream(
        self,
        source: Input,
        *,
        input: str = "text",
        keep: str | Iterable[str] = (),
        confidence: bool = False,
        kbest: int | None = None,
        jobs: int | None = None,
    ) -> Iterator[Sentence]:
        """As `parse`, but yielding sentences as they are ready."""
        wishes = Wishes.checked(keep, confidence, kbest)
        wishes.check_kind(self._kind)
        if isinstance(source, str):
            batches = inputs.from_string(self._tokenizer, source, input, "head" in wishes.keep)
        else:
            batches = inputs.from_sentences([source] if isinstance(source, Sentence) else source)
        work = partial(self._annotate, wishes=wishes)
        return _flattened(in_order(work, inputs.prepared(batches, kbest), job_count(jobs)))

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
        check_tree(sentence)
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

    def __repr__(self) -> str:
        return f"<Parser of kind {self._kind}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return restore_parser, (self._state(),)

    def _annotate(self, batch: Batch, wishes: Wishes) -> Parsed:
        """Fill in sentences that this parser owns. Only forms and kept columns reach the model."""
        if self._bulk and isinstance(batch, Block) and not wishes.request:
            lengths, forms = np.diff(batch.bounds), self._spelling.respelt_in_bulk(batch.forms)
            if forms and lengths.max() <= self._model.max_words:
                batch.heads, batch.columns = self._bulk.best(forms, lengths)
                return Parsed(batch, Counter())
        return self._annotate_each(list(batch), wishes)

    def _annotate_each(self, batch: list[Sentence], wishes: Wishes) -> Parsed:
        problems = [
            Problem(self._spelling.respelt(sentence), given_annotation(sentence, wishes.keep))
            for sentence in batch
        ]
        longest = self._model.max_words
        cuts = [pieces.cut(problem, longest) if problem.forms else [] for problem in problems]
        parts = list(chain.from_iterable(cuts))
        answers = iter(self._model.solve(parts, wishes.request) if parts else [])
        sentences, fallbacks = list[Sentence](), Counter[str]()
        for sentence, problem, cut in zip(batch, problems, cuts, strict=True):
            if not cut:
                sentences.append(sentence)
                continue
            if len(cut) == 1:
                solutions = next(answers)
            else:
                message = f"{len(sentence):,} words exceed the chart's {longest}; parsing in pieces"
                log.warning("%s", sentence.error(message))
                solutions = [pieces.join([each[0] for each in islice(answers, len(cut))], problem)]
            if reason := solutions[0].fallback:
                fallbacks[reason] += 1
            sentences.extend(annotated(sentence, problem.given, solutions, wishes))
        return Parsed(sentences, fallbacks)

    def _state(self) -> State:
        return {
            "kind": self._kind,
            "about": self._about,
            "tokenizer": self._tokenizer.state(),
            "spelling": self._spelling.state(),
            "model": self._model.state(),
        }


def _flattened(results: Iterable[Parsed]) -> Iterator[Sentence]:
    fallbacks: Counter[str] = Counter()
    for parsed in results:
        fallbacks += parsed.fallbacks
        yield from parsed.sentences
    report_fallbacks(fallbacks)


def restore_parser(state: State) -> Parser:
    stored = Stored(state)
    kind = stored.value("kind", str)
    require(kind in KINDS, f"depparse {VERSION} has no kind {kind!r}")
    about = stored.value("about", dict)
    require(all(isinstance(fact, str | int) for fact in about.values()), "about is not plain")
    parser = Parser(
        kind,
        KINDS[kind].model_class().restore(kind, stored.part("model")),
        restore_tokenizer(stored.part("tokenizer")),
        Spelling.restore(stored.part("spelling")),
        about,
    )
    parser._format_version = state.get("format_version", FORMAT_VERSION)
    return parser
