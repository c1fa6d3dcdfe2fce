"""What the commands, the library, the server and the cluster ask of one model or of many.

    read -> segment -> normalize -> predict -> merge -> enhance -> write

`batches` takes what was read through segmentation, and `annotate` takes a batch through the next
four stages. Threads do both side by side: each takes one of the `shares` from text to parse.
"""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Set
from typing import NamedTuple

from depparse.base.errors import counted
from depparse.base.progress import log
from depparse.base.shares import Share, one_by_one, taking_turns
from depparse.data.batch import Batch
from depparse.data.sentence import Sentence
from depparse.extraction.cues import Cues
from depparse.io.inputs import Item, Source, items_of
from depparse.pipeline.options import BEST_PARSE, ParseOptions
from depparse.pipeline.workers import in_order, job_count


class Annotated(NamedTuple):
    batch: Batch
    fallbacks: Counter[str]  # how many sentences had each reason
    copied: Set[str] = frozenset()  # the input's columns that were neither kept nor predicted


class Stages(ABC):
    """Threads may share one, and it can be pickled."""

    kind: str
    identifies = False  # whether it chooses each document's language

    @abstractmethod
    def check(self, options: ParseOptions) -> None:
        """Refuse what cannot be done."""

    @abstractmethod
    def shares(
        self, items: Iterable[Item], options: ParseOptions, several: bool = False
    ) -> Iterator[Share[Batch]]:
        """As `batches`, for threads. `several` files may have the same IDs."""

    @abstractmethod
    def annotate(self, batch: Batch, options: ParseOptions) -> Annotated:
        """Fill in one of the `batches`, which is used up."""

    @abstractmethod
    def cues_for(self, language: str) -> Cues:
        """For the sentences whose place has this language."""

    def batches(self, items: Iterable[Item], options: ParseOptions) -> Iterator[Batch]:
        """Segment documents, and number all sentences."""
        return one_by_one(self.shares(items, options))

    def stream(
        self, items: Iterable[Item], options: ParseOptions, jobs: int | None
    ) -> Iterator[Sentence]:
        """Both steps. Bad options are refused at once, before any sentence is asked for."""

        def work(task: Callable[[], Batch | None]) -> Annotated | None:
            return None if (batch := task()) is None else self.annotate(batch, options)

        results = in_order(work, taking_turns(self.shares(items, options)), job_count(jobs))
        return self._sentences(filter(None, results), options.enhanced)

    def parse(self, source: Source, jobs: int | None = None) -> list[Sentence]:
        """The best parses of a text, or of sentences."""
        return list(self.stream(items_of(source), BEST_PARSE, jobs))

    def _sentences(self, results: Iterable[Annotated], is_enhanced: bool) -> Iterator[Sentence]:
        fallbacks: Counter[str] = Counter()
        for result in results:
            fallbacks += result.fallbacks
            for sentence, place in zip(result.batch, result.batch.places(), strict=True):
                if is_enhanced or sentence._is_enhanced:
                    sentence._is_enhanced = is_enhanced
                if self.identifies or sentence._is_identified:
                    sentence._is_identified = self.identifies
                sentence._cues = self.cues_for(place.language)
                yield sentence
        report_fallbacks(fallbacks)


def report_fallbacks(fallbacks: Counter[str]) -> None:
    for reason, count in fallbacks.items():
        log.warning("%s marked `# fallback`: %s", counted(count, "sentence"), reason)
