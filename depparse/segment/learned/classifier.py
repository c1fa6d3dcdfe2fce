"""Logistic regression over hashed features of a window of text units, trained by AdaGrad."""

import math
from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from depparse.base.arrays import Array, offsets
from depparse.base.compiled import integer, kernel
from depparse.base.stored import State, Stored, require
from depparse.segment.learned.attributes import column

LEARNING_RATE = 0.15
# Leaving features out at random keeps the general ones from being crowded out by the specific.
DROPOUT = 0.25
# Adagrad's first sum of squared gradients. An inherited weight has a history, and moves slowly.
FIRST_SUM, INHERITED_SUM = 0.05, 5.0
# After pruning, the weights that are left make up for the rest, whose sums keep them at zero.
_EPOCHS_AFTER_PRUNING, _FROZEN = 2, 1e30
SCALE = 256  # weights are integers, in these parts of a nat
STEP = 16  # trained weights are rounded to multiples of this, which pack well
_LONGEST_TEMPLATE, _FARTHEST_OFFSET, _MOST_BITS, _MOST_TABLES = 4, 8, 22, 24


class Units(NamedTuple):
    """Atoms or tokens, in order."""

    attributes: Array  # [unit, attribute], as 32-bit numbers
    passage: Array  # no window sees across the end of a passage


class Schedule(NamedTuple):
    epochs: int = 8
    word_dropout: float = 0.2  # how often the whole first table, that of words, is left out
    smallest_weight: float = 0.1  # smaller ones are then pruned


class Examples(NamedTuple):
    features: Array  # [example, template]
    priors: Array  # the log-odds that the weights are to correct
    labels: Array


def compile_templates(templates: Sequence[str]) -> Array:
    """From such as `word:0,shape:1` to `[template, part, (offset, attribute or -1)]`."""
    table = np.full((len(templates), _LONGEST_TEMPLATE, 2), -1, np.int64)
    for row, template in zip(table, templates, strict=True):
        for k, part in enumerate(template.split(",")):
            name, offset = part.split(":")
            require(abs(int(offset)) <= _FARTHEST_OFFSET, "a template reaches too far")
            row[k] = int(offset), column(name)
    return table


@kernel
def _hash_windows(
    attributes: Array,
    passage: Array,
    templates: Array,
    centres: Array,
    mask: int,
    keys: Array,
    out: Array,
) -> None:
    """out[template, k] is the feature that a template gives at `centres[k]`. `keys` is scratch.

    The inner loop is over the centres, since their hashes do not wait for each other.
    """
    last = len(passage) - 1
    for template in range(len(templates)):
        for k in range(len(centres)):
            keys[k] = template + 1
        for part in range(_LONGEST_TEMPLATE):
            offset, attribute = templates[template, part, 0], templates[template, part, 1]
            if attribute < 0:
                break
            for k in range(len(centres)):
                centre = np.uint64(centres[k])
                unit = np.uint64(min(max(centres[k] + offset, 0), last))
                inside = (unit == np.uint64(centres[k] + offset)) & (
                    passage[unit] == passage[centre]
                )
                value = integer(attributes[unit, np.uint64(attribute)]) if inside else -1
                key = keys[k] ^ keys[k] >> 29
                keys[k] = (key * 0x2545F4914F6CDD1D + value) * 0x5851F42D4C957F2D
        for k in range(len(centres)):
            out[template, k] = keys[k] >> 40 & mask


@kernel
def _add_weights(weights: Array, features: Array, sums: Array) -> None:
    for template in range(len(features)):
        for k in range(len(sums)):
            sums[k] += weights[np.uint64(features[template, k])]


@kernel
def _adagrad_epoch(
    features: Array,
    priors: Array,
    labels: Array,
    order: Array,
    kept: Array,
    weights: Array,
    sums: Array,
) -> None:
    for turn, example in enumerate(order):
        row, mask = features[example], kept[turn % len(kept)]
        score = priors[example]
        for k in range(len(row)):
            score += mask[k] * weights[row[k]]
        gradient = 1 / (1 + math.exp(-min(max(score, -30), 30))) - labels[example]
        if abs(gradient) > 1e-4:
            for k in range(len(row)):
                if mask[k]:
                    sums[row[k]] += gradient * gradient
                    weights[row[k]] -= LEARNING_RATE * gradient / math.sqrt(sums[row[k]])


