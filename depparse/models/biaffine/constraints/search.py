"""The cheapest category and label for each word of a fixed tree, under the label constraints.

This is Viterbi over the tree, inside a branch-and-bound search for the constraints between
siblings. The constraints are soft: each violation costs VIOLATION_COST. So there is always an
answer, and a larger cost, such as that of a given label, outranks any constraint.
"""

from typing import NamedTuple

import numpy as np

from depparse.base.arrays import Array
from depparse.base.compiled import helper, inlined

VIOLATION_COST = 30.0
# The search is exact up to this many branches, and then follows its best one.
MAX_BRANCHES = 64
FIRST_BOUND = 5.0
_CLOSED = -1.0  # in place of the cost of a branch that has been split


class Rules(NamedTuple):
    """The tables of `LabelConstraints`."""

    unary: Array
    head_child: Array
    siblings: Array


class Search(NamedTuple):
    """One sentence's problem, and room to solve it. The arrays may have rows for more words."""

    categories: Array  # [word, category]: its cost
    labels: Array  # [word, label]: likewise
    tree: Array  # [parent or last child or previous sibling or order downwards, word]
    barred: Array  # [word, label]: whether the current branch bars it
    # The chart. For each [word, label], the least cost of the word's subtree, and its category
    # then. For each word, its cheapest label, or -1 if its row must be worked out again.
    subtree: Array
    category: Array
    cheapest: Array
    # For each branch: the one that it came from, with the word and label that it bars besides; its
    # cost; and its [category or label, word].
    branches: Array
    totals: Array
    chosen: Array

    @classmethod
    def sized(cls, words: int, categories: int, labels: int) -> "Search":
        branches = MAX_BRANCHES + 3
        return cls(
            np.empty((words, categories)),
            np.empty((words, labels)),
            np.empty((4, words), np.int64),
            np.zeros((words, labels), np.int8),
            np.empty((words, labels)),
            np.empty((words, labels), np.int64),
            np.empty(words, np.int64),
            np.empty((branches, 3), np.int64),
            np.empty(branches),
            np.empty((branches, 2, words), np.int64),
        )


@helper
def index_children(tree: Array, words: int) -> None:
    """From the parents in `tree[0]`, of which the root's is -1: each word's last child, its
    previous sibling, and an order with heads before their children."""
    parents, last_child, previous, downwards = tree[0], tree[1], tree[2], tree[3]
    for word in range(words):
        last_child[word] = previous[word] = -1
    for word in range(words):
        if parents[word] < 0:
            downwards[0] = word
        else:
            previous[word] = last_child[parents[word]]
            last_child[parents[word]] = word
    filled = 1
    for place in range(words):
        child = last_child[downwards[place]]
        while child >= 0:
            downwards[filled], filled, child = child, filled + 1, previous[child]


@helper
def sibling_conflict(
    siblings: Array, tree: Array, words: int, labels: Array, barred: Array
) -> tuple[int, int]:
    """The first word that clashes with an earlier sibling, and the first such sibling; or -1 twice.
    A word that has already paid to keep its label clashes with none."""
    for word in range(words):
        sibling, rival = tree[2, word], -1
        while sibling >= 0 and not barred[word, labels[word]]:
            if siblings[labels[word], labels[sibling]] and not barred[sibling, labels[sibling]]:
                rival = sibling
            sibling = tree[2, sibling]
        if rival >= 0:
            return word, rival
    return -1, -1


@inlined
def _best_child_label(forbidden: Array, costs: Array, cheapest: int) -> tuple[float, int]:
    best, choice = costs[cheapest] + VIOLATION_COST * forbidden[cheapest], cheapest
    if forbidden[cheapest]:
        for label in range(len(costs)):
            if costs[label] + VIOLATION_COST * forbidden[label] < best:
                best, choice = costs[label] + VIOLATION_COST * forbidden[label], label
    return best, choice


