"""The figures of the three tables in Johnson et al. (1999)."""

from collections.abc import Mapping

import numpy as np

from depparse.base.arrays import offsets
from depparse.base.errors import OptionError
from depparse.base.progress import progress
from depparse.loglinear.candidates import Candidates
from depparse.loglinear.estimators import PAPER_SIGMA, estimate
from depparse.loglinear.objectives import correct_parses, negative_log_pseudo_likelihood


def probabilities(candidates: Candidates, weights: Mapping[str, float]) -> list[list[float]]:
    """For each set, each candidate's probability. Features with no weight count for nothing."""
    scores = candidates.scores(weights)
    probabilities = np.exp(scores - candidates.spread(candidates.log_totals(scores)))
    return [part.tolist() for part in np.split(probabilities, offsets(candidates.sizes)[1:])[:-1]]


def measure(candidates: Candidates, weights: Mapping[str, float]) -> dict[str, float]:
    """Correct parses and -log PL, over the ambiguous sets that have a correct candidate."""
    sets = candidates.informative()
    scores = sets.scores(weights)
    return {
        "sets": len(sets),
        "correct_parses": correct_parses(sets, scores),
        "negative_log_pl": negative_log_pseudo_likelihood(sets, scores)[0],
    }


def cross_validate(
    candidates: Candidates,
    estimator: str = "pseudo-likelihood",
    *,
    folds: int = 10,
    sigma: float = PAPER_SIGMA,
    seed: int = 1,
) -> dict[str, float]:
    """The figures of `measure`, summed over random folds that are each held out in turn."""
    sets = candidates.informative()
    if not 2 <= folds <= len(sets):
        raise OptionError(f"cannot make {folds} folds of {len(sets)} ambiguous sets; give fewer")
    fold_of = np.random.default_rng(seed).permutation(len(sets)) % folds
    results = [
        measure(
            sets.subset(fold_of == fold),
            estimate(sets.subset(fold_of != fold), estimator, sigma=sigma, seed=seed),
        )
        for fold in progress(range(folds), estimator, "folds")
    ]
    return {name: sum(result[name] for result in results) for name in results[0]}


def describe(candidates: Candidates) -> dict[str, int]:
    """The counts of Tables 1 and 2. Pseudo-constant features count as no other sort."""
    sets = candidates.informative()
    # Whether some correct candidate has less, or more, of a feature than a rival in its set.
    less, more = np.zeros((2, len(sets.names)), bool)
    for start, size in zip(offsets(sets.sizes), sets.sizes, strict=False):
        block = sets.values[start : start + size]
        present = np.unique(block.indices)
        values = block[:, present].toarray()
        of_correct = values[sets.correct[start : start + size]]
        less[present] |= of_correct.min(axis=0) < values.max(axis=0)
        more[present] |= of_correct.max(axis=0) > values.min(axis=0)
    return {
        "sets": len(candidates),
        "ambiguous_sets": len(sets),
        "candidates_in_ambiguous_sets": int(sets.sizes.sum()),
        "features": len(sets.names),
        "pseudo_constant": int((~less & ~more).sum()),
        "pseudo_maximal": int((~less & more).sum()),
        "pseudo_minimal": int((less & ~more).sum()),
    }
