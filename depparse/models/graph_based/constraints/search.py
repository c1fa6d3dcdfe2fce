"""The cheapest category and relation for each word of a fixed tree, under a corpus's rules.

A broken rule costs BREACH, so there is always an answer, and a dearer cost can outrank any rule.
"""

import heapq
from collections.abc import Callable
from itertools import count
from typing import NamedTuple

import numpy as np

from depparse.base.arrays import Array
from depparse.base.compiled import inlined, integer, kernel
from depparse.models.graph_based.constraints.tables import Rules

BREACH = 30.0
# The search is exact up to this many branches, and then follows its best one.
BRANCHES = 64
FIRST_BOUND = 5.0


class Costs(NamedTuple):
    categories: Array  # [word, category]
    relations: Array  # [word, relation]

    def barring(self, table: int, word: int, choice: int) -> "Costs":
        tables = list(self)
        tables[table] = tables[table].copy()
        tables[table][word, choice] += BREACH
        return Costs(*tables)


# A choice to be barred: which of the tables of Costs, the word, and its category or relation.
Choice = tuple[int, int, int]
# [word, relation]: the least cost of the word's subtree, and its category then.
Chart = tuple[Array, Array]


@kernel
def _mark_breaches(
    own: Array, below: Array, beside: Array, parents: Array, chosen: Array, marks: Array
) -> None:
    """Mark 1 for a word that breaks a rule alone or with its head, and 2 for one that clashes
    with an earlier sibling. `chosen` is [category or relation, word], and a root's parent -1.
    The other rows of `marks` are scratch, to chain each head's children.
    """
    last_child, previous = marks[1], marks[2]
    for word in range(len(parents)):
        parent, relation = parents[word], chosen[1, word]
        marks[0, word] = own[np.int64(0 <= parent < word), chosen[0, word], relation]
        if parent >= 0:
            marks[0, word] |= below[chosen[0, parent], chosen[1, parent], relation]
            sibling = previous[word] = last_child[parent]
            last_child[parent] = word
            while sibling >= 0:
                if beside[relation, chosen[1, sibling]]:
                    marks[0, word] = 2
                sibling = previous[sibling]


def breaches(rules: Rules, parents: Array, chosen: Array) -> Array:
    marks = np.full((3, len(parents)), -1)
    _mark_breaches(rules.own, rules.below, rules.beside, parents, chosen, marks)
    return marks[0]


@inlined
def _best_below(forbidden: Array, costs: Array, cheapest: int) -> tuple[float, int]:
    best, choice = costs[cheapest] + BREACH * forbidden[cheapest], cheapest
    if forbidden[cheapest]:
        for relation in range(len(costs)):
            if costs[relation] + BREACH * forbidden[relation] < best:
                best, choice = costs[relation] + BREACH * forbidden[relation], relation
    return best, choice


@kernel
def _cheapest(
    own: Array, below: Array, costs: Costs, tree: Array, bound: float, chart: Chart, chosen: Array
) -> float:
    """All rules but those between siblings, among choices that cost a word at most `bound`.

    subtree[w, r] = min over c of category[w, c] + relation[w, r] + BREACH own[c, r]
                    + Σ over w's children k of min over q of subtree[k, q] + BREACH below[c, r, q]
    """
    kinds, size, _ = below.shape
    subtree, category = chart
    parents, last_child, previous, downwards = tree[0], tree[1], tree[2], tree[3]
    for place in range(len(downwards) - 1, -1, -1):
        word = downwards[place]
        totals, breaks = subtree[word], own[np.int64(0 <= parents[word] < word)]
        for r in range(size):
            totals[r] = np.inf
        cheapest = integer(0)
        for c in range(kinds):
            for r in range(size if costs.categories[word, c] <= bound else 0):
                cost = costs.categories[word, c] + costs.relations[word, r] + BREACH * breaks[c, r]
                if cost > bound:
                    continue
                child = last_child[word]
                while child >= 0:
                    cost += _best_below(below[c, r], subtree[child], chosen[1, child])[0]
                    child = previous[child]
                if cost < totals[r]:
                    totals[r], category[word, r] = cost, c
                    cheapest = r if cost < totals[cheapest] else cheapest
        if totals[cheapest] == np.inf:
            return np.inf
        chosen[1, word] = cheapest
    for word in downwards:
        parent = parents[word]
        if parent >= 0:
            forbidden = below[chosen[0, parent], chosen[1, parent]]
            chosen[1, word] = _best_below(forbidden, subtree[word], chosen[1, word])[1]
        chosen[0, word] = category[word, chosen[1, word]]
    return subtree[downwards[0], chosen[1, downwards[0]]]


@kernel
def _link(tree: Array) -> None:
    """From the parents in `tree[0]`: each word's last child, its previous sibling, and an order
    with heads before their children."""
    parents, last_child, previous, downwards = tree[0], tree[1], tree[2], tree[3]
    for word in range(len(parents)):
        if parents[word] < 0:
            downwards[0] = word
        else:
            previous[word] = last_child[parents[word]]
            last_child[parents[word]] = word
    filled = 1
    for place in range(len(parents)):
        child = last_child[downwards[place]]
        while child >= 0:
            downwards[filled], filled, child = child, filled + 1, previous[child]


class _Branch(NamedTuple):
    total: float
    number: int
    costs: Costs
    barred: frozenset[Choice]
    chosen: Array


def cheapest_labelling(
    rules: Rules, costs: Costs, parents: Array, unlisted: Callable[[Array], list[Choice]]
) -> Array:
    """[category or relation, word]. `unlisted` names those of a labelling's choices that are wrong
    whatever the rest; they are found late because few are ever looked at.

    Best-first search: of two siblings that clash, one or the other must give up its relation.
    """
    tree, numbers = np.full((4, len(parents)), -1), count()
    tree[0] = parents
    _link(tree)
    chart = np.empty(costs.relations.shape), np.empty(costs.relations.shape, np.int64)

    def solved(costs: Costs, barred: frozenset[Choice]) -> _Branch:
        chosen, bound = np.empty((2, len(parents)), np.int64), FIRST_BOUND
        # A labelling within the bound in all could not be bettered by a choice beyond it.
        while (
            total := _cheapest(rules.own, rules.below, costs, tree, bound, chart, chosen)
        ) > bound:
            bound = min(total, 2 * bound)
        return _Branch(total, next(numbers), costs, barred, chosen)

    queue = [solved(costs, frozenset())]
    while True:
        _, number, costs, barred, chosen = heapq.heappop(queue)
        ways = [each for each in unlisted(chosen) if each not in barred][:1]
        ways = ways or _clash(rules, parents, chosen, barred)
        if not ways:
            return chosen
        if number + len(queue) > BRANCHES:
            queue.clear()
        for choice in ways:
            heapq.heappush(queue, solved(costs.barring(*choice), barred | {choice}))


def _clash(rules: Rules, parents: Array, chosen: Array, barred: frozenset[Choice]) -> list[Choice]:
    """Two siblings that clash, unless one of them has already paid to keep its relation."""
    relations = chosen[1]
    for word in np.flatnonzero(breaches(rules, parents, chosen) > 1).tolist():
        rivals = (parents[:word] == parents[word]) & (
            rules.beside[relations[word], relations[:word]] > 0
        )
        for rival in np.flatnonzero(rivals).tolist():
            pair = [(1, each, int(relations[each])) for each in (word, rival)]
            if barred.isdisjoint(pair):
                return pair
    return []
