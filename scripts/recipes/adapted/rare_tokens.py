"""Kinds of token that a language often writes and its treebank lacks, such as the Swedish "USA:s".

A pattern is a few tokens with spaces between them, and these fields: {acronym}, {number}, {roman},
{name} and {word}. What follows a colon is an ending. A repeated pattern is shown more often.
"""

import string
from collections.abc import Iterator, Sequence
from itertools import chain
from random import Random

from depparse.data.sentence import BLANK, NO_SPACE, Sentence

_EXAMPLES_OF_PATTERN, _SHORT = 60, 12
_ROMAN = "I II III IV V VI VII IX XIV XX".split()


def _invented(patterns: Sequence[str], gold: list[Sentence], random: Random) -> Iterator[list[str]]:
    words = list(chain.from_iterable(gold))
    names = sorted({x.form for x in words if x.upos == "PROPN" and x.form.isalpha()})
    common = sorted({x.form for x in words if x.form.isalpha() and x.form.islower()})
    for pattern in [*patterns] * _EXAMPLES_OF_PATTERN:
        yield pattern.format(
            acronym="".join(random.choices(string.ascii_uppercase, k=random.randint(2, 4))),
            number=random.randint(1, random.choice((9, 30, 120))),
            roman=random.choice(_ROMAN),
            name=random.choice(names).capitalize(),
            word=random.choice(common),
        ).split()


def in_sentences(patterns: Sequence[str], gold: list[Sentence]) -> Iterator[Sentence]:
    """For the tokenizer. Each example is put between two words of a short gold sentence."""
    random = Random(0)
    frames = [each for each in gold if 3 < len(each) <= _SHORT and not each.multiwords]
    for forms in _invented(patterns, gold, random):
        frame = random.choice(frames)
        gaps = [k for k in range(1, len(frame) - 1) if NO_SPACE not in frame.misc[k - 1]]
        place = random.choice(gaps or [0])
        sentence = Sentence([*frame.forms[:place], *forms, *frame.forms[place:]])
        sentence.upos, sentence.xpos, sentence.misc = (
            [*cells[:place], *[BLANK] * len(forms), *cells[place:]]
            for cells in (frame.upos, frame.xpos, frame.misc)
        )
        yield sentence


def with_lemmas(patterns: Sequence[str], gold: list[Sentence]) -> Iterator[Sentence]:
    """For the lemmatizer: those that have an ending, each alone."""
    for form in chain.from_iterable(_invented(patterns, gold, Random(0))):
        stem, _, ending = form.partition(":")
        for upos in ("NOUN", "PROPN" if stem.isalpha() else "ADJ") if ending else ():
            sentence = Sentence([form])
            sentence.lemmas, sentence.upos = [stem], [upos]
            yield sentence
