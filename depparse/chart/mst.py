"""Non-projective trees with exactly one root: the maximum spanning tree by the Chu-Liu-Edmonds
algorithm, and the arcs' marginal probabilities by the matrix-tree theorem.

The functions take and return what their namesakes in `projective` do, except that there are no
sibling scores: `arcs` has one row.
"""

import heapq
import math
from itertools import count

import numpy as np

from depparse.base.arrays import Array
from depparse.base.compiled import allocating_kernel, kernel
from depparse.chart.derivations import ScoredTree

# Stand-ins for minus infinity that can be subtracted and divided by.
_FORBIDDEN = -1e9
_MIN_LOG_WEIGHT = -200.0


@allocating_kernel
def _best_tree(arcs: Array, heads: Array) -> None:
    """Chu-Liu-Edmonds in O(n^2). Cycles are contracted until one node is left, which alone may
    take an arc from the root (Gabow and Tarjan)."""
    words = len(heads)
    root = nodes = 2 * words
    # score[a, b] is the best arc from node a into node b; arc[a, b] its head * words + child.
    score = np.empty((nodes + 1, nodes))
    arc = np.empty((nodes + 1, nodes), np.int64)
    for head in range(words):
        for child in range(words):
            source = root if head == child else head
            score[source, child] = max(arcs[head, child], _FORBIDDEN)
            arc[source, child] = head * words + child
    source_of = np.empty(nodes, np.int64)
    container = np.full(nodes + 1, -1)
    place = np.full(nodes, -1)
    path = np.zeros(nodes, np.int64)
    place[0], depth, made, left = 0, 1, words, words
    while left > 1:
        # Follow best incoming arcs backwards until the path meets itself.
        node, best = path[depth - 1], -1
        for other in range(made):
            if other != node and container[other] < 0:  # noqa: SIM102
                if best < 0 or score[other, node] > score[best, node]:
                    best = other
        source_of[node] = best
        if place[best] < 0:
            path[depth], place[best] = best, depth
            depth += 1
            continue
        cycle = path[place[best] : depth]
        for member in cycle:
            container[member] = made
        for k in range(made + 1):
            other = root if k == made else k
            if container[other] >= 0:
                continue
            score[other, made] = -np.inf
            if other != root:
                score[made, other] = -np.inf
            for member in cycle:
                # Entering the cycle at a member gives up the arc that it had.
                gain = score[other, member] - score[source_of[member], member]
                if gain > score[other, made]:
                    score[other, made], arc[other, made] = gain, arc[other, member]
                if other != root and score[member, other] > score[made, other]:
                    score[made, other] = score[member, other]
                    arc[made, other] = arc[member, other]
        depth = place[best] + 1
        path[depth - 1], place[made] = made, depth - 1
        made, left = made + 1, left - len(cycle) + 1
    source_of[made - 1] = root

    # An arc into a node overrides those of the nodes inside it that hold its child.
    for node in range(made - 1, -1, -1):
        if source_of[node] >= 0:
            head, child = divmod(arc[source_of[node], node], words)
            heads[child] = 0 if head == child else head + 1
            while child != node:
                source_of[child], child = -1, container[child]


def best_heads(arcs: Array, lengths: Array) -> Array:
    heads = np.empty(lengths.sum(), np.int64)
    square = first = 0
    for words in lengths.tolist():
        scores = arcs[0, square : square + words * words].reshape(words, words)
        _best_tree(scores, heads[first : first + words])
        square, first = square + words * words, first + words
    return heads


