"""Logistic regression over hashed features of a window of text units, trained by AdaGrad."""

import math
import zlib
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from depparse.base.arrays import Array
from depparse.base.compiled import integer, kernel

WEIGHTS = 1 << 19
EPOCHS = 8
LEARNING_RATE = 0.15
# Leaving features out at random keeps the general ones from being crowded out by the specific.
DROPOUT = 0.25
# Adagrad's first sum of squared gradients. An inherited weight has a history, and moves slowly.
FIRST_SUM, INHERITED_SUM = 0.05, 5.0
_LONGEST_TEMPLATE = 4


class Units(NamedTuple):
    """Atoms or tokens, in order."""

    attributes: Array  # [unit, attribute], as 32-bit hashes
    passage: Array  # no window sees across the end of a passage


def hashed(values: Sequence[str]) -> list[int]:
    return list(map(zlib.crc32, map(str.encode, values)))


def compile_templates(templates: str, attributes: Sequence[str]) -> Array:
    """From lines such as `word:0,shape:1` to `[template, part, (offset, attribute or -1)]`."""
    lines = templates.split()
    table = np.full((len(lines), _LONGEST_TEMPLATE, 2), -1, np.int64)
    for row, line in zip(table, lines, strict=True):
        for k, part in enumerate(line.split(",")):
            name, offset = part.split(":")
            row[k] = int(offset), attributes.index(name)
    return table


@kernel
def _hash_windows(
    attributes: Array, passage: Array, templates: Array, centres: Array, keys: Array, out: Array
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
            out[template, k] = (keys[k] >> 40) & (WEIGHTS - 1)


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


class Classifier:
    def __init__(self, templates: Array, weights: Array | None = None) -> None:
        self.templates = templates
        self.weights = np.zeros(WEIGHTS, np.float32)
        if weights is not None:
            # Most are zero, and widening half-precision numbers is slow.
            used = np.flatnonzero(weights.view(f"i{weights.itemsize}"))
            self.weights[used] = weights[used]

    def features(self, units: Units, centres: Array) -> Array:
        """[template, centre]"""
        out = np.empty((len(self.templates), len(centres)), np.int32)
        _hash_windows(*units, self.templates, centres, np.empty(len(centres), np.int64), out)
        return out

    def scores(self, units: Units, centres: Array) -> Array:
        """Log-odds, to be added to the prior that training was given."""
        return self.weights.take(self.features(units, centres)).sum(axis=0)

    def fit(self, units: Units, centres: Array, priors: Array, labels: Array, seed: int) -> None:
        random = np.random.default_rng(seed)
        features = self.features(units, centres).T.copy()
        sums = np.where(self.weights, INHERITED_SUM, FIRST_SUM).astype(np.float32)
        priors, labels = priors.astype(np.float64), labels.astype(np.float64)
        for _ in range(EPOCHS):
            kept = (random.random((4096, len(self.templates))) >= DROPOUT) / (1 - DROPOUT)
            order = random.permutation(len(centres))
            _adagrad_epoch(features, priors, labels, order, kept, self.weights, sums)
        # As they will be stored: few distinct values pack well.
        self.weights = (np.rint(self.weights * 256) / 256).astype(np.float16).astype(np.float32)
