"""The transformer model as the pipeline sees it."""

from dataclasses import fields

import torch

from depparse.models.biaffine.transformer.predictor import (
    TransformerPredictor,
    reporting_memory,
    torch_threads,
)
from depparse.models.biaffine.transformer.trainer import Trainer
from depparse.models.protocol import Training


class TransformerModel(TransformerPredictor):
    @classmethod
    def train(cls, training: Training) -> "TransformerModel":
        advice = "use fewer --layers, a smaller --encoder or another --device"
        # The caller's random state is left as it was.
        with (
            torch.random.fork_rng(devices=[]),
            torch_threads(training.jobs),
            reporting_memory(advice),
        ):
            predictor = Trainer(training).run()
        return cls(**{each.name: getattr(predictor, each.name) for each in fields(predictor)})
