"""One factor of a parse's probability."""

import math
from typing import NamedTuple

_LARGEST_EXPONENT = 700  # that a float can take


class Factor(NamedTuple):
    formula: str  # its number in the model's paper, if it has one
    event: str
    context: str
    log_prob: float
    level: str = ""  # the back-off level that gave most of it

    @property
    def probability(self) -> float:
        """A network's factors are weights, which may be over 1."""
        return math.exp(min(self.log_prob, _LARGEST_EXPONENT))
