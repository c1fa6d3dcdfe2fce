"""The slower answers: under constraints, k best, and with probabilities."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import TypeVar

import numpy as np

from depparse.base.arrays import Array, offsets
from depparse.base.strings import Choices, Strings
from depparse.chart import spanning
from depparse.chart.constraints import CONTRADICTION, crossing_arcs
from depparse.corpus.sentence import BLANK, Sentence
from depparse.models.calibration import best_temperature
from depparse.models.given import GIVEN_LINKS_CROSS, given_column, given_links, overlaid
from depparse.models.graph_based.analyser import Analyser, WordScores
from depparse.models.graph_based.held_out import thinned
from depparse.models.graph_based.labels import RULED_OUT, TAG_COLUMNS
from depparse.models.graph_based.links import DECODERS, link_cells
from depparse.models.graph_based.logits import log_softmax
from depparse.models.protocol import Annotation, Request, SentenceInput, SentencePrediction

CALIBRATION_WORDS = 50_000

SomeAnalyser = TypeVar("SomeAnalyser", bound=Analyser)


def search(
    model: Analyser, sentence_inputs: Sequence[SentenceInput], request: Request | None
) -> list[list[SentencePrediction]]:
    given = {
        column: list(
            chain.from_iterable(given_column(inputs, column) for inputs in sentence_inputs)
        )
        for column in TAG_COLUMNS
    }
    lengths = np.array([len(inputs.forms) for inputs in sentence_inputs])
    forms = list(chain.from_iterable(inputs.forms for inputs in sentence_inputs))
    scores = model.scores(Strings.of(forms), lengths, given)
    model.labels.forbid_others(scores.tags, given)
    words, cells = offsets(lengths), offsets(lengths**2)
    return [
        _solve(
            model, inputs, scores.part(slice(*words[k : k + 2]), slice(*cells[k : k + 2])), request
        )
        for k, inputs in enumerate(sentence_inputs)
    ]


def _columns(
    model: Analyser, inputs: SentenceInput, heads: Array, tags: Array, relations: Array
) -> Annotation:
    forms, lengths = Strings.of(inputs.forms), np.array([len(heads)])
    labels = model.labelled(forms, heads, lengths, tags, relations)
    columns = overlaid({name: each.values for name, each in labels.items()}, inputs.given)
    labels |= {name: Choices.of(columns[name]) for name in labels if name in inputs.given}
    lemmas = model.lemmas(forms, heads, lengths, labels)
    return columns | {"head": heads.tolist()} | {name: each.values for name, each in lemmas.items()}


def _solve(
    model: Analyser, inputs: SentenceInput, scores: WordScores, request: Request | None
) -> list[SentencePrediction]:
    size, temperatures = len(inputs.forms), model.temperatures
    lengths, relations = np.array([size]), model.labels.classes["deprel"]
    arcs = scores.arcs.reshape(-1, size, size) / np.float32(temperatures["head"])
    kept_relations = relations.encode(given_column(inputs, "deprel"))
    for child in np.flatnonzero(kept_relations >= 0).tolist():
        # A given relation is evidence about the head.
        heads = np.arange(size)
        logits = model.label_logits(scores, np.full_like(heads, child), heads)
        logits = logits / temperatures["deprel"]
        arcs[0, :, child] += log_softmax(logits)[:, kept_relations[child]]
    allowed, free = given_links(inputs, model.labels.root if relations else None), arcs.copy()
    arcs[0, ~allowed] = -np.inf

    decoder, wanted, fallback = DECODERS[model.decoder], request.kbest if request else 1, None
    if not (trees := decoder.best_trees(arcs, wanted)):
        free[0, ~allowed] -= CONTRADICTION
        links = decoder.marginals(free.reshape(len(free), -1), lengths)[1][0].reshape(size, size)
        decoder, arcs, fallback = spanning, crossing_arcs(links, allowed), GIVEN_LINKS_CROSS
        trees = spanning.best_trees(arcs, wanted)
    if request:
        (total,), (marginals, *_) = decoder.marginals(arcs.reshape(len(arcs), -1), lengths)

    predictions = []
    for tree in trees:
        logits = model.relation_logits(scores, tree.heads, lengths)
        kept = logits + RULED_OUT * (np.arange(len(relations)) == kept_relations[:, None])
        columns = _columns(model, inputs, tree.heads, scores.tags, kept)
        if not request:
            return [SentencePrediction(columns, fallback=fallback)]
        confidence = {"head": marginals[link_cells(tree.heads, lengths)]}
        if relations:
            chosen = np.arange(size), relations.encode(columns["deprel"])
            chances = np.exp(log_softmax(logits / temperatures["deprel"])[chosen])
            certain = (tree.heads == 0) | (np.array(given_column(inputs, "deprel")) != BLANK)
            confidence["deprel"] = np.where(certain, 1, chances)
        if column := model.labels.main_tag:
            chances = model.labels.tag_chances(scores.tags, columns[column], temperatures["tag"])
            confidence["tag"] = np.where(
                np.array(given_column(inputs, column)) != BLANK, 1, chances
            )
        predictions.append(
            SentencePrediction.requested(request, columns, tree.score - total, confidence, fallback)
        )
    return predictions


def calibrated(model: SomeAnalyser, dev: list[Sentence]) -> SomeAnalyser:
    """The model with temperatures for its heads, relations and tags fitted to held-out data."""
    dev = thinned(dev, CALIBRATION_WORDS)
    lengths, labels, decoder = np.array(list(map(len, dev))), model.labels, DECODERS[model.decoder]
    scores = model.scores(Strings.of([form for each in dev for form in each.forms]), lengths)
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
