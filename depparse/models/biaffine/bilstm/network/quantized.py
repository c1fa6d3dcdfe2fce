"""The trained network, quantized to int8, from word features to scores.

It is the biaffine parser of Dozat and Manning (2017), "Deep Biaffine Attention for Neural
Dependency Parsing", made small, with a tagger and scores for adjacent siblings:

    x           = Σ of the embeddings of a word's features           [word, embedding]
    r           = residual BiLSTM(x)                                 [word, 2 * width]
    tags        = linear(r of the last layer but one)                [word, tag class]
    H, C        = leaky_relu(linear(r)), as head and as child        [word, arc]
    H', C'      = the same, for labels                               [word, relation]
    arc[h, c]   = H[h] · (C[c] U + u) + distance[c - h]              [head, child]
    sibling     = S[s] · S'[c] + distance'[c - s], where S, S' = linear(r)
    labels      = linear(C'[c], H'[h], C'[c] * H'[h])                [arc, label]

A learned vector stands for H[h] where c is the root. `training/float_network.py` is the same
network in floats, with its gradient.
"""

from collections.abc import Iterator
from typing import Self

import numpy as np

from depparse.base.arrays import Array, aligned
from depparse.base.stored import State, Stored
from depparse.models.biaffine.bilstm.kernels import layers
from depparse.models.biaffine.bilstm.kernels.int8_lstm import Lanes, QuantizedLSTM, lstm_scratch
from depparse.models.biaffine.bilstm.kernels.pairs import pair_features, score_arcs
from depparse.models.biaffine.bilstm.network.embeddings import Embeddings
from depparse.models.biaffine.bilstm.network.shape import Parameters, Shape
from depparse.models.biaffine.int8.matmul import Int8Linear, Quantized, quantize_rows
from depparse.models.biaffine.model import WordScores

_NEGATIVE_SLOPES = {
    "tagger": 1.0,
    "projection": layers.NEGATIVE_SLOPE,
    "biaffine": 1.0,
    "siblings": 1.0,
    "labeller": 1.0,
}


def _int12(floats: Array, first: int, size: int) -> Quantized:
    return quantize_rows(floats, slice(first, first + size), dtype=np.int16)


