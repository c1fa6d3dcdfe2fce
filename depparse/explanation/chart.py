"""Spans as plain data: the steps of a derivation, and the cells of the chart."""

from collections.abc import Iterator
from typing import Any

from depparse.chart.scores import Scores
from depparse.models.classic.eisner.spans import EOS, Span, filled_chart

Described = dict[str, Any]


def _described(span: Span, words: int) -> Described:
    """Positions count from 1, and EOS is one past the last word."""

    def position(sense: int) -> int:
        return words + 1 if sense == EOS else sense + 1

    left, right, minimal = span.signature
    ends = [position(left.sense), position(right.sense)]
    links = [[position(parent), position(child)] for child, parent in span.links]
    return {
        "left": ends[0],
        "right": ends[1],
        "shared": position(span.parts[0].signature.right.sense) if span.parts else None,
        "cover": next((link for link in links if sorted(link) == ends), None),
        "links": links,
        "minimal": minimal,
        "score": span.score,
    }


def steps_of(span: Span, words: int) -> Iterator[Described]:
    """Each span after the two that it is made of."""
    for part in span.parts:
        yield from steps_of(part, words)
    yield _described(span, words)


def cells_of(scores: Scores) -> list[Described]:
    """For each pair of endwords, the best span for each way that they can have parents.

    Spans that differ in that have different numbers of links, so their scores do not compare.
    """
    words, best = len(scores.reading), dict[tuple[Any, ...], Span]()
    for ends, cell in filled_chart(scores).items():
        for span in sorted(cell.values(), key=lambda each: -each.score):
            left, right, _ = span.signature
            best.setdefault((*ends, left.has_parent, right.has_parent), span)
    return [_described(span, words) for span in best.values()]
