"""What every picture of a sentence needs: its arcs, their heights, and its captions."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from depparse.data.sentence import BLANK, Sentence
from depparse.data.trees import depths_of

DOUBTFUL = 0.8  # an arc that is less probable is marked, so that any rival above 0.2 shows
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\ufffe\uffff]")
_PROBABILITY = re.compile(r"(?:^|\|)(HeadProb|DeprelProb|TagProb)=([01](?:\.[0-9]+)?)(?=\||$)")


class Arc(NamedTuple):
    """Words count from 0."""

    head: int
    child: int
    level: int  # from 1; above every arc that it overlaps and outspans


def arcs_of(sentence: Sentence, above_childs_own: bool = False) -> list[Arc]:
    """Shortest first; or, if each is to pass above those that leave its child, deepest first."""
    pairs = [(head - 1, child) for child, head in enumerate(sentence.heads) if head]
    return stacked_arcs(
        pairs, len(sentence), depths_of(sentence.heads) if above_childs_own else None
    )


def stacked_arcs(
    pairs: Iterable[tuple[int, int]], words: int, depths: list[int] | None = None
) -> list[Arc]:
    """The arcs between these heads and children. With `depths`, the deepest come first."""
    heights, arcs = [0] * words, []  # over the gap after each word
    above_childs_own, depths, leaving = depths is not None, depths or heights[:], heights[:]
    for head, child in sorted(pairs, key=lambda arc: (-depths[arc[0]], abs(arc[0] - arc[1]))):
        low, high = sorted((head, child))
        level = 1 + max([*heights[low:high], leaving[child]])
        leaving[head] = max(leaving[head], level) * above_childs_own
        heights[low:high] = [level] * (high - low)
        arcs.append(Arc(head, child, level))
    return arcs


def printable(text: str) -> str:
    """Text with nothing that a terminal or a markup parser would take as an order."""
    return _UNPRINTABLE.sub("\ufffd", text)


def is_right_to_left(text: str) -> bool:
    classes = [unicodedata.bidirectional(character) for character in text]
    return classes.count("R") + classes.count("AL") > classes.count("L")


class Captions(NamedTuple):
    form: str
    tag: str
    deprel: str
    confidence: float | None  # of the head and the label together


def _caption(text: str, probability: float | None) -> str:
    label = "" if text == BLANK else printable(text)
    return label if probability is None else f"{label} {probability:.2f}".lstrip()


def captions_of(sentence: Sentence, with_probabilities: bool = True) -> list[Captions]:
    """Tags and labels are followed by their probabilities, where MISC has any.

    A label's is P(head) · P(label | head), that of the arc as it is drawn.
    """
    captions = []
    for word in sentence:
        probabilities = {key: float(value) for key, value in _PROBABILITY.findall(word.misc)}
        if (confidence := probabilities.get("HeadProb")) is not None:
            confidence *= probabilities.get("DeprelProb", 1)
        numbers = (probabilities.get("TagProb"), confidence) if with_probabilities else (None, None)
        tag, label = map(
            _caption, (word.xpos if word.upos == BLANK else word.upos, word.deprel), numbers
        )
        captions.append(Captions(printable(word.form), tag, label, confidence))
    return captions


def carried_text(sentence: Sentence, names: Sequence[str]) -> str:
    meta = sentence.meta if names else {}
    return printable(", ".join(f"{name}: {meta.get(name, '')}" for name in names))
