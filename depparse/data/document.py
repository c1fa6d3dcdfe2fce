"""A parsed document."""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import overload

from depparse.base.errors import DepparseError, counted
from depparse.data.sentence import Sentence


@dataclass(repr=False)
class Document(Sequence[Sentence]):
    """A sequence of sentences. Their words' `start` and `end` index `text`."""

    id: str
    text: str
    _sentences: list[Sentence] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self._sentences)

    @overload
    def __getitem__(self, index: int) -> Sentence: ...
    @overload
    def __getitem__(self, index: slice) -> list[Sentence]: ...
    def __getitem__(self, index: int | slice) -> Sentence | list[Sentence]:
        return self._sentences[index]

    def __repr__(self) -> str:
        return f"<Document {self.id!r} of {counted(len(self), 'sentence')}>"


def gathered(sentences: Iterable[Sentence], begun: deque[tuple[str, str]]) -> Iterator[Document]:
    """`begun` gains each ID and text as it is read, and so before any of its sentences comes."""
    number, held = 1, list[Sentence]()
    for sentence in sentences:
        assert sentence.place
        while number < sentence.place.number:
            yield Document(*begun.popleft(), held)
            number, held = number + 1, []
        held.append(sentence)
    while begun:
        yield Document(*begun.popleft(), held)
        held = []


def sentences_in(parsed: Iterable[Sentence | Document]) -> Iterator[Sentence]:
    """Those that have words, from sentences, documents, or one of either."""
    for each in (
        [parsed]
        if isinstance(parsed, Sentence | str) or not isinstance(parsed, Iterable)
        else parsed
    ):
        if not isinstance(each, Sentence | Document):
            problem = f"expected sentences or documents but got a {type(each).__name__}"
            raise DepparseError(f"{problem}; give what `parse`, `parse_documents` or `read` gives")
        yield from filter(None, each if isinstance(each, Document) else [each])
