"""A request as a program for the kernel, and its matches in a batch."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from depparse.base.arrays import Array
from depparse.base.errors import DepparseError
from depparse.data.batch import Batch
from depparse.search import backtracking as kernel
from depparse.search.absences import Absences
from depparse.search.graphs import Graphs
from depparse.search.request import (
    Clause,
    Comparison,
    Distance,
    Dominance,
    Edge,
    Item,
    Meta,
    Node,
    Projectivity,
    Request,
    Test,
    Tests,
    label_feature,
    nodes_in,
)

MOST_IN_BATCH = 2_000_000


class Matches(NamedTuple):
    """By sentence, and then by the words of the nodes."""

    graphs: Graphs
    sentences: Array
    words: Array  # [match, node], as places in the batch


def _passing(test: Test, values: Sequence[str | None]) -> Array:
    return np.fromiter(map(test.passes, values), bool, len(values))


def label_mask(graphs: Graphs, tests: Tests) -> Array:
    labels, _ = graphs.labels_and_edges
    mask = np.ones(len(labels), bool)
    for test in tests:
        mask &= _passing(test, [label_feature(label, test.name) for label in labels])
    return mask


def _word_mask(graphs: Graphs, clause: Clause) -> Array:
    """For a clause about one node, or about its sentence."""
    batch = graphs.batch
    mask = np.zeros(len(batch.heads), bool)
    match clause:
        case Node(_, alternatives):
            for tests in alternatives:
                own = np.ones_like(mask)
                for test in tests:
                    distinct, ids = graphs.feature(test.name)
                    own &= _passing(test, distinct)[ids]
                mask |= own
        case Edge(source, _, tests):
            _, edges = graphs.labels_and_edges
            ends = edges.sources if source else edges.targets
            mask[ends[label_mask(graphs, tests)[edges.labels]]] = True
        case Meta(test):
            return _passing(test, graphs.meta(test.name))[graphs.sentence_of_word]
        case Projectivity(is_projective):
            kernel.mark_projective(batch.heads, batch.bounds, own := np.empty(len(batch), bool))
            return (own == is_projective)[graphs.sentence_of_word]
    return mask


def _in_search_order(item: Item, bound: list[str]) -> list[str]:
    """Its new nodes. Next comes the one with the most checks to make, so that few words pass."""
    order = list(bound)
    left = list(dict.fromkeys(x for clause in item for x in nodes_in(clause) if x not in bound))

    def checks_of(node: str) -> int:
        own = (set(nodes_in(clause)) for clause in item if node in nodes_in(clause))
        return sum(len(nodes) for nodes in own if nodes <= {node, *order})

    while left:
        order.append(left.pop(left.index(max(left, key=checks_of))))
    return order[len(bound) :]


class Matcher:
    """Threads may share one."""

    def __init__(self, request: Request, enhanced: bool = False) -> None:
        self.request, self.enhanced, self.absences = request, enhanced, Absences(request)
        # What the checks refer to by number.
        self.masked, self.edge_tests, self.compared = list[Clause](), list[Tests](), list[str]()
        checks, stages, items = list[list[int]](), list[tuple[int, int]](), list[list[int]]()
        self.order = _in_search_order(request.pattern, [])
        for number, (must_match, item) in enumerate([(True, request.pattern), *request.filters]):
            bound = self.order if number else []
            slots = bound + _in_search_order(item, bound)
            items.append([len(stages), len(slots) - len(bound), must_match])
            due = [max([len(bound) - 1, *map(slots.index, nodes_in(each))]) for each in item]
            for slot in range(len(bound) - 1, len(slots)):
                own = [self._check(x, slots) for x, at in zip(item, due, strict=True) if at == slot]
                stages.append((len(checks), len(checks) + len(own)))
                checks += sorted(own)
        self.slot_count = len(self.order) + max(size for _, size, _ in items) + 1
        self.program = kernel.Program(
            np.array(checks, np.int64).reshape(-1, 5), np.array(stages), np.array(items, np.int64)
        )

    def _check(self, clause: Clause, slots: list[str]) -> list[int]:
        source, target, *_ = *map(slots.index, nodes_in(clause)), 0, 0
        match clause:
            case Edge(str(), str(), tests):
                self.edge_tests.append(tests)
                return [kernel.EDGE, source, target, len(self.edge_tests) - 1, 0]
            case Dominance():
                return [kernel.PATH, source, target, 0, 0]
            case Distance(_, _, least, most, is_absolute):
                return [kernel.LENGTH if is_absolute else kernel.DELTA, source, target, least, most]
            case Comparison(_, _, features, is_equal):
                self.compared += features
                rows = len(self.compared) - 2, len(self.compared) - 1
                return [kernel.EQUAL if is_equal else kernel.UNEQUAL, source, target, *rows]
        self.masked.append(clause)
        kind = kernel.MASK if nodes_in(clause) else kernel.SENTENCE_MASK
        return [kind, source, 0, len(self.masked) - 1, 0]

    def _tables(self, graphs: Graphs) -> kernel.Tables:
        numbers: dict[str | None, int] = {None: -1}

        def numbered(feature: str) -> Array:
            distinct, ids = graphs.feature(feature)
            return np.array([numbers.setdefault(x, len(numbers)) for x in distinct], np.int64)[ids]

        def stacked(rows: list[Array], dtype: type) -> Array:
            return np.array(rows, dtype) if rows else np.empty((0, 0), dtype)

        return kernel.Tables(
            stacked([_word_mask(graphs, clause) for clause in self.masked], bool),
            stacked([label_mask(graphs, tests) for tests in self.edge_tests], bool),
            stacked(list(map(numbered, self.compared)), np.int64),
        )

    def find(self, batch: Batch) -> Matches:
        graphs, size = Graphs(batch, self.enhanced), len(batch.heads)
        self.absences.watch(graphs)
        scratch = kernel.Scratch(
            *(np.zeros(n, np.int64) for n in (self.slot_count, size + 1, size, 2))
        )
        arguments = self.program, self._tables(graphs), graphs.labels_and_edges[1], scratch
        found = np.empty((size, 1 + len(self.order)), np.int64)
        while (count := kernel.find_matches(*arguments, batch.bounds, found)) > len(found):
            if count > MOST_IN_BATCH:
                raise _explosion(batch, 0, "the sentences from here on have millions of matches")
            found = np.empty((count, found.shape[1]), np.int64)
        if count < 0:
            raise _explosion(batch, -1 - count, "the request fits this sentence in too many ways")
        found = found[:count, [0, *(1 + self.order.index(node) for node in self.request.nodes)]]
        found = found[np.lexsort(found.T[::-1])]
        return Matches(graphs, found[:, 0], found[:, 1:])


def _explosion(batch: Batch, sentence: int, problem: str) -> DepparseError:
    advice = "join its nodes with edges, or give them features"
    return batch.metadata[sentence].error(f"{problem}; {advice}")
