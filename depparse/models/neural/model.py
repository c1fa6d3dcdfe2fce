"""The neural model as the pipeline sees it."""

from dataclasses import fields

from depparse.models.neural.predictor import NeuralPredictor
from depparse.models.protocol import Training


class NeuralModel(NeuralPredictor):
    @classmethod
    def train(cls, training: Training) -> "NeuralModel":
        # Imported here so that parsing does not pay for it.
        from depparse.models.neural.training.plan import Plan
        from depparse.models.neural.training.trainer import Trainer

        predictor = Trainer(training, Plan.of(training)).run()
        return cls(**{each.name: getattr(predictor, each.name) for each in fields(predictor)})
