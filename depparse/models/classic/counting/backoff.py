"""Conditional probabilities from counts, backed off through ever coarser contexts.

Each level is interpolated with the next coarser one, in the manner of Witten-Bell smoothing: the
more distinct outcomes a context has had, the more weight the coarser estimate gets.
"""

import math
from collections.abc import Iterator, Mapping
from functools import reduce
from typing import NamedTuple

import numpy as np

from depparse.base.arrays import Array
from depparse.base.stored import State, Stored
from depparse.models.classic.counting.counts import Counts, Fields, keys_of

MAX_TABULATED = 2_000_000
PILOT_DENOMINATOR = 10
# Bare relative frequencies would leave most sentences with no parse. Under the pilot's rule the
# next level therefore keeps this weight beside them.
PILOT_LEAK = 0.1


class Level(NamedTuple):
    """A context is a list of fields, with spaces between. Contexts joined by + pool their counts.

    The next coarser level counts as `prior + per_outcome * distinct outcomes` observations.
    """

    pooled: str
    per_outcome: float
    prior: float = 0.0

    @property
    def contexts(self) -> list[str]:
        return self.pooled.split(" + ")


class Schema:
    def __init__(self, outcome: str, *levels: Level) -> None:
        """The levels go from the coarsest to the finest."""
        self.outcome, self.levels = outcome, levels

    @property
    def contexts(self) -> list[str]:
        return [context for level in self.levels for context in level.contexts]


class _ContextCounts(NamedTuple):
    joint: Counts
    total: Counts
    distinct: Counts


class _Tabulated(NamedTuple):
    """The coarsest levels, worked out for every value of their fields."""

    depth: int
    names: list[str]
    probabilities: Array
    is_seen: Array  # whether the last of their contexts has occurred


class Backoff:
    """P(outcome | context), for whole arrays of outcomes and contexts."""

    def __init__(self, schema: Schema, counts: dict[str, _ContextCounts], pilot: bool) -> None:
        self.schema, self.counts, self.pilot = schema, counts, pilot
        self.base = 1.0
        self._tabulated: _Tabulated | None = None

    @classmethod
    def count(cls, schema: Schema, events: Fields, pilot: bool) -> "Backoff":
        outcomes = keys_of(events, [schema.outcome])
        counts = {}
        for context in schema.contexts:
            keys = np.broadcast_to(keys_of(events, context.split()), outcomes.shape)
            joint, first, frequencies = np.unique(
                keys + outcomes, return_index=True, return_counts=True
            )
            counts[context] = _ContextCounts(
                Counts(joint, frequencies), Counts.of(keys), Counts.of(keys[first])
            )
        return cls(schema, counts, pilot)

    def set_sizes(self, sizes: Mapping[str, int]) -> None:
        """Say how many values the small fields have. Levels with no others are worked out now."""
        self.base = 1 / sizes.get(self.schema.outcome, 1)
        for depth in range(len(self.schema.levels), 0, -1):
            contexts = " ".join(c for level in self.schema.levels[:depth] for c in level.contexts)
            names = sorted({self.schema.outcome, *contexts.split()})
            if math.prod(sizes.get(name, math.inf) for name in names) <= MAX_TABULATED:
                grid = np.ix_(*(np.arange(sizes[name]) for name in names))
                fields, seen = dict(zip(names, grid, strict=True)), dict[str, Array]()
                table = self._refine(fields, self.base, slice(depth), seen)
                is_seen = np.broadcast_to(seen.popitem()[1], table.shape).copy()
                self._tabulated = _Tabulated(depth, names, table, is_seen)
                return

    def probability(self, fields: Fields, base: Array | None = None) -> Array:
        """`base` replaces the uniform distribution under the coarsest level."""
        if base is not None or not self._tabulated:
            return self._refine(fields, self.base if base is None else base, slice(None), {})
        depth, names, table, is_seen = self._tabulated
        cells = tuple(fields[name] for name in names)
        if depth == len(self.schema.levels):
            return table[cells]
        last = self.schema.levels[depth - 1].contexts[-1]
        seen = {last: is_seen[tuple(fields[name] if name in last.split() else 0 for name in names)]}
        return self._refine(fields, table[cells], slice(depth, None), seen)

    def _refine(
        self, fields: Fields, base: Array | float, levels: slice, seen: dict[str, Array]
    ) -> Array:
        estimate = np.asarray(base, np.float32)
        for joint, total, weight in self._evidence(fields, levels, seen):
            # p = (count(outcome, context) + weight * coarser p) / (count(context) + weight)
            estimate = (joint + weight * estimate) / (total + weight)
        return estimate

    def _evidence(
        self, fields: Fields, levels: slice, seen: dict[str, Array]
    ) -> Iterator[tuple[Array, Array, Array]]:
        """Each level's two counts, and the weight of the coarser one.

        `seen` gathers, for each context, a mask of where it has occurred.
        """
        outcomes = keys_of(fields, [self.schema.outcome])
        for level in self.schema.levels[levels]:
            pooled = [self._observed(each, fields, outcomes, seen) for each in level.contexts]
            joint, total = (reduce(np.add, terms) for terms in zip(*pooled, strict=True))
            if self.pilot:
                trusted = total >= PILOT_DENOMINATOR
                joint, total = joint * trusted, total * trusted
                weight = PILOT_LEAK * (total + 1)
            elif level.per_outcome:
                distinct = reduce(
                    np.add, (self._distinct(each, fields, seen) for each in level.contexts)
                )
                weight = level.prior + level.per_outcome * np.maximum(distinct, 1)
            else:
                weight = np.float32(level.prior)
            yield joint, total, weight

    def _observed(
        self, context: str, fields: Fields, outcomes: Array, seen: dict[str, Array]
    ) -> tuple[Array, Array]:
        """The counts of the outcome in a context, and of the context."""
        names, counts = context.split(), self.counts[context]
        keys = keys_of(fields, names)
        # Look-ups are most of the time, and a context has occurred only where its parts have.
        parts = [mask for other, mask in seen.items() if set(other.split()) <= set(names)]
        total = counts.total.where(keys, reduce(np.logical_and, parts) if parts else True)
        seen[context] = total > 0
        return counts.joint.where(keys + outcomes, seen[context]), total

    def _distinct(self, context: str, fields: Fields, seen: dict[str, Array]) -> Array:
        return self.counts[context].distinct.where(keys_of(fields, context.split()), seen[context])

    def log_probability(
        self, fields: Fields, base: Array | None = None, dtype: type = np.float32
    ) -> Array:
        floored = np.maximum(self.probability(fields, base), np.float32(1e-37))
        logs: Array = np.log(floored, dtype=dtype)
        return logs

    def contributions(self, fields: Fields, base: Array | None = None) -> list[Array]:
        """The terms that `probability` is the sum of: that of the base, then each level's."""
        terms = [np.asarray(self.base if base is None else base)]
        for joint, total, weight in self._evidence(fields, slice(None), {}):
            terms = [each / (total + weight) for each in (*(x * weight for x in terms), joint)]
        return terms

    def state(self) -> State:
        return {
            context or "all": {
                name: each.state() for name, each in counts_in_context._asdict().items()
            }
            for context, counts_in_context in self.counts.items()
        }

    @classmethod
    def restore(cls, schema: Schema, stored: Stored, pilot: bool) -> "Backoff":
        counts = {}
        for context in schema.contexts:
            part = stored.part(context or "all")
            counts[context] = _ContextCounts(
                *(Counts.restore(part.part(name)) for name in _ContextCounts._fields)
            )
        return cls(schema, counts, pilot)
