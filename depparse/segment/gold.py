"""The text that a treebank's tokens spell, with its segmentation."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

from depparse.data.sentence import Sentence
from depparse.segment.cleaning import cleaned

_LONGEST_PASSAGE = 30


@dataclass
class GoldText:
    """Running text and its gold segmentation."""

    pieces: list[str] = field(default_factory=list)
    size: int = 0
    spans: list[tuple[int, int]] = field(default_factory=list)
    multiwords: dict[int, tuple[str, ...]] = field(default_factory=dict)  # by token
    sentence_ends: list[int] = field(default_factory=list)

    def write(self, piece: str) -> None:
        self.pieces.append(piece)
        self.size += len(piece)

    def add(self, sentence: Sentence, recase: Callable[[str], str], ending: str) -> None:
        tokens = list(sentence.tokens())
        for token in tokens:
            form = recase(token.form)
            if form := (
                form if form.isascii() and form.isprintable() else cleaned(form)[0]
            ).strip():
                if token.stop - token.start > 1:
                    words = sentence.forms[token.start : token.stop]
                    self.multiwords[len(self.spans)] = tuple(map(recase, words))
                self.spans.append((self.size, self.size + len(form)))
                self.write(form)
            if token is not tokens[-1]:
                self.write(" " * token.space_after)
        self.sentence_ends.append(self.size)
        self.write(ending)

    def add_passage(
        self, passage: Sequence[Sentence], recase: Callable[[str], str], between: str
    ) -> None:
        for sentence in passage:
            self.add(sentence, recase, "\n" if sentence is passage[-1] else between)

    def text(self) -> str:
        return "".join(self.pieces)


def passages_of(sentences: Sequence[Sentence]) -> Iterator[list[Sentence]]:
    passage: list[Sentence] = []
    for sentence in sentences:
        if passage and (sentence.starts_paragraph() or len(passage) == _LONGEST_PASSAGE):
            yield passage
            passage = []
        passage.append(sentence)
    if passage:
        yield passage
