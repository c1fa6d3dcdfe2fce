"""The spaCy component `depparse`, which tags, lemmatizes and parses the tokens of a Doc."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Any

from spacy.language import Language
from spacy.util import minibatch, raise_error

from depparse.base.stored import State
from depparse.integrations.spacy.chunks import noun_chunks
from depparse.integrations.spacy.saving import FromModel
from depparse.integrations.spacy.sentences import DocSentences
from depparse.pipeline.options import BEST_PARSE
from depparse.pipeline.pipeline import Pipeline

NAME = "depparse"
_ASSIGNED = ("lemma", "pos", "tag", "morph", "dep", "head", "is_sent_start")


class Component(FromModel[Pipeline]):
    def __init__(
        self, vocab: Any, model: str | None, overrides: str | None, name: str = NAME
    ) -> None:
        super().__init__(vocab, model, overrides)
        self.name, self.error_handler = name, raise_error
        vocab.get_noun_chunks = noun_chunks

    def use(self, pipeline: Pipeline) -> None:
        self._content = pipeline

    def state(self) -> State:
        return self.content.state()

    def restore(self, state: State) -> None:
        self._content = Pipeline.restore(state)

    def set_error_handler(self, error_handler: Callable[..., Any]) -> None:
        self.error_handler = error_handler

    def get_error_handler(self) -> Any:
        return self.error_handler

    def __call__(self, doc: Any) -> Any:
        self._parse([doc])
        return doc

    def pipe(self, docs: Iterable[Any], batch_size: int = 1_000, **_: Any) -> Iterator[Any]:
        self.content  # noqa: B018 - a model that cannot be opened is no fault of a Doc
        for batch in minibatch(docs, batch_size):
            try:
                self._parse(batch)
            except Exception:
                yield from self._one_by_one(batch)
            else:
                yield from batch

    def _one_by_one(self, docs: list[Any]) -> Iterator[Any]:
        """Only a Doc that is at fault goes to the error handler."""
        for doc in docs:
            try:
                self._parse([doc])
            except Exception as error:
                self.error_handler(self.name, self, [doc], error)
            else:
                yield doc

    def _parse(self, docs: list[Any]) -> None:
        pipeline = self.content
        split = [DocSentences.of(doc, pipeline.segmenter) for doc in docs]
        sentences = [sentence for each in split for sentence in each.sentences()]
        parses = iter(list(pipeline.stream(sentences, BEST_PARSE, jobs=None)))
        for each in split:
            each.annotate(list(islice(parses, len(each.groups))))
        for doc in docs:  # whose vocabulary is another, if this component was sourced
            doc.vocab.get_noun_chunks = doc.noun_chunks_iterator = noun_chunks


@Language.factory(  # type: ignore[untyped-decorator]
    NAME,
    default_config={"model": "en", "overrides": None},
    assigns=[*(f"token.{name}" for name in _ASSIGNED), "doc.sents"],
)
def create_component(
    nlp: Language, name: str, model: str | None, overrides: str | None
) -> Component:
    return Component(nlp.vocab, model, overrides, name)
