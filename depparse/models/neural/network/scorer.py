"""The trained network, in 8-bit weights, turning word features into scores."""

from typing import NamedTuple, Self

import numpy as np

from depparse.base.arrays import Array
from depparse.base.stored import State, Stored
from depparse.models.neural.kernels import layers
from depparse.models.neural.kernels.lstm import Feed, add_direction
from depparse.models.neural.kernels.packing import Packing
from depparse.models.neural.kernels.products import Linear, Quantised, to_fixed
from depparse.models.neural.network.links import head_indices
from depparse.models.neural.network.shape import Parameters, Shape


class WordScores(NamedTuple):
    tags: Array  # [word, class]
    arcs: Array  # as the decoders take them
    label_head: Array
    label_child: Array

    def part(self, words: slice, cells: slice) -> "WordScores":
        return WordScores(
            self.tags[words], self.arcs[:, cells], self.label_head[words], self.label_child[words]
        )


class Scorer:
    def __init__(
        self,
        shape: Shape,
        embeddings: Quantised,
        matrices: dict[str, Quantised],
        vectors: Parameters,
    ) -> None:
        """`matrices` are transposed, so that each output has its own scale."""
        self.shape, self.embeddings, self.matrices, self.vectors = (
            shape,
            embeddings,
            matrices,
            vectors,
        )
        self.linear = {
            name: Linear(matrix, vectors.get(f"{name}.bias")) for name, matrix in matrices.items()
        }

    @classmethod
    def of(cls, shape: Shape, weights: Parameters) -> Self:
        matrices = {name: Quantised.of(weights[name].T) for name in shape.matrices(0, 0)}
        vectors = {name: weights[name].copy() for name in shape.vectors(0, 0)}
        return cls(shape, Quantised.of(weights["embeddings"]), matrices, vectors)

    def floats(self) -> Parameters:
        matrices = {name: matrix.floats().T for name, matrix in self.matrices.items()}
        return matrices | self.vectors | {"embeddings": self.embeddings.floats()}

    def _encode(self, features: Array, type_of_word: Array, lengths: Array) -> tuple[Array, Array]:
        """Each word's fixed-point state at the tagger's layer and at the top."""
        packing = Packing.of(lengths)
        state = np.zeros((len(type_of_word), 2 * self.shape.width), np.int16)
        inputs = to_fixed(layers.embed(*self.embeddings, features))
        source = type_of_word[packing.word_of_row]
        for layer in range(self.shape.layers):
            for side in range(2):
                entry = self.linear[f"input{layer}.{side}"]
                feed = Feed.by_row(inputs, entry) if layer else Feed.by_type(inputs, source, entry)
                recurrent = self.linear[f"recurrent{layer}.{side}"]
                add_direction(feed, recurrent, packing.steps, side, state)
            inputs = state.copy()
            if layer == self.shape.tag_layer:
                tagged = state[packing.row_of_word]
        return tagged, state[packing.row_of_word]

    def score(self, features: Array, type_of_word: Array, lengths: Array) -> WordScores:
        """`features` has a row for each type of word in the batch."""
        tagged, top = self._encode(features, type_of_word, lengths)
        vectors = self.linear["projection"](top)
        np.maximum(vectors, np.float32(layers.LEAK) * vectors, out=vectors)
        arc_head, arc_child, label_head, label_child = np.hsplit(vectors, self.shape.cuts)
        wanted = self.linear["biaffine"](to_fixed(arc_child))
        root, distance = self.vectors["root"], self.vectors["distance"]
        rows = [layers.arc_scores(arc_head, wanted, root, distance, lengths)[0]]
        if self.shape.sibling:
            vectors, distance = self.linear["siblings"](top), self.vectors["sibling_distance"]
            rows.append(layers.sibling_scores(vectors, distance, lengths)[0])
        return WordScores(self.linear["tagger"](tagged), np.stack(rows), label_head, label_child)

    def logits_by_head(self, scores: WordScores, child: int) -> Array:
        """[head, relation], for one word of one sentence."""
        heads = np.arange(len(scores.label_head))
        children = scores.label_child[np.full_like(heads, child)]
        pairs, _ = layers.pair_features(children, scores.label_head, heads)
        return self.linear["labeller"](to_fixed(pairs))

    def relation_logits(self, scores: WordScores, heads: Array, lengths: Array) -> Array:
        """[word, relation], for the chosen links only."""
        head_of = head_indices(heads, lengths)
        pairs, _ = layers.pair_features(scores.label_child, scores.label_head, head_of)
        return self.linear["labeller"](to_fixed(pairs))

    def state(self) -> State:
        return {
            "shape": self.shape.state(),
            "embeddings": self.embeddings.state(),
            "matrices": {name: matrix.state() for name, matrix in self.matrices.items()},
            "vectors": self.vectors,
        }

    @classmethod
    def restore(cls, stored: Stored, features: int, tags: int, relations: int) -> Self:
        shape = Shape.restore(stored.part("shape"))
        matrices = {
            name: Quantised.restore(stored.part("matrices").part(name), outputs, inputs)
            for name, (inputs, outputs) in shape.matrices(tags, relations).items()
        }
        vectors = {
            name: stored.part("vectors").array(name, np.float32, [size], (-1e4, 1e4))
            for name, size in shape.vectors(tags, relations).items()
        }
        embeddings = Quantised.restore(stored.part("embeddings"), features, shape.embedding)
        return cls(shape, embeddings, matrices, vectors)
