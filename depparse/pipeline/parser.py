"""A trained parser: a tokenizer and a model."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Any

from depparse.base.progress import log
from depparse.base.stored import State, Stored, require
from depparse.base.version import VERSION
from depparse.corpus.sentence import ANNOTATION, BLANK, Sentence
from depparse.corpus.source import Location
from depparse.corpus.writer import has_projective_heads
from depparse.models.kinds import KINDS
from depparse.models.protocol import Analysis, Model
from depparse.pipeline import inputs, pieces
from depparse.pipeline.archive import FORMAT_VERSION, write_archive
from depparse.segment.spelling import Spelling
from depparse.segment.tokenizers import restore_tokenizer
from depparse.segment.tokens import Tokenizer

Input = str | Iterable[Sentence | Sequence[str]]


class Parser:
    """Made by `depparse.load` or `depparse.train`."""

    def __init__(
        self, kind: str, model: Model, tokenizer: Tokenizer, spelling: Spelling, about: State
    ) -> None:
        self._kind, self._model, self._about = kind, model, about
        self._tokenizer, self._spelling = tokenizer, spelling

    def parse(self, source: Input, *, input: str = "text") -> list[Sentence]:
        """Parse a string, or sentences given as `Sentence` objects or lists of words."""
        return list(self.stream(source, input=input))

    def stream(self, source: Input, *, input: str = "text") -> Iterator[Sentence]:
        """As `parse`, but yielding sentences as they are ready."""
        if isinstance(source, str):
            batches = inputs.from_string(self._tokenizer, source, input)
        else:
            batches = inputs.from_sentences([source] if isinstance(source, Sentence) else source)
        return chain.from_iterable(map(self._annotate, inputs.identified(batches)))

    def save(self, path: Location) -> None:
        """Write the model file. An old file of that name is replaced only on success."""
        write_archive(path, self._state())

    def info(self) -> dict[str, Any]:
        """What `depparse info` prints."""
        return {
            "kind": self._kind,
            "description": KINDS[self._kind].summary,
            "format_version": FORMAT_VERSION,
            **self._about,
            "tokenizer": self._tokenizer.state()["method"],
            **self._model.describe(),
        }

    def __repr__(self) -> str:
        return f"<Parser of kind {self._kind}>"

    def _annotate(self, batch: list[Sentence]) -> list[Sentence]:
        """Fill in sentences that this parser owns. Only their forms reach the model."""
        sentences = [sentence for sentence in batch if sentence.forms]
        longest = self._model.max_words
        cuts = [pieces.cut(self._spelling.respelt(sentence), longest) for sentence in sentences]
        analyses = iter(self._model.analyse(list(chain.from_iterable(cuts))))
        for sentence, parts in zip(sentences, cuts, strict=True):
            if len(parts) == 1:
                _apply(next(analyses), sentence)
                continue
            message = (
                f"the sentence has {len(sentence):,} words and the chart takes {longest}; "
                f"it was parsed in {len(parts)} pieces"
            )
            log.warning("%s", sentence.error(message))
            _apply(pieces.join(list(islice(analyses, len(parts)))), sentence)
        return batch

    def _state(self) -> State:
        return {
            "kind": self._kind,
            "about": self._about,
            "tokenizer": self._tokenizer.state(),
            "spelling": self._spelling.state(),
            "model": self._model.state(),
        }


def restore_parser(state: State) -> Parser:
    stored = Stored(state)
    kind = stored.value("kind", str)
    require(kind in KINDS, f"depparse {VERSION} has no kind {kind!r}")
    about = stored.value("about", dict)
    require(all(isinstance(fact, str | int) for fact in about.values()), "about is not plain")
    return Parser(
        kind,
        KINDS[kind].model_class().restore(kind, stored.part("model")),
        restore_tokenizer(stored.part("tokenizer")),
        Spelling.restore(stored.part("spelling")),
        about,
    )


def _apply(analysis: Analysis, sentence: Sentence) -> None:
    if "head" in analysis:
        # All of these describe the old tree.
        blank = [BLANK] * len(sentence)
        if has_projective_heads(sentence):
            sentence.misc = blank[:]
        sentence.deprels, sentence.deps, sentence.empty_nodes = blank[:], blank, []
    for name, column in analysis.items():
        setattr(sentence, ANNOTATION[name], column)
