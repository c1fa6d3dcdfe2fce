"""The training loop: shards of each batch on threads, dev scores, checkpoints."""

import math
import time
from concurrent.futures import Executor, ThreadPoolExecutor
from dataclasses import replace
from itertools import chain

import numpy as np
from threadpoolctl import threadpool_limits

from depparse.base.arrays import Array
from depparse.base.errors import DepparseError, counted
from depparse.base.progress import TimeEstimate, log, progress
from depparse.base.stored import State, Stored
from depparse.models.biaffine.arcs import DECODERS
from depparse.models.biaffine.bilstm.kernels.layers import sum_by_row
from depparse.models.biaffine.bilstm.network.quantized import QuantizedNetwork
from depparse.models.biaffine.bilstm.network.shape import Parameters
from depparse.models.biaffine.bilstm.predictor import BiLstmPredictor
from depparse.models.biaffine.bilstm.training.examples import Examples
from depparse.models.biaffine.bilstm.training.fine_tuning import best_candidate
from depparse.models.biaffine.bilstm.training.float_network import FloatNetwork
from depparse.models.biaffine.bilstm.training.model_setup import ModelSetup
from depparse.models.biaffine.bilstm.training.optimizer import AVERAGE_EVERY, Optimizer
from depparse.models.biaffine.bilstm.training.plan import Plan
from depparse.models.biaffine.calibration import calibrated
from depparse.models.biaffine.dev_set import dev_scores, listed
from depparse.models.biaffine.identity import run_identity
from depparse.models.biaffine.silver import note_unknown_classes
from depparse.models.protocol import Training

MIN_SHARD_WORDS = 200
CHECKPOINT_SECONDS = 30


def _standard_error(percent: float, words: int) -> float:
    return math.sqrt(percent * (100 - percent) / words)


