"""Cheaper networks, each trained for the same short time on English gold and silver trees.

The projected and the block-sparse network are trained as such, but are scored as the dense networks
that they equal, since the product has no kernels for them.
"""

import json
import math
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

import click
import numpy as np

import depparse
from depparse.base.table import table
from depparse.models.graph_based.dev_set import dev_scores
from depparse.models.kinds import checked_options
from depparse.models.neural.network.shape import Parameters, Shape
from depparse.models.neural.predictor import NeuralPredictor
from depparse.models.neural.training.hyperparameters import Hyperparameters
from depparse.models.neural.training.optimizer import Optimizer
from depparse.models.neural.training.plan import Plan
from depparse.models.neural.training.trainer import Trainer
from depparse.models.protocol import Training
from depparse.models.quantization.int8_tile import COLUMNS
from scripts.common.treebanks import BUILD, sentences_of

EPOCHS, BATCH_WORDS, DROPOUT, SILVER_SHARDS = 4, 1_200, 0.12, 2
NARROW_HEADS = {"arc": 64, "relation": 48, "sibling": 32}
RESULTS = BUILD / "network-designs.json"


class Dense(Trainer):
    def operations(self) -> int:
        inventory = self.setup.scheme.inventory
        return self.setup.shape.operations(inventory.tag_count, len(inventory.classes["deprel"]))


class BlockSparse(Dense):
    """Half of each LSTM matrix is pruned by magnitude, in the blocks that one step of a tile reads:
    four inputs by all the gates of sixteen units."""

    SPARSITY, FIRST_STEP, LAST_STEP, EVERY = 0.5, 200, 1_200, 50

    def __init__(self, training: Training, plan: Plan) -> None:
        super().__init__(training, plan)
        weights, step = self.optimizer.weights, self.optimizer.step
        names = [name for name in self.setup.shape.matrices(0, 0) if name[-1].isdigit()]
        self.masks = {name: np.ones_like(weights[name]) for name in names}

        def pruning_step(*arguments: Any) -> None:
            step(*arguments)
            self._prune()

        self.optimizer.step = pruning_step  # type: ignore[method-assign,assignment]

    def _prune(self) -> None:
        optimizer = self.optimizer
        progress = (optimizer.steps - self.FIRST_STEP) / (self.LAST_STEP - self.FIRST_STEP)
        for name, mask in self.masks.items():
            if 0 < progress <= 1 and optimizer.steps % self.EVERY == 0:
                shape = len(mask) // 4, 4, 4, -1, COLUMNS // 4
                norms = np.square(optimizer.weights[name] * mask).reshape(shape).sum((1, 2, 4))
                threshold = np.quantile(norms, self.SPARSITY * (1 - (1 - progress) ** 3))
                mask.reshape(shape)[:] = (norms > threshold)[:, None, None, :, None]
            optimizer.weights[name] *= mask
            optimizer.average[name] *= mask

    def operations(self) -> int:
        return super().operations() - 2 * sum(
            int((mask == 0).sum()) for mask in self.masks.values()
        )


