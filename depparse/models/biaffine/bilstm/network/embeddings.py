"""The embedding table, with the rows of rarer features compressed by product quantization.

A coded row is cut into parts of four or eight dimensions, and each part is stored as the number of
the nearest of 256 centroids (Jégou et al. 2011). Parsing decodes a row each time that it
reads it, since the decoded table would be a fifth of a model's memory.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from depparse.base.arrays import Array
from depparse.base.compiled import exact_kernel
from depparse.base.stored import State, Stored
from depparse.models.biaffine.bilstm.kernels.embedding import CENTROIDS, Codebook, EmbeddingTable
from depparse.models.biaffine.int8.matmul import Quantized

EXACT, FINE, COARSE = range(3)  # a row's tier
_PART_SIZES = {FINE: 4, COARSE: 8}
# The commonest features are exact, and those up to the second rank are fine.
EXACT_ROWS, FINE_ROWS = 1_000, 20_000
_SAMPLE_ROWS, _ITERATIONS = 20_000, 12
_FEWEST_CODED = 1_000  # fewer rows are not worth their centroids
_UNIT = 32  # the root mean square of a row, in the centroids' integers
# A coded row's scale is about 2 ** (step / 8 - 24), for a step that fits in a byte.
_SCALES = np.ldexp(
    np.array([256, 279, 304, 332, 362, 395, 431, 470], np.float32), np.arange(-32, 0)[:, None]
).ravel()
_SCALE_BOUNDS = np.sqrt(_SCALES[1:] * _SCALES[:-1])
# Fine-tuning makes a row exact if it has moved by more than this share of its length.
_MOVED = 0.1


@exact_kernel
def _nearest(parts: Array, centroids: Array, distances: Array, codes: Array) -> None:
    """codes[row] = argmin over k of |parts[row] - centroids[:, k]|². `distances` is scratch."""
    for row in range(len(parts)):
        for k in range(CENTROIDS):
            distances[k] = 0
        for dimension in range(parts.shape[1]):
            for k in range(CENTROIDS):
                difference = parts[row, dimension] - centroids[dimension, k]
                distances[k] += difference * difference
        best, least = 0, distances[0]
        for k in range(CENTROIDS):
            if distances[k] < least:
                best, least = k, distances[k]
        codes[row] = best


def _codes(parts: Array, centroids: Array) -> Array:
    codes, by_dimension = (
        np.empty(len(parts), np.uint8),
        np.ascontiguousarray(centroids.T, np.float32),
    )
    _nearest(np.ascontiguousarray(parts), by_dimension, np.empty(CENTROIDS, np.float32), codes)
    return codes


def _k_means(parts: Array) -> Array:
    """[centroid, dimension], by Lloyd's algorithm."""
    random = np.random.default_rng(0)
    sample = random.permutation(parts)[:_SAMPLE_ROWS]
    centroids = sample.take(np.arange(CENTROIDS), axis=0, mode="wrap")
    for _ in range(_ITERATIONS):
        codes = _codes(sample, centroids)
        counts = np.bincount(codes, minlength=CENTROIDS)[:, None]
        sums = np.column_stack([np.bincount(codes, each, CENTROIDS) for each in sample.T])
        centroids = np.where(counts, sums / counts.clip(1), centroids)
    return np.rint(centroids).clip(-127, 127).astype(np.int8)


