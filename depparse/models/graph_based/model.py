"""What the pipeline asks of any model that scores arcs with a network."""

from collections.abc import Sequence
from typing import Any

from depparse.models.graph_based.analyser import Analyser
from depparse.models.graph_based.labels import TAG_COLUMNS
from depparse.models.protocol import Request, SentenceInput, SentencePrediction


class GraphBasedModel(Analyser):
    def solve(
        self, sentence_inputs: Sequence[SentenceInput], request: Request | None
    ) -> list[list[SentencePrediction]]:
        if request or any(inputs.given for inputs in sentence_inputs):
            from depparse.models.graph_based.search import search

            return search(self, sentence_inputs, request)
        return [
            [SentencePrediction(columns)]
            for columns in self.analyse([each.forms for each in sentence_inputs])
        ]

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
