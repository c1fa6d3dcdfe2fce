"""Where each sentence stands among the documents and their paragraphs."""

from collections.abc import Iterable, Iterator

from depparse.base.errors import counted
from depparse.base.progress import log
from depparse.data.batch import NOWHERE
from depparse.data.sentence import Place
from depparse.data.text import Text


class DocumentCounter:
    """Numbers documents and paragraphs from one batch to the next."""

    def __init__(self) -> None:
        self.place = NOWHERE
        self.with_id = self.with_sentences = 0
        self.noun = ""

    def begin(self, texts: Iterable[Text]) -> Iterator[Text]:
        for text in texts:
            if text.id is not None:
                self.with_id += 1
                self.noun = text.noun if self.noun in ("", text.noun) else "document"
            yield text

    def advance(self, document: Text, opens_paragraph: bool) -> list[str]:
        """Move `place` to the next sentence, and return the comments that announce the move."""
        if document.number != self.place.number:
            self.place = Place(document.name, document.number, 1, document.language, document.meta)
            self.with_sentences += 1
            return [*document.comments, "# newpar"]
        if opens_paragraph:
            self.place = self.place._replace(paragraph=self.place.paragraph + 1)
            return ["# newpar"]
        return []

    def report(self) -> None:
        if (empty := self.with_id - self.with_sentences) > 0:
            log.warning("%s had no text, and gave no sentences", counted(empty, self.noun))
