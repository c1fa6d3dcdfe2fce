"""Deciding on a language, from a text's own evidence and from the texts around it.

    P(language | text, context) ∝ prior(language | context) · P(language | text) ^ β

β grows with the letters that the text has outside names, so a short one follows its context.
"""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from depparse.base.arrays import Array
from depparse.identification.classifier import guesses
from depparse.identification.relatives import tell_apart
from depparse.identification.weights import languages_and_weights

TELLING_LETTERS, LARGEST_EXPONENT = 15, 3  # β = √(letters / TELLING_LETTERS)
CLEAR = 0.45  # β shrinks if no language has this probability
NATS_A_LETTER = 0.4  # the most that a text can count against a language
OTHER_LETTER_WEIGHT = 3  # as few languages share any script but the Latin
# Priors: of the usual language when there is no context, of one with a model, and of any other.
USUAL_PRIOR, AVAILABLE_PRIOR, OTHER_PRIOR = 0.4, 0.02, 0.01
NEIGHBOUR_WEIGHTS, WINDOW_WEIGHT = (0.5, 0.25, 0.125), 0.5
# A text has no model if the likeliest few languages without one have this much of the posterior.
SURE, _RIVALS = 0.9, 4
_FEWEST_LETTERS = 9
_NOT_LATIN = "ja", "ko", "ru", "uk", "zh"  # which the classifier may guess for code or file names
_REMEMBERED = 50  # texts, as context for the next call
_SHORTEST_SAMPLE, _LONGEST_SAMPLE, _SLICE = 200, 2_000, 100


def sample_of(text: str) -> str:
    """Slices from all over it, since its start may be a title or an abstract."""
    size = min(max(len(text) // 4, _SHORTEST_SAMPLE), _LONGEST_SAMPLE)
    if len(text) <= size:
        return text
    starts = range(0, len(text) - _SLICE, len(text) * _SLICE // size)
    return " ".join(text[start : start + _SLICE] for start in starts)


def is_identifiable(language: str) -> bool:
    return language in languages_and_weights()[0]


class Decision(NamedTuple):
    language: str
    probability: float  # by the text alone


class Chooser:
    """Chooses among the `available` languages, and names another only if it is sure."""

    def __init__(self, available: Collection[str], usual: str) -> None:
        self.languages = languages_and_weights()[0]
        self.is_available = np.array([each in available for each in self.languages])
        self.floor = np.where(self.is_available, AVAILABLE_PRIOR, OTHER_PRIOR).astype(np.float32)
        self.not_latin = list(map(self.languages.index, _NOT_LATIN))
        self.usual = self.languages.index(usual)
        self.forget()

    def forget(self) -> None:
        """The texts so far are no context for the next."""
        self.earlier: Array = np.zeros((0, len(self.languages)), np.float32)

    def decide(self, texts: Sequence[str]) -> list[Decision]:
        """For texts that follow each other."""
        if not texts:
            return []
        probabilities, latin, other = guesses(samples := list(map(sample_of, texts)))
        probabilities[np.ix_(other == 0, self.not_latin)] = 0
        tell_apart(samples, probabilities)
        letters = (latin + OTHER_LETTER_WEIGHT * other)[:, None].astype(np.float32)
        context = self._context(probabilities * np.minimum(letters / (2 * TELLING_LETTERS), 1))
        prior = self.floor + context
        can_be_usual = (other <= latin) | (letters[:, 0] < _FEWEST_LETTERS)
        prior[:, self.usual] += can_be_usual * USUAL_PRIOR / (1 + 10 * context.sum(axis=1))
        exponent = np.minimum(np.sqrt(letters / TELLING_LETTERS), LARGEST_EXPONENT)
        # No language fits code or a list of names well, however long it is.
        exponent *= np.minimum(probabilities.max(axis=1, keepdims=True) / CLEAR, 1) ** 2
        evidence = np.maximum(probabilities / probabilities.max(axis=1, keepdims=True), 1e-9)
        posterior = prior * np.maximum(evidence**exponent, np.exp(-NATS_A_LETTER * letters))
        available = posterior * self.is_available
        others = np.partition(posterior - available, -_RIVALS, axis=1)[:, -_RIVALS:].sum(axis=1)
        has_no_model = others > SURE * (others + available.sum(axis=1))
        # A few letters are sure of nothing, unless the texts around them agree.
        is_supported = (context * ~self.is_available).sum(axis=1) > NEIGHBOUR_WEIGHTS[-1]
        has_no_model &= is_supported | (letters[:, 0] >= TELLING_LETTERS)
        chosen = np.where(has_no_model, (posterior - available).argmax(1), available.argmax(1))
        own = probabilities[np.arange(len(texts)), chosen].tolist()
        return list(map(Decision, map(self.languages.__getitem__, chosen.tolist()), own))

    def _context(self, evidence: Array) -> Array:
        """[text, language]: the evidence of its neighbours, and the mean of that of all others."""
        known = np.concatenate([self.earlier, evidence])
        context = (known.sum(axis=0) - known) * (WINDOW_WEIGHT / max(len(known) - 1, 1))
        for distance, weight in enumerate(NEIGHBOUR_WEIGHTS, 1):
            context[distance:] += weight * known[:-distance]
            context[:-distance] += weight * known[distance:]
        own, self.earlier = context[len(self.earlier) :], known[-_REMEMBERED:]
        return np.maximum(own, 0)
