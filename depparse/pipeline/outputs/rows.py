"""Sentences as columns, with a row a word."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from depparse.base.arrays import Array
from depparse.base.strings import Choices, Strings
from depparse.corpus.block import Batch, Block
from depparse.corpus.sentence import ANNOTATION, BLANK, Place, Sentence, misc_value
from depparse.corpus.writer import offsets_in_own_text
from depparse.pipeline.annotation import PROBABILITIES, ParseOptions

Cells = dict[str, list[Any]]
Column = Strings | Array  # a negative number is unknown

TYPES: dict[str, type] = {
    **{"doc_id": str, "paragraph_id": int, "sentence_id": str, "id": int},
    **dict.fromkeys(("form", "lemma", "upos", "xpos", "feats"), str),
    **{"head": int, "deprel": str, "start": int, "end": int},
    **dict.fromkeys(("head_prob", "deprel_prob", "tag_prob", "tree_prob"), float),
    **{"rank": int, "log_prob": float},
}
USUAL, _CONFIDENCE, _RANKED = tuple(TYPES)[:13], tuple(TYPES)[13:17], tuple(TYPES)[17:]
_RANGE = re.compile(r"(\d{1,15}):(\d{1,15})")


def requested_columns(options: ParseOptions) -> tuple[str, ...]:
    return USUAL + _CONFIDENCE * options.confidence + _RANKED * bool(options.kbest)


def columns_of(sentence: Sentence | None) -> tuple[str, ...]:
    """Those that a parse was asked for."""
    if sentence is None:
        return USUAL
    confidence = any(misc_value(sentence.misc[0], key) for key in PROBABILITIES.values())
    return requested_columns(ParseOptions((), confidence, int(bool(sentence.comment("log_prob")))))


def _number(text: str | None, kind: type) -> Any:
    try:
        number = kind(text)
    except (TypeError, ValueError):
        return None
    return number if abs(number) < 1e15 else None


def cells_of(sentences: Iterable[Sentence], names: tuple[str, ...]) -> Cells:
    """The sentences have their places and offsets. A number that is unknown is None."""
    cells: Cells = {name: [] for name in names}
    for sentence in sentences:
        assert sentence.place
        size, (document, _, paragraph) = len(sentence), sentence.place
        columns: list[Iterable[Any]] = [
            *([document] * size, [paragraph] * size, [sentence.comment("sent_id")] * size),
            *(range(1, size + 1), sentence.forms, sentence.lemmas, sentence.upos, sentence.xpos),
            *(sentence.feats, sentence.heads, sentence.deprels, sentence.starts, sentence.ends),
        ]
        for name in names[len(USUAL) :]:
            if key := PROBABILITIES.get(name.removesuffix("_prob")):
                columns.append([_number(misc_value(misc, key), float) for misc in sentence.misc])
            else:
                columns.append([_number(sentence.comment(name), TYPES[name])] * size)
        for name, column in zip(names, columns, strict=True):
            cells[name] += column
    return cells


def block_columns(block: Batch, names: tuple[str, ...]) -> list[Column] | None:
    """The same, without making sentences, if this is a block whose arrays hold it all."""
    if not (isinstance(block, Block) and block.is_plain and names == USUAL):
        return None
    size, first_id = len(block.forms), block.first_id or 1
    owners = np.arange(len(block)).repeat(np.diff(block.bounds))
    blank = Choices(Strings.of([BLANK]), np.zeros(size, np.int64))
    heads = np.full(size, -1) if block.heads is None else block.heads
    return [
        Choices(Strings.of([text.name for text in block.texts]), owners),
        block.paragraphs[owners],
        Choices(Strings.of([str(first_id + k) for k in range(len(block))]), owners),
        np.arange(size) - block.bounds[owners] + 1,
        block.forms,
        *(heads if name == "head" else block.columns.get(name, blank) for name in ANNOTATION),
        block.starts,
        block.ends,
    ]


class Placer:
    """Finds where a treebank's sentences stand, by their comments and their files.

    Without `TokenRange`, a document's text is that of its sentences, with a space between two and
    a blank line between paragraphs.
    """

    def __init__(self) -> None:
        self.place, self.start, self.end = Place("", 0, 0), 0, 0
        self.source: str | None = None

    def __call__(self, sentence: Sentence) -> None:
        if sentence.place and sentence.starts:
            return
        if (_number(sentence.comment("rank"), int) or 1) == 1 or not self.place.number:
            self._advance(sentence)
        sentence.place = self.place
        sentence.starts, sentence.ends = map(list, zip(*self._spans(sentence), strict=True))

    def _advance(self, sentence: Sentence) -> None:
        document, number, paragraph = self.place
        id, new_file = sentence.comment("newdoc id"), sentence.source != self.source or not number
        if id is not None or new_file or sentence.comment("newdoc") is not None:
            named = new_file and sentence.source != "<stdin>" and sentence.source
            self.place, self.start = Place(id or named or str(number + 1), number + 1, 1), 0
        else:
            opens = sentence.starts_paragraph()
            self.place, self.start = (
                Place(document, number, paragraph + opens),
                self.end + 1 + opens,
            )
        self.source, self.end = sentence.source, self.start + len(sentence.text)

    def _spans(self, sentence: Sentence) -> Iterator[tuple[Any, Any]]:
        own, multiwords = offsets_in_own_text(sentence), {m.first: m for m in sentence.multiwords}
        for _, first, stop, _ in sentence.tokens():
            misc = multiwords[first + 1].misc if first + 1 in multiwords else sentence.misc[first]
            if given := _RANGE.fullmatch(misc_value(misc, "TokenRange") or ""):
                span: tuple[Any, ...] = int(given[1]), int(given[2])
            else:
                span = tuple(None if at is None else self.start + at for at in own[first])
            yield from [span] * (stop - first)


def placed(sentences: Iterable[Sentence]) -> Iterator[Sentence]:
    """Copies with all that a table needs."""
    place = Placer()
    for number, sentence in enumerate(sentences, 1):
        sentence = sentence.copy()
        sentence.identify(number)
        place(sentence)
        yield sentence
