"""Saying, once, that the input seems to be in another language than the model's."""

import re
from collections.abc import Iterable, Iterator

from depparse.base.progress import log
from depparse.base.stored import State
from depparse.data.batch import Batch, is_parsed
from depparse.data.sentence import Sentence
from depparse.data.text import Text
from depparse.io.inputs import Item
from depparse.segment.language import SAMPLE_CHARACTERS, LanguageProfile

SHORTEST_TEXT = 30  # characters
# With a lower probability, the text may be in a language that the identifier does not know.
DOUBTFUL = 0.5
# A script with no capitals shows its names only by their being a list of short items.
_PHRASE = re.compile(r"[^\n,;.、，。]{6}")


class LanguageCheck:
    """Judges the start of each input as it is read, until it has had cause to speak."""

    def __init__(self, profile: LanguageProfile | None, about: State) -> None:
        self.profile, self.about, self.spoken = profile, about, False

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

    def is_foreign(self, text: str) -> bool:
        """The model's profile serves for the languages that the identifier does not know."""
        language = str(self.about.get("language", ""))
        if language and len(text) >= SHORTEST_TEXT and _PHRASE.search(text):
            from depparse.identification import decision  # this imports numba

            if decision.is_identifiable(language):
                (found,) = decision.Chooser([language], language).decide([text])
                if found.language != language or found.probability >= DOUBTFUL:
                    return found.language != language
        return bool(self.profile and self.profile.is_foreign(text))

    def judge(self, text: str) -> None:
        if not self.spoken and self.is_foreign(text):
            self.spoken = True
            name = self.about.get("language_name")
            log.warning(
                "this text does not look like %s the model was trained on; for another language, "
                "see `depparse models` or run `depparse train --treebank LANGUAGE`",
                f"{name}, which" if name else "the language that",
            )


class _Sample:
    def __init__(self, watch: LanguageCheck) -> None:
        self.watch, self.pieces = watch, list[str]()
        self.wanted = 0 if watch.spoken else SAMPLE_CHARACTERS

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
