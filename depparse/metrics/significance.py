"""Whether two predictions differ by more than the luck of the test sample."""

import numpy as np

from depparse.base.arrays import offsets
from depparse.metrics.comparison import Comparison, percentage

RESAMPLES = 10_000


def paired_bootstrap(first: Comparison, second: Comparison) -> dict[str, dict[str, float]]:
    """How much better `second` is, in points, from resampling the gold sentences.

    The interval covers 95%. The p-value is two-sided: the share of resamples whose difference
    lies at least as far from the observed one as that lies from zero.
    """
    lengths = np.array([len(sentence) for sentence in first.gold.sentences])
    right = {"tagging": "tagged", "attachment": "attached", "labelled": "labelled"}
    by_word = [getattr(second, name).astype(int) - getattr(first, name) for name in right.values()]
    gains = np.add.reduceat(by_word, offsets(lengths)[:-1], axis=1)
    random = np.random.default_rng(0)
    resampled = np.empty((RESAMPLES, len(right)))
    for row in resampled:
        drawn = np.bincount(
            random.integers(len(lengths), size=len(lengths)), minlength=len(lengths)
        )
        row[:] = 100 * (gains @ drawn) / (lengths @ drawn)
    results = {}
    for measure, gain, differences in zip(right, gains, resampled.T, strict=True):
        observed = percentage(gain.sum(), lengths.sum())
        extreme = int((abs(differences - observed) >= abs(observed)).sum())
        low, high = np.percentile(differences, [2.5, 97.5]).tolist()
        p_value = (extreme + 1) / (RESAMPLES + 1)
        results[measure] = {"difference": observed, "low": low, "high": high, "p": p_value}
    return results
