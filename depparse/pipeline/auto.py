"""`-m auto`: each document gets the bundled or installed model of its language."""

import threading
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from depparse.base.errors import DepparseError
from depparse.base.memo import Memo
from depparse.base.progress import log
from depparse.base.shares import Share
from depparse.base.stored import Stored
from depparse.data.batch import Batch
from depparse.data.text import ENGLISH
from depparse.extraction.cues import NO_CUES, Cues
from depparse.io.files.location import Location
from depparse.io.inputs import Item
from depparse.models.kinds import DEFAULT_KIND
from depparse.pipeline.annotation import blank_later_stages, model_input
from depparse.pipeline.batching import shares_of
from depparse.pipeline.lines_check import advising_lines
from depparse.pipeline.options import ParseOptions
from depparse.pipeline.pipeline import Pipeline
from depparse.pipeline.stages import Annotated, Stages
from depparse.segment.tokens import Tokenizer
from depparse.store.installed import AUTO, BUNDLED, bundled_path, by_name, installed, no_model_for
from depparse.store.loading import about, state_of
from depparse.store.overrides import Overrides, OverridesFile


def models_by_language() -> dict[str, Path]:
    """The model that `-m LANGUAGE` means, or else any installed one that says it is for that."""
    files = {code: bundled_path(code) for code in BUNDLED}
    for file in installed().values():
        with suppress(DepparseError):  # which `depparse models` reports
            if (language := about(file).get("language")) and language not in files:
                files[language] = file
                files[language] = (by_name(language) or [file])[0]
    return files


class AutoPipeline(Stages):
    """A model is opened when the first document in its language comes."""

    kind, identifies = DEFAULT_KIND, True

    def __init__(self, overrides: Overrides) -> None:
        self.overrides = overrides
        self._opened, self._opening = dict[str, Pipeline](), threading.Lock()
        self._cues = Memo(self._stored_cues)
        if overrides.files:  # a fault in them is for the user to see at the start
            self.pipeline_for(ENGLISH)

    def __reduce__(self) -> tuple[Any, ...]:
        return AutoPipeline, (self.overrides,)

    @cached_property
    def files(self) -> dict[str, Path]:
        return models_by_language()

    def pipeline_for(self, language: str) -> Pipeline:
        with self._opening:
            if language not in self._opened:
                pipeline = Pipeline.load(self.files[language])
                try:
                    pipeline = pipeline.with_override_files(self.overrides.files)
                except DepparseError as error:
                    if language == ENGLISH:
                        raise
                    log.warning(
                        "%s; the model for %s goes without these overrides", error, language
                    )
                self._opened[language] = pipeline
            return self._opened[language]

    def _tokenizer_for(self, language: str) -> Tokenizer:
        return self.pipeline_for(language if language in self.files else ENGLISH).segmenter

    def _stored_cues(self, language: str) -> Cues:
        if language not in self.files:
            return NO_CUES
        return Cues.restore(Stored(state_of(self.files[language], summary=True).get("cues", {})))

    def cues_for(self, language: str) -> Cues:
        return self._cues[language]

    def check(self, options: ParseOptions) -> None:
        options.check_kind(self.kind)

    def shares(
        self, items: Iterable[Item], options: ParseOptions, several: bool = False
    ) -> Iterator[Share[Batch]]:
        from depparse.pipeline.routing import LanguageRouter  # this imports numba

        def judge(language: str, text: str) -> None:
            self.pipeline_for(language).language_check.judge(text)

        self.check(options)
        router = LanguageRouter(self.files, options, judge)
        texts = router.texts(advising_lines(items))
        return shares_of(texts, self._tokenizer_for, options, several, router.given)

    def annotate(self, batch: Batch, options: ParseOptions) -> Annotated:
        if (
            options.reuse_trees
            and batch.has_whole_trees()
            and (batch.has("deps") or not options.enhanced)
        ):
            return Annotated(batch, Counter())
        languages = [place.language for place in batch.places()]
        if len(distinct := dict.fromkeys(languages)) == 1:
            return self._annotated(batch, languages[0], options)
        own = np.array(languages)
        parts = [
            self._annotated(batch.select(np.flatnonzero(own == x)), x, options) for x in distinct
        ]
        fallbacks = sum((part.fallbacks for part in parts), Counter[str]())
        return Annotated(Batch.interleaved([part.batch for part in parts]), fallbacks)

    def _annotated(self, batch: Batch, language: str, options: ParseOptions) -> Annotated:
        if language in self.files:
            (pipeline := self.pipeline_for(language)).check(options)
            return pipeline.annotate(batch, options)
        if options.reuse_trees and batch.has_whole_trees():
            return Annotated(batch, Counter())
        blank_later_stages(batch, model_input(batch, batch.forms, options.keep), "tokens")
        reason = no_model_for(language)
        for own in batch.metadata:
            own.comments.append(f"# fallback = {reason}")
        return Annotated(batch, Counter({reason: len(batch)}))


def load_stages(model: Location, overrides: Location | None) -> Pipeline | AutoPipeline:
    """For `auto`, or for a model's file, language or treebank."""
    if model == AUTO:
        return AutoPipeline(
            Overrides.of([] if overrides is None else [OverridesFile.read(overrides)])
        )
    return Pipeline.load(model).with_overrides(overrides)
