"""The library's `Parser`, `load` and `train`: the public front of a `Pipeline`."""

from collections import deque
from collections.abc import Iterable, Iterator
from typing import Any

from depparse.base import limits
from depparse.base.errors import OptionError
from depparse.data.checks import given_sentences
from depparse.data.document import Document, gathered
from depparse.data.sentence import Sentence
from depparse.data.text import Text
from depparse.io import inputs
from depparse.io.files.location import Location
from depparse.io.inputs import Source, items_of
from depparse.models.kinds import DEFAULT_KIND
from depparse.models.protocol import Realiser
from depparse.pipeline.auto import AutoPipeline, load_stages
from depparse.pipeline.options import ParseOptions
from depparse.pipeline.pipeline import Pipeline
from depparse.store.installed import AUTO
from depparse.training.driver import TrainingData, train_pipeline


class Parser:
    """Made by `depparse.load` or `depparse.train`. Threads may share one, and it can be pickled."""

    def __init__(self, stages: Pipeline | AutoPipeline) -> None:
        self._stages = stages

    @property
    def _pipeline(self) -> Pipeline:
        if isinstance(self._stages, AutoPipeline):
            raise OptionError("this needs one model, and `auto` is many; load a language or a file")
        return self._stages

    def parse(
        self,
        source: Source,
        *,
        input: str = "text",
        keep: str | Iterable[str] = (),
        confidence: bool = False,
        kbest: int | None = None,
        only: str | None = None,
        offsets: bool = False,
        enhanced: bool = False,
        jobs: int | None = None,
    ) -> list[Sentence]:
        """Parse a string, or sentences given as `Sentence` objects or lists of words."""
        options = ParseOptions.checked(keep, confidence, kbest, only, offsets, enhanced)
        return list(
            self._stages.stream(items_of(source, input, "head" in options.keep), options, jobs)
        )

    def stream(
        self,
        source: Source,
        *,
        input: str = "text",
        keep: str | Iterable[str] = (),
        confidence: bool = False,
        kbest: int | None = None,
        only: str | None = None,
        offsets: bool = False,
        enhanced: bool = False,
        jobs: int | None = None,
    ) -> Iterator[Sentence]:
        """As `parse`, but yielding sentences as they are ready."""
        options = ParseOptions.checked(keep, confidence, kbest, only, offsets, enhanced)
        return self._stages.stream(items_of(source, input, "head" in options.keep), options, jobs)

    def parse_documents(
        self,
        texts: Iterable[str | tuple[Any, str]],
        *,
        confidence: bool = False,
        kbest: int | None = None,
        only: str | None = None,
        offsets: bool = False,
        enhanced: bool = False,
        jobs: int | None = None,
    ) -> Iterator[Document]:
        """A document for each string or (id, string) pair, in order, as they are ready."""
        pairs, begun = inputs.identified(texts), deque[tuple[str, str]]()

        def read() -> Iterator[Text]:
            for id, text in pairs:
                begun.append((id, text))
                yield Text((text,), id)

        options = ParseOptions.checked((), confidence, kbest, only, offsets, enhanced)
        return gathered(self._stages.stream(read(), options, jobs), begun)

    def score(self, sentence: Sentence) -> tuple[float, float]:
        """For kind `tesniere`: log P(T) of a labelled tree, and log P(S | T) of its word order."""
        return self._realiser(sentence).score(sentence)

    def word_orders(self, sentence: Sentence, k: int = 5) -> list[tuple[list[str], float]]:
        """For kind `tesniere`: a tree's likeliest word orders, each with log P(S | T)."""
        if not 1 <= k <= limits.KBEST:
            raise OptionError(f"k cannot be {k}; give 1 to {limits.KBEST:,}")
        orders = self._realiser(sentence).word_orders(sentence, k)
        return [([sentence.forms[word] for word in order], score) for order, score in orders]

    def _realiser(self, sentence: Sentence) -> Realiser:
        kind, model = self._pipeline.kind, self._pipeline.model
        if not isinstance(model, Realiser):
            raise OptionError(f"kind {kind} has no model of word order; use kind tesniere")
        next(given_sentences([sentence], "the argument"))
        return model

    def save(self, path: Location) -> None:
        """Write the model file. An old file of that name is replaced only on success."""
        self._pipeline.save(path)

    def info(self) -> dict[str, Any]:
        """What `depparse info` prints; for `auto`, the languages that it chooses among."""
        if isinstance(self._stages, AutoPipeline):
            return {"kind": AUTO, "languages": list(self._stages.files)}
        return self._pipeline.info()

    def __repr__(self) -> str:
        return f"<Parser of kind {AUTO if self._stages.identifies else self._stages.kind}>"


def pipeline_of(parser: Parser) -> Pipeline:
    return parser._pipeline


def load(path: Location = "en", *, overrides: Location | None = None) -> Parser:
    """Open a model by its file, language or treebank; by default, the bundled English one.

    With `"auto"`, each document gets the model of its own language.
    `overrides` names a TOML file of your own tokens, abbreviations, lemmas and tags.
    """
    return Parser(load_stages(path, overrides))


def train(
    sentences: Iterable[Sentence],
    *,
    kind: str = DEFAULT_KIND,
    dev: Iterable[Sentence] | None = None,
    silver: Iterable[Sentence] | None = None,
    text: str | Iterable[str] = (),
    seed: int = 1,
    jobs: int | None = None,
    checkpoint: Location | None = None,
    **options: Any,
) -> Parser:
    """Train a parser. `options` are the kind's own, named as on the command line.

    `silver` holds trees made by any parser, to learn from beside the gold ones.
    `text` is unlabelled text in the corpus's language, as one string or many.
    A long run keeps its state in the file `checkpoint`, from which `resume=True` continues it.
    """
    data = TrainingData(sentences, dev, silver, text)
    return Parser(train_pipeline(data, kind, options, seed, jobs, checkpoint))
