"""The network's sizes, and the parameters that they imply."""

import math
from typing import NamedTuple

from depparse.base.arrays import Array
from depparse.base.stored import State, Stored, require
from depparse.models.biaffine.bilstm.kernels.layers import MAX_DISTANCE

Parameters = dict[str, Array]


class Shape(NamedTuple):
    embedding: int = 128
    layers: int = 3
    width: int = 128  # of each direction
    arc: int = 128  # of the vectors that arcs are scored from
    relation: int = 64  # likewise for labels; these names are keys in the model file
    sibling: int = 64  # 0 for the spanning decoder, which has no siblings

    @classmethod
    def of_width(cls, width: int) -> "Shape":
        """A narrow encoder gets narrow embeddings and heads too, to keep their share small."""
        return (
            cls(96, width=width, arc=64, relation=48, sibling=32)
            if width <= 96
            else cls(width=width)
        )

    def matrices(self, tags: int, labels: int) -> dict[str, tuple[int, int]]:
        """Each weight matrix as [inputs, outputs]."""
        shapes = {}
        for layer in range(self.layers):
            for side in range(2):
                inputs = 2 * self.width if layer else self.embedding
                shapes[f"input{layer}.{side}"] = (inputs, 4 * self.width)
                shapes[f"recurrent{layer}.{side}"] = (self.width, 4 * self.width)
        return shapes | {
            "tagger": (2 * self.width, tags),
            "projection": (2 * self.width, 2 * self.arc + 2 * self.relation),
            "biaffine": (self.arc, self.arc),
            "siblings": (2 * self.width, 2 * self.sibling),
            "labeller": (3 * self.relation, labels),
        }

    def vectors(self, tags: int, labels: int) -> dict[str, int]:
        matrices = self.matrices(tags, labels).items()
        biases = {
            f"{name}.bias": n for name, (_, n) in matrices if not name.startswith("recurrent")
        }
        return biases | {
            "root": self.arc,
            "distance": 2 * MAX_DISTANCE + 1,
            "sibling_distance": 2 * MAX_DISTANCE + 1,
        }

    def operations(self, tags: int, labels: int) -> int:
        """The multiplications and additions that its matrices take for each word."""
        return 2 * sum(map(math.prod, self.matrices(tags, labels).values()))

    @property
    def tag_layer(self) -> int:
        """Tags are read off the last layer but one, which leaves the last to syntax."""
        return max(self.layers - 2, 0)

    @property
    def cuts(self) -> list[int]:
        """Where the projection splits into a word's vectors: as head and child, for arcs and then
        for labels."""
        return [self.arc, 2 * self.arc, 2 * self.arc + self.relation]

    def state(self) -> State:
        return self._asdict()

    @classmethod
    def restore(cls, stored: Stored) -> "Shape":
        shape = cls(*(stored.value(name, int) for name in cls._fields))
        sizes = shape.embedding, shape.width, shape.arc, shape.relation
        fits = 1 <= shape.layers <= 8 and all(0 < size <= 256 and size % 16 == 0 for size in sizes)
        require(fits and 0 <= shape.sibling <= 256, "the network's sizes are out of range")
        return shape
