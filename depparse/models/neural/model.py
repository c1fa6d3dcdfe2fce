"""The neural model as the pipeline sees it."""

from dataclasses import fields

from depparse.models.neural.predictor import NeuralAnalyser
from depparse.models.protocol import Training


class NeuralModel(NeuralAnalyser):
    @classmethod
    def train(cls, training: Training) -> "NeuralModel":
        # Imported here so that parsing does not pay for it.
        from depparse.models.neural.training.plan import Plan
        from depparse.models.neural.training.trainer import Trainer

        analyser = Trainer(training, Plan.of(training)).run()
        return cls(**{each.name: getattr(analyser, each.name) for each in fields(analyser)})
