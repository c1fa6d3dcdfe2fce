"""Marginal probabilities by the inside-outside algorithm: the outside pass over Eisner's chart."""

import math

import numpy as np

from depparse.base.arrays import Array
from depparse.base.compiled import kernel
from depparse.chart.derivations import edge_scratch, list_edges
from depparse.chart.eisner import (
    COMPLETE,
    INCOMPLETE,
    NEGLIGIBLE,
    SIBLING,
    TABLES,
    cell,
    filled_chart,
    side_of,
)
from depparse.chart.scores import Scores

# An item that is less likely than this to be in the tree passes nothing on to its parts.
NEGLIGIBLE_MASS = 1e-7


@kernel
def _distribute(
    scores: Scores, chart: Array, mass: Array, item: int, values: Array, parts: Array
) -> None:
    # mass[part] += mass[item] * exp(edge's score - inside[item]), for both parts of each edge
    for edge in range(list_edges(scores, chart, item, values, parts)):
        excess = values[edge] - chart[item]
        if excess > NEGLIGIBLE:
            share = mass[item] * math.exp(excess)
            mass[parts[edge, 0]] += share
            mass[parts[edge, 1]] += share


@kernel
def _outside_pass(
    scores: Scores,
    chart: Array,
    mass: Array,
    values: Array,
    parts: Array,
    arc_marginals: Array,
    siblings: Array,
) -> None:
    """From inside scores to `arc_marginals[head sense, child sense]`, with roots on the diagonal,
    and `siblings[previous sense, child sense]`.

    An item's mass is the probability that it is in the tree. `mass` is scratch, like `chart`.
    """
    senses, states, side = scores.first_sense, scores.first_state, side_of(scores)
    words, goal = len(senses) - 1, cell(side, TABLES, 0, 0)
    for item in range(goal + 2):
        mass[item] = item == goal
    _distribute(scores, chart, mass, goal, values, parts)
    for h in range(senses[words]):
        arc_marginals[h, h] = mass[cell(side, COMPLETE, h, 0)]
    # The reverse of the order of filling: widest first; then complete, incomplete and sibling.
    for width in range(words - 1, 0, -1):
        for i in range(words - width):
            j = i + width
            for table, row, bounds, column in (
                (COMPLETE, i, states, j + 1),
                (COMPLETE, j, states, i),
                (INCOMPLETE, i, senses, j),
                (INCOMPLETE, j, senses, i),
                (SIBLING, i, senses, j),
                (SIBLING, j, senses, i),
            ):
                for h in range(senses[row], senses[row + 1]):
                    for other in range(bounds[column], bounds[column + 1]):
                        item = cell(side, table, h, other)
                        if mass[item] > NEGLIGIBLE_MASS:
                            _distribute(scores, chart, mass, item, values, parts)
                        if table == INCOMPLETE:
                            arc_marginals[h, other] = mass[item]
                        elif table == SIBLING:
                            siblings[other, h] = mass[item]


def log_space_marginals(scores: Scores) -> tuple[float, Array]:
    """The log-partition, and the probabilities of `[0, head sense, child sense]` and of
    `[1, previous sense, child sense]`.

    The first diagonal holds each sense's probability as the root. Some tree must be allowed.
    """
    chart = filled_chart(scores, summing=True)
    squares = np.zeros((2, len(scores.reading), len(scores.reading)))
    _outside_pass(scores, chart, np.empty_like(chart), *edge_scratch(scores), *squares)
    return float(chart[-2]), squares


def sense_marginals(scores: Scores) -> tuple[float, Array]:
    """As `log_space_marginals`, for the arcs and roots alone."""
    log_partition, (arcs, _) = log_space_marginals(scores)
    return log_partition, arcs
