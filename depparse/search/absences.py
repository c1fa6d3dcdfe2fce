"""Noticing a label, tag or feature that a request names and the input never has."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from difflib import get_close_matches

import numpy as np

from depparse.base.errors import quoted
from depparse.base.progress import log
from depparse.data.sentence import features_in
from depparse.search.graphs import Graphs
from depparse.search.request import COLUMNS, Edge, Meta, Node, Request, Test, label_feature

# What is watched is of a kind, and has a name within it.
_LABEL, _VALUE, _FEATURE, _META = "label", "value", "feature", "metadata"
_Topic = tuple[str, str]
_MOST_REMEMBERED = 1_000  # values of one topic


def _named_in(request: Request) -> Iterator[tuple[_Topic, Iterable[str]]]:
    """Forms and lemmas are left out: it is no surprise if a text lacks a word."""

    def of_node(test: Test) -> Iterator[tuple[_Topic, Iterable[str]]]:
        if test.name not in COLUMNS:
            yield (_FEATURE, ""), [test.name]
        if test.name not in ("form", "lemma"):
            yield (_VALUE, test.name), test.values

    for clause in request.clauses:
        if isinstance(clause, Edge):
            yield from (((_LABEL, test.name), test.values) for test in clause.tests)
        elif isinstance(clause, Node):
            yield from (x for tests in clause.alternatives for each in tests for x in of_node(each))
        elif isinstance(clause, Meta):
            yield (_META, clause.test.name), clause.test.values


def _used(values: list[str] | list[str | None], ids: np.ndarray) -> list[str | None]:
    return [values[id] for id in np.unique(ids).tolist()]


def _present(graphs: Graphs, kind: str, name: str) -> Iterable[str | None]:
    if kind == _LABEL:
        labels, edges = graphs.labels_and_edges
        return (label_feature(label or "", name) for label in _used(labels, edges.labels))
    if kind == _FEATURE:
        cells = (cell for column in ("feats", "misc") for cell in graphs.column(column)[0])
        return (x.replace("[", "__").rstrip("]") for cell in cells for x in features_in(cell))
    return graphs.meta(name) if kind == _META else _used(*graphs.feature(name))


class Absences:
    def __init__(self, request: Request) -> None:
        self.missing, self.seen = defaultdict[_Topic, set[str]](set), dict[_Topic, set[str]]()
        for topic, values in _named_in(request):
            self.missing[topic].update(map(str, values))
        self.has_input = False

    def watch(self, graphs: Graphs) -> None:
        self.has_input = True
        for topic, missing in self.missing.items():
            if missing:
                present = set(filter(None, _present(graphs, *topic)))
                missing -= present
                if len(seen := self.seen.setdefault(topic, set())) < _MOST_REMEMBERED:
                    seen |= present

    def report(self) -> None:
        for note in self.notes():
            log.warning("%s", note)

    def notes(self) -> Iterator[str]:
        unknown_features = self.missing.get((_FEATURE, ""), ())
        for (kind, name), missing in self.missing.items() if self.has_input else ():
            for value in sorted(() if kind == _VALUE and name in unknown_features else missing):
                noun = {_LABEL: "label", _FEATURE: "feature", _META: f"meta.{name}"}.get(kind, name)
                known = self.seen[kind, name] | set(COLUMNS if kind == _FEATURE else ())
                yield f"the input has no {noun} {quoted(value)}{_advice(kind, value, known)}"


def _advice(kind: str, value: str, known: set[str]) -> str:
    if (kind, value) == (_LABEL, "root"):
        return " on an edge, as no node stands at position 0; the root is X [deprel=root]"
    folded = {each.casefold(): each for each in sorted(known)}
    nearest = get_close_matches(value.casefold(), folded, 1, 0.3)
    return f"; the nearest is {quoted(folded[nearest[0]])}" if nearest else ""