def best_trees(squares: Array, wanted: int) -> list[ScoredTree]:
    """Lawler's method: the trees other than a best one fall into disjoint sets, by the first word
    whose head they change. A set is searched only when an upper bound says it may be next."""
    (square,) = squares
    words = len(square)
    children = np.arange(words)
    found: list[ScoredTree] = []
    # (-score or bound, tie-break, the first free word, the parent tree's rows, banned arcs, heads)
    queue: list[tuple[float, int, int, Array, tuple[tuple[int, int], ...], Array | None]]
    queue, pushed = [(-np.inf, 0, 0, children, (), None)], count(1)
    while queue and len(found) < wanted:
        bound, _, free, rows, banned, heads = heapq.heappop(queue)
        arcs = square.astype(np.float32)
        arcs[:, :free] = -np.inf
        arcs[rows[:free], children[:free]] = square[rows[:free], children[:free]]
        for arc in banned:
            arcs[arc] = -np.inf
        if heads is None:
            _best_tree(arcs, heads := np.empty(words, np.int64))
            rows = np.where(heads > 0, heads - 1, children)
            if (score := float(arcs[rows, children].sum(dtype=np.float64))) > -np.inf:
                heapq.heappush(queue, (-score, next(pushed), free, rows, banned, heads))
            continue
        found.append(ScoredTree(-bound, heads, children))
        # No tree beats each free word taking its best head, cycles or not.
        kept, peaks = arcs[rows, children].astype(np.float64), arcs.max(axis=0)
        arcs[rows, children] = -np.inf
        ceilings = (
            -bound + arcs.max(axis=0) - kept + (peaks - kept)[::-1].cumsum()[::-1] - (peaks - kept)
        )
        for word in range(free, words):
            if (ceiling := min(-bound, ceilings[word])) > -np.inf:
                bans = (*(arc for arc in banned if arc[1] >= word), (rows[word], word))
                heapq.heappush(queue, (-ceiling, next(pushed), word, rows, bans, None))
    return found


@kernel
def _matrix_tree(weights: Array, gradients: Array, pivots: Array) -> float:
    """The log of the matrix-tree determinant, and its gradient with respect to each weight.

    The last row of `weights[head, child]` is the root's. Words are eliminated in turn, with each
    pivot formed as a sum (Grassmann, Taksar and Heyman): nothing is subtracted, so sharply peaked
    scores lose no precision as they would in a matrix inverse.
    """
    words = weights.shape[1]
    total = 0.0
    for k in range(words):
        # pivot = Σ w[h, k] over later words h; for the last word, its weight as the root
        pivots[k] = 0.0
        for head in range(k + 1, words if k < words - 1 else words + 1):
            pivots[k] += weights[head, k]
        total += math.log(pivots[k])
        # w[h, c] += w[h, k] w[k, c] / pivot
        for head in range(k + 1, words + 1):
            share = weights[head, k] / pivots[k]
            for child in range(k + 1, words):
                weights[head, child] += share * weights[k, child]
    # The same steps backwards, by the chain rule.
    for k in range(words - 1, -1, -1):
        grad_pivot = 1.0
        for head in range(k + 1, words + 1):
            share, grad_share = weights[head, k] / pivots[k], 0.0
            for child in range(k + 1, words):
                grad_share += gradients[head, child] * weights[k, child]
                gradients[k, child] += gradients[head, child] * share
            gradients[head, k] = grad_share / pivots[k]
            grad_pivot -= grad_share * share
        for head in range(k + 1, words if k < words - 1 else words + 1):
            gradients[head, k] += grad_pivot / pivots[k]
    return total


def marginals(arcs: Array, lengths: Array) -> tuple[Array, Array]:
    totals, arc_marginals, square = np.empty(len(lengths)), np.empty(arcs.shape), 0
    for sentence, words in enumerate(lengths.tolist()):
        cells = slice(square, square := square + words * words)
        scores = arcs[0, cells].reshape(words, words).astype(np.float64)
        peaks = scores.max(axis=0)
        weights = np.exp(np.maximum(scores - peaks, _MIN_LOG_WEIGHT))
        gradients = np.zeros((words + 1, words))
        with_root = np.vstack([weights, weights.diagonal()])
        totals[sentence] = _matrix_tree(with_root, gradients, np.empty(words)) + peaks.sum()
        np.fill_diagonal(gradients[:words], gradients[words])
        arc_marginals[0, cells] = np.clip(weights * gradients[:words], 0, 1).ravel()
    return totals, arc_marginals
