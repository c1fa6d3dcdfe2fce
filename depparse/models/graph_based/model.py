"""What the pipeline asks of any model that scores arcs with a network."""

from collections.abc import Sequence
from typing import Any

from depparse.models.graph_based.analyser import Analyser
from depparse.models.graph_based.labels import TAG_COLUMNS
from depparse.models.protocol import Problem, Request, Solution


class GraphBasedModel(Analyser):
    def solve(self, problems: Sequence[Problem], request: Request | None) -> list[list[Solution]]:
        if request or any(problem.given for problem in problems):
            from depparse.models.graph_based.search import search

            return search(self, problems, request)
        return [[Solution(columns)] for columns in self.analyse([each.forms for each in problems])]

    def describe(self) -> dict[str, Any]:
        classes = {column: len(names) for column, names in self.labels.classes.items() if names}
        tags = [column for column in TAG_COLUMNS if column in classes]
        lemma, deprel = ["lemma"] * bool(self.lemmatizer.words), ["deprel"] * ("deprel" in classes)
        return {
            "columns": [*lemma, *tags, "head", *deprel],
            "classes": classes,
            **({"lexicon": len(self.lemmatizer.lexicon)} if self.lemmatizer.lexicon else {}),
            "decoder": self.decoder,
        }
