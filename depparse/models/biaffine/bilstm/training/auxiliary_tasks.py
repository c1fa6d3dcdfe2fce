"""Auxiliary tasks: language modelling and supertagging. They cost nothing when parsing."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from depparse.base.arrays import Array, offsets
from depparse.data.sentence import BLANK, Sentence
from depparse.data.vocabulary import Vocabulary
from depparse.models.biaffine.bilstm.network.features import normalised

CLASSES = 256


class AuxiliaryTask(NamedTuple):
    layer: int  # -1 for the last
    halves: tuple[int, int]  # which directions' states it sees, as a range
    weight: float


# In the first layer, each direction has not yet seen the word that it must guess.
AUXILIARY_TASKS = {
    "next_word": AuxiliaryTask(0, (0, 1), 0.15),
    "previous_word": AuxiliaryTask(0, (1, 2), 0.15),
    "supertag": AuxiliaryTask(-1, (0, 2), 0.5),
}


def _supertags(sentence: Sentence) -> Iterator[tuple[object, ...] | None]:
    """A word's label, its head's side and tag, and the sides on which it has children."""
    heads = sentence.heads
    for word, head in enumerate(heads, 1):
        if head is None or None in heads:
            yield None
        else:
            tag = _tag(sentence, head - 1) if head else None
            yield (
                sentence.deprels[word - 1],
                head > word,
                tag,
                word in heads[:word],
                word in heads[word:],
            )


def _tag(sentence: Sentence, index: int) -> str:
    return sentence.xpos[index] if sentence.upos[index] == BLANK else sentence.upos[index]


def auxiliary_classes(sentences: Sequence[Sentence]) -> Array:
    """[word, task], with -1 for none. Only the commonest words and supertags have a class."""
    words = [normalised(form) for sentence in sentences for form in sentence.forms]
    tags = (f"{a} {b}" for each in sentences for a, b in zip(each.upos, each.xpos, strict=True))
    common = Vocabulary.by_frequency(words, most=200).ids
    names = [word if word in common else tag for word, tag in zip(words, tags, strict=True)]
    classes = Vocabulary.by_frequency(names, most=CLASSES - 1).encode(names)
    following, preceding, bounds = (
        np.roll(classes, -1),
        np.roll(classes, 1),
        offsets(list(map(len, sentences))),
    )
    following[bounds[1:] - 1] = preceding[bounds[:-1]] = CLASSES - 1
    supertags = [supertag for sentence in sentences for supertag in _supertags(sentence)]
    known = Vocabulary[object].by_frequency(filter(None, supertags), most=CLASSES)
    return np.column_stack([following, preceding, known.encode(supertags)])
