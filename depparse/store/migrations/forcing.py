"""Setting a classifier's weights by hand, for the features of some values or example texts."""

import numpy as np

from depparse.base.arrays import Array, offsets
from depparse.segment.learned.atoms import atoms_of
from depparse.segment.learned.attributes import ATTRIBUTES, column
from depparse.segment.learned.classifier import SCALE, Units, WeightTable
from depparse.segment.learned.context import CONTEXT_SHAPE
from depparse.segment.learned.tokenizer import LearnedTokenizer

CERTAIN = 20.0  # more than trained weights ever sum to
_BITS = 20


def by_context(values: Array | float) -> Array:
    """[context], from anything that broadcasts over the parts of one."""
    return np.broadcast_to(values, CONTEXT_SHAPE).ravel()


class ForcedWeights:
    """Each template has a table to itself, since a collision with such a weight would be an error.
    A later weight for a feature replaces an earlier one."""

    def __init__(self, tokenizer: LearnedTokenizer) -> None:
        self.tokenizer, self.tables = tokenizer, dict[str, WeightTable]()

    def _set(self, template: str, units: Units, centres: Array, weights: Array | float) -> None:
        if len(centres):
            bits = _BITS + 2 * template.startswith("context")
            table = self.tables.setdefault(template, WeightTable([template], bits))
            table.weights[table.features(units, centres)[:, 0]] = np.multiply(weights, SCALE)

    def at_values(
        self, template: str, weights: Array | float, *values: Array | list[int] | int
    ) -> None:
        """With one or many values for each of the template's attributes, at offsets 0 and 1."""
        attributes = np.zeros((np.size(values[0]), 2, len(ATTRIBUTES)), np.uint32)
        for part, value in zip(template.split(","), values, strict=True):
            name, offset = part.split(":")
            attributes[:, int(offset), column(name)] = value
        centres = 2 * np.arange(len(attributes))
        units = Units(attributes.reshape(-1, len(ATTRIBUTES)), centres.repeat(2))
        self._set(template, units, centres, weights)

    def at_contexts(self, template: str, weights: Array, *values: int) -> None:
        """For a template whose first attribute is `context`."""
        contexts = np.flatnonzero(weights := by_context(weights))
        self.at_values(template, weights[contexts], contexts, *values)

    def at_texts(self, template: str, weight: float, texts: list[str]) -> None:
        """At the places between atoms that `|` marks."""
        if weight and texts:
            pieces = "".join(f"{text}\n" for text in texts).split("|")
            atoms = atoms_of("".join(pieces))
            centres = np.flatnonzero(np.isin(atoms.ends, offsets(list(map(len, pieces)))[:-1]))
            self._set(template, self.tokenizer.units(atoms, are_atoms=True), centres, weight)
