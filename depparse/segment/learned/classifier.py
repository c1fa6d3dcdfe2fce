"""Logistic regression over hashed features of a window of text units, trained by AdaGrad."""

import math
from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from depparse.base.arrays import Array, offsets
from depparse.base.compiled import inlined, integer, kernel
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
_SEED, _MASK, _START, _PARTS, _FIRST_PART = range(5)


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


def _compiled(templates: Sequence[str], bits: int) -> Array:
    """From such as `word:0,shape:1` to `[template, cell]`. The cells are the seed of its hash, the
    mask of its table, where that starts, its number of parts, and each part's offset and column."""
    table = np.zeros((len(templates), _FIRST_PART + 2 * _LONGEST_TEMPLATE), np.int64)
    for number, template in enumerate(templates):
        parts = [part.split(":") for part in template.split(",")]
        cells = [cell for name, offset in parts for cell in (int(offset), column(name))]
        require(max(map(abs, cells[::2])) <= _FARTHEST_OFFSET, "a template reaches too far")
        table[number, : _FIRST_PART + len(cells)] = (
            number + 1,
            (1 << bits) - 1,
            0,
            len(parts),
            *cells,
        )
    return table


@inlined
def _hash_window(
    attributes: Array, passage: Array, centre: int, templates: Array, out: Array
) -> None:
    first, last = max(-_FARTHEST_OFFSET, -centre), min(_FARTHEST_OFFSET, len(passage) - 1 - centre)
    while passage[centre + first] != passage[centre]:
        first += 1
    while passage[centre + last] != passage[centre]:
        last -= 1
    for number in range(len(templates)):
        template = templates[number]
        key = template[_SEED]
        for part in range(_LONGEST_TEMPLATE):  # a fixed bound has the loop unrolled
            if part < template[_PARTS]:
                offset, value = template[_FIRST_PART + 2 * part], -1
                if first <= offset <= last:
                    attribute = np.uint64(template[_FIRST_PART + 2 * part + 1])
                    value = integer(attributes[np.uint64(centre + offset), attribute])
                key = ((key ^ key >> 29) * 0x2545F4914F6CDD1D + value) * 0x5851F42D4C957F2D
        out[number] = template[_START] + (key >> 40 & template[_MASK])


@kernel
def _hash_windows(units: Units, templates: Array, centres: Array, out: Array) -> None:
    """out[k, template] is the feature that a template gives at `centres[k]`."""
    for k in range(len(centres)):
        _hash_window(units.attributes, units.passage, centres[k], templates, out[k])


@kernel
def _score(
    units: Units, templates: Array, weights: Array, centres: Array, features: Array, scores: Array
) -> None:
    """`features` is scratch. All are hashed first, so that the cache misses of their weights can
    overlap."""
    for k in range(len(centres)):
        _hash_window(units.attributes, units.passage, centres[k], templates, features)
        total = 0
        for template in range(len(features)):
            total += weights[np.uint64(features[template])]
        scores[k] = total / SCALE


def _features(templates: Array, units: Units, centres: Array) -> Array:
    out = np.empty((len(centres), len(templates)), np.int32)
    _hash_windows(units, templates, centres, out)
    return out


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
        self.templates, self.compiled = list(templates), _compiled(templates, bits)
        self.bits, self.weights = bits, np.zeros(1 << bits, np.int16)

    def features(self, units: Units, centres: Array) -> Array:
        """[centre, template]"""
        return _features(self.compiled, units, centres)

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
        self._templates = np.vstack([table.compiled for table in tables.values()])
        sizes = [len(table.templates) for table in tables.values()]
        self._templates[:, _START] = self._bounds[:-1].repeat(sizes)
        self._weights = np.concatenate([table.weights for table in tables.values()])
        for table, own in zip(
            tables.values(), np.split(self._weights, self._bounds[1:-1]), strict=True
        ):
            table.weights = own  # so that they are held once

    def scores(self, units: Units, centres: Array) -> Array:
        """Log-odds, to be added to the prior that training was given."""
        features, scores = np.empty(len(self._templates), np.int32), np.empty(len(centres))
        _score(units, self._templates, self._weights, centres, features, scores)
        return scores

    def examples(self, units: Units, centres: Array, priors: Array, labels: Array) -> Examples:
        features = _features(self._templates, units, centres)
        return Examples(features, priors.astype(np.float64), labels.astype(np.float64))

    def fitted(self, parts: Sequence[Examples], seed: int, schedule: Schedule) -> "Classifier":
        """A copy that is trained further."""
        random = np.random.default_rng(seed)
        features, priors, labels = map(np.concatenate, zip(*parts, strict=True))
        weights = self._weights / np.float32(SCALE)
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
