"""The pipeline that `to_spacy` returns."""

from collections.abc import Iterable, Iterator
from itertools import chain, groupby, tee
from typing import Any

from spacy.language import Language
from spacy.util import get_lang_class
from spacy.vocab import create_vocab

from depparse.integrations.spacy import component, tokenizer
from depparse.pipeline.pipeline import Pipeline


class ParsingLanguage(Language):  # type: ignore[misc]
    """It differs from the language's own class, as which it is loaded again, only in speed."""

    @classmethod
    def of(cls, pipeline: Pipeline) -> "ParsingLanguage":
        language = str(pipeline.about.get("language", "xx"))
        try:
            defaults = get_lang_class(language).Defaults
        except ImportError:
            language, defaults = "xx", get_lang_class("xx").Defaults
        nlp = cls(
            create_vocab(language, defaults),
            max_length=1 << 30,
            create_tokenizer=tokenizer.create_tokenizer(None),
        )
        nlp.lang = language
        nlp.config["nlp"]["tokenizer"] = {"@tokenizers": tokenizer.NAME, "model": None}
        nlp.tokenizer.use(pipeline)
        nlp.add_pipe(component.NAME, config={"model": None}).use(pipeline)
        return nlp

    def pipe(self, texts: Iterable[Any], *, as_tuples: bool = False, **options: Any) -> Any:
        """Tokenize in batches, where spaCy would call the tokenizer for one text after another."""
        if options.get("n_process", 1) != 1 or not hasattr(self.tokenizer, "pipe"):
            return super().pipe(texts, as_tuples=as_tuples, **options)
        if not as_tuples:
            return super().pipe(self._docs(texts), **options)
        first, second = tee(texts)
        docs, contexts = self._docs(text for text, _ in first), (context for _, context in second)
        return super().pipe(zip(docs, contexts, strict=True), as_tuples=True, **options)

    def _docs(self, texts: Iterable[Any]) -> Iterator[Any]:
        runs = groupby(texts, lambda text: isinstance(text, str))
        return chain.from_iterable(self.tokenizer.pipe(x) if is_text else x for is_text, x in runs)
