"""Fine-tuning: the schedule, the loop and its checkpoints."""

import ctypes
import math
import os
import sys
import time
from dataclasses import replace
from itertools import chain

import numpy as np
import torch
from torch import nn

from depparse.base.errors import DepparseError, OptionError, counted
from depparse.base.progress import TimeEstimate, log, progress
from depparse.base.stored import State, Stored
from depparse.data.sentence import Sentence
from depparse.models.biaffine.augmentation import augmented
from depparse.models.biaffine.calibration import calibrated
from depparse.models.biaffine.dev_set import dev_scores, listed, split, subsample
from depparse.models.biaffine.identity import run_identity
from depparse.models.biaffine.scheme import AnnotationScheme, suitable_decoder
from depparse.models.biaffine.transformer.adaptation import inherit_scorer, inherited_encoder
from depparse.models.biaffine.transformer.encoder import Encoder, by_length
from depparse.models.biaffine.transformer.loss import batch_loss
from depparse.models.biaffine.transformer.predictor import TransformerPredictor
from depparse.models.biaffine.transformer.pretrained import load_pretrained
from depparse.models.biaffine.transformer.quantized import quantize
from depparse.models.biaffine.transformer.scorer import BiaffineScorer
from depparse.models.biaffine.transformer.trial import try_out
from depparse.models.biaffine.transformer.weights import round_as_saved, weights_state
from depparse.models.protocol import Training

ENCODER_LEARNING_RATE, SCORER_LEARNING_RATE = 1.5e-4, 1.5e-3
# With `--init`: the encoder's learning rate, and the share of the usual epochs.
ADAPTATION_LEARNING_RATE, ADAPTATION_EPOCHS = 8e-5, 0.5
WARM_UP = 0.06  # of all steps
WEIGHT_DECAY, MAX_GRADIENT_NORM = 0.01, 5.0
# Sentences are batched by their length times a random factor with this deviation in its log.
LENGTH_JITTER = 0.03
# A word of dev costs a third of a word of training, so only so many are parsed.
PROGRESS_WORDS, CALIBRATION_WORDS = 2_000, 6_000
QUANTIZATION_WORDS = 2_000  # on which the range of each activation is measured
CHECKPOINT_SECONDS = 300
TRIM_STEPS = 10
_MOMENTS = ("exp_avg", "exp_avg_sq")


def default_epochs(words: int, is_adapting: bool = False) -> int:
    """6 for 20,000 words, 5 for 40,000 and 3 for 200,000; or 3, 2 and 2 in adapting."""
    usual = min(6 * (words / 20_000) ** -0.3, 30)
    return round(max(usual * (ADAPTATION_EPOCHS if is_adapting else 1), 2))


def batch_subwords(words: int) -> int:
    """Small batches give a small corpus enough updates in its few epochs."""
    return round(min(max(400 * (words / 20_000) ** 0.4, 64), 1_024))


def _trim_heap() -> None:
    """Batches of many shapes fragment glibc's heap, which would grow by gigabytes an hour."""
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)


def _device(name: str) -> torch.device:
    try:
        torch.zeros(1, device=name).item()
    except Exception as error:  # each backend has its own
        reason = str(error).partition("\n")[0].partition(". ")[0]
        raise OptionError(f"PyTorch cannot use --device {name} ({reason}); try cpu") from error
    return torch.device(name)