class WeightTable:
    """Some templates, and the weights of their features by hash."""

    def __init__(self, templates: Sequence[str], bits: int) -> None:
        self.templates, self._compiled = list(templates), compile_templates(templates)
        self.bits, self.weights = bits, np.zeros(1 << bits, np.int16)

    def features(self, units: Units, centres: Array) -> Array:
        """[template, centre]"""
        out = np.empty((len(self.templates), len(centres)), np.int32)
        keys = np.empty(len(centres), np.int64)
        _hash_windows(*units, self._compiled, centres, len(self.weights) - 1, keys, out)
        return out

    def state(self) -> State:
        used = np.flatnonzero(self.weights)
        return {
            "templates": self.templates,
            "bits": self.bits,
            "gaps": np.diff(used, prepend=0).astype(np.int32),
            "weights": self.weights[used],
        }

    @classmethod
    def restore(cls, stored: Stored) -> Self:
        require((bits := stored.value("bits", int)) <= _MOST_BITS, "a table is too large")
        table = cls(stored.strings("templates"), bits)
        gaps = stored.array("gaps", np.int32, [None], (0, 1 << bits))
        table.weights[gaps.cumsum()] = stored.array("weights", np.int16, [len(gaps)])
        return table


class Classifier:
    def __init__(self, tables: dict[str, WeightTable]) -> None:
        """Features collide only within a table, which keeps rare words from the general ones."""
        self.tables = tables
        self._bounds = offsets([len(table.weights) for table in tables.values()])

    def scores(self, units: Units, centres: Array) -> Array:
        """Log-odds, to be added to the prior that training was given."""
        sums = np.zeros(len(centres), np.int64)
        for table in self.tables.values() if len(centres) else ():
            _add_weights(table.weights, table.features(units, centres), sums)
        return sums / SCALE

    def examples(self, units: Units, centres: Array, priors: Array, labels: Array) -> Examples:
        tables = zip(self.tables.values(), self._bounds.tolist(), strict=False)
        features = np.vstack([table.features(units, centres) + start for table, start in tables])
        return Examples(features.T, priors.astype(np.float64), labels.astype(np.float64))

    def fitted(self, parts: Sequence[Examples], seed: int, schedule: Schedule) -> "Classifier":
        """A copy that is trained further."""
        random = np.random.default_rng(seed)
        features, priors, labels = map(np.concatenate, zip(*parts, strict=True))
        features = np.ascontiguousarray(features)
        weights = np.concatenate([x.weights for x in self.tables.values()]) / np.float32(SCALE)
        sums = np.where(weights, np.float32(INHERITED_SUM), np.float32(FIRST_SUM))
        first = next(iter(self.tables.values()))
        for epoch in range(schedule.epochs + _EPOCHS_AFTER_PRUNING):
            if epoch == schedule.epochs:
                is_pruned = np.abs(weights) < schedule.smallest_weight
                weights[is_pruned], sums[is_pruned] = 0, _FROZEN
            kept = (random.random((4096, features.shape[1])) >= DROPOUT) / (1 - DROPOUT)
            kept[random.random(len(kept)) < schedule.word_dropout, : len(first.templates)] = 0
            order = random.permutation(len(labels))
            _adagrad_epoch(features, priors, labels, order, kept, weights, sums)
        rounded = (np.rint(weights.clip(-100, 100) * (SCALE / STEP)) * STEP).astype(np.int16)
        tables = {name: WeightTable(x.templates, x.bits) for name, x in self.tables.items()}
        for table, own in zip(tables.values(), np.split(rounded, self._bounds[1:-1]), strict=True):
            table.weights = own
        return Classifier(tables)

    def state(self) -> State:
        return {name: table.state() for name, table in self.tables.items()}

    @classmethod
    def restore(cls, stored: Stored) -> Self:
        require(0 < len(stored.state) <= _MOST_TABLES, "a classifier has too many tables, or none")
        return cls({name: WeightTable.restore(stored.part(name)) for name in stored.state})
