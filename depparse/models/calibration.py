"""Temperature scaling (Guo et al. 2017, "On Calibration of Modern Neural Networks").

Scores are divided by one number before they are normalised: P = softmax(scores / temperature).
"""

import math
from collections.abc import Callable

import numpy as np

from depparse.base.arrays import Array

MIN_TEMPERATURE, MAX_TEMPERATURE = 0.4, 16.0
_STEPS = 10
# With fewer errors than this to fit it on, the temperature would just fall to its minimum.
_MIN_ERRORS = 5


def best_temperature(probabilities: Callable[[float], Array]) -> float:
    """Minimise the Brier score of a model's own choices, by golden-section search.

    `probabilities(temperature)` is `[choice, (its probability, whether it was right)]`.
    """

    def loss(log_temperature: float) -> float:
        table = probabilities(math.exp(log_temperature))
        return float(np.square(table[:, 0] - table[:, 1]).sum())

    if (probabilities(1.0)[:, 1] == 0).sum() < _MIN_ERRORS:
        return 1.0
    shrink = (math.sqrt(5) - 1) / 2
    near, far = math.log(MIN_TEMPERATURE), math.log(MAX_TEMPERATURE)
    inner = near + shrink * (far - near)
    inner_loss = loss(inner)
    for _ in range(_STEPS):
        # `inner` is the best so far, and `near` the end of the longer side.
        probe = near + shrink * (inner - near)
        if (probe_loss := loss(probe)) < inner_loss:
            far, inner, inner_loss = inner, probe, probe_loss
        else:
            near, far = far, probe
    return round(math.exp(inner), 3)
