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
from depparse.base.progress import Forecast, log, progress
from depparse.base.stored import State, Stored
from depparse.models.graph_based.arcs import DECODERS
from depparse.models.graph_based.calibration import calibrated
from depparse.models.graph_based.dev_set import dev_scores, listed
from depparse.models.graph_based.identity import run_identity
from depparse.models.graph_based.silver import note_unknown_classes
from depparse.models.neural.kernels.layers import sum_by_row
from depparse.models.neural.network.quantized import Scorer
from depparse.models.neural.network.shape import Parameters
from depparse.models.neural.predictor import NeuralAnalyser
from depparse.models.neural.training.examples import Examples
from depparse.models.neural.training.fine_tuning import best_candidate
from depparse.models.neural.training.float_network import Network
from depparse.models.neural.training.model_setup import Design
from depparse.models.neural.training.optimizer import AVERAGE_EVERY, Optimiser
from depparse.models.neural.training.plan import Plan
from depparse.models.protocol import Training

LEAST_SHARD_WORDS = 200
CHECKPOINT_SECONDS = 30


def _standard_error(percent: float, words: int) -> float:
    return math.sqrt(percent * (100 - percent) / words)


class Trainer:
    def __init__(self, training: Training, plan: Plan) -> None:
        self.training, self.plan, options = training, plan, training.options
        self.recipe, self.dev = plan.recipe, plan.dev
        inherited = training.inherited if isinstance(training.inherited, NeuralAnalyser) else None
        design = Design.of(plan.gold, options, inherited, self.recipe.features, plan.silver)
        self.design, labels = design, design.scheme.labels
        note_unknown_classes(plan.silver, labels)
        self.network = Network(
            design.shape, labels, DECODERS[design.scheme.decoder], self.recipe.dropout
        )
        self.examples = Examples(
            [plan.gold, plan.silver, plan.rehearsed],
            design.features,
            labels,
            design.scheme.projective,
            options["augment"],
            # A model file lacks their weights, and to learn those again would disturb the rest.
            side_tasks=not plan.fine_tunes,
        )
        weights = self.network.initial(len(design.features), np.random.default_rng(training.seed))
        design.adopt(weights)
        self.optimiser = Optimiser(
            weights, design.trainable_features, design.rate_factors(self.recipe.rate)
        )
        self.shards = max(1, min(training.jobs, self.recipe.batch_words // LEAST_SHARD_WORDS))
        self.epochs_done, self.best_epoch, self.best_score = 0, 0, -1.0
        self.initial = self.best = self._averaged()
        self.forecast = Forecast("training")

    def run(self) -> NeuralAnalyser:
        recipe, checkpoint, identity = self.recipe, self.training.checkpoint, self._identity()
        if checkpoint and self.training.options["resume"]:
            checkpoint.load(identity, self._resume)
        log.info(
            "%s, with the %s decoder", counted(recipe.epochs, "epoch"), self.design.scheme.decoder
        )
        saved = -np.inf
        # Shards use the cores better than BLAS can on matrices this small.
        with threadpool_limits(1), ThreadPoolExecutor(self.shards) as pool:
            while self.epochs_done < recipe.epochs:
                loss = self._epoch(pool)
                self.epochs_done += 1
                self._review(loss)
                if checkpoint and time.monotonic() > saved + CHECKPOINT_SECONDS:
                    checkpoint.save(identity, self._state())
                    saved = time.monotonic()
        if self.dev:
            log.info("keeping epoch %d", self.best_epoch)
        if self.design.inherited:
            return best_candidate(self.design.inherited, self.initial, self.best, self.dev)
        return calibrated(self.best, self.dev) if self.dev else self.best

    def _epoch(self, pool: Executor) -> float:
        """Train once on everything, and return the loss a word."""
        recipe, seed, epoch = self.recipe, self.training.seed, self.epochs_done

        def work(chosen: Array, key: list[int]) -> tuple[float, Parameters, Array]:
            # Random choices follow from the seed and the place in training, whatever the timing.
            random = np.random.default_rng(key)
            batch = self.examples.batch(chosen, random)
            loss, slopes = self.network.gradient(self.optimiser.weights, batch, random)
            rows, slopes["embeddings"] = sum_by_row(slopes["embeddings"], batch.features)
            return loss, slopes, rows

        gold, silver = np.split(np.arange(len(self.examples.lengths)), [len(self.plan.gold)])
        due = np.append(gold, silver[epoch % recipe.turns :: recipe.turns])
        order = np.random.default_rng([seed, epoch])
        batches = self.examples.batches(due, recipe.batch_words, order)[: recipe.most_batches]
        total = 0.0
        for number, chosen in enumerate(progress(batches, f"epoch {epoch + 1}", "batches")):
            shards = [chosen[k :: self.shards] for k in range(min(self.shards, len(chosen)))]
            keys = [[seed, epoch, number + 1, k] for k in range(len(shards))]
            losses, slopes, rows = zip(*pool.map(work, shards, keys), strict=True)
            done = (epoch + number / len(batches)) / recipe.epochs
            pace = recipe.pace(self.optimiser.steps + 1, done)
            self.optimiser.step(slopes, rows, recipe.batch_words, pace, pool)
            total += sum(losses)
            self.forecast.note(done)
        if self.optimiser.steps < 10 * AVERAGE_EVERY:
            self.optimiser.update_average()  # or a short run's would lag behind
        if not np.isfinite(total):
            raise DepparseError("training diverged; try another --seed")
        return total / self.examples.lengths[np.concatenate(batches)].sum()

    def _averaged(self) -> NeuralAnalyser:
        design, weights = self.design, self.optimiser.average
        scorer = Scorer.of(design.shape, weights | {"tagger": self.network.tagger_weights(weights)})
        return NeuralAnalyser(*design.scheme, design.features, scorer)

    def _review(self, loss: float) -> None:
        """Score the averaged weights as they would be saved, and keep them unless clearly worse.

        On a small dev set an early epoch can score best by luck, and be points worse on new text.
        """
        model, done, epochs = self._averaged(), self.epochs_done, self.recipe.epochs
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
        design = self.design
        inputs = (
            self.recipe,
            design.features.values,
            design.pretrained.digest,
            design.scheme.lemmatizer.lexicon.state(),
            design.inherited and design.inherited.scorer.state(),
        )
        sentences = chain(self.training.sentences, self.dev, self.plan.silver, self.plan.rehearsed)
        return run_identity(self.training, sentences, inputs)

    def _state(self) -> State:
        return {
            "epochs_done": self.epochs_done,
            "best_epoch": self.best_epoch,
            "best_score": self.best_score,
            "best": self.best.scorer.state(),
            "optimiser": self.optimiser.state(),
        }

    def _resume(self, stored: Stored) -> None:
        self.epochs_done = stored.value("epochs_done", int)
        self.best_epoch = stored.value("best_epoch", int)
        self.best_score = stored.value("best_score", float)
        labels = self.design.scheme.labels
        sizes = len(self.design.features), labels.tag_count, len(labels.classes["deprel"])
        self.best = replace(self.best, scorer=Scorer.restore(stored.part("best"), *sizes))
        self.optimiser.resume(stored.part("optimiser"))
        log.info("resuming after epoch %d", self.epochs_done)
