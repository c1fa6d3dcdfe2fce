"""Running the agenda parser, and reading analyses out of its packed forest."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from depparse.models.classic.tesniere.chart import items
from depparse.models.classic.tesniere.chart.agenda import run_agenda
from depparse.models.classic.tesniere.chart.beam import Beam
from depparse.models.classic.tesniere.chart.items import NONE, InitialChart, Items
from depparse.models.classic.tesniere.chart.movement import regents_of_strays


class Arc(NamedTuple):
    """A part in an analysis. The others are readings, or NONE above the top part."""

    part: int
    regent: int
    site: int  # where its string is realised


class Forest:
    def __init__(self, given: InitialChart, beam_size: int, margin: float, budget: int) -> None:
        """A `beam_size` of 0 keeps everything, up to `budget` edges and as many nodes."""
        self.given, self.words = given, len(given.word_cost)
        self.edges, self.nodes = Items.blank(budget), Items.blank(budget)
        # [edges or nodes, start, stop, (first, end)]
        self.spans = np.zeros((2, self.words + 1, self.words + 1, 2), np.int64)
        beam = Beam.empty(
            given.max_moved[0] + 1, beam_size or budget, margin if beam_size else np.inf
        )
        self.within_budget = run_agenda(
            given, self.edges, self.nodes, self.spans, beam, Items.blank(items.MAX_MOVED + 2)
        )

    @property
    def edge_count(self) -> int:
        return int(self.spans[0].max())

    def best_node(self, start: int, stop: int) -> int:
        """The likeliest node over a span that has no gap, or NONE."""
        found = np.arange(*self.spans[1, start, stop])
        found = found[self.nodes.fields[found, items.GAPS] == NONE]
        return int(found[self.nodes.values[found, items.MERIT].argmax()]) if len(found) else NONE

    def score(self, node: int) -> float:
        return float(self.nodes.values[node, items.SCORE])

    def arcs(self, node: int, regent: int = NONE, site: int = NONE) -> Iterator[Arc]:
        """The parts of a node's best derivation, its own first."""
        nodes, steps = self.nodes.fields, []
        yield Arc(int(nodes[node, items.OWNER]), regent, site)
        edge = nodes[node, items.PREVIOUS]
        while edge != NONE:
            steps.append(self.edges.fields[edge])
            edge = steps[-1][items.PREVIOUS]
        head = int(self.given.reading[steps[0][items.OWNER]])
        if (merger := steps[0][items.MERGED]) != NONE:
            yield Arc(int(self.given.mergers[merger, 0]), head, head)
        regents = regents_of_strays(steps[0], nodes[node, items.MATCHING])
        for added in (step[items.ADDED] for step in steps if step[items.ADDED] != NONE):
            yield from self.arcs(added, regents.get(added, head), head)
