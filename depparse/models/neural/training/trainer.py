"""The training loop: shards of each batch on threads, dev scores, checkpoints."""

import hashlib
import json
import math
import time
import zlib
from collections.abc import Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from dataclasses import replace

import numpy as np
from threadpoolctl import threadpool_limits

from depparse.base.arrays import Array
from depparse.base.errors import DepparseError, counted
from depparse.base.progress import Forecast, log, progress
from depparse.base.stored import State, Stored
from depparse.corpus.sentence import ANNOTATION, BLANK, Sentence, batched_by_words
from depparse.corpus.writer import as_conllu
from depparse.models.neural.kernels.layers import sum_by_row
from depparse.models.neural.network.links import DECODERS
from depparse.models.neural.network.scorer import Scorer
from depparse.models.neural.network.shape import Parameters
from depparse.models.neural.parsing.analyser import MAX_WORDS, Analyser
from depparse.models.neural.parsing.search import calibrated
from depparse.models.neural.training.design import Design
from depparse.models.neural.training.examples import Examples
from depparse.models.neural.training.gradient import Network
from depparse.models.neural.training.optimiser import AVERAGE_EVERY, Optimiser
from depparse.models.neural.training.recipe import Recipe
from depparse.models.protocol import Training

DEV_SHARE, MAX_DEV, LEAST_DEV = 0.04, 500, 10
MAX_DEV_WORDS = 80_000
LEAST_SHARD_WORDS = 200
CHECKPOINT_SECONDS = 30


def _short_enough(sentences: Sequence[Sentence]) -> list[Sentence]:
    kept = [sentence for sentence in sentences if len(sentence) <= MAX_WORDS]
    if not any(sentence.has("head") for sentence in kept):
        raise sentences[0].error(f"no sentence of up to {MAX_WORDS} words has heads; add some")
    if skipped := len(sentences) - len(kept):
        log.warning("left out %s of over %d words", counted(skipped, "sentence"), MAX_WORDS)
    return kept


def _split(training: Training) -> tuple[list[Sentence], list[Sentence]]:
    sentences = _short_enough(training.sentences)
    if training.dev:
        dev = _short_enough(training.dev)
        return sentences, dev[:: 1 + sum(map(len, dev)) // MAX_DEV_WORDS]
    size = min(round(DEV_SHARE * len(sentences)), MAX_DEV)
    if size < LEAST_DEV:
        log.info("the corpus is too small to hold out a dev set; the last epoch will be kept")
        return sentences, []
    log.info("holding out %s as the dev set", counted(size, "sentence"))
    held = set(np.random.default_rng(training.seed).permutation(len(sentences))[:size].tolist())
    rest = [sentence for number, sentence in enumerate(sentences) if number not in held]
    return rest, [sentences[number] for number in sorted(held)]


def dev_scores(model: Analyser, dev: list[Sentence]) -> dict[str, float]:
    """Accuracy over the words that have the annotation in question."""
    batches = (model.analyse([each.forms for each in batch]) for batch in batched_by_words(dev))
    analyses = [analysis for batch in batches for analysis in batch]
    right, known = {}, {}
    for name in analyses[0]:
        gold = np.array([cell for each in dev for cell in each.column(name)], object)
        right[name] = gold == np.array([cell for each in analyses for cell in each[name]], object)
        known[name] = gold != (None if name == "head" or name == "feats" else BLANK)
    if "deprel" in right:
        right["deprel"] &= right["head"]
    titles = {"head": "UAS", "deprel": "LAS"}
    return {
        titles.get(name, name.upper()): 100 * right[name][known[name]].mean()
        for name in ANNOTATION
        if name in right and known[name].any()
    }


def _standard_error(percent: float, words: int) -> float:
    return math.sqrt(percent * (100 - percent) / words)


class Trainer:
    def __init__(
        self, training: Training, recipe: Recipe | None = None, labelled: Sequence[Sentence] = ()
    ) -> None:
        """The network also learns from the model-`labelled` sentences, a share in each epoch."""
        self.training, self.labelled, options = training, labelled, training.options
        sentences, self.dev = _split(training)
        inherited = training.inherited if isinstance(training.inherited, Analyser) else None
        self.recipe = recipe or Recipe.for_corpus(sum(map(len, sentences)), options["epochs"])
        design = Design.of(sentences, options, inherited, self.recipe.features, labelled)
        self.design = design
        self.network = Network(
            design.shape, design.labels, DECODERS[design.decoder], self.recipe.dropout
        )
        projective = design.decoder == "projective"
        self.examples = Examples(
            [*sentences, *labelled], design.features, design.labels, projective, options["augment"]
        )
        weights = self.network.initial(len(design.features), np.random.default_rng(training.seed))
        design.adopt(weights)
        self.optimiser = Optimiser(weights, design.trainable_features)
        self.shards = max(1, min(training.jobs, self.recipe.batch_words // LEAST_SHARD_WORDS))
        self.epochs_done, self.best_epoch, self.best_score = 0, 0, -1.0
        self.best, self.forecast = self._averaged(), Forecast("training")

    def run(self) -> Analyser:
        recipe, checkpoint, identity = self.recipe, self.training.checkpoint, self._identity()
        if checkpoint and self.training.options["resume"]:
            checkpoint.load(identity, self._resume)
        log.info("%s, with the %s decoder", counted(recipe.epochs, "epoch"), self.design.decoder)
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
        if not self.dev:
            return self.best
        log.info("keeping epoch %d", self.best_epoch)
        return calibrated(self.best, self.dev)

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

        everything = np.arange(len(self.examples.lengths))
        corpus, labelled = np.split(everything, [len(everything) - len(self.labelled)])
        due = np.append(corpus, labelled[epoch % recipe.turns :: recipe.turns])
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

    def _averaged(self) -> Analyser:
        design, weights = self.design, self.optimiser.average
        scorer = Scorer.of(design.shape, weights | {"tagger": self.network.tagger_weights(weights)})
        return Analyser(
            design.features, design.labels, scorer, design.lemmatizer, design.decoder, design.rules
        )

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
            figures = "".join(f"  {name} {value:.2f}" for name, value in scores.items())
            log.info("epoch %d/%d  loss %.3f%s", done, epochs, loss, figures and "  dev:" + figures)

    def _identity(self) -> str:
        """What a checkpoint must share with this run. Files count by their content."""
        training, design = self.training, self.design
        options = training.options | dict.fromkeys(("resume", "vectors", "lexicon", "init"))
        settings = training.seed, self.recipe, options, design.pretrained.digest
        digest = hashlib.sha256(repr(settings).encode())
        inputs = (
            design.lemmatizer.lexicon.state(),
            design.inherited and design.inherited.scorer.state(),
        )
        digest.update(
            json.dumps(inputs, default=lambda array: zlib.crc32(array.tobytes())).encode()
        )
        for sentence in (*training.sentences, *self.dev, *self.labelled):
            digest.update(as_conllu(sentence).encode())
        digest.update("\n".join(self.design.features.values).encode())
        return digest.hexdigest()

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
        labels = self.design.labels
        sizes = len(self.design.features), labels.tag_count, len(labels.classes["deprel"])
        self.best = replace(self.best, scorer=Scorer.restore(stored.part("best"), *sizes))
        self.optimiser.resume(stored.part("optimiser"))
        log.info("resuming after epoch %d", self.epochs_done)
