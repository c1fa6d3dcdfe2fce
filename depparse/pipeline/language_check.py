"""Saying, once, that the input seems to be in another language than the model's."""

from collections.abc import Iterable, Iterator

from depparse.base.progress import log
from depparse.data.batch import Batch, is_parsed
from depparse.data.sentence import Sentence
from depparse.data.text import Text
from depparse.io.inputs import Item
from depparse.segment.language import SAMPLE_CHARACTERS, LanguageProfile


class LanguageCheck:
    """Judges the start of each input as it is read, until it has had cause to speak."""

    def __init__(self, profile: LanguageProfile | None, language: object) -> None:
        self.profile, self.language, self.spoken = profile, language, False

    def watched(self, items: Iterable[Item], skip_trees: bool = False) -> Iterator[Item]:
        def is_reused(given: Sentence | Batch) -> bool:
            return skip_trees and is_parsed(given)

        sample = _Sample(self)
        for item in items:
            if sample.wanted > 0 and isinstance(item, Text):
                item.chunks = sample.tapped(item.chunks)
            elif sample.wanted > 0 and not (isinstance(item, Text) or is_reused(item)):
                for each in item if isinstance(item, Batch) else [item]:
                    sample.add(f"{each.text}\n\n")
            yield item
        sample.close()

    def judge(self, text: str) -> None:
        if self.profile and not self.spoken and self.profile.is_foreign(text):
            self.spoken = True
            known = f"{self.language}, which" if self.language else "the language that"
            log.warning(
                "this text does not look like %s the model was trained on; for another language, "
                "see `depparse models` or run `depparse train --treebank LANGUAGE`",
                known,
            )


class _Sample:
    def __init__(self, watch: LanguageCheck) -> None:
        self.watch, self.pieces = watch, list[str]()
        self.wanted = SAMPLE_CHARACTERS if watch.profile and not watch.spoken else 0

    def tapped(self, chunks: Iterable[str]) -> Iterator[str]:
        for chunk in chunks:
            self.add(chunk)
            yield chunk
        self.add("\n\n")

    def add(self, text: str) -> None:
        if self.wanted > 0:
            self.pieces.append(text[: self.wanted])
            self.wanted -= len(text)
            if self.wanted <= 0:
                self.close()

    def close(self) -> None:
        self.watch.judge("".join(self.pieces))
        self.pieces = []