class Projected(Dense):
    """Each direction's output is projected to half its width, and both the recurrence and whatever
    reads the layer see only that. Each matrix that reads a layer is thus a product, W = P V."""

    def __init__(self, training: Training, plan: Plan) -> None:
        super().__init__(training, plan)
        shape, weights = self.setup.shape, self.optimizer.weights
        random, top = np.random.default_rng(0), shape.layers - 1
        layer_read = {"tagger": shape.tag_layer, "projection": top, "siblings": top}
        layer_read |= {f"input{k + 1}.{side}": k for k in range(top) for side in range(2)}
        # For each such matrix, the projections of its inputs, one for each direction that it reads.
        self.factors = {name: [f"P{k}.0", f"P{k}.1"] for name, k in layer_read.items()}
        for own in (f"{k}.{side}" for k in range(shape.layers) for side in range(2)):
            self.factors[f"recurrent{own}"] = [f"P{own}"]
            basis, _ = np.linalg.qr(random.standard_normal((shape.width, shape.width // 2)))
            weights[f"P{own}"] = np.ascontiguousarray(basis, np.float32)
        for name in self.factors:
            weights[name] = weights[name][::2] * np.float32(math.sqrt(2))
        self.optimizer = Optimizer(weights, self.setup.trainable_features, {})
        dense_pass = self.network.loss_and_gradients

        def factored_pass(weights: Parameters, *arguments: Any) -> tuple[float, Parameters]:
            loss, gradients = dense_pass(self._multiplied(weights), *arguments)
            for name, projections in self.factors.items():
                count = len(projections)
                parts = np.split(gradients[name], count), np.split(weights[name], count)
                for projection, gradient, own in zip(projections, *parts, strict=True):
                    gradients[projection] = gradients.get(projection, 0) + gradient @ own.T
                pairs = zip(projections, parts[0], strict=True)
                gradients[name] = np.vstack([weights[p].T @ gradient for p, gradient in pairs])
            gradients["parts"][:] = 0  # they would bypass the projection
            return loss, gradients

        self.network.loss_and_gradients = factored_pass  # type: ignore[method-assign,assignment]

    def _multiplied(self, weights: Parameters) -> Parameters:
        products = {}
        for name, projections in getattr(self, "factors", {}).items():
            pairs = zip(projections, np.split(weights[name], len(projections)), strict=True)
            products[name] = np.vstack([weights[projection] @ own for projection, own in pairs])
        return weights | products

    def _quantized(self, weights: Parameters) -> NeuralPredictor:
        return super()._quantized(self._multiplied(weights))

    def operations(self) -> int:
        weights = self.optimizer.weights
        projections = sum(array.size for name, array in weights.items() if name[0] == "P")
        return super().operations() + 2 * (projections - sum(weights[n].size for n in self.factors))


DESIGNS: dict[str, tuple[Callable[[Training, Plan], Dense], Shape]] = {
    "3 layers of 96, narrow heads": (Dense, Shape(96, 3, 96, **NARROW_HEADS)),
    "3 layers of 128": (Dense, Shape()),
    "3 layers of 128, half pruned, narrow heads": (BlockSparse, Shape(**NARROW_HEADS)),
    "3 layers of 128, projected to 64, narrow heads": (Projected, Shape(**NARROW_HEADS)),
    "4 layers of 80, narrow heads": (Dense, Shape(96, 4, 80, **NARROW_HEADS)),
    "2 layers of 128, narrow heads": (Dense, Shape(96, 2, 128, **NARROW_HEADS)),
    "3 layers of 96": (Dense, Shape(96, 3, 96)),
}


@click.command()
@click.argument("silver", nargs=-1, required=True, type=click.Path(exists=True, path_type=Path))
def main(silver: tuple[Path, ...]) -> None:
    gold, dev = sentences_of("en_ewt", "train"), sentences_of("en_ewt", "dev")
    training = Training("neural", gold, dev, options=checked_options("neural", {}))
    plan = Plan.of(replace(training, silver=(x for path in silver for x in depparse.read(path))))
    usual = Hyperparameters(EPOCHS, BATCH_WORDS, DROPOUT, 80_000, SILVER_SHARDS)
    BUILD.mkdir(exist_ok=True)
    rows = json.loads(RESULTS.read_text()) if RESULTS.exists() else {}
    for name, (design, shape) in DESIGNS.items():
        if name not in rows:
            trainer = design(training, plan._replace(hyperparameters=usual._replace(shape=shape)))
            scores = dev_scores(trainer.run(), dev)
            rows[name] = [name, trainer.operations() / 1e6, scores["UPOS"], scores["LAS"]]
            RESULTS.write_text(json.dumps(rows))
    header = ["Design", "Million operations a word", "Dev UPOS", "Dev LAS"]
    print(table(header, sorted(rows.values(), key=lambda row: -row[1]), markdown=True))


if __name__ == "__main__":
    main()
