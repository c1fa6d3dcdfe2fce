"""Adam with decoupled weight decay, gradient clipping and a running average of the weights."""

import math
from collections.abc import Sequence
from concurrent.futures import Executor

import numpy as np

from depparse.base.arrays import Array
from depparse.base.compiled import kernel
from depparse.base.stored import State, Stored
from depparse.models.neural.kernels.layers import sum_by_row
from depparse.models.neural.network.shape import Parameters

RATE, EMBEDDING_RATE = 0.005, 0.015
FIRST_MOMENT, SECOND_MOMENT = 0.9, 0.95
WEIGHT_DECAY = 0.1
LONGEST_GRADIENT = 3.0
# The average is updated this often, and reaches back over about this share of the steps so far.
AVERAGE_EVERY, AVERAGE_REACH = 16, 0.1


@kernel
def _adam(
    weights: Array,
    moments: Array,
    rows: Array,
    slopes: Array,
    scale: float,
    rate: float,
    decay: float,
) -> None:
    """Update the given rows only: most embeddings have no slope in most batches."""
    single = np.float32
    for k in range(len(rows)):
        w, m, v = weights[rows[k]], moments[0, rows[k]], moments[1, rows[k]]
        for j in range(len(w)):
            g = single(scale) * slopes[k, j]
            m[j] += single(1 - FIRST_MOMENT) * (g - m[j])
            v[j] += single(1 - SECOND_MOMENT) * (g * g - v[j]) + single(1e-30)
            w[j] -= single(rate) * m[j] / (np.sqrt(v[j]) + single(1e-8)) + single(decay) * w[j]


class Optimiser:
    def __init__(
        self, weights: Parameters, trainable_embeddings: int, rate_factors: Parameters
    ) -> None:
        """`rate_factors` multiply the learning rate of some weights, along their last axis."""
        self.rate_factors = rate_factors
        self.weights, self.trainable_embeddings, self.steps = weights, trainable_embeddings, 0
        self.average = {name: array.copy() for name, array in weights.items()}
        self.moments = {name: np.zeros((2, *a.shape), a.dtype) for name, a in weights.items()}

    def step(
        self,
        shards: Sequence[Parameters],
        rows: Sequence[Array],
        words: int,
        pace: float,
        pool: Executor,
    ) -> None:
        """Follow the shards' summed slopes. Those of "embeddings" belong to the given rows."""
        self.steps += 1
        slopes = {name: shards[0][name] for name in self.weights}
        for name in slopes.keys() - {"embeddings"}:
            for shard in shards[1:]:
                slopes[name] += shard[name]
        used = np.concatenate(rows)
        used, slopes["embeddings"] = sum_by_row(
            np.concatenate([shard["embeddings"] for shard in shards]),
            np.where(used < self.trainable_embeddings, used, -1)[:, None],
        )
        length = math.sqrt(sum(float(np.vdot(slope, slope)) for slope in slopes.values()))
        scale = 1 / max(words, length / LONGEST_GRADIENT)
        unbiased = math.sqrt(1 - SECOND_MOMENT**self.steps) / (1 - FIRST_MOMENT**self.steps)

        def update(names: Sequence[str]) -> None:
            for name in names:
                weights, moments, slope = self.weights[name], self.moments[name], slopes[name]
                if name == "embeddings":
                    rate = pace * unbiased * EMBEDDING_RATE
                    _adam(weights, moments, used, slope, scale, rate, 0.0)
                elif weights.size:
                    decay = pace * RATE * WEIGHT_DECAY * (weights.ndim == 2)
                    flat = (
                        weights.reshape(1, -1),
                        moments.reshape(2, 1, -1),
                        np.zeros(1, used.dtype),
                    )
                    before = weights.copy() if name in self.rate_factors else None
                    _adam(*flat, slope.reshape(1, -1), scale, pace * unbiased * RATE, decay)
                    if before is not None:
                        weights += (self.rate_factors[name] - 1) * (weights - before)

        list(pool.map(update, [["embeddings"], [name for name in slopes if name != "embeddings"]]))
        if self.steps % AVERAGE_EVERY == 0:
            self.update_average()

    def update_average(self) -> None:
        share = np.float32(min(1, AVERAGE_EVERY / (AVERAGE_REACH * self.steps)))
        for name, average in self.average.items():
            average += share * (self.weights[name] - average)

    def state(self) -> State:
        arrays = {"weights": self.weights, "average": self.average, "moments": self.moments}
        return {"steps": self.steps, **arrays}

    def resume(self, stored: Stored) -> None:
        self.steps = stored.value("steps", int)
        for part in ("weights", "average", "moments"):
            for name, array in getattr(self, part).items():
                array[...] = stored.part(part).array(name, array.dtype, array.shape)
