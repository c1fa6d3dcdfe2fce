"""Parsing one sentence, and writing the analysis as CoNLL-U's columns."""

from typing import Any, Protocol

import numpy as np

from depparse.data.sentence import BLANK
from depparse.models.classic.tesniere.chart.forest import Arc, Forest
from depparse.models.classic.tesniere.chart.items import NONE
from depparse.models.classic.tesniere.grammar import Grammar
from depparse.models.classic.tesniere.nuclei import MERGE
from depparse.models.classic.tesniere.pruning import prune
from depparse.models.classic.tesniere.segmentation import Segmentation
from depparse.models.classic.tesniere.tabulation import Tabulation
from depparse.models.given import given_column
from depparse.models.prediction import Annotation, SentenceInput, SentencePrediction

# With a beam, an item this far in log-probability below its span's best is dropped.
MARGIN = 12.0


class Parsable(Protocol):
    """What a parse needs of a model."""

    options: dict[str, Any]
    grammar: Grammar
    column: str
    root: str


class Parse:
    def __init__(self, model: Parsable, inputs: SentenceInput) -> None:
        self.model, self.size = model, len(inputs.forms)
        grammar, options = model.grammar, model.options
        tags = np.array(grammar.inventory.tags(range(len(grammar.inventory.classes))))
        fitting = np.array(given_column(inputs, model.column))[:, None] == tags
        allowed = fitting | ~fitting.any(axis=1, keepdims=True)
        self.found = Segmentation.of(grammar, inputs.forms, allowed, options["span_beam"] > 0)
        if options["pruning"]:
            prune(self.found, grammar.inventory)
        tabulation = Tabulation(grammar, self.found, options)
        self.chart, self.nucleus_of_part = tabulation.chart(), tabulation.nucleus
        self.forest = Forest(self.chart, options["span_beam"], MARGIN, options["edge_budget"])
        self.goal = self.forest.best_node(0, self.size)

    def prediction(self) -> SentencePrediction:
        if self.goal != NONE:
            return self._written(list(self.forest.arcs(self.goal)), None)
        # Cover the sentence from the left with the widest nodes that there are.
        arcs, start = list[Arc](), 0
        while start < self.size:
            nodes = (
                (self.forest.best_node(start, stop), stop) for stop in range(self.size, start, -1)
            )
            node, start = next((pair for pair in nodes if pair[0] != NONE), (NONE, start + 1))
            arcs += self.forest.arcs(node) if node != NONE else ()
        reason = "no parse was found" if self.forest.within_budget else "the edge budget ran out"
        return self._written(arcs, reason)

    def _written(self, arcs: list[Arc], fallback: str | None) -> SentencePrediction:
        found, inventory, readings = self.found, self.model.grammar.inventory, self.found.readings
        ids = (readings.position + 1).tolist()
        # A word that no node covers keeps its likeliest class, and is a nucleus alone.
        classes = np.zeros(self.size, np.int64)
        by_prior = np.argsort(readings.prior, kind="stable")
        classes[readings.position[by_prior]] = readings.tag[by_prior]
        heads, relations = [0] * self.size, [BLANK] * self.size
        misc = [f"Nucleus={word}" for word in range(1, self.size + 1)]
        for part, regent, site in arcs:
            nucleus = self.nucleus_of_part[part]
            content, role = found.content[nucleus], inventory.roles.values[self.chart.role[part]]
            word = ids[content] - 1
            classes[word], heads[word], relations[word] = (
                readings.tag[content],
                0 if regent == NONE else ids[regent],
                role,
            )
            if site != regent:
                misc[word] += f"|Landing={ids[site]}"
            for function in np.flatnonzero(found.members[nucleus]):
                reading = found.function_reading[function]
                relation = inventory.functions.values[
                    found.function_type[function] - len(inventory.roles)
                ]
                token = ids[reading] - 1
                classes[token], misc[token] = readings.tag[reading], f"Nucleus={word + 1}"
                heads[token], relations[token] = (
                    (heads[word], role) if relation == MERGE else (word + 1, relation)
                )
        tops = [word for word, head in enumerate(heads) if not head]
        root = max(tops, key=lambda word: heads.count(word + 1))
        for word in tops:
            heads[word], relations[word] = (
                (0, self.model.root) if word == root else (root + 1, "dep")
            )
        columns: Annotation = {
            self.model.column: inventory.tags(classes),
            "head": heads,
            "deprel": relations,
            "misc": misc,
        }
        return SentencePrediction(columns, fallback=fallback)
