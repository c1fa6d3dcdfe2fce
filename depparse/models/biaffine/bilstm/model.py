"""The neural model as the pipeline sees it."""

from dataclasses import fields

from depparse.models.biaffine.bilstm.predictor import BiLstmPredictor
from depparse.models.protocol import Training


class BiLstmModel(BiLstmPredictor):
    @classmethod
    def train(cls, training: Training) -> "BiLstmModel":
        # Imported here so that parsing does not pay for it.
        from depparse.models.biaffine.bilstm.training.plan import Plan
        from depparse.models.biaffine.bilstm.training.trainer import Trainer

        predictor = Trainer(training, Plan.of(training)).run()
        return cls(**{each.name: getattr(predictor, each.name) for each in fields(predictor)})
