"""Fitting a graph-based model's temperatures to held-out sentences."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import TypeVar

import numpy as np

from depparse.base.arrays import Array
from depparse.base.strings import Strings
from depparse.corpus.sentence import BLANK, Sentence
from depparse.models.calibration import best_temperature
from depparse.models.graph_based.arcs import DECODERS, link_cells
from depparse.models.graph_based.dev_set import thinned
from depparse.models.graph_based.logits import log_softmax
from depparse.models.graph_based.model import GraphBasedModel

CALIBRATION_WORDS = 50_000

SomeModel = TypeVar("SomeModel", bound=GraphBasedModel)


def calibrated(model: SomeModel, dev: list[Sentence]) -> SomeModel:
    """The model with temperatures for its heads, relations and tags fitted to held-out data."""
    dev = thinned(dev, CALIBRATION_WORDS)
    lengths, labels, decoder = np.array(list(map(len, dev))), model.labels, DECODERS[model.decoder]
    scores = model.scores(Strings.of([form for each in dev for form in each.forms]), lengths, {})
    heads = decoder.best_heads(scores.arcs, lengths)

    def judged(
        chances: Array, chosen: Sequence[object], column: str, where: Array | bool = True
    ) -> Array:
        gold = np.array([cell for sentence in dev for cell in sentence.column(column)], object)
        known = (gold != (None if column == "head" else BLANK)) & where
        return np.column_stack([chances, gold == np.array(chosen, object)])[known]

    def of_heads(temperature: float) -> Array:
        _, marginals = decoder.marginals(scores.arcs / np.float32(temperature), lengths)
        return judged(marginals[0, link_cells(heads, lengths)], heads.tolist(), "head")

    def of_relations(logits: Array, temperature: float) -> Array:
        attached = heads == np.array([head for sentence in dev for head in sentence.heads], object)
        chances = np.exp(log_softmax(logits / temperature).max(axis=1))
        return judged(
            chances, labels.best_relations(logits, heads), "deprel", attached & (heads > 0)
        )

    def of_tags(column: str, temperature: float) -> Array:
        chosen = labels.best_tags(scores.tags)[column]
        return judged(labels.tag_chances(scores.tags, chosen, temperature), chosen, column)

    temperatures = model.temperatures | {"head": best_temperature(of_heads)}
    if labels.classes["deprel"]:
        logits = model.relation_logits(scores, heads, lengths)
        temperatures["deprel"] = best_temperature(partial(of_relations, logits))
    if labels.main_tag:
        temperatures["tag"] = best_temperature(partial(of_tags, labels.main_tag))
    return replace(model, temperatures=temperatures)
