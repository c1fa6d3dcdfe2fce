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

from typing import Self

import numpy as np

from depparse.base.arrays import Array, aligned
from depparse.base.stored import State, Stored
from depparse.models.biaffine.bilstm.kernels import outputs
from depparse.models.biaffine.bilstm.kernels.embedding import Scratch, embed_words
from depparse.models.biaffine.bilstm.kernels.int8_lstm import (
    Lanes,
    LayerState,
    QuantizedLSTM,
    add_layer,
)
from depparse.models.biaffine.bilstm.kernels.layers import NEGATIVE_SLOPE
from depparse.models.biaffine.bilstm.network.embeddings import Embeddings
from depparse.models.biaffine.bilstm.network.shape import Parameters, Shape
from depparse.models.biaffine.int8.matmul import ROWS_IN_CACHE, Int8Linear, Quantized
from depparse.models.biaffine.int8.microkernel import ROWS
from depparse.models.biaffine.model import WordScores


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
        self._layers = [
            (self._direction(f"{layer}.0"), self._direction(f"{layer}.1"))
            for layer in range(shape.layers)
        ]
        self._tagger, self._labeller = self._linear("tagger"), self._linear("labeller")
        self._pair_layers = outputs.PairLayers(
            self._linear("projection", NEGATIVE_SLOPE),
            self._linear("biaffine"),
            self._linear("siblings"),
            vectors["root"],
            np.stack([vectors["distance"], vectors["sibling_distance"]]),
            shape.sibling,
        )
        self._widest = max(layer.padded_outputs for layer in self._pair_layers[:3])

    def _direction(self, name: str) -> QuantizedLSTM:
        w_ih, w_hh = self.matrices[f"input{name}"], self.matrices[f"recurrent{name}"]
        return QuantizedLSTM.of(w_ih, self.vectors[f"input{name}.bias"], w_hh)

    def _linear(self, name: str, negative_slope: float = 1.0) -> Int8Linear:
        return Int8Linear.of(self.matrices[name], self.vectors[f"{name}.bias"], negative_slope)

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
        return matrices | self.vectors | {"embeddings": self.embeddings.dequantize()}

    def _encode(
        self, features: Array, type_of_word: Array, lanes: Lanes, depth: int
    ) -> list[Quantized]:
        """The lanes' states after each of the lowest layers."""
        layer = LayerState.sized(lanes, self.shape.width)
        states = [Quantized.empty(len(layer.state), self.shape.embedding)]
        table, words = self.embeddings.table, (features, type_of_word, lanes.row_of_word)
        embed_words(table, *words, Scratch.sized(table, features), layer.state, states[0])
        for directions in self._layers[:depth]:
            states.append(Quantized.empty(*layer.state.shape))
            add_layer(states[-2], directions, lanes.mask, layer, states[-1])
        return states[1:]

    def _tags(self, states: Quantized, rows: Array, block: outputs.Block) -> Array:
        out = aligned((len(rows) + -len(rows) % ROWS, self._tagger.padded_outputs), np.float32)
        outputs.score_tags(states, rows, self._tagger, block, out)
        return out[: len(rows)]

    def _arcs_and_vectors(
        self, states: Quantized, rows: Array, lengths: Array, block: outputs.Block
    ) -> tuple[Array, Array]:
        shape, words = self.shape, len(rows)
        children = Quantized.empty(ROWS_IN_CACHE, shape.arc)
        pairs = Quantized(
            np.empty((4, words + 1, max(shape.arc, shape.sibling)), np.int16),
            np.zeros((4, words + 1), np.float32),
        )
        vectors = np.empty((words, 2 * shape.relation), np.float32)
        arcs = np.empty((2 if shape.sibling else 1, lengths @ lengths), np.float32)
        scratch = block, children, pairs
        outputs.score_pairs(states, rows, lengths, self._pair_layers, *scratch, vectors, arcs)
        return arcs, vectors

    def tag_logits(self, features: Array, type_of_word: Array, lengths: Array) -> Array:
        """As in `score`, with no layer above the tagger's."""
        lanes, block = Lanes.of(lengths), outputs.Block.sized(2 * self.shape.width, 0)
        states = self._encode(features, type_of_word, lanes, self.shape.tag_layer + 1)
        return self._tags(states[-1], lanes.row_of_word, block)

    def score(self, features: Array, type_of_word: Array, lengths: Array) -> WordScores:
        """`features` has a row for each type of word in the batch."""
        lanes, block = Lanes.of(lengths), outputs.Block.sized(2 * self.shape.width, self._widest)
        states = self._encode(features, type_of_word, lanes, self.shape.layers)
        tagged = states[self.shape.tag_layer]
        arcs, vectors = self._arcs_and_vectors(states[-1], lanes.row_of_word, lengths, block)
        del states  # the tags are the largest array, and so come when the rest is freed
        return WordScores(self._tags(tagged, lanes.row_of_word, block), arcs, vectors)

    def label_logits(self, scores: WordScores, children: Array, heads: Array) -> Array:
        size = 3 * self.shape.relation
        block = outputs.Block.sized(size, max(size, self._labeller.padded_outputs))
        logits = np.empty((len(children), len(self.vectors["labeller.bias"])), np.float32)
        outputs.score_labels(scores.vectors, children, heads, self._labeller, block, logits)
        return logits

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
            name: Quantized.restore(stored.part("matrices").part(name), rows, columns)
            for name, (columns, rows) in shape.matrices(tags, labels).items()
        }
        vectors = {
            name: stored.part("vectors").array(name, np.float32, [size], (-1e4, 1e4))
            for name, size in shape.vectors(tags, labels).items()
        }
        embeddings = Embeddings.restore(stored.part("embeddings"), features, shape.embedding)
        return cls(shape, embeddings, matrices, vectors)
