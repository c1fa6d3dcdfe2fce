"""How long and how hard to train, from the size of the corpus alone."""

import math
from typing import NamedTuple

WARM_UP_STEPS = 50
MOST_FEATURES = 200_000
# By default. With the largest batches, these take about half an hour on two cores.
MOST_UPDATES, LARGEST_BATCH = 7_000, 2_000


class Recipe(NamedTuple):
    epochs: int
    batch_words: int
    dropout: float
    features: int = MOST_FEATURES
    turns: int = 1  # the epochs that one pass over model-labelled sentences takes
    most_batches: int | None = None  # in an epoch

    @classmethod
    def for_corpus(cls, words: int, epochs: int | None) -> "Recipe":
        """Small corpora get more passes, smaller batches and more dropout; large ones, a budget."""
        scale = words / 200_000
        batch_words = max(1, round(min(max(1_200 * scale**0.4, 100), LARGEST_BATCH, words / 3)))
        passes = min(max(36 * scale**-0.2, 3), 100)
        dropout = min(max(0.32 * scale**-0.1, 0.15), 0.4)
        if epochs or passes * words <= MOST_UPDATES * batch_words:
            return cls(epochs or round(passes), batch_words, dropout)
        # Each epoch then takes a fresh sample, and a few still leave the dev set a choice.
        epochs = max(math.ceil(MOST_UPDATES * batch_words / words), 4)
        return cls(epochs, batch_words, dropout, most_batches=MOST_UPDATES // epochs)

    def pace(self, step: int, progress: float) -> float:
        """The learning rate's share of its peak, when a share `progress` of training is done."""
        return min(step / WARM_UP_STEPS, 1, max(1 - progress, 0.02))
