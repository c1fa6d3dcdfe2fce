"""What the estimators maximise, as functions of the candidates' scores."""

import numpy as np

from depparse.base.arrays import Array
from depparse.loglinear.candidates import Candidates

# Scores this close, relative to their size, differ by rounding alone.
_TIE = 1e-12


def negative_log_pseudo_likelihood(sets: Candidates, scores: Array) -> tuple[float, Array]:
    """-log PL (equation 7) and its gradient with respect to each score (equation 6).

    Where several candidates are correct, their probabilities are summed.
    """
    of_correct = np.where(sets.correct, scores, -np.inf)
    totals, correct_totals = sets.log_totals(scores), sets.log_totals(of_correct)
    gradient = np.exp(scores - sets.spread(totals)) - np.exp(
        of_correct - sets.spread(correct_totals)
    )
    return float((totals - correct_totals).sum()), gradient


def correct_parses(sets: Candidates, scores: Array) -> float:
    """C of section 4. A set whose best score is shared by l candidates gives each 1/l."""
    peaks = sets.by_set(np.maximum, scores)
    best = (scores >= sets.spread(peaks - _TIE * np.abs(peaks))).astype(float)
    return float((sets.by_set(np.add, best * sets.correct) / sets.by_set(np.add, best)).sum())
