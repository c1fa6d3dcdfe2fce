"""Inside-outside for one sense a word, on weights in place of their logarithms.

These are the recurrences of `eisner.py` with ⊕ = + and ⊗ = ×. They need an exponential for each
score, where log space needs one for each term of each sum, and so run about five times as fast.
Negligible terms and items are skipped by the same tests as there, so the results agree to rounding.

Boundary q lies before word q. For a head h, a child c and its previous sibling s:

    sibling[c, s]    = weight[s, c] · Σ over q: complete[s, q] · complete[c, q]
    incomplete[h, c] = arc[h, c] · complete[c, the boundary next to h]
                       + arc[h, c] · Σ over s: incomplete[h, s] · sibling[c, s]
    complete[h, q]   = Σ over c: incomplete[h, c] · complete[c, q]
    partition        = Σ over h: complete[h, 0] · root[h] · complete[h, words]
"""

import math

import numpy as np

from depparse.base.arrays import Array
from depparse.base.compiled import inlined, kernel, maximum
from depparse.chart.eisner import NEGLIGIBLE, cell
from depparse.chart.marginals import NEGLIGIBLE_MASS

# The tables of a chart. COMPLETE_BY_BOUNDARY is COMPLETE transposed, and ARC holds the weights.
_COMPLETE, _COMPLETE_BY_BOUNDARY, _INCOMPLETE, _SIBLING, _ARC = range(5)
_NEGLIGIBLE_RATIO = math.exp(NEGLIGIBLE)
# While items and the partition stay within this factor of one, no product that matters overflows
# or underflows in float64.
_SAFE_RANGE = 1e100
_LOWEST_SCORE = float(np.finfo(np.float32).min)

Squares = tuple[Array, Array]  # [head, child] and [previous sibling, child]


@inlined
def _add(left: float, right: float) -> float:
    high, low = (left, right) if left > right else (right, left)
    return high + low if low > high * _NEGLIGIBLE_RATIO else high


@inlined
def _dot(chart: Array, left: int, right: int, count: int) -> float:
    x, y = np.uint64(left), np.uint64(right)
    largest = total = 0.0
    for k in range(np.uint64(count)):
        largest = maximum(largest, chart[x + k] * chart[y + k])
    for k in range(np.uint64(count)):
        term = chart[x + k] * chart[y + k]
        total += term if term > largest * _NEGLIGIBLE_RATIO else 0.0
    return total


@inlined
def _set_arc_weights(arcs: Array, chart: Array) -> float:
    """Each child's best arc gets the weight 1. Returns what that takes from every tree's score."""
    words, shift = len(arcs), 0.0
    for child in range(words):
        best = _LOWEST_SCORE
        for head in range(words):
            best = maximum(best, arcs[head, child])
        for head in range(words):
            chart[cell(words + 1, _ARC, head, child)] = math.exp(arcs[head, child] - best)
        shift += best
    return shift


@inlined
def _root_weight(chart: Array, side: int, root: int) -> float:
    """The summed weight of the trees with this root."""
    left, right = cell(side, _COMPLETE, root, 0), cell(side, _COMPLETE, root, side - 1)
    return float(chart[left] * chart[right] * chart[cell(side, _ARC, root, root)])


@inlined
def _inside(siblings: Array, chart: Array) -> float:
    """Fill the chart and return the partition, or 0 if an item leaves the safe range."""
    words, side = len(siblings), len(siblings) + 1
    for word in range(words):
        for boundary in (word, word + 1):
            chart[cell(side, _COMPLETE, word, boundary)] = 1.0
            chart[cell(side, _COMPLETE_BY_BOUNDARY, boundary, word)] = 1.0
    for width in range(1, words):
        for i in range(words - width):
            j = i + width
            gap = _dot(
                chart, cell(side, _COMPLETE, i, i + 1), cell(side, _COMPLETE, j, i + 1), width
            )
            # Each direction has a boundary next to the head, a far boundary, and a leftmost child.
            for h, c, near, far, leftmost in ((i, j, i + 1, j + 1, i + 1), (j, i, j, i, i)):
                sibling = gap * math.exp(np.float64(siblings[h, c]))
                chart[cell(side, _SIBLING, c, h)] = sibling
                runs = cell(side, _INCOMPLETE, h, i + 1), cell(side, _SIBLING, c, i + 1)
                later = _dot(chart, runs[0], runs[1], width - 1)
                children = _add(chart[cell(side, _COMPLETE, c, near)], later)
                chart[cell(side, _INCOMPLETE, h, c)] = children * chart[cell(side, _ARC, h, c)]
                complete = _dot(
                    chart,
                    cell(side, _INCOMPLETE, h, leftmost),
                    cell(side, _COMPLETE_BY_BOUNDARY, far, leftmost),
                    width,
                )
                chart[cell(side, _COMPLETE, h, far)] = complete
                chart[cell(side, _COMPLETE_BY_BOUNDARY, far, h)] = complete
                if sibling + children + complete > _SAFE_RANGE:
                    return 0.0
    partition = 0.0
    for root in range(words):
        partition = _add(partition, _root_weight(chart, side, root))
    return partition


