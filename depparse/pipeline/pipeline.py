"""The stages of parsing with one model."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

from depparse.base.arrays import offsets, run_indices
from depparse.base.errors import OptionError
from depparse.base.progress import log
from depparse.base.shares import Share
from depparse.data.batch import Batch
from depparse.data.sentence import WORD_COLUMNS
from depparse.extraction.batches import deps_column
from depparse.extraction.cues import Cues
from depparse.extraction.syntax import needs_universal_labels
from depparse.io.files.location import Location
from depparse.io.inputs import Item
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
from depparse.pipeline.options import ParseOptions
from depparse.pipeline.stages import Annotated, Stages
from depparse.store.contents import ModelContents
from depparse.store.overrides import Overrides, OverridesFile


@dataclass(eq=False, repr=False)
class Pipeline(ModelContents, Stages):
    """A model, ready to parse."""

    def __post_init__(self) -> None:
        self.language_check = LanguageCheck(self.profile, self.about)
        self.segmenter = self.overrides.tokenizer(self.tokenizer)
        self._word_overrides = None
        if self.overrides.words:
            from depparse.pipeline.overrides import WordOverrides  # this imports numba

            self._word_overrides = WordOverrides(self.overrides.words, self.model)

    def with_overrides(self, path: Location | None) -> Self:
        """A copy that obeys an overrides file too, on top of any that were saved with the model."""
        return self.with_override_files([] if path is None else [OverridesFile.read(path)])

    def with_override_files(self, files: Sequence[OverridesFile]) -> Self:
        return (
            replace(self, overrides=Overrides.of([*self.overrides.files, *files]))
            if files
            else self
        )

    def shares(
        self, items: Iterable[Item], options: ParseOptions, several: bool = False
    ) -> Iterator[Share[Batch]]:
        self.check(options)
        watched = self.language_check.watched(advising_lines(items), skip_trees=options.reuse_trees)
        return shares_of(watched, lambda language: self.segmenter, options, several)

    @cached_property
    def _predicted(self) -> list[str]:
        return list(self.model.describe()["columns"])

    def cues_for(self, language: str) -> Cues:
        return self.cues

    def check(self, options: ParseOptions) -> None:
        options.check_kind(self.kind)
        needs_labels = options.enhanced and "deprel" not in options.keep
        if needs_labels and "deprel" not in self._predicted:
            raise OptionError(needs_universal_labels("this model predicts no labels"))

    def annotate(self, batch: Batch, options: ParseOptions) -> Annotated:
        if options.reuse_trees and batch.has_whole_trees():
            if options.enhanced and not batch.has("deps"):
                replace_graphs(batch, deps_column(batch, self.case_labels))
            return Annotated(batch, Counter())
        inputs = model_input(batch, self.normalizer.normalize(batch), options.keep)
        fallbacks = Counter[str]()
        unpredicted = {*WORD_COLUMNS}.difference(self._predicted, options.keep)
        copied = set(filter(batch.has, unpredicted))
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
        return Annotated(batch, fallbacks, copied)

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
