"""The parser of Eisner (1996, sections 3 and 4), to be read. The commands use `chart.eisner`.

A *span* is two or more adjacent words with the links among them, in which every internal word has
its parent. Spans that share an endword are joined by *covered concatenation* (Figure 5). The
sentence ends in the mark EOS, which is the parent of its head.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from depparse.chart.derivations import ScoredTree
from depparse.chart.scores import LEFT, RIGHT, START, Scores

EOS = -1


class Endword(NamedTuple):
    sense: int  # the word with its tag, or EOS
    has_parent: bool = False
    last_child: int | None = None  # the tag of its farthest child in the span


class Signature(NamedTuple):
    """All that decides how a span can combine."""

    left: Endword
    right: Endword
    minimal: bool  # not a concatenation of narrower spans


class Span(NamedTuple):
    signature: Signature
    score: float
    links: tuple[tuple[int, int], ...]  # (child, parent)
    parts: tuple["Span", ...] = ()  # the two that were concatenated, unless it has two words


Chart = dict[tuple[int, int], dict[Signature, Span]]  # by the positions of the endwords


def _previous(word: Endword) -> int:
    return START if word.last_child is None else word.last_child


def _stop(scores: Scores, word: Endword, side: int) -> float:
    return float(scores.stop[scores.reading[word.sense], side, _previous(word)])


def _adjacent(scores: Scores, left: int, right: int, position: int) -> Span:
    """Two words with no link, scored by the n-gram model if there is one (formula 6)."""
    state = 0 if right == EOS else scores.entry[right] - scores.first_state[position + 1]
    return Span(Signature(Endword(left), Endword(right), True), float(scores.exit[left, state]), ())


def _concatenated(
    scores: Scores, firsts: Iterable[Span], seconds: Iterable[Span]
) -> Iterator[Span]:
    """Section 3's first two tests: a is minimal, and the shared word has exactly one parent."""
    starting = defaultdict(list)
    for b in seconds:
        starting[b.signature.left.sense, b.signature.left.has_parent].append(b)
    for a in firsts:
        left, shared, minimal = a.signature
        for b in starting[shared.sense, not shared.has_parent] if minimal else ():
            # The shared word becomes internal, so its children on both sides are complete.
            stops = _stop(scores, shared, LEFT) + _stop(scores, b.signature.left, RIGHT)
            signature = Signature(left, b.signature.right, minimal=False)
            yield Span(signature, a.score + b.score + stops, a.links + b.links, (a, b))


def _covered(scores: Scores, span: Span) -> Iterator[Span]:
    """The span with no covering link and, if it passes the third test, with one either way."""
    yield span
    left, right, _ = span.signature
    if left.has_parent or right.has_parent:
        return
    for parent, child in ((left, right), (right, left)):
        if child.sense == EOS or (parent.sense == EOS and parent.last_child is not None):
            continue  # EOS has no parent, and one child
        reading = scores.reading[child.sense]
        if parent.sense == EOS:
            link = scores.root[reading]
        else:
            link = scores.arc[scores.reading[parent.sense], reading, _previous(parent)]
        ends = (
            parent._replace(last_child=int(scores.tag[child.sense])),
            child._replace(has_parent=True),
        )
        signature = Signature(*(ends if parent is left else ends[::-1]), minimal=True)
        links = *span.links, (child.sense, parent.sense)
        yield Span(signature, span.score + float(link), links, span.parts)


def filled_chart(scores: Scores, keeps_impossible: bool = False) -> Chart:
    """`scores.sibling` is not read: the paper's models see only a previous child's tag."""
    senses = [*(range(*bounds) for bounds in pairwise(scores.first_sense.tolist())), [EOS]]
    words = len(senses) - 1
    chart: Chart = defaultdict(dict)
    for width in range(1, words + 1):
        for k in range(words - width + 1):
            pairs = product(senses[k], senses[k + 1]) if width == 1 else ()
            uncovered = [_adjacent(scores, left, right, k) for left, right in pairs]
            for shared in range(k + 1, k + width):
                halves = chart[k, shared].values(), chart[shared, k + width].values()
                uncovered += _concatenated(scores, *halves)
            best = chart[k, k + width]
            for span in (each for bare in uncovered for each in _covered(scores, bare)):
                rival = best.get(span.signature)
                if span.score > rival.score if rival else keeps_impossible or span.score > -np.inf:
                    best[span.signature] = span
    return chart


def best_span(scores: Scores, chart: Chart) -> Span:
    """A parse is a span over everything whose left endword has a parent. Its score is whole."""

    def finished(span: Span) -> Span:
        left = span.signature.left
        stops = _stop(scores, Endword(left.sense), LEFT) + _stop(scores, left, RIGHT)
        return span._replace(score=span.score + stops)

    spans = chart[0, len(scores.first_sense) - 1].values()
    return max((finished(x) for x in spans if x.signature.left.has_parent), key=lambda x: x.score)


def best_parse(scores: Scores) -> ScoredTree:
    span = best_span(scores, filled_chart(scores, keeps_impossible=True))
    children, parents = map(np.array, zip(*sorted(span.links), strict=True))
    return ScoredTree(span.score, scores.first_sense.searchsorted(parents, "right"), children)
