"""The dev set: setting it apart, and scoring a model on it."""

import math
from collections.abc import Sequence

import numpy as np

from depparse.base.arrays import Array
from depparse.base.errors import counted
from depparse.base.progress import log
from depparse.data.sentence import ANNOTATION, BLANK, Sentence, batched_by_words
from depparse.models.biaffine.model import MAX_WORDS, BiaffineModel
from depparse.models.prediction import ModelInput, SentenceInput
from depparse.models.protocol import Training

DEV_SHARE, MAX_DEV, MIN_DEV = 0.04, 500, 10
MAX_DEV_WORDS = 80_000
# Fine-tuning must be compared with its starting model, however small the corpus is.
SMALL_DEV_SHARE, SMALL_DEV = 0.2, 40


def _short_enough(sentences: Sequence[Sentence]) -> list[Sentence]:
    kept = [sentence for sentence in sentences if len(sentence) <= MAX_WORDS]
    if not any(sentence.has("head") for sentence in kept):
        raise sentences[0].error(f"no sentence of up to {MAX_WORDS} words has heads; add some")
    if skipped := len(sentences) - len(kept):
        log.warning("left out %s of over %d words", counted(skipped, "sentence"), MAX_WORDS)
    return kept


def subsample(sentences: list[Sentence], words: int) -> list[Sentence]:
    """Every nth sentence, so that no more than about so many words are left."""
    return sentences[:: 1 + sum(map(len, sentences)) // words]


def split(training: Training) -> tuple[list[Sentence], list[Sentence]]:
    sentences = _short_enough(training.sentences)
    if training.dev:
        dev = _short_enough(training.dev)
        return sentences, subsample(dev, MAX_DEV_WORDS)
    size = min(round(DEV_SHARE * len(sentences)), MAX_DEV)
    if training.inherited and len(sentences) > 1:
        size = max(size, min(math.ceil(SMALL_DEV_SHARE * len(sentences)), SMALL_DEV))
    elif size < MIN_DEV:
        log.info("the corpus is too small to hold out a dev set; the last epoch will be kept")
        return sentences, []
    log.info("holding out %s as the dev set", counted(size, "sentence"))
    held = set(np.random.default_rng(training.seed).permutation(len(sentences))[:size].tolist())
    rest = [sentence for number, sentence in enumerate(sentences) if number not in held]
    return rest, [sentences[number] for number in sorted(held)]


def correct_words(model: BiaffineModel, dev: list[Sentence]) -> dict[str, tuple[Array, Array]]:
    """For each metric, which words the model has right, and which have the gold annotation."""
    analyses = []
    for group in batched_by_words(dev):
        inputs = ModelInput.of([SentenceInput(each.forms, {}) for each in group])
        predictions = model.predict(inputs, None).by_sentence(inputs.lengths)
        analyses += [best.columns for best, *_ in predictions]
    right, known = {}, {}
    for name in analyses[0]:
        gold = np.array([cell for each in dev for cell in each.column(name)], object)
        right[name] = gold == np.array([cell for each in analyses for cell in each[name]], object)
        known[name] = gold != (None if name == "head" or name == "feats" else BLANK)
    if "deprel" in right:
        right["deprel"] &= right["head"]
    titles = {"head": "UAS", "deprel": "LAS"}
    return {
        titles.get(name, name.upper()): (right[name], known[name])
        for name in ANNOTATION
        if name in right and any(sentence.has(name) for sentence in dev)
    }


def dev_scores(model: BiaffineModel, dev: list[Sentence]) -> dict[str, float]:
    """Accuracy over the words that have the annotation in question."""
    judged = correct_words(model, dev).items()
    return {metric: 100 * right[known].mean() for metric, (right, known) in judged}


def listed(scores: dict[str, float]) -> str:
    return "  ".join(f"{name} {value:.2f}" for name, value in scores.items())
