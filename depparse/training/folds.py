"""Cross-validation: each part of a treebank meets a model that was trained on the rest."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, TypeVar

import numpy as np

from depparse.base.arrays import offsets
from depparse.base.errors import DepparseError, counted
from depparse.base.progress import log, progress, watched, without_notes
from depparse.data.sentence import Sentence
from depparse.models.kinds import KINDS, checked_options
from depparse.pipeline.pipeline import Pipeline
from depparse.pipeline.workers import in_order, job_count
from depparse.training.driver import TrainingData, train_pipeline

Result = TypeVar("Result")

# Folds are of whole documents if that leaves none under this share of an equal one.
SMALLEST_SHARE = 0.5


def folds_of(sentences: list[Sentence], count: int) -> tuple[list[slice], bool]:
    """Runs of about as many words each, and whether they are of whole documents.

    Sentences that were dealt out in turn would share their documents' words, and be too easy.
    """
    if len(sentences) < count:
        problem = f"{counted(len(sentences), 'sentence')} cannot make {count} folds"
        raise DepparseError(
            f"{problem}; give fewer --folds", sentences[0].source if sentences else None
        )
    words = offsets(list(map(len, sentences)))
    ideal = np.linspace(0, words[-1], count + 1)
    documents = [each.place and each.place.number for each in sentences]
    starts = np.flatnonzero([a != b for a, b in pairwise([-1, *documents, -1])])
    cuts = starts[abs(words[starts][:, None] - ideal).argmin(axis=0)]
    if not (is_whole := bool(np.diff(words[cuts]).min() >= SMALLEST_SHARE * ideal[1])):
        # Each fold keeps a sentence, however long its neighbours are.
        spare = np.maximum.accumulate(words.searchsorted(ideal) - np.arange(count + 1))
        cuts = spare.clip(0, len(sentences) - count) + np.arange(count + 1)
    return [slice(start, stop) for start, stop in pairwise(cuts.tolist())], is_whole


@dataclass
class CrossValidation:
    folds: int
    kind: str
    options: dict[str, Any]
    seed: int = 1
    jobs: int | None = None

    def __post_init__(self) -> None:
        checked_options(self.kind, self.options)
        KINDS[self.kind].check_installed()

    def run(
        self, sentences: list[Sentence], use: Callable[[Pipeline, list[Sentence]], Result]
    ) -> Iterator[tuple[list[Sentence], Result]]:
        """Each fold, with what `use` makes of it and of the model that never saw it."""
        parts, is_whole = folds_of(sentences, self.folds)
        threads = job_count(self.jobs)
        # PyTorch has one pool of threads and one generator for a whole process.
        at_once = 1 if self.kind == "transformer" else min(threads, self.folds)
        unit = "whole documents" if is_whole else "consecutive sentences"
        log.info("cross-validating kind %s on %d folds of %s", self.kind, self.folds, unit)

        def work(part: slice) -> Result:
            data = TrainingData(sentences[: part.start] + sentences[part.stop :])
            with without_notes():
                arguments = self.kind, self.options, self.seed, threads // at_once
                return use(
                    train_pipeline(data, *arguments, None, calibrates=False), sentences[part]
                )

        results = in_order(work, parts, at_once)
        for number, part in enumerate(progress(parts, "cross-validating", "folds"), 1):
            yield sentences[part], next(results)
            if not watched():
                log.info("fold %d of %d is done", number, self.folds)
