"""The neural model as the pipeline sees it."""

from collections.abc import Sequence
from dataclasses import fields
from typing import Any, Self

from depparse.base.stored import Stored
from depparse.models.neural.network.labels import TAG_COLUMNS
from depparse.models.neural.parsing.analyser import Analyser
from depparse.models.protocol import Problem, Request, Solution, Training


class NeuralModel(Analyser):
    @classmethod
    def train(cls, training: Training) -> "NeuralModel":
        # Imported here so that parsing does not pay for it.
        from depparse.models.neural.training.trainer import Trainer

        analyser = Trainer(training).run()
        return cls(*(getattr(analyser, each.name) for each in fields(analyser)))

    def solve(self, problems: Sequence[Problem], request: Request | None) -> list[list[Solution]]:
        if request or any(problem.given for problem in problems):
            from depparse.models.neural.parsing.search import search

            return search(self, problems, request)
        return [[Solution(columns)] for columns in self.analyse([each.forms for each in problems])]

    def describe(self) -> dict[str, Any]:
        classes = {column: len(names) for column, names in self.labels.classes.items() if names}
        tags = [column for column in TAG_COLUMNS if column in classes]
        lemma, deprel = ["lemma"] * bool(self.lemmatizer.words), ["deprel"] * ("deprel" in classes)
        return {
            "columns": [*lemma, *tags, "head", *deprel],
            "classes": classes,
            "features": len(self.features),
            **({"lexicon": len(self.lemmatizer.lexicon)} if self.lemmatizer.lexicon else {}),
            "network": self.scorer.shape.state(),
            "decoder": self.decoder,
        }

    @classmethod
    def restore(cls, kind: str, stored: Stored) -> Self:
        return cls.from_stored(stored)
