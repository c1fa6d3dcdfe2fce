"""Conditional probabilities from counts, backed off through ever coarser contexts.

Each level is interpolated with the next coarser one, in the manner of Witten-Bell smoothing: the
more distinct outcomes a context has had, the more weight the coarser estimate gets.
"""

import math
from collections.abc import Mapping
from functools import reduce
from typing import NamedTuple

import numpy as np

from depparse.base.arrays import Array
from depparse.base.stored import State, Stored
from depparse.models.counting.counts import Counts, Fields, keys_of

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


class Backoff:
    """P(outcome | context), for whole arrays of outcomes and contexts."""

    def __init__(self, schema: Schema, counts: dict[str, _ContextCounts], pilot: bool) -> None:
        self.schema, self.counts, self.pilot = schema, counts, pilot
        self.base = 1.0
        self._tabulated: tuple[int, list[str], Array] | None = None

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
                table = self._refine(dict(zip(names, grid, strict=True)), self.base, slice(depth))
                self._tabulated = depth, names, table
                return

    def probability(self, fields: Fields, base: Array | None = None) -> Array:
        """`base` replaces the uniform distribution under the coarsest level."""
        if base is None and self._tabulated:
            depth, names, table = self._tabulated
            coarse = table[tuple(fields[name] for name in names)]
            return self._refine(fields, coarse, slice(depth, None))
        return self._refine(fields, self.base if base is None else base, slice(None))

    def _refine(self, fields: Fields, base: Array | float, levels: slice) -> Array:
        outcomes = keys_of(fields, [self.schema.outcome])
        estimate = np.asarray(base, np.float32)
        for level in self.schema.levels[levels]:
            pooled = [self._observed(context, fields, outcomes) for context in level.contexts]
            joint, total, distinct = (reduce(np.add, terms) for terms in zip(*pooled, strict=True))
            # p = (count(outcome, context) + weight * coarser p) / (count(context) + weight)
            if self.pilot:
                trusted = total >= PILOT_DENOMINATOR
                joint, total = joint * trusted, total * trusted
                weight = PILOT_LEAK * (total + 1)
            else:
                weight = level.prior + level.per_outcome * np.maximum(distinct, 1)
            estimate = (joint + weight * estimate) / (total + weight)
        return estimate

    def _observed(self, context: str, fields: Fields, outcomes: Array) -> tuple[Array, ...]:
        keys, counts_in_context = keys_of(fields, context.split()), self.counts[context]
        total = counts_in_context.total[keys]
        return (
            counts_in_context.joint.where(keys + outcomes, total > 0),
            total,
            counts_in_context.distinct[keys],
        )

    def log_probability(self, fields: Fields, base: Array | None = None) -> Array:
        logs: Array = np.log(np.maximum(self.probability(fields, base), np.float32(1e-37)))
        return logs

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