class QuantizedNetwork:
    def __init__(
        self,
        shape: Shape,
        embeddings: Embeddings,
        matrices: dict[str, Quantized],
        vectors: Parameters,
    ) -> None:
        """`matrices` are transposed, so that each output has its own scale."""
        self.shape, self.embeddings = shape, embeddings
        self.matrices, self.vectors = matrices, vectors
        self.linear = {
            name: Int8Linear(matrices[name], vectors[f"{name}.bias"], negative_slope)
            for name, negative_slope in _NEGATIVE_SLOPES.items()
        }
        self.directions = [
            [self._direction(f"{layer}.{side}", side) for side in range(2)]
            for layer in range(shape.layers)
        ]

    def _direction(self, name: str, side: int) -> QuantizedLSTM:
        w_ih, w_hh = self.matrices[f"input{name}"], self.matrices[f"recurrent{name}"]
        return QuantizedLSTM(w_ih, self.vectors[f"input{name}.bias"], w_hh, side)

    @classmethod
    def of(cls, shape: Shape, weights: Parameters) -> Self:
        matrices = {name: Quantized.small(weights[name].T) for name in shape.matrices(0, 0)}
        vectors = {name: weights[name].copy() for name in shape.vectors(0, 0)}
        return cls(shape, Embeddings.of(weights["embeddings"]), matrices, vectors)

    def with_matrices_of(self, source: "QuantizedNetwork") -> Self:
        """For a network that was made from another's weights: those that still have their shape,
        without the noise of having been quantized twice."""
        kept = {
            name: matrix
            for name, matrix in source.matrices.items()
            if matrix.values.shape == self.matrices[name].values.shape
        }
        return type(self)(self.shape, self.embeddings, self.matrices | kept, self.vectors)

    def dequantize(self) -> Parameters:
        matrices = {name: matrix.dequantize().T for name, matrix in self.matrices.items()}
        return matrices | self.vectors | {"embeddings": self.embeddings.rows.dequantize()}

    def _encode(self, features: Array, type_of_word: Array, lengths: Array) -> Iterator[Quantized]:
        """Each word's state at the tagger's layer, and then at the top."""
        lanes = Lanes.of(lengths)
        type_of_row = np.zeros(lanes.mask.shape[1], np.int64)
        type_of_row[lanes.row_of_word] = type_of_word
        state = aligned((len(type_of_row), 2 * self.shape.width), np.float32)
        state[:], scratch = 0, lstm_scratch(lanes, self.shape.width)
        inputs = quantize_rows(layers.embed(*self.embeddings.rows, features)).taken(type_of_row)
        for layer, directions in enumerate(self.directions):
            for direction in directions:
                direction.add(inputs, lanes, scratch, state)
            inputs = quantize_rows(state)
            if layer == self.shape.tag_layer:
                yield inputs.taken(lanes.row_of_word)
        yield inputs.taken(lanes.row_of_word)

    def _tags(self, tagged: Quantized, words: int) -> Array:
        return self.linear["tagger"](tagged)[:words, : len(self.vectors["tagger.bias"])]

    def tag_logits(self, features: Array, type_of_word: Array, lengths: Array) -> Array:
        """As in `score`, with no layer above the tagger's."""
        return self._tags(next(self._encode(features, type_of_word, lengths)), len(type_of_word))

    def score(self, features: Array, type_of_word: Array, lengths: Array) -> WordScores:
        """`features` has a row for each type of word in the batch."""
        words = len(type_of_word)
        tagged, top = self._encode(features, type_of_word, lengths)
        projected = self.linear["projection"](top)  # [word, H, C, H' and C' side by side]
        arcs = np.empty((2 if self.shape.sibling else 1, lengths @ lengths), np.float32)
        self._score_arcs(projected, lengths, arcs[0])
        if self.shape.sibling:
            self._score_siblings(top, lengths, arcs[1])
        return WordScores(self._tags(tagged, words), arcs, projected[:words])

    def _score_arcs(self, projected: Array, lengths: Array, out: Array) -> None:
        size = self.shape.arc
        transformed = self.linear["biaffine"](quantize_rows(projected, slice(size, 2 * size)))
        heads, children = _int12(projected, 0, size), _int12(transformed, 0, size)
        root = _int12(self.vectors["root"][None], 0, size)
        score_arcs(heads, children, root, self.vectors["distance"], lengths, out)

    def _score_siblings(self, states: Quantized, lengths: Array, out: Array) -> None:
        size, vectors = self.shape.sibling, self.linear["siblings"](states)
        inner, outer = _int12(vectors, 0, size), _int12(vectors, size, size)
        diagonal = _int12(np.zeros((1, size), np.float32), 0, size)  # which no tree uses
        score_arcs(inner, outer, diagonal, self.vectors["sibling_distance"], lengths, out)

    def label_logits(self, scores: WordScores, children: Array, heads: Array) -> Array:
        pairs = np.empty((len(children), 3 * self.shape.relation), np.float32)
        pair_features(scores.vectors, 2 * self.shape.arc, children, heads, pairs)
        logits = self.linear["labeller"](quantize_rows(pairs))
        return logits[: len(pairs), : len(self.vectors["labeller.bias"])]

    def state(self) -> State:
        return {
            "shape": self.shape.state(),
            "embeddings": self.embeddings.state(),
            "matrices": {name: matrix.state() for name, matrix in self.matrices.items()},
            "vectors": self.vectors,
        }

    @classmethod
    def restore(cls, stored: Stored, features: int, tags: int, labels: int) -> Self:
        shape = Shape.restore(stored.part("shape"))
        matrices = {
            name: Quantized.restore(stored.part("matrices").part(name), outputs, inputs)
            for name, (inputs, outputs) in shape.matrices(tags, labels).items()
        }
        vectors = {
            name: stored.part("vectors").array(name, np.float32, [size], (-1e4, 1e4))
            for name, size in shape.vectors(tags, labels).items()
        }
        embeddings = Embeddings.restore(stored.part("embeddings"), features, shape.embedding)
        return cls(shape, embeddings, matrices, vectors)
