"""The first layer's inputs, from an embedding table whose rarer rows stay product-quantized."""

from typing import NamedTuple

import numpy as np

from depparse.base.arrays import Array, aligned
from depparse.base.compiled import exact_helper, exact_kernel, inlined
from depparse.models.biaffine.int8.matmul import INPUT_LEVELS, Quantized, copy_row, quantize_row
from depparse.models.biaffine.int8.microkernel import ZERO_POINT

CENTROIDS = 256


class Codebook(NamedTuple):
    centroids: Array  # [part * CENTROIDS + code]: the bytes of a centroid, as one integer
    codes: Array  # [row, part]


class EmbeddingTable(NamedTuple):
    places: Array  # [feature]: its row, counting through the exact, fine and coarse ones in turn
    scales: Array  # [feature]
    exact: Array  # [row, dimension]
    fine: Codebook
    coarse: Codebook


class Scratch(NamedTuple):
    total: Array  # [dimension]
    decoded: Array  # [slot, dimension]
    fine_parts: Array  # the same memory, as each codebook's integers
    coarse_parts: Array
    row_of_type: Array  # where each type's input is, or -1 until it has been worked out

    @classmethod
    def sized(cls, table: EmbeddingTable, features: Array) -> "Scratch":
        (types, slots), width = features.shape, table.exact.shape[1]
        decoded = aligned((slots, width), np.int8)
        fine, coarse = (decoded.view(each.centroids.dtype) for each in (table.fine, table.coarse))
        return cls(np.empty(width, np.float32), decoded, fine, coarse, np.full(types, -1))


@inlined
def _decode(codebook: Codebook, row: int, parts: Array) -> None:
    codes = codebook.codes[np.uint64(row)]
    for part in range(len(parts)):
        parts[part] = codebook.centroids[np.uint64(part * CENTROIDS + codes[part])]


@exact_helper
def _sum_features(table: EmbeddingTable, features: Array, scratch: Scratch) -> None:
    """All rows are decoded before any is added, so that their cache misses overlap."""
    first_fine = len(table.exact)
    first_coarse = first_fine + len(table.fine.codes)
    for slot in range(len(features)):
        place = table.places[features[slot]] if features[slot] >= 0 else -1
        if place >= first_coarse:
            _decode(table.coarse, place - first_coarse, scratch.coarse_parts[slot])
        elif place >= first_fine:
            _decode(table.fine, place - first_fine, scratch.fine_parts[slot])
    total = scratch.total
    for j in range(len(total)):
        total[j] = 0
    for slot in range(len(features)):
        if features[slot] >= 0:
            place, scale = table.places[features[slot]], table.scales[features[slot]]
            row = table.exact[place] if place < first_fine else scratch.decoded[slot]
            for j in range(len(total)):
                total[j] += row[j] * scale


@exact_kernel
def embed_words(
    table: EmbeddingTable,
    features: Array,
    type_of_word: Array,
    row_of_word: Array,
    scratch: Scratch,
    state: Array,
    out: Quantized,
) -> None:
    """Each type's input is worked out once. This clears the layers' `state` too."""
    for word in range(len(row_of_word)):
        row, own = row_of_word[word], type_of_word[word]
        if scratch.row_of_type[own] < 0:
            _sum_features(table, features[own], scratch)
            out.scales[row] = quantize_row(scratch.total, INPUT_LEVELS, ZERO_POINT, out.values[row])
            scratch.row_of_type[own] = row
        else:
            copy_row(out, scratch.row_of_type[own], out, row)
    for row in range(len(state)):
        for j in range(state.shape[1]):
            state[row, j] = 0
