"""Running the agenda parser, and reading analyses out of its packed forest."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from depparse.models.tesniere.chart import items
from depparse.models.tesniere.chart.agenda import run_agenda
from depparse.models.tesniere.chart.items import NONE, InitialChart, Items, Shelf


class Link(NamedTuple):
    """A part in an analysis. The others are readings, or NONE above the top part."""

    part: int
    regent: int
    site: int  # where its string is realised


class Forest:
    def __init__(self, given: InitialChart, beam: int, margin: float, budget: int) -> None:
        """A `beam` of 0 keeps everything, up to `budget` edges and as many nodes."""
        self.given, self.words = given, len(given.word_cost)
        self.edges, self.nodes = Items.blank(budget), Items.blank(budget)
        # [edges or nodes, start, stop, (first, end)]
        self.spans = np.zeros((2, self.words + 1, self.words + 1, 2), np.int64)
        shelf = Shelf.empty(beam or budget, margin if beam else np.inf)
        self.within_budget = run_agenda(
            given, self.edges, self.nodes, self.spans, shelf, Items.blank(1)
        )

    @property
    def edge_count(self) -> int:
        return int(self.spans[0].max())

    def best_node(self, start: int, stop: int) -> int:
        """The likeliest node over a span that has no gap, or NONE."""
        found = np.arange(*self.spans[1, start, stop])
        found = found[self.nodes.fields[found, items.MOVED_ROLE] == NONE]
        return int(found[self.nodes.values[found, items.MERIT].argmax()]) if len(found) else NONE

    def score(self, node: int) -> float:
        return float(self.nodes.values[node, items.SCORE])

    def links(self, node: int, regent: int = NONE, site: int = NONE) -> Iterator[Link]:
        """The parts of a node's best derivation, its own first."""
        nodes, steps = self.nodes.fields, []
        yield Link(int(nodes[node, items.OWNER]), regent, site)
        edge = nodes[node, items.PREVIOUS]
        while edge != NONE:
            steps.append(self.edges.fields[edge])
            edge = steps[-1][items.PREVIOUS]
        head = int(self.given.reading[steps[0][items.OWNER]])
        if (merger := steps[0][items.MERGED]) != NONE:
            yield Link(int(self.given.mergers[merger, 0]), head, head)
        added = [step for step in steps if step[items.ADDED] != NONE]
        source = max((int(nodes[step[items.ADDED], items.AWAITED]) for step in added), default=NONE)
        for step in added:
            landed = step[items.ADDED_ROLE] == NONE
            yield from self.links(step[items.ADDED], source if landed else head, head)
