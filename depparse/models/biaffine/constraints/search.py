"""The cheapest category and label for each word of a fixed tree, under the label constraints.

This is Viterbi over the tree, inside a branch-and-bound search for the constraints between
siblings. The constraints are soft: each violation costs VIOLATION_COST. So there is always an
answer, and a larger cost, such as that of a given label, outranks any constraint.
"""

import heapq
from collections.abc import Callable
from itertools import count
from typing import NamedTuple

import numpy as np

from depparse.base.arrays import Array
from depparse.base.compiled import inlined, integer, kernel
from depparse.models.biaffine.constraints.tables import LabelConstraints

VIOLATION_COST = 30.0
# The search is exact up to this many branches, and then follows its best one.
MAX_BRANCHES = 64
FIRST_BOUND = 5.0


class Costs(NamedTuple):
    categories: Array  # [word, category]
    labels: Array  # [word, label]

    def barring(self, table: int, word: int, choice: int) -> "Costs":
        tables = list(self)
        tables[table] = tables[table].copy()
        tables[table][word, choice] += VIOLATION_COST
        return Costs(*tables)


# A choice to be barred: which of the tables of Costs, the word, and its category or label.
Choice = tuple[int, int, int]
# [word, label]: the least cost of the word's subtree, and its category then.
Chart = tuple[Array, Array]


@kernel
def _mark_violations(
    unary: Array, head_child: Array, siblings: Array, parents: Array, chosen: Array, marks: Array
) -> None:
    """Mark 1 for a word that breaks a constraint alone or with its head, and 2 for one that clashes
    with an earlier sibling. `chosen` is [category or label, word], and a root's parent -1.
    The other rows of `marks` are scratch, to chain each head's children.
    """
    last_child, previous = marks[1], marks[2]
    for word in range(len(parents)):
        parent, label = parents[word], chosen[1, word]
        marks[0, word] = unary[np.int64(0 <= parent < word), chosen[0, word], label]
        if parent >= 0:
            marks[0, word] |= head_child[chosen[0, parent], chosen[1, parent], label]
            sibling = previous[word] = last_child[parent]
            last_child[parent] = word
            while sibling >= 0:
                if siblings[label, chosen[1, sibling]]:
                    marks[0, word] = 2
                sibling = previous[sibling]


def violations(constraints: LabelConstraints, parents: Array, chosen: Array) -> Array:
    marks = np.full((3, len(parents)), -1)
    _mark_violations(
        constraints.unary, constraints.head_child, constraints.siblings, parents, chosen, marks
    )
    return marks[0]


@inlined
def _best_child_label(forbidden: Array, costs: Array, cheapest: int) -> tuple[float, int]:
    best, choice = costs[cheapest] + VIOLATION_COST * forbidden[cheapest], cheapest
    if forbidden[cheapest]:
        for label in range(len(costs)):
            if costs[label] + VIOLATION_COST * forbidden[label] < best:
                best, choice = costs[label] + VIOLATION_COST * forbidden[label], label
    return best, choice


@kernel
def _cheapest(
    unary: Array,
    head_child: Array,
    costs: Costs,
    tree: Array,
    bound: float,
    chart: Chart,
    chosen: Array,
) -> float:
    """All constraints but those between siblings, among choices that cost a word at most `bound`.

    subtree[w, r] = min over c of category[w, c] + label[w, r] + V unary[c, r]
                    + Σ over w's children k of min over q of subtree[k, q] + V head_child[c, r, q]

    where V is VIOLATION_COST.
    """
    category_count, size, _ = head_child.shape
    subtree, category = chart
    parents, last_child, previous, downwards = tree[0], tree[1], tree[2], tree[3]
    for place in range(len(downwards) - 1, -1, -1):
        word = downwards[place]
        totals, breaks = subtree[word], unary[np.int64(0 <= parents[word] < word)]
        for r in range(size):
            totals[r] = np.inf
        cheapest = integer(0)
        for c in range(category_count):
            for r in range(size if costs.categories[word, c] <= bound else 0):
                cost = (
                    costs.categories[word, c]
                    + costs.labels[word, r]
                    + VIOLATION_COST * breaks[c, r]
                )
                if cost > bound:
                    continue
                child = last_child[word]
                while child >= 0:
                    cost += _best_child_label(head_child[c, r], subtree[child], chosen[1, child])[0]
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
            forbidden = head_child[chosen[0, parent], chosen[1, parent]]
            chosen[1, word] = _best_child_label(forbidden, subtree[word], chosen[1, word])[1]
        chosen[0, word] = category[word, chosen[1, word]]
    return subtree[downwards[0], chosen[1, downwards[0]]]


@kernel
def _index_children(tree: Array) -> None:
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


def best_labelling(
    constraints: LabelConstraints,
    costs: Costs,
    parents: Array,
    unlisted: Callable[[Array], list[Choice]],
) -> Array:
    """[category or label, word]. `unlisted` names those of a labelling's choices that are wrong
    whatever the rest; they are found late because few are ever looked at.

    Best-first search: of two siblings that clash, one or the other must give up its label.
    """
    tree, numbers = np.full((4, len(parents)), -1), count()
    tree[0] = parents
    _index_children(tree)
    chart = np.empty(costs.labels.shape), np.empty(costs.labels.shape, np.int64)

    def solved(costs: Costs, barred: frozenset[Choice]) -> _Branch:
        chosen, bound = np.empty((2, len(parents)), np.int64), FIRST_BOUND
        # A labelling within the bound in all could not be bettered by a choice beyond it.
        while (
            total := _cheapest(
                constraints.unary, constraints.head_child, costs, tree, bound, chart, chosen
            )
        ) > bound:
            bound = min(total, 2 * bound)
        return _Branch(total, next(numbers), costs, barred, chosen)

    queue = [solved(costs, frozenset())]
    while True:
        _, number, costs, barred, chosen = heapq.heappop(queue)
        ways = [each for each in unlisted(chosen) if each not in barred][:1]
        ways = ways or _sibling_conflict(constraints, parents, chosen, barred)
        if not ways:
            return chosen
        if number + len(queue) > MAX_BRANCHES:
            queue.clear()
        for choice in ways:
            heapq.heappush(queue, solved(costs.barring(*choice), barred | {choice}))


def _sibling_conflict(
    constraints: LabelConstraints, parents: Array, chosen: Array, barred: frozenset[Choice]
) -> list[Choice]:
    """Two siblings that clash, unless one of them has already paid to keep its label."""
    labels = chosen[1]
    for word in np.flatnonzero(violations(constraints, parents, chosen) > 1).tolist():
        rivals = (parents[:word] == parents[word]) & (
            constraints.siblings[labels[word], labels[:word]] > 0
        )
        for rival in np.flatnonzero(rivals).tolist():
            pair = [(1, each, int(labels[each])) for each in (word, rival)]
            if barred.isdisjoint(pair):
                return pair
    return []
