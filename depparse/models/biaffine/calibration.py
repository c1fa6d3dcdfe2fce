"""Fitting a graph-based model's temperatures to held-out sentences."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import TypeVar

import numpy as np

from depparse.base.arrays import Array
from depparse.base.strings import Strings
from depparse.data.sentence import BLANK, Sentence
from depparse.models.biaffine.arcs import DECODERS, arc_cells
from depparse.models.biaffine.dev_set import subsample
from depparse.models.biaffine.logits import log_softmax
from depparse.models.biaffine.model import BiaffineModel
from depparse.models.calibration import best_temperature

CALIBRATION_WORDS = 50_000

SomeModel = TypeVar("SomeModel", bound=BiaffineModel)


def calibrated(model: SomeModel, dev: list[Sentence]) -> SomeModel:
    """The model with temperatures for its heads, labels and tags fitted to held-out data."""
    dev = subsample(dev, CALIBRATION_WORDS)
    lengths, inventory, decoder = (
        np.array(list(map(len, dev))),
        model.inventory,
        DECODERS[model.decoder],
    )
    scores = model.scores(Strings.of([form for each in dev for form in each.forms]), lengths, {})
    heads = decoder.best_heads(scores.arcs, lengths)

    def judged(
        probabilities: Array, chosen: Sequence[object], column: str, where: Array | bool = True
    ) -> Array:
        gold = np.array([cell for sentence in dev for cell in sentence.column(column)], object)
        known = (gold != (None if column == "head" else BLANK)) & where
        return np.column_stack([probabilities, gold == np.array(chosen, object)])[known]

    def of_heads(temperature: float) -> Array:
        _, marginals = decoder.marginals(scores.arcs / np.float32(temperature), lengths)
        return judged(marginals[0, arc_cells(heads, lengths)], heads.tolist(), "head")

    def of_labels(logits: Array, temperature: float) -> Array:
        attached = heads == np.array([head for sentence in dev for head in sentence.heads], object)
        probabilities = np.exp(log_softmax(logits / temperature).max(axis=1))
        return judged(
            probabilities, inventory.best_labels(logits, heads), "deprel", attached & (heads > 0)
        )

    def of_tags(column: str, temperature: float) -> Array:
        chosen = inventory.best_tags(scores.tags)[column]
        return judged(inventory.tag_probabilities(scores.tags, chosen, temperature), chosen, column)

    temperatures = model.temperatures | {"head": best_temperature(of_heads)}
    if inventory.classes["deprel"]:
        logits = model.tree_label_logits(scores, heads, lengths)
        temperatures["deprel"] = best_temperature(partial(of_labels, logits))
    if inventory.main_tag:
        temperatures["tag"] = best_temperature(partial(of_tags, inventory.main_tag))
    return replace(model, temperatures=temperatures)