@inlined
def _share(mass: float, term: float, total: float) -> float:
    """The part of an item's mass that is due to one term of its sum."""
    return mass * term / total if term > total * _NEGLIGIBLE_RATIO else 0.0


@inlined
def _distribute(
    chart: Array, mass: Array, item: int, weight: float, runs: tuple[int, int, int], count: int
) -> None:
    """For an item whose terms are weight · left[k] · right[k], give both parts each term's share.

    `runs` has where left and right start, and the stride of right.
    """
    for k in range(count):
        left, right = runs[0] + k, runs[1] + k * runs[2]
        share = _share(mass[item], weight * chart[left] * chart[right], chart[item])
        mass[left] += share
        mass[right] += share


@inlined
def _outside(siblings: Array, chart: Array, mass: Array, partition: float, found: Squares) -> None:
    """An item's mass is the probability that it is in the tree."""
    words, side = len(siblings), len(siblings) + 1
    for item in range(cell(side, _ARC, 0, 0)):
        mass[item] = 0.0
    for root in range(words):
        share = _share(1.0, _root_weight(chart, side, root), partition)
        mass[cell(side, _COMPLETE, root, 0)] = mass[cell(side, _COMPLETE, root, words)] = share
        found[0][root, root] = share
    for width in range(words - 1, 0, -1):
        for i in range(words - width):
            j = i + width
            for h, c, near, far, leftmost in ((i, j, i + 1, j + 1, i + 1), (j, i, j, i, i)):
                item = cell(side, _COMPLETE, h, far)
                if mass[item] > NEGLIGIBLE_MASS:
                    arcs, rest = (
                        cell(side, _INCOMPLETE, h, leftmost),
                        cell(side, _COMPLETE, leftmost, far),
                    )
                    _distribute(chart, mass, item, 1.0, (arcs, rest, side), width)

                item, weight = cell(side, _INCOMPLETE, h, c), chart[cell(side, _ARC, h, c)]
                found[0][h, c] = mass[item]
                if mass[item] > NEGLIGIBLE_MASS:
                    first = cell(side, _COMPLETE, c, near)
                    mass[first] += _share(mass[item], weight * chart[first], chart[item])
                    arcs, gaps = cell(side, _INCOMPLETE, h, i + 1), cell(side, _SIBLING, c, i + 1)
                    _distribute(chart, mass, item, weight, (arcs, gaps, 1), width - 1)

                item = cell(side, _SIBLING, c, h)
                found[1][h, c] = mass[item]
                if mass[item] > NEGLIGIBLE_MASS:
                    weight = math.exp(np.float64(siblings[h, c]))
                    left, right = cell(side, _COMPLETE, i, i + 1), cell(side, _COMPLETE, j, i + 1)
                    _distribute(chart, mass, item, weight, (left, right, 1), width)


@kernel
def inside_outside(
    arcs: Array, siblings: Array, chart: Array, mass: Array, found: Squares
) -> float:
    """Write the marginals of arcs and siblings to `found[0]` and `[1]`; return the log-partition.

    Returns infinity, and writes nothing, if the weights are out of range. `chart` and `mass` are
    scratch, each of the size of a chart of `eisner.py`.
    """
    shift = _set_arc_weights(arcs, chart)
    partition = _inside(siblings, chart)
    if partition < 1 / _SAFE_RANGE:
        return np.inf
    _outside(siblings, chart, mass, partition, found)
    return math.log(partition) + shift