@inlined
def _fill_row(rules: Rules, search: Search, word: int, bound: float) -> None:
    """All constraints but those between siblings, among choices that cost a word at most `bound`.

    subtree[w, r] = min over c of category[w, c] + label[w, r] + V unary[c, r]
                    + Σ over w's children k of min over q of subtree[k, q] + V head_child[c, r, q]

    where V is VIOLATION_COST, which a label that is barred costs too.
    """
    tree, subtree, cheapest = search.tree, search.subtree, 0
    totals, breaks = subtree[word], rules.unary[np.int64(0 <= tree[0, word] < word)]
    for r in range(len(totals)):
        totals[r], own = np.inf, search.labels[word, r] + VIOLATION_COST * search.barred[word, r]
        for c in range(len(breaks) if own <= bound else 0):
            cost, child = (
                search.categories[word, c] + own + VIOLATION_COST * breaks[c, r],
                tree[1, word],
            )
            if cost <= bound:
                while child >= 0 and cost < totals[r]:
                    forbidden = rules.head_child[c, r]
                    cost += _best_child_label(forbidden, subtree[child], search.cheapest[child])[0]
                    child = tree[2, child]
                if cost < totals[r]:
                    totals[r], search.category[word, r] = cost, c
        cheapest = r if totals[r] < totals[cheapest] else cheapest
    search.cheapest[word] = cheapest


@helper
def _solve(rules: Rules, search: Search, words: int, branch: int, bound: float) -> None:
    """For the current branch. Its cost is taken to be infinite if it is over the bound, since a
    labelling within the bound in all could not be bettered by a choice beyond it."""
    parents, downwards, chosen = search.tree[0], search.tree[3], search.chosen[branch]
    search.totals[branch] = np.inf
    for place in range(words - 1, -1, -1):
        word = downwards[place]
        if search.cheapest[word] < 0:
            _fill_row(rules, search, word, bound)
            if parents[word] >= 0:
                search.cheapest[parents[word]] = -1
        if search.subtree[word, search.cheapest[word]] > bound:
            return
    for place in range(words):
        word = downwards[place]
        parent, label = parents[word], search.cheapest[word]
        if parent >= 0:
            forbidden = rules.head_child[chosen[0, parent], chosen[1, parent]]
            label = _best_child_label(forbidden, search.subtree[word], label)[1]
        else:
            search.totals[branch] = search.subtree[word, label]
        chosen[0, word], chosen[1, word] = search.category[word, label], label


@helper
def _switch(search: Search, source: int, target: int) -> int:
    """Make another branch the current one, and return it. Each comes after its parent."""
    branches, current = search.branches, target
    while source != target:
        branch, is_left = max(source, target), source > target
        word = branches[branch, 1]
        search.barred[word, branches[branch, 2]] += -1 if is_left else 1
        search.cheapest[word] = -1
        source, target = (branches[branch, 0], target) if is_left else (source, branches[branch, 0])
    return current


@helper
def best_branch(rules: Rules, search: Search, words: int) -> int:
    """The one whose `chosen` is the answer, once the tree is indexed and the costs are filled in.

    Best-first search: of two siblings that clash, one or the other must give up its label.
    """
    totals, count, most, current = search.totals, 1, len(search.totals) - 3, 0
    totals[0], bound = np.inf, FIRST_BOUND / 2
    while True:
        best = -1
        for branch in range(count):
            if totals[branch] != _CLOSED and (best < 0 or totals[branch] < totals[best]):
                best = branch
        if totals[best] == np.inf and bound < np.inf:
            bound *= 2
            for word in range(words):
                search.cheapest[word] = -1
            for branch in range(count):
                if totals[branch] != _CLOSED:
                    current = _switch(search, current, branch)
                    _solve(rules, search, words, branch, bound)
            continue
        current, labels = _switch(search, current, best), search.chosen[best, 1]
        pair = sibling_conflict(rules.siblings, search.tree, words, labels, search.barred)
        if pair[0] < 0:
            break
        totals[best], choices = _CLOSED, (labels[pair[0]], labels[pair[1]])
        if count > most:  # what this branch bars is now barred for good
            totals[0], current, best, count, most = _CLOSED, 0, 0, 1, 0
        for k in range(2):
            own = search.branches[count]
            own[0], own[1], own[2] = best, pair[k], choices[k]
            current = _switch(search, current, count)
            _solve(rules, search, words, count, bound)
            count += 1
    for word in range(words):
        for label in range(search.barred.shape[1]):
            search.barred[word, label] = 0
    return best
