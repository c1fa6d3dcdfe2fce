"""AdamW (Loshchilov and Hutter, "Decoupled Weight Decay Regularization"), with gradient clipping
and a moving average of the weights.

    m = β1 m + (1 - β1) g        v = β2 v + (1 - β2) g²        w -= rate m / (√v + ε) + decay w
"""

import math
from collections.abc import Sequence
from concurrent.futures import Executor

import numpy as np

from depparse.base.arrays import Array
from depparse.base.compiled import kernel
from depparse.base.stored import State, Stored
from depparse.models.biaffine.bilstm.kernels.layers import sum_by_row
from depparse.models.biaffine.bilstm.network.shape import Parameters

LEARNING_RATE, EMBEDDING_LEARNING_RATE = 0.005, 0.015
BETA_1, BETA_2 = 0.9, 0.95
WEIGHT_DECAY = 0.1
MAX_GRADIENT_NORM = 3.0
# The average is updated this often, and reaches back over about this share of the steps so far.
AVERAGE_EVERY, AVERAGE_REACH = 16, 0.1


@kernel
def _adam(
    weights: Array,
    moments: Array,
    rows: Array,
    gradients: Array,
    scale: float,
    rate: float,
    decay: float,
) -> None:
    """Update the given rows only: most embeddings have no gradient with respect to most batches."""
    single = np.float32
    for k in range(len(rows)):
        w, m, v = weights[rows[k]], moments[0, rows[k]], moments[1, rows[k]]
        for j in range(len(w)):
            g = single(scale) * gradients[k, j]
            m[j] += single(1 - BETA_1) * (g - m[j])
            v[j] += single(1 - BETA_2) * (g * g - v[j]) + single(1e-30)
            w[j] -= single(rate) * m[j] / (np.sqrt(v[j]) + single(1e-8)) + single(decay) * w[j]


class Optimizer:
    def __init__(
        self, weights: Parameters, trainable_embeddings: int, rate_multipliers: Parameters
    ) -> None:
        """`rate_multipliers` multiply the learning rate of some weights, along their last axis."""
        self.rate_multipliers = rate_multipliers
        self.weights, self.trainable_embeddings, self.steps = weights, trainable_embeddings, 0
        self.average = {name: array.copy() for name, array in weights.items()}
        self.moments = {name: np.zeros((2, *a.shape), a.dtype) for name, a in weights.items()}

    def step(
        self,
        shards: Sequence[Parameters],
        rows: Sequence[Array],
        words: int,
        rate_scale: float,
        pool: Executor,
    ) -> None:
        """Follow the shards' summed gradients. Those of "embeddings" belong to the given rows."""
        self.steps += 1
        gradients = {name: shards[0][name] for name in self.weights}
        for name in gradients.keys() - {"embeddings"}:
            for shard in shards[1:]:
                gradients[name] += shard[name]
        used = np.concatenate(rows)
        used, gradients["embeddings"] = sum_by_row(
            np.concatenate([shard["embeddings"] for shard in shards]),
            np.where(used < self.trainable_embeddings, used, -1)[:, None],
        )
        length = math.sqrt(
            sum(float(np.vdot(gradient, gradient)) for gradient in gradients.values())
        )
        scale = 1 / max(words, length / MAX_GRADIENT_NORM)
        bias_correction = math.sqrt(1 - BETA_2**self.steps) / (1 - BETA_1**self.steps)

        def update(names: Sequence[str]) -> None:
            for name in names:
                weights, moments, gradient = self.weights[name], self.moments[name], gradients[name]
                if name == "embeddings":
                    rate = rate_scale * bias_correction * EMBEDDING_LEARNING_RATE
                    _adam(weights, moments, used, gradient, scale, rate, 0.0)
                elif weights.size:
                    decay = rate_scale * LEARNING_RATE * WEIGHT_DECAY * (weights.ndim == 2)
                    flat = (
                        weights.reshape(1, -1),
                        moments.reshape(2, 1, -1),
                        np.zeros(1, used.dtype),
                    )
                    before = weights.copy() if name in self.rate_multipliers else None
                    _adam(
                        *flat,
                        gradient.reshape(1, -1),
                        scale,
                        rate_scale * bias_correction * LEARNING_RATE,
                        decay,
                    )
                    if before is not None:
                        weights += (self.rate_multipliers[name] - 1) * (weights - before)

        list(
            pool.map(update, [["embeddings"], [name for name in gradients if name != "embeddings"]])
        )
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
