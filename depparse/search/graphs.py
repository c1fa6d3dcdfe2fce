"""A batch as Grew sees it: nodes with features, and edges with labels."""

from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from depparse.base.arrays import Array, offsets
from depparse.base.string_tables import distinct_in
from depparse.data.batch import Batch
from depparse.data.sentence import BLANK, enhanced_arcs, features_in, meta_of
from depparse.search.request import COLUMNS


class Values(NamedTuple):
    """A feature of each word, as a place among some values. None is no value."""

    distinct: list[str | None]
    ids: Array

    def at(self, words: Array) -> list[str | None]:
        return list(map(self.distinct.__getitem__, self.ids[words].tolist()))


class Edges(NamedTuple):
    """In the order of their targets. A word's basic edge is its first."""

    bounds: Array  # [word]: its first incoming edge, with one more entry for the end
    sources: Array
    targets: Array
    labels: Array


class Graphs:
    def __init__(self, batch: Batch, enhanced: bool = False) -> None:
        self.batch, self.enhanced = batch, enhanced and batch.has("deps")
        self.column = cache(lambda name: distinct_in(batch.column(name)))

    def feature(self, name: str) -> Values:
        if name in COLUMNS:
            cells, ids = self.column(name)
            return Values([None if x == BLANK and name != "form" else x for x in cells], ids)
        # Grew writes Number[psor] as Number__psor.
        key = name.replace("__", "[", 1) + "]" if "__" in name else name
        (of_feats, feats), (of_misc, misc) = (
            ([features_in(x).get(key) if key in x else None for x in cells], ids)
            for cells, ids in map(self.column, ("feats", "misc"))
        )
        is_in_feats = np.array([each is not None for each in of_feats], bool)[feats]
        return Values(of_feats + of_misc, np.where(is_in_feats, feats, len(of_feats) + misc))

    @cached_property
    def sentence_of_word(self) -> Array:
        return np.arange(len(self.batch)).repeat(self.batch.lengths)

    @cached_property
    def _metas(self) -> list[dict[str, str]]:
        return [meta_of(own.comments, own.place) for own in self.batch.metadata]

    def meta(self, key: str) -> list[str | None]:
        """For each sentence."""
        if key == "doc_id":
            return [place.document for place in self.batch.places()]
        return [each.get("sent_id" if key == "sentence_id" else key) for each in self._metas]

    @cached_property
    def labels_and_edges(self) -> tuple[list[str], Edges]:
        batch = self.batch
        labels, label_ids = self.column("deprel")
        firsts = batch.bounds[:-1].repeat(batch.lengths)
        targets = np.flatnonzero(batch.heads > 0)
        rows = np.array([targets, (firsts + batch.heads - 1)[targets], label_ids[targets]])
        if self.enhanced:
            labels, rows = self._with_enhanced(labels, rows, firsts)
        targets, sources, label_ids = np.ascontiguousarray(rows)
        bounds = offsets(np.bincount(targets, minlength=len(batch.heads)))
        return labels, Edges(bounds, sources, targets, label_ids)

    def _with_enhanced(
        self, labels: list[str], rows: Array, firsts: Array
    ) -> tuple[list[str], Array]:
        """Arcs from the root and from empty nodes are left out, as those are no nodes here."""
        cells, ids = self.column("deps")
        arcs, lengths = list(map(enhanced_arcs, cells)), self.batch.lengths[self.sentence_of_word]
        words = zip(ids.tolist(), firsts.tolist(), lengths.tolist(), strict=True)
        found = [
            (word, first + head - 1, label)
            for word, (cell, first, length) in enumerate(words)
            for head, label in arcs[cell]
            if 0 < head <= length
        ]
        added = {label: id for id, label in enumerate({x[2]: None for x in found}, len(labels))}
        more = np.array([(*x[:2], added[x[2]]) for x in found], np.int64).reshape(-1, 3)
        rows = np.hstack([rows, more.T])
        return [*labels, *added], rows[:, np.argsort(rows[0], kind="stable")]
