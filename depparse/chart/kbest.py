"""The k best trees of Eisner's chart, exactly and without repeats.

Walk a derivation from the top, numbering its items as they are met. Every derivation is the best
one with a few *detours*: places where it takes some edge other than the best. Adding one more
detour after the last gives each derivation exactly one parent, which scores no less, so a
best-first search that keeps only k candidates finds the k best.
"""

import numpy as np

from depparse.base.arrays import Array
from depparse.base.compiled import allocating_kernel, integer
from depparse.chart.derivations import ScoredTree, best_edge, edge_scratch, follow_edge, list_edges
from depparse.chart.eisner import TABLES, cell, filled_chart, side_of
from depparse.chart.scores import Scores

_PARENT, _PLACE, _EDGE = range(3)


@allocating_kernel
def _search(
    scores: Scores, chart: Array, values: Array, parts: Array, totals: Array, trees: Array
) -> int:
    """Fill `totals` and `trees[rank]`, and return how many trees there are."""
    wanted, goal = len(totals), cell(side_of(scores), TABLES, 0, 0)
    # Rows up to the current rank are finished derivations; later rows are the candidates.
    detours = np.full((wanted, 3), -1)
    totals[:] = -np.inf
    totals[0] = chart[goal]
    stack, forced = np.empty(2 * len(values), np.int64), np.empty(5 * trees.shape[2] + 2, np.int64)
    for rank in range(wanted):
        best = worst = rank
        for other in range(rank, wanted):
            best = other if totals[other] > totals[best] else best
        if totals[best] == -np.inf:
            return rank
        totals[rank], totals[best] = totals[best], totals[rank]
        for k in range(3):
            detours[rank, k], detours[best, k] = detours[best, k], detours[rank, k]
        forced[:] = -1
        ancestor = rank
        while ancestor:
            forced[detours[ancestor, _PLACE]] = detours[ancestor, _EDGE]
            ancestor = detours[ancestor, _PARENT]

        stack[0], depth, place = goal, integer(1), 0
        while depth:
            depth -= 1
            item = stack[depth]
            count = list_edges(scores, chart, item, values, parts)
            if not count:
                continue
            taken = forced[place] if forced[place] >= 0 else best_edge(values, count)
            for edge in range(count if place > detours[rank, _PLACE] else 0):
                total = totals[rank] + values[edge] - values[taken]
                if worst == rank:
                    worst = wanted - 1
                    for other in range(rank + 1, wanted):
                        worst = other if totals[other] < totals[worst] else worst
                if edge != taken and worst > rank and total > totals[worst]:
                    totals[worst], detours[worst, _PARENT] = total, rank
                    detours[worst, _PLACE], detours[worst, _EDGE] = place, edge
                    worst = rank
            depth = follow_edge(scores, item, parts[taken], stack, depth, trees[rank])
            place += 1
    return wanted


def best_trees(scores: Scores, wanted: int) -> list[ScoredTree]:
    """Best first; fewer than `wanted` if no more are allowed."""
    totals, trees = np.empty(wanted), np.empty((wanted, 2, len(scores.first_sense) - 1), np.int64)
    chart = filled_chart(scores, summing=False)
    found = _search(scores, chart, *edge_scratch(scores), totals, trees)
    return [ScoredTree(float(totals[rank]), *trees[rank]) for rank in range(found)]
