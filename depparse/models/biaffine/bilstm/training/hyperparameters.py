"""The hyperparameters of training, which follow from the sizes of the data alone."""

import math
from typing import NamedTuple

from depparse.models.biaffine.bilstm.network.shape import Shape

MAX_FEATURES = 200_000
MIN_DROPOUT, MAX_DROPOUT = 0.15, 0.4
# By default. With the largest batches, these take about half an hour on two cores.
MAX_UPDATES, LARGEST_BATCH = 7_000, 2_000
FINAL_RATE = 0.02  # the learning rate decays to this share of its peak

# Silver data would fill the table with rare features. 80,000 embeddings are 10 MB.
SILVER_FEATURES = 80_000
MAX_GOLD_SHARE = 1 / 3  # of the words trained on, when the budget is short

FINE_TUNING_RATE, FINE_TUNING_EPOCHS, FINE_TUNING_DROPOUT = 0.08, 20, 0.3
# A corpus of a few sentences gets more epochs, to make this many updates.
MIN_FINE_TUNING_UPDATES = 150
REHEARSAL_RATE, REHEARSAL_EPOCHS = 0.2, 25
INVENTED_REHEARSAL_RATE = 0.1  # as invented sentences hold the model less firmly than real ones
REHEARSED_PER_GOLD_WORD = 2  # in each epoch
MAX_REHEARSED_WORDS = 2_000_000


def _clipped(value: float, low: float, high: float) -> float:
    return min(max(value, low), high)


class Hyperparameters(NamedTuple):
    epochs: int
    batch_words: int
    dropout: float
    features: int = MAX_FEATURES
    silver_shards: int = 1  # the epochs that one pass over the silver sentences takes
    max_batches: int | None = None  # in an epoch
    rate: float = 1.0  # the peak learning rate, as a share of the usual one
    warm_up_steps: int = 50
    shape: Shape = Shape()  # unless a starting model has another

    @classmethod
    def for_corpus(cls, words: int, epochs: int | None) -> "Hyperparameters":
        """Small corpora get more passes, smaller batches and more dropout; large ones, a budget."""
        # Each is a power law in the corpus's size, around its value for 200,000 words.
        scale = words / 200_000
        batch_size = _clipped(1_200 * scale**0.4, 100, LARGEST_BATCH)
        batch_words = max(1, round(min(batch_size, words / 3)))  # three batches or more
        passes = _clipped(36 * scale**-0.2, 3, 100)
        dropout = _clipped(0.32 * scale**-0.1, MIN_DROPOUT, MAX_DROPOUT)
        if epochs or passes * words <= MAX_UPDATES * batch_words:
            return cls(epochs or round(passes), batch_words, dropout)
        # Each epoch then takes a fresh sample, and a few still leave the dev set a choice.
        epochs = max(math.ceil(MAX_UPDATES * batch_words / words), 4)
        return cls(epochs, batch_words, dropout, max_batches=MAX_UPDATES // epochs)

    @classmethod
    def with_silver(cls, gold: int, silver: int, epochs: int | None) -> "Hyperparameters":
        """Each epoch has all the gold words, and the next share of the silver ones.

        Training is as long as for a gold corpus of both sizes together.
        """
        alone, both = cls.for_corpus(gold, None), cls.for_corpus(gold + silver, None)
        total = min(both.epochs * (gold + silver), MAX_UPDATES * both.batch_words)
        gold_share = max(MAX_GOLD_SHARE, gold / (gold + silver))
        passes = max(min(alone.epochs, round(gold_share * total / gold)), 4)
        silver_shards = max(round(silver / max(total / passes - gold, gold / 4)), 1)
        return cls(
            epochs or passes,
            both.batch_words,
            # Silver sentences regularize the network, so it needs less dropout.
            max(both.dropout * (gold / (gold + silver)) ** 0.1, MIN_DROPOUT),
            SILVER_FEATURES if gold < silver else MAX_FEATURES,
            silver_shards,
            None if epochs or not both.max_batches else MAX_UPDATES // passes,
        )

    def sized(self, width: int | None, layers: int | None) -> "Hyperparameters":
        """For the options that set the network's size."""
        shape = Shape.of_width(width or self.shape.width)._replace(
            layers=layers or self.shape.layers
        )
        # With silver data, a narrow network has too little capacity to overfit.
        narrowing = min(shape.width / self.shape.width, 1) if self.silver_shards > 1 else 1
        return self._replace(shape=shape, dropout=self.dropout * narrowing)

    def for_fine_tuning(
        self, gold: int, rehearsed: int, is_real_text: bool, epochs: int | None
    ) -> "Hyperparameters":
        """Small steps. Rehearsal prevents forgetting, and so allows larger ones."""
        passes = max(
            REHEARSAL_EPOCHS if rehearsed else FINE_TUNING_EPOCHS,
            math.ceil(MIN_FINE_TUNING_UPDATES * self.batch_words / gold),
        )
        gentle = self._replace(
            epochs=epochs or min(passes, self.epochs),
            warm_up_steps=10,
            dropout=min(self.dropout, FINE_TUNING_DROPOUT),
            rate=FINE_TUNING_RATE,
        )
        if not rehearsed:
            return gentle
        return gentle._replace(
            batch_words=(1 + REHEARSED_PER_GOLD_WORD) * self.batch_words,
            silver_shards=max(
                round(rehearsed / (REHEARSED_PER_GOLD_WORD * gold)), self.silver_shards
            ),
            rate=REHEARSAL_RATE if is_real_text else INVENTED_REHEARSAL_RATE,
        )

    def rate_scale(self, step: int, progress: float) -> float:
        """The learning-rate schedule, as a share of the usual peak: linear warm-up and decay."""
        warm_up, decay = step / self.warm_up_steps, max(1 - progress, FINAL_RATE)
        return self.rate * min(warm_up, decay)
