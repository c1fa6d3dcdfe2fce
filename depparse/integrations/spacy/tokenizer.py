"""depparse's tokenizer as spaCy's. It also marks where sentences start."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import Any, NamedTuple

from spacy.tokens import Doc
from spacy.util import registry

from depparse.base.stored import State, Stored
from depparse.data.document import Document, gathered
from depparse.data.sentence import Sentence
from depparse.data.text import Text
from depparse.integrations.spacy.saving import FromModel
from depparse.pipeline.pipeline import Pipeline
from depparse.segment.sentences import segment
from depparse.segment.tokenizers import restore_tokenizer
from depparse.segment.tokens import Tokenizer
from depparse.store.overrides import Overrides

NAME = "depparse.Tokenizer.v1"
# In `Doc.user_data`, until the component takes it: the tokens whose words are not just their text,
# each as its start, its end and its words. A Doc cannot hold the words of French `du`.
WORDS_KEY = "depparse.words"


def _pieces(sentence: Sentence, text: str) -> Iterator[tuple[int, int, list[str]]]:
    """Each stretch of text that is to be a token, with its words."""
    for token in sentence.tokens():
        forms = sentence.forms[token.start : token.stop]
        start, end = sentence.starts[token.start], sentence.ends[token.start]
        if "".join(forms) == text[start:end]:
            for form in forms:
                yield start, (start := start + len(form)), [form]
        else:
            yield start, end, forms


def as_doc(document: Document, vocab: Any) -> Any:
    """Blanks other than single spaces become tokens too, so that `Doc.text` is the text."""
    text, done = document.text, 0
    texts, spaces, starts_sentence = list[str](), list[bool](), list[bool]()
    unlike_text: list[tuple[int, int, list[str]]] = []

    def add(end: int, is_first: bool) -> int:
        texts.append(text[done:end])
        spaces.append(text.startswith(" ", end))
        starts_sentence.append(is_first)
        return end + spaces[-1]

    latest: tuple[int, int, list[str]] = 0, 0, []
    for number, sentence in enumerate(document):
        is_first = number > 0  # the first sentence starts with the Doc, blanks and all
        for start, end, forms in _pieces(sentence, text):
            if start > done:
                unlike_text.append((done, start, []))
                done = add(start, False)
            if end <= done:  # as half of a character that was normalised to two
                unlike_text.append(latest := (*latest[:2], latest[2] + forms))
                continue
            latest = done, end, forms
            if forms != [text[done:end]] or forms[0].isspace():
                unlike_text.append(latest)
            done, is_first = add(end, is_first), False
    if len(text) > done:
        unlike_text.append((done, len(text), []))
        add(len(text), False)
    sent_starts = [True, *starts_sentence[1:]] if texts else None
    return Doc(vocab, texts, spaces, user_data={WORDS_KEY: unlike_text}, sent_starts=sent_starts)


class _Content(NamedTuple):
    base: Tokenizer
    overrides: Overrides
    tokenizer: Tokenizer  # which combines them


class SpacyTokenizer(FromModel[_Content]):
    def use(self, pipeline: Pipeline) -> None:
        self._content = _Content(pipeline.tokenizer, pipeline.overrides, pipeline.segmenter)

    def state(self) -> State:
        return {"tokenizer": self.content.base.state(), "overrides": self.content.overrides.state()}

    def restore(self, state: State) -> None:
        stored = Stored(state)
        base, overrides = (
            restore_tokenizer(stored.part("tokenizer")),
            Overrides.restore(stored.part("overrides")),
        )
        self._content = _Content(base, overrides, overrides.tokenizer(base))

    def __call__(self, text: str) -> Any:
        return next(self.pipe([text]))

    def pipe(self, texts: Iterable[str], **_: Any) -> Iterator[Any]:
        begun = deque[tuple[str, str]]()

        def read() -> Iterator[Text]:
            for text in texts:
                begun.append(("", text))
                yield Text((text,))

        sentences = chain.from_iterable(segment(self.content.tokenizer, read(), "text"))
        return (as_doc(document, self.vocab) for document in gathered(sentences, begun))


@registry.tokenizers(NAME)  # type: ignore[untyped-decorator]
def create_tokenizer(
    model: str | None = "en", overrides: str | None = None
) -> Callable[[Any], SpacyTokenizer]:
    return lambda nlp: SpacyTokenizer(nlp.vocab, model, overrides)