class Trainer:
    def __init__(self, training: Training) -> None:
        self.training, options = training, training.options
        device = _device(options["device"])
        start = training.inherited
        assert start is None or isinstance(start, TransformerPredictor)
        self.sentences, self.dev = split(replace(training, inherited=None))
        if start and options["decoder"] == "auto":
            options = options | {"decoder": suitable_decoder(self.sentences, start)}
        scheme = AnnotationScheme.learn(self.sentences, replace(training, options=options))
        if start:
            encoder = inherited_encoder(start, os.fspath(options["encoder"]), options["layers"])
        else:
            encoder = Encoder(load_pretrained(options["encoder"], options["layers"]))
        encoder.freeze_lowest()
        try_out(encoder, os.fspath(options["init"] or options["encoder"]))
        torch.manual_seed(training.seed)
        scorer = BiaffineScorer(encoder.output_size, scheme.inventory, scheme.projective)
        if start:
            inherit_scorer(scorer, scheme.inventory, start)
        # What tells one starting model from another of the same encoder.
        self.start_state = [weights_state(start.scorer)] if start else []
        self.model = TransformerPredictor(*scheme, encoder, scorer, training.jobs)
        self.network = nn.ModuleList([encoder, scorer]).to(device)

        self.words = sum(map(len, self.sentences))
        self.epochs: int = options["epochs"] or default_epochs(self.words, bool(start))
        self.trained = {
            name: weights
            for name, weights in self.network.named_parameters()
            if weights.requires_grad and weights.numel()
        }
        encoder_rate = ADAPTATION_LEARNING_RATE if start else ENCODER_LEARNING_RATE
        groups = [
            {"params": [each for each in part.parameters() if each.requires_grad], "peak": rate}
            for part, rate in ((encoder, encoder_rate), (scorer, SCORER_LEARNING_RATE))
        ]
        self.optimizer = torch.optim.AdamW(
            groups, betas=(0.9, 0.98), weight_decay=WEIGHT_DECAY, fused=device.type == "cpu"
        )
        self.steps, self.epoch_loss = 0, 0.0

    def run(self) -> TransformerPredictor:
        checkpoint, encoder = self.training.checkpoint, self.model.encoder
        inputs = encoder.revision, self.model.lemmatizer.lexicon.state(), *self.start_state
        identity = run_identity(self.training, chain(self.sentences, self.dev), inputs)
        if checkpoint and self.training.options["resume"]:
            checkpoint.load(identity, self._resume)
        plan = counted(self.epochs, "epoch"), counted(encoder.layers, "layer"), self.model.decoder
        log.info("%s, with %s and the %s decoder", *plan)
        schedule = [self._batches(epoch) for epoch in range(self.epochs)]
        total, first = sum(map(len, schedule)), 0
        forecast, saved = TimeEstimate("training", seconds=40), time.monotonic()
        for epoch, batches in enumerate(schedule, 1):
            due, first = batches[max(self.steps - first, 0) :], first + len(batches)
            for batch in progress(due, f"epoch {epoch}", "batches"):
                self._step(batch, self.words / len(batches), total)
                forecast.note(self.steps / total)
                if self.steps % TRIM_STEPS == 0:
                    _trim_heap()
                if self.steps == first:
                    self._review(epoch)
                if checkpoint and time.monotonic() > saved + CHECKPOINT_SECONDS:
                    checkpoint.save(identity, self._state())
                    saved = time.monotonic()
        return self._finished()

    def _batches(self, epoch: int) -> list[list[Sentence]]:
        """Sentences of like length together, so that little is spent on padding."""
        random, sentences = np.random.default_rng([self.training.seed, epoch]), self.sentences
        if self.training.options["augment"]:
            sentences = [augmented(sentence, random) for sentence in sentences]
        lengths = np.array([self.model.encoder.subwords.count(each.forms) for each in sentences])
        order = np.argsort(lengths * np.exp(LENGTH_JITTER * random.standard_normal(len(lengths))))
        groups = list(by_length(lengths, order, batch_subwords(self.words)))
        return [[sentences[k] for k in groups[group]] for group in random.permutation(len(groups))]

    def _step(self, batch: list[Sentence], usual_words: float, total_steps: int) -> None:
        # Dropout follows from the seed and the step, so a resumed run gives the same model.
        torch.manual_seed(np.random.default_rng([self.training.seed, self.steps]).integers(2**32))
        rising = (self.steps + 1) / (WARM_UP * total_steps)
        falling = (1 - self.steps / total_steps) / (1 - WARM_UP)
        for group in self.optimizer.param_groups:
            group["lr"] = group["peak"] * min(rising, falling, 1)
        self.network.train()
        loss = batch_loss(self.model, batch)
        if not math.isfinite(loss.item()):
            raise DepparseError("training diverged; try another --seed")
        (loss / usual_words).backward()
        nn.utils.clip_grad_norm_(self.trained.values(), MAX_GRADIENT_NORM)
        self.optimizer.step()
        self.optimizer.zero_grad()
        self.steps, self.epoch_loss = self.steps + 1, self.epoch_loss + loss.item()

    def _review(self, epoch: int) -> None:
        """The scores only show progress. The learning rate falls to 0, so the last is kept."""
        self.network.eval()
        scores = dev_scores(self.model, subsample(self.dev, PROGRESS_WORDS)) if self.dev else {}
        figures = f"  dev:  {listed(scores)}" if scores else ""
        log.info(
            "epoch %d/%d  loss %.3f%s", epoch, self.epochs, self.epoch_loss / self.words, figures
        )
        self.epoch_loss = 0.0

    def _finished(self) -> TransformerPredictor:
        round_as_saved(self.network.eval().cpu())
        encoder, sample = self.model.encoder, subsample(self.sentences, QUANTIZATION_WORDS)
        quantize(encoder.transformer, lambda: encoder([each.forms for each in sample]))
        dev = subsample(self.dev, CALIBRATION_WORDS)
        return replace(calibrated(self.model, dev) if dev else self.model, threads=1)

    def _state(self) -> State:
        arrays = {
            name: {"weights": weights.detach().cpu().numpy()}
            | {moment: self.optimizer.state[weights][moment].cpu().numpy() for moment in _MOMENTS}
            for name, weights in self.trained.items()
            if weights in self.optimizer.state
        }
        return {"steps": self.steps, "epoch_loss": self.epoch_loss, "parameters": arrays}

    def _resume(self, stored: Stored) -> None:
        self.steps, self.epoch_loss = stored.value("steps", int), stored.value("epoch_loss", float)
        for name in (parameters := stored.part("parameters")).state:
            weights, own = self.trained[name], parameters.part(name)
            saved = {
                key: torch.from_numpy(own.array(key, np.float32, weights.shape)).to(weights)
                for key in ("weights", *_MOMENTS)
            }
            weights.detach().copy_(saved.pop("weights"))
            self.optimizer.state[weights] = saved | {"step": torch.tensor(float(self.steps))}
        log.info("resuming after %s", counted(self.steps, "update"))
