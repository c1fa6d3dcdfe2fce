"""A trained network's scores for pairs of words, from quantized vectors."""

import numpy as np

from depparse.base.arrays import Array
from depparse.base.compiled import exact_kernel
from depparse.models.biaffine.bilstm.kernels.layers import distance_slot
from depparse.models.biaffine.int8.matmul import Quantized


@exact_kernel
def score_arcs(
    heads: Quantized,
    children: Quantized,
    root: Quantized,
    distance: Array,
    lengths: Array,
    out: Array,
) -> None:
    """As `layers.arc_scores`, for 12-bit vectors."""
    first = cell = 0
    for words in lengths:
        for head in range(words):
            for child in range(words):
                owner, row = (root, 0) if head == child else (heads, first + head)
                left, right, total = owner.values[row], children.values[first + child], np.int32(0)
                for j in range(len(left)):
                    total = np.int32(total + np.int32(left[j]) * np.int32(right[j]))
                scale = owner.scales[row] * children.scales[first + child]
                out[cell] = np.float32(total) * scale + distance[distance_slot(head, child)]
                cell += 1
        first += words


@exact_kernel
def pair_features(vectors: Array, first: int, children: Array, heads: Array, out: Array) -> None:
    """As `layers.pair_features`. Words' vectors as head and as child start at column `first`."""
    size = out.shape[1] // 3
    for pair in range(len(out)):
        head, child = vectors[heads[pair]][first:], vectors[children[pair]][first + size :]
        for_child, for_head, for_both = out[pair], out[pair][size:], out[pair][2 * size :]
        for j in range(size):
            for_child[j], for_head[j], for_both[j] = child[j], head[j], child[j] * head[j]
