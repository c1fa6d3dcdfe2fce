"""Another way of writing a whole language, such as traditional characters for simplified ones."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from random import Random
from typing import NamedTuple

from depparse.data.sentence import Sentence
from scripts.recipes.editing import part_of


class Respelling(NamedTuple):
    of_form: Callable[[str], str]
    share: float  # of the sentences to train on

    def of(self, sentence: Sentence) -> Sentence:
        """A copy with the same tree and spacing, and no lemmas."""
        copy = part_of(sentence, list(sentence), recase=False)
        copy.forms[:], copy.misc = map(self.of_form, sentence.forms), list(sentence.misc)
        return copy


def respelled_copies(
    sentences: Iterable[Sentence], respellings: Sequence[Respelling], random: Random
) -> Iterator[Sentence]:
    """Of a random share of the sentences, for each respelling that changes them."""
    for sentence in sentences:
        for respelling in respellings:
            copy = respelling.of(sentence) if random.random() < respelling.share else sentence
            if copy.forms != sentence.forms:
                yield copy
