"""Choosing the weights of a log-linear model."""

import numpy as np
from scipy import optimize, sparse

from depparse.base.arrays import Array
from depparse.base.errors import OptionError
from depparse.base.progress import log
from depparse.loglinear.candidates import Candidates
from depparse.loglinear.objectives import correct_parses, negative_log_pseudo_likelihood

PAPER_SIGMA = 7.0
# Conjugate gradient is the paper's optimiser; with more features than this, L-BFGS takes over.
LARGE = 1_000
MAX_ITERATIONS = 1_000
MAX_ANNEALED_FEATURES = 1_000
ANNEALING_STEPS = 20_000


def estimate(
    candidates: Candidates,
    estimator: str = "pseudo-likelihood",
    *,
    sigma: float = PAPER_SIGMA,
    seed: int = 1,
) -> dict[str, float]:
    """Each feature's weight, whose prior deviation is `sigma` times its largest value."""
    if not 0 < sigma < np.inf:
        raise OptionError(f"sigma cannot be {sigma}; give a positive number")
    if estimator not in ("pseudo-likelihood", "correct-parses", "baseline"):
        raise OptionError(f"unknown estimator {estimator!r}; see `depparse rank --help`")
    if estimator == "baseline" or not candidates.names:
        weights = np.zeros(len(candidates.names))
    elif estimator == "correct-parses":
        weights = _anneal(candidates.informative(), seed)
    else:
        weights = _maximise_pseudo_likelihood(
            candidates.informative(), prior_precision(candidates, sigma)
        )
    return dict(zip(candidates.names, weights.tolist(), strict=True))


def prior_precision(candidates: Candidates, sigma: float) -> Array:
    if (largest := candidates.largest) is None:
        largest = np.zeros(len(candidates.names))
        np.maximum.at(largest, candidates.values.indices, np.abs(candidates.values.data))
    return 1 / (sigma * np.where(largest > 0, largest, 1)) ** 2


def penalised_loss(weights: Array, sets: Candidates, precision: Array) -> tuple[float, Array]:
    """The negative of equation 9, and its gradient."""
    scores = sets.values @ weights + (0 if sets.margins is None else sets.margins)
    loss, gradient = negative_log_pseudo_likelihood(sets, scores)
    return loss + float(precision @ weights**2) / 2, gradient @ sets.values + precision * weights


def _variances(sets: Candidates) -> Array:
    """Each feature's variance within a set, summed over sets: the curvature of -log PL at zero."""
    shares = sets.spread(1 / sets.sizes)
    values, means = sets.values, sets.membership(shares) @ sets.values
    squares = sparse.csr_array((values.data**2, values.indices, values.indptr), shape=values.shape)
    return np.maximum(shares @ squares - means.power(2).sum(axis=0), 0)


def _maximise_pseudo_likelihood(sets: Candidates, precision: Array) -> Array:
    # The optimiser works in units that make all directions about equally steep.
    unit = 1 / np.sqrt(_variances(sets) + precision)

    def objective(scaled: Array) -> tuple[float, Array]:
        loss, gradient = penalised_loss(scaled * unit, sets, precision)
        return loss, gradient * unit

    large = len(unit) > LARGE
    options = {"maxiter": MAX_ITERATIONS} | ({"ftol": 1e-6} if large else {"gtol": 1e-6})
    method = "L-BFGS-B" if large else "CG"
    result = optimize.minimize(
        objective, np.zeros(len(unit)), jac=True, method=method, options=options
    )
    if result.nit >= MAX_ITERATIONS:
        log.warning("the optimiser stopped after %d iterations, before converging", result.nit)
    return result.x * unit


def _anneal(sets: Candidates, seed: int) -> Array:
    if len(sets.names) > MAX_ANNEALED_FEATURES:
        raise OptionError(
            f"annealing takes up to {MAX_ANNEALED_FEATURES:,} features, not {len(sets.names):,}; "
            "use pseudo-likelihood"
        )
    deviation = np.sqrt(_variances(sets) / len(sets))
    unit = np.divide(1, deviation, out=np.zeros_like(deviation), where=deviation > 1e-6)
    result = optimize.dual_annealing(
        lambda scaled: -correct_parses(sets, sets.values @ (scaled * unit)),
        [(-1, 1)] * len(unit),
        maxfun=ANNEALING_STEPS,
        no_local_search=True,
        seed=seed,
    )
    # C does not change with the weights' overall scale, so the likelihood settles that.
    scores = sets.values @ (result.x * unit)
    scale = optimize.minimize_scalar(
        lambda scale: negative_log_pseudo_likelihood(sets, scale * scores)[0], bounds=(1e-3, 30)
    )
    return scale.x * result.x * unit
