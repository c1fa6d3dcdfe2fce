"""What belongs to each of a batch's sentences as a whole."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from depparse.base.errors import DepparseError
from depparse.data.phrases import Tree
from depparse.data.sentence import Multiword, Place, Sentence


@dataclass(slots=True)
class Metadata:
    """What belongs to a sentence as a whole. `Sentence` describes these fields."""

    comments: list[str]
    multiwords: list[Multiword]
    source: str | None
    lines: list[int]
    place: Place | None
    empty_nodes: list[tuple[int, str]] = field(default_factory=list)
    tree: Tree | None = None
    # The sentence that this came from, whose class and extra attributes its parse inherits.
    original: Sentence | None = None

    @classmethod
    def of(cls, owner: "Sentence | Metadata") -> "Metadata":
        """A copy that shares no list with its owner."""
        return cls(
            owner.comments[:],
            owner.multiwords[:],
            owner.source,
            owner.lines[:],
            owner.place,
            owner.empty_nodes[:],
            owner.tree,
            owner if isinstance(owner, Sentence) else owner.original,
        )

    def error(self, message: str) -> DepparseError:
        return DepparseError(message, self.source, self.lines[0] if self.lines else None)


class Run(NamedTuple):
    """Consecutive sentences of one passage."""

    first: int
    comments: list[str]  # those of the first that open a document or a paragraph
    source: str | None
    place: Place


@dataclass(eq=False)
class Outline(Sequence[Metadata]):
    """The metadata of sentences that were segmented from text, as columns.

    Objects for each sentence would take a fifth of the time for which parsing holds the GIL, so
    they are made only if one is asked for. From then on they are what counts.
    """

    bounds: list[int]  # as the batch's
    texts: list[str]
    lines: list[int]
    runs: list[Run]
    multiwords: list[Multiword]  # with their words numbered from 1 across the batch
    first_id: int | None = None
    made: list[Metadata] | None = None

    def __len__(self) -> int:
        return len(self.texts)

    def __getitem__(self, index: Any) -> Any:
        return self._objects()[index]

    def __iter__(self) -> Iterator[Metadata]:
        return iter(self._objects())

    def _objects(self) -> list[Metadata]:
        if self.made is None:
            self.made, stops = [], [*(run.first for run in self.runs[1:]), len(self)]
            for (first, comments, source, place), stop in zip(self.runs, stops, strict=True):
                for text, line in zip(self.texts[first:stop], self.lines[first:stop], strict=True):
                    self.made.append(Metadata([f"# text = {text}"], [], source, [line], place))
                self.made[first].comments[:0] = comments
            for first, last, form, misc, _ in self.multiwords:
                before = self.bounds[sentence := bisect_right(self.bounds, first - 1) - 1]
                own = Multiword(first - before, last - before, form, misc)
                self.made[sentence].multiwords.append(own)
            for number, each in enumerate(self.made if self.first_id else (), self.first_id or 0):
                each.comments.insert(-1, f"# sent_id = {number}")
        return self.made
