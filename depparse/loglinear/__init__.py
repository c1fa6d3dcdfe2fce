"""The estimators of Johnson et al. (1999), for any sets of candidate analyses.

docs/how-it-works/reranking.md describes what is public.
"""

from depparse.loglinear.candidates import Candidates
from depparse.loglinear.estimators import estimate
from depparse.loglinear.measures import cross_validate, describe, measure, probabilities

__all__ = ["Candidates", "cross_validate", "describe", "estimate", "measure", "probabilities"]
