"""The stages of parsing, which the commands, the library, the server and the cluster share.

    read -> segment -> normalize -> predict -> merge -> enhance -> write

`batches` takes what was read through segmentation, and `annotate` takes a batch through the next
four stages. Threads do both side by side: each takes one of the `shares` from text to parse.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

from depparse.base.arrays import offsets, run_indices
from depparse.base.errors import OptionError, counted
from depparse.base.progress import log
from depparse.base.shares import Share, one_by_one, taking_turns
from depparse.data.batch import Batch
from depparse.data.sentence import WORD_COLUMNS, Sentence
from depparse.extraction.batches import deps_column
from depparse.extraction.cues import Cues
from depparse.extraction.syntax import needs_universal_labels
from depparse.io.files.location import Location
from depparse.io.inputs import Item, Source, items_of
from depparse.models.prediction import ModelInput, Prediction
from depparse.models.protocol import Tagger
from depparse.pipeline.annotation import (
    blank_later_stages,
    model_input,
    replace_graphs,
    with_prediction,
)
from depparse.pipeline.batching import shares_of
from depparse.pipeline.language_check import LanguageCheck
from depparse.pipeline.lines_check import advising_lines
from depparse.pipeline.long_sentences import predict_in_pieces
from depparse.pipeline.options import BEST_PARSE, ParseOptions
from depparse.pipeline.workers import in_order, job_count
from depparse.store.contents import ModelContents
from depparse.store.overrides import Overrides, OverridesFile


class Annotated(NamedTuple):
    batch: Batch
    fallbacks: Counter[str]  # how many sentences had each reason


@dataclass(eq=False, repr=False)
class Pipeline(ModelContents):
    """A model, ready to parse. Threads may share one, and it can be pickled."""

    def __post_init__(self) -> None:
        self._language_watch = LanguageCheck(self.profile, self.about.get("language_name"))
        self.segmenter = self.overrides.tokenizer(self.tokenizer)
        self._word_overrides = None
        if self.overrides.words:
            from depparse.pipeline.overrides import WordOverrides  # this imports numba

            self._word_overrides = WordOverrides(self.overrides.words, self.model)

    def with_overrides(self, path: Location | None) -> Self:
        """A copy that obeys an overrides file too, on top of any that were saved with the model."""
        if path is None:
            return self
        return replace(
            self, overrides=Overrides.of([*self.overrides.files, OverridesFile.read(path)])
        )

    def batches(self, items: Iterable[Item], options: ParseOptions) -> Iterator[Batch]:
        """Segment documents, and number all sentences."""
        return one_by_one(self.shares(items, options))

    def shares(
        self, items: Iterable[Item], options: ParseOptions, several: bool = False
    ) -> Iterator[Share[Batch]]:
        """As `batches`, for threads. `several` files may have the same IDs."""
        self.check(options)
        watched = self._language_watch.watched(
            advising_lines(items), skip_trees=options.reuse_trees
        )
        return shares_of(watched, self.segmenter, options, several)

    def check(self, options: ParseOptions) -> None:
        """Refuse what this model cannot do."""
        options.check_kind(self.kind)
        needs_labels = options.enhanced and "deprel" not in options.keep
        if needs_labels and "deprel" not in self.model.describe()["columns"]:
            raise OptionError(needs_universal_labels("this model predicts no labels"))

    def annotate(self, batch: Batch, options: ParseOptions) -> Annotated:
        """Fill in one of the `batches`, which is used up."""
        if options.reuse_trees and batch.has_whole_trees():
            return Annotated(batch, Counter())
        inputs = model_input(batch, self.normalizer.normalize(batch), options.keep)
        fallbacks = Counter[str]()
        if options.only != "tokens" and len(inputs.lengths):
            if self._word_overrides:
                inputs = self._word_overrides.added_to(inputs, batch.forms)
            prediction = self._predict(batch, inputs, options)
            self._restore_lemmas(batch, inputs, prediction)
            batch = with_prediction(batch, inputs, prediction, options)
            reasons = {each.sentence: each.fallback for each in prediction.parses if each.fallback}
            fallbacks.update(reasons.values())
        if options.only:
            blank_later_stages(batch, inputs, options.only)
        if options.enhanced:
            replace_graphs(batch, deps_column(batch, self.case_labels))
        return Annotated(batch, fallbacks)

    def _predict(self, batch: Batch, inputs: ModelInput, options: ParseOptions) -> Prediction:
        model = self.model
        # Under word overrides every batch is parsed, or tags would depend on the batch.
        has_given_tags = self._word_overrides or not inputs.given.keys().isdisjoint(WORD_COLUMNS)
        is_plain_tagging = options.only == "tags" and not (options.request or has_given_tags)
        if is_plain_tagging and isinstance(model, Tagger):
            return model.tag(inputs)
        for index in (batch.lengths > model.max_words).nonzero()[0].tolist():
            message = f"{batch.lengths[index]:,} words exceed the chart's {model.max_words}"
            log.warning("%s", batch.metadata[index].error(f"{message}; parsing in pieces"))
        return predict_in_pieces(model, inputs, options.request)

    def _restore_lemmas(self, batch: Batch, inputs: ModelInput, prediction: Prediction) -> None:
        if "lemma" in prediction.columns and inputs.forms is not batch.forms:
            written, seen = batch.forms, inputs.forms
            if prediction.parses:
                words = run_indices(offsets(inputs.lengths), prediction.sentence_indices())
                written, seen = written.taken(words), seen.taken(words)
            lemmas = prediction.columns["lemma"]
            prediction.columns["lemma"] = self.normalizer.restore_lemmas(written, seen, lemmas)

    def stream(
        self, items: Iterable[Item], options: ParseOptions, jobs: int | None
    ) -> Iterator[Sentence]:
        """Both steps. Bad options are refused at once, before any sentence is asked for."""

        def work(task: Callable[[], Batch | None]) -> Annotated | None:
            return None if (batch := task()) is None else self.annotate(batch, options)

        results = in_order(work, taking_turns(self.shares(items, options)), job_count(jobs))
        return _sentences(filter(None, results), options.enhanced, self.cues)

    def parse(self, source: Source, jobs: int | None = None) -> list[Sentence]:
        """The best parses of a text, or of sentences."""
        return list(self.stream(items_of(source), BEST_PARSE, jobs))


def _sentences(results: Iterable[Annotated], is_enhanced: bool, cues: Cues) -> Iterator[Sentence]:
    fallbacks: Counter[str] = Counter()
    for result in results:
        fallbacks += result.fallbacks
        for sentence in result.batch:
            if is_enhanced or sentence._is_enhanced:
                sentence._is_enhanced = is_enhanced
            sentence._cues = cues
            yield sentence
    report_fallbacks(fallbacks)


def report_fallbacks(fallbacks: Counter[str]) -> None:
    for reason, count in fallbacks.items():
        log.warning("%s marked `# fallback`: %s", counted(count, "sentence"), reason)
