"""Choosing among the starting model, the fine-tuned one, and blends of their weights.

A blend keeps most of what was learned and loses less of what was known (Wortsman et al. 2022,
"Robust fine-tuning of zero-shot models").
"""

import math
from dataclasses import replace

import numpy as np

from depparse.base.arrays import Array, offsets
from depparse.base.progress import log
from depparse.data.sentence import Sentence
from depparse.models.biaffine.bilstm.network.quantized import QuantizedNetwork
from depparse.models.biaffine.bilstm.predictor import BiLstmPredictor
from depparse.models.biaffine.calibration import calibrated
from depparse.models.biaffine.dev_set import correct_words, dev_scores, listed
from depparse.models.biaffine.inventory import TAG_COLUMNS

SHARES = (0.0, 0.25, 0.5, 0.75, 1.0)
CLEAR_GAIN = 3  # standard errors; sentences of one document are not independent
MIN_GAIN = 2  # errors, where no sentence is worse
# Fewer dev words than this would fit worse temperatures than a related starting model's.
MIN_CALIBRATION_WORDS = 2_000


def _blended(initial: BiLstmPredictor, tuned: BiLstmPredictor, share: float) -> BiLstmPredictor:
    """weights = initial + share * (tuned - initial)"""
    if share in (0, 1):
        return tuned if share else initial
    old, new = initial.scorer.dequantize(), tuned.scorer.dequantize()
    weights = {name: old[name] + np.float32(share) * (new[name] - old[name]) for name in old}
    return replace(tuned, scorer=QuantizedNetwork.of(tuned.scorer.shape, weights))


def _sentence_errors(model: BiLstmPredictor, dev: list[Sentence]) -> Array:
    """A wrong arc counts as much as a word with all its tags wrong."""
    errors = {name: known & ~right for name, (right, known) in correct_words(model, dev).items()}
    tags = [errors[column.upper()] for column in TAG_COLUMNS if column.upper() in errors]
    by_word = errors.get("LAS", errors["UAS"]) + (np.mean(tags, axis=0) if tags else 0.0)
    return np.add.reduceat(by_word, offsets(list(map(len, dev)))[:-1])


def chosen_share(errors: Array) -> float:
    """From the errors of each of the SHARES, as [share, sentence].

    A change costs accuracy on other text, which the dev set cannot show. So the choice is the
    smallest within a standard error of the best, and only a clear gain earns more than the least.
    """
    losses = errors - errors[errors.sum(axis=1).argmin()]  # beside the best
    excess, standard_errors = losses.sum(axis=1), losses.std(axis=1) * math.sqrt(errors.shape[1])
    # A few sentences cannot show a significant gain, but they can all agree.
    unanimous = losses[0].min() >= 0 and excess[0] >= MIN_GAIN
    if unanimous or excess[0] > CLEAR_GAIN * standard_errors[0]:
        return SHARES[1 + int(np.argmax(excess[1:] <= standard_errors[1:]))]
    return SHARES[int(excess[1] < excess[0])]


def best_candidate(
    start: BiLstmPredictor,
    initial: BiLstmPredictor,
    tuned: BiLstmPredictor,
    dev: list[Sentence],
    is_related: bool,
) -> BiLstmPredictor:
    """`initial` is `start`'s network with the corpus's classes, lemmas and constraints."""
    if not dev:
        log.warning("one sentence is too few to check whether training helped; add some")
        return replace(tuned, temperatures=start.temperatures)
    errors = np.array([_sentence_errors(_blended(initial, tuned, each), dev) for each in SHARES])
    share = chosen_share(errors)
    model = replace(_blended(initial, tuned, share), temperatures=start.temperatures)
    log.info("dev before:  %s", listed(dev_scores(start, dev)))
    log.info("dev after:   %s", listed(dev_scores(model if share else tuned, dev)))
    if not share:
        log.warning(
            "training did not help: it made no clear gain on the dev set, so the starting model's "
            "weights are kept; add sentences that it parses wrongly"
        )
        return model
    if share < 1:
        log.info("keeping %.0f%% of the change in weights, as more gains too little", 100 * share)
    keeps_temperatures = is_related and sum(map(len, dev)) < MIN_CALIBRATION_WORDS
    return model if keeps_temperatures else calibrated(model, dev)