class CodedRows(NamedTuple):
    centroids: Array  # [part, centroid, dimension]
    codes: Array  # [row, part], as signed bytes
    steps: Array  # [row]: its place in _SCALES, as a signed byte

    @classmethod
    def of(cls, rows: Array, part_size: int) -> "CodedRows":
        lengths = np.sqrt((rows * rows).mean(axis=1, keepdims=True)).clip(1e-12)
        parts = (rows * (_UNIT / lengths)).reshape(len(rows), -1, part_size).transpose(1, 0, 2)
        centroids = np.array([_k_means(each) for each in parts])
        codes = np.column_stack(list(map(_codes, parts, centroids))).view(np.int8)
        # Each row gets the scale that leaves it the least squared error.
        values = (
            cls(centroids, codes, np.zeros(len(rows), np.int8)).decoded().values.astype(np.float32)
        )
        scales = (rows * values).sum(axis=1) / (values * values).sum(axis=1).clip(1)
        return cls(
            centroids, codes, _SCALE_BOUNDS.searchsorted(scales).astype(np.uint8).view(np.int8)
        )

    def taken(self, rows: Array) -> "CodedRows":
        return CodedRows(self.centroids, self.codes[rows], self.steps[rows])

    @classmethod
    def empty(cls, width: int, part_size: int) -> "CodedRows":
        parts = width // part_size
        shapes = (parts, CENTROIDS, part_size), (0, parts), 0
        return cls(*(np.zeros(shape, np.int8) for shape in shapes))

    def codebook(self) -> Codebook:
        whole = self.centroids.view(f"i{self.centroids.shape[2]}")
        return Codebook(whole.ravel(), self.codes.view(np.uint8))

    def scales(self) -> Array:
        return _SCALES[self.steps.view(np.uint8)]

    def decoded(self) -> Quantized:
        centroids, codes = self.codebook()
        values = centroids.take(codes + CENTROIDS * np.arange(codes.shape[1], dtype=np.int32))
        return Quantized(values.view(np.int8), self.scales())

    @classmethod
    def restore(cls, stored: Stored, rows: int, width: int, part_size: int) -> "CodedRows":
        return cls(
            stored.array("centroids", np.int8, [width // part_size, CENTROIDS, part_size]),
            stored.array("codes", np.int8, [rows, width // part_size]),
            stored.array("steps", np.int8, [rows]),
        )


def tiers_by_rank(rows: int) -> Array:
    """For features that are in order of frequency."""
    bounds = [bound for bound in (EXACT_ROWS, FINE_ROWS) if rows > bound + _FEWEST_CODED]
    return np.searchsorted(bounds, np.arange(rows), "right").astype(np.int8)


@dataclass
class Embeddings:
    tiers: Array  # [row]
    exact: Quantized
    coded: dict[int, CodedRows]  # by tier

    @classmethod
    def of(cls, table: Array, tiers: Array | None = None) -> Self:
        """With no `tiers`, every row is exact."""
        tiers = np.zeros(len(table), np.int8) if tiers is None else tiers
        coded = {
            tier: CodedRows.of(table[tiers == tier], size)
            for tier, size in _PART_SIZES.items()
            if (tiers == tier).any()
        }
        return cls(tiers, Quantized.of(table[tiers == EXACT]), coded)

    def tuned(self, table: Array, sources: Array) -> "Embeddings":
        """For a table that was trained further from this one, whose rows are its `sources`, or -1.

        A row that has hardly moved keeps its code, so that errors do not add up over generations.
        """
        old = self.dequantize()[sources]
        has_moved = np.linalg.norm(table - old, axis=1) > _MOVED * np.linalg.norm(old, axis=1)
        tiers = (self.tiers if self.coded else tiers_by_rank(len(self.tiers)))[sources]
        tiers[has_moved | (sources < 0)] = EXACT
        if not self.coded:
            return Embeddings.of(table, tiers)
        coded = {
            tier: rows.taken((np.cumsum(self.tiers == tier) - 1)[sources[tiers == tier]])
            for tier, rows in self.coded.items()
        }
        return Embeddings(tiers, Quantized.of(table[tiers == EXACT]), coded)

    @cached_property
    def table(self) -> EmbeddingTable:
        width = self.exact.values.shape[1]
        fine, coarse = (
            self.coded.get(k, CodedRows.empty(width, x)) for k, x in _PART_SIZES.items()
        )
        places = np.empty(len(self.tiers), np.int32)
        places[np.argsort(self.tiers, kind="stable")] = np.arange(len(places))
        scales = np.concatenate([self.exact.scales, fine.scales(), coarse.scales()])[places]
        return EmbeddingTable(places, scales, self.exact.values, fine.codebook(), coarse.codebook())

    def dequantize(self) -> Array:
        tiers = self.exact, *(self.coded[tier].decoded() for tier in sorted(self.coded))
        return np.vstack([rows.dequantize() for rows in tiers])[self.table.places]

    def state(self) -> State:
        coded = {f"tier {tier}": rows._asdict() for tier, rows in self.coded.items()}
        return {"tiers": self.tiers, "exact": self.exact.state(), **coded}

    @classmethod
    def restore(cls, stored: Stored, rows: int, width: int) -> Self:
        tiers = stored.array("tiers", np.int8, [rows], (EXACT, COARSE + 1))
        counts = np.bincount(tiers, minlength=COARSE + 1).tolist()
        coded = {
            tier: CodedRows.restore(stored.part(f"tier {tier}"), counts[tier], width, size)
            for tier, size in _PART_SIZES.items()
            if counts[tier]
        }
        return cls(tiers, Quantized.restore(stored.part("exact"), counts[EXACT], width), coded)