class Trainer:
    def __init__(self, training: Training, plan: Plan) -> None:
        self.training, self.plan, options = training, plan, training.options
        self.hyperparameters, self.dev = plan.hyperparameters, plan.dev
        inherited = training.inherited if isinstance(training.inherited, BiLstmPredictor) else None
        setup = ModelSetup.of(plan.gold, training, inherited, self.hyperparameters, plan.silver)
        self.setup, inventory = setup, setup.scheme.inventory
        note_unknown_classes(plan.silver, inventory)
        self.network = FloatNetwork(
            setup.shape, inventory, DECODERS[setup.scheme.decoder], self.hyperparameters.dropout
        )
        self.examples = Examples(
            [plan.gold, plan.silver, plan.rehearsed],
            setup.features,
            inventory,
            setup.scheme.projective,
            options["augment"],
            # A model file lacks their weights, and to learn those again would disturb the rest.
            auxiliary_tasks=not plan.fine_tunes,
        )
        weights = self.network.initial(len(setup.features), np.random.default_rng(training.seed))
        setup.adopt(weights)
        self.optimizer = Optimizer(
            weights, setup.trainable_features, setup.rate_multipliers(self.hyperparameters.rate)
        )
        self.shards = max(
            1, min(training.jobs, self.hyperparameters.batch_words // MIN_SHARD_WORDS)
        )
        self.epochs_done, self.best_epoch, self.best_score = 0, 0, -1.0
        self.initial = self.best = self._quantized(weights)
        if inherited:
            scorer = self.initial.scorer.with_matrices_of(inherited.scorer)
            self.initial = self.best = replace(self.initial, scorer=scorer)
        self.forecast = TimeEstimate("training")

    def run(self) -> BiLstmPredictor:
        hyperparameters, checkpoint, identity = (
            self.hyperparameters,
            self.training.checkpoint,
            self._identity(),
        )
        if checkpoint and self.training.options["resume"]:
            checkpoint.load(identity, self._resume)
        log.info(
            "%s, with the %s decoder",
            counted(hyperparameters.epochs, "epoch"),
            self.setup.scheme.decoder,
        )
        saved = -np.inf
        # Shards use the cores better than BLAS can on matrices this small.
        with threadpool_limits(1), ThreadPoolExecutor(self.shards) as pool:
            while self.epochs_done < hyperparameters.epochs:
                loss = self._epoch(pool)
                self.epochs_done += 1
                self._review(loss)
                if checkpoint and time.monotonic() > saved + CHECKPOINT_SECONDS:
                    checkpoint.save(identity, self._state())
                    saved = time.monotonic()
        if self.dev:
            log.info("keeping epoch %d", self.best_epoch)
        if self.setup.inherited:
            start, is_related = self.setup.inherited, self.plan.fine_tunes
            return best_candidate(start, self.initial, self.best, self.dev, is_related).compressed(
                start
            )
        model = self.best.compressed()
        return calibrated(model, self.dev) if self.dev else model

    def _epoch(self, pool: Executor) -> float:
        """Train once on everything, and return the loss a word."""
        hyperparameters, seed, epoch = self.hyperparameters, self.training.seed, self.epochs_done

        def work(chosen: Array, key: list[int]) -> tuple[float, Parameters, Array]:
            # Random choices follow from the seed and the place in training, whatever the timing.
            random = np.random.default_rng(key)
            batch = self.examples.batch(chosen, random)
            loss, gradients = self.network.loss_and_gradients(self.optimizer.weights, batch, random)
            rows, gradients["embeddings"] = sum_by_row(gradients["embeddings"], batch.features)
            return loss, gradients, rows

        gold, silver = np.split(np.arange(len(self.examples.lengths)), [len(self.plan.gold)])
        due = np.append(
            gold, silver[epoch % hyperparameters.silver_shards :: hyperparameters.silver_shards]
        )
        order = np.random.default_rng([seed, epoch])
        batches = self.examples.batches(due, hyperparameters.batch_words, order)[
            : hyperparameters.max_batches
        ]
        total = 0.0
        for number, chosen in enumerate(progress(batches, f"epoch {epoch + 1}", "batches")):
            shards = [chosen[k :: self.shards] for k in range(min(self.shards, len(chosen)))]
            keys = [[seed, epoch, number + 1, k] for k in range(len(shards))]
            losses, gradients, rows = zip(*pool.map(work, shards, keys), strict=True)
            done = (epoch + number / len(batches)) / hyperparameters.epochs
            rate_scale = hyperparameters.rate_scale(self.optimizer.steps + 1, done)
            self.optimizer.step(gradients, rows, hyperparameters.batch_words, rate_scale, pool)
            total += sum(losses)
            self.forecast.note(done)
        if self.optimizer.steps < 10 * AVERAGE_EVERY:
            self.optimizer.update_average()  # or a short run's would lag behind
        if not np.isfinite(total):
            raise DepparseError("training diverged; try another --seed")
        return total / self.examples.lengths[np.concatenate(batches)].sum()

    def _quantized(self, weights: Parameters) -> BiLstmPredictor:
        setup = self.setup
        scorer = QuantizedNetwork.of(
            setup.shape, weights | {"tagger": self.network.tagger_weights(weights)}
        )
        return BiLstmPredictor(*setup.scheme, setup.features, scorer)

    def _review(self, loss: float) -> None:
        """Score the averaged weights as they would be saved, and keep them unless clearly worse.

        On a small dev set an early epoch can score best by luck, and be points worse on new text.
        """
        model = self._quantized(self.optimizer.average)
        done, epochs = self.epochs_done, self.hyperparameters.epochs
        scores = dev_scores(model, self.dev) if self.dev else {}
        score, words = float(sum(scores.values())), sum(map(len, self.dev))
        self.best_score = max(self.best_score, score)
        if score + sum(_standard_error(each, words) for each in scores.values()) >= self.best_score:
            self.best, self.best_epoch = model, done
        if self.dev or done % 10 == 0 or done == epochs:
            figures = f"  dev:  {listed(scores)}" if scores else ""
            log.info("epoch %d/%d  loss %.3f%s", done, epochs, loss, figures)

    def _identity(self) -> str:
        """What a checkpoint must share with this run. Files count by their content."""
        setup = self.setup
        inputs = (
            self.hyperparameters,
            list(setup.features.values),
            setup.pretrained.digest,
            setup.scheme.lemmatizer.lexicon.state(),
            setup.inherited and setup.inherited.scorer.state(),
        )
        sentences = chain(self.training.sentences, self.dev, self.plan.silver, self.plan.rehearsed)
        return run_identity(self.training, sentences, inputs)

    def _state(self) -> State:
        return {
            "epochs_done": self.epochs_done,
            "best_epoch": self.best_epoch,
            "best_score": self.best_score,
            "best": self.best.scorer.state(),
            "optimiser": self.optimizer.state(),
        }

    def _resume(self, stored: Stored) -> None:
        self.epochs_done = stored.value("epochs_done", int)
        self.best_epoch = stored.value("best_epoch", int)
        self.best_score = stored.value("best_score", float)
        inventory = self.setup.scheme.inventory
        sizes = len(self.setup.features), inventory.tag_count, len(inventory.classes["deprel"])
        self.best = replace(self.best, scorer=QuantizedNetwork.restore(stored.part("best"), *sizes))
        self.optimizer.resume(stored.part("optimiser"))
        log.info("resuming after epoch %d", self.epochs_done)
