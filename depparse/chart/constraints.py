"""Constraining a search to heads that are given."""

import numpy as np

from depparse.base.arrays import Array

FREE = -1
# What a tree pays for each given head that it contradicts, where it may have to.
CONTRADICTION_PENALTY = 100.0


def allowed_arcs(heads: Array, may_be_root: Array) -> Array:
    """`[head, child]`, with the root on the diagonal. `heads` count from 1, or are FREE."""
    words = np.arange(len(heads))
    allowed = (heads == FREE) | (words[:, None] == np.where(heads > 0, heads - 1, words))
    allowed[words, words] &= may_be_root | (heads == 0)
    if not allowed.diagonal().any():
        allowed[words, words] = heads == FREE
    return allowed


def non_projective_scores(arc_marginals: Array, allowed: Array) -> Array:
    """Scores for `spanning`, when no projective tree keeps the given heads.

    `arc_marginals` are under the CONTRADICTION_PENALTY, and so are over the projective trees that
    keep as many given heads as can be kept.
    """
    log_marginals = np.log(np.maximum(arc_marginals, 1e-12))
    scores = np.where(allowed, log_marginals, -np.inf).astype(np.float32)
    return scores[np.newaxis]  # arcs alone, with no sibling scores
