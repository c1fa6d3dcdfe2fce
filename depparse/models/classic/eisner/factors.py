"""The probability of one parse under model A, B, C or C', factor by factor.

This follows the formulas word by word, where `formulas` scores all parses at once.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from depparse.base.arrays import Array
from depparse.chart.scores import LEFT, RIGHT
from depparse.models.classic.counting.lexical_model import case_fields
from depparse.models.classic.eisner.events import END_WORD
from depparse.models.classic.eisner.formulas import LINK_BOUNDS, parent_type
from depparse.models.classic.eisner.model import EisnerModel
from depparse.models.classic.eisner.readings import Readings
from depparse.models.factor import Factor

_SIDES = {LEFT: "left", RIGHT: "right"}
_CASES = "no capital", "one capital", "all capitals", "mixed case"
_FIELD_NAMES = {"previous": "previous_child", "opening": "sentence_start"}


class Factorization:
    """Positions count from 0, and EOS stands after the last word."""

    def __init__(
        self,
        model: EisnerModel,
        forms: Sequence[str],
        readings: Readings,
        chosen: Array,
        heads: Array,
    ) -> None:
        """`chosen` has each word's reading, and `heads` count from 1."""
        self.model, self.readings, self.chosen, self.end = model, readings, chosen, len(forms)
        self.forms, self.cases = forms, case_fields(forms)
        self.words = [*readings.word[chosen].tolist(), END_WORD]
        self.tags = [*readings.tag[chosen].tolist(), readings.edge, readings.edge]
        self.heads = [head - 1 if head else self.end for head in heads.tolist()]

    def __iter__(self) -> Iterator[Factor]:
        kind = self.model.kind
        if kind in ("a", "b"):
            yield from self._tag_model()
        for head in (self.end, *range(self.end)):
            for side in (LEFT,) if head == self.end else (LEFT, RIGHT):
                yield from (self._link_decisions if kind == "a" else self._children)(head, side)

    def _tag(self, tag: int, edge: str) -> str:
        """The most specific column of a tag, or a name for the edge."""
        return edge if tag == self.readings.edge else self.model.tags.tags.values[tag][-1]

    def _name(self, position: int) -> str:
        tag = self._tag(self.tags[position], "")
        return f"{self.forms[position]}/{tag}" if position < self.end else "EOS"

    def _estimate(
        self, tables: Sequence[str], base: float | None, **values: int
    ) -> tuple[float, str]:
        """A probability, and the level that gave most of it. Each table backs off to the last."""
        fields = {name: np.array([value]) for name, value in values.items()}
        estimate, level = None if base is None else np.array([base]), "tag" if base else "uniform"
        for table in map(self.model.tables.__getitem__, tables):
            terms = [float(np.ravel(each)[0]) for each in table.contributions(fields, estimate)]
            if largest := int(np.argmax(terms)):
                contexts = table.schema.levels[largest - 1].contexts
                level = " + ".join(
                    ", ".join(_FIELD_NAMES.get(x, x) for x in each.split()) for each in contexts
                )
            estimate = table.probability(fields, estimate)
        assert estimate is not None
        return float(np.ravel(estimate)[0]), level.replace("_", " ") or "no context"

    def _word(self, formula: str, position: int) -> Factor:
        is_known = self.words[position] < len(self.model.lexicon.words)
        probability = float(self.readings.emission[self.chosen[position]])
        context, level = (
            f"tag {self._tag(self.tags[position], '')}",
            "tag" if is_known else "tag, by spelling",
        )
        return Factor(
            formula, f"word {self.forms[position]}", context, math.log(probability), level
        )

    def _case(self, position: int) -> Factor:
        """The paper has no such factor. Here words are counted in lower case."""
        own = {name: int(values[position]) for name, values in self.cases.items()}
        _, level = self._estimate(
            ["case"], None, word=self.words[position], tag=self.tags[position], **own
        )
        score = float(self.readings.case_score[self.chosen[position]])
        return Factor("", _CASES[own["case"]], self._name(position), score, level)

    def _tag_model(self) -> Iterator[Factor]:
        """From the last word back to the start."""
        order = self.model.options["ngram"]
        for position in range(self.end - 1, -2, -1):
            tag, after = self.tags[position], self.tags[position + 1 : position + 3]
            table = "trigram" if order == 3 else "bigram"
            probability, level = self._estimate(
                [table], None, tag=tag, next_tag=after[0], second_tag=after[1]
            )
            context = "before " + " ".join(self._tag(each, "EOS") for each in after[: order - 1])
            yield Factor(
                "3", f"tag {self._tag(tag, 'START')}", context, math.log(probability), level
            )
            if position >= 0:
                yield from (self._word("3", position), self._case(position))

    def _outwards(self, head: int, side: int) -> range:
        return range(head - 1, -1, -1) if side == LEFT else range(head + 1, self.end)

    def _situation(self, head: int, side: int, previous: int) -> tuple[dict[str, int], str]:
        fields = {"head_word": self.words[head], "head_tag": self.tags[head], "side": side}
        name = (
            self._tag(self.tags[head], "EOS") if self.model.kind == "c-prime" else self._name(head)
        )
        return fields | {
            "previous": previous
        }, f"{_SIDES[side]} of {name}, after {self._tag(previous, 'START')}"

    def _link_decisions(self, head: int, side: int) -> Iterator[Factor]:
        previous = self.readings.edge
        for word in self._outwards(head, side):
            is_linked = self.heads[word] == head
            # A word that is passed over keeps its likeliest tag.
            tag = (
                self.tags[word] if is_linked else int(self.readings.tag[self.readings.first[word]])
            )
            fields, context = self._situation(head, side, previous)
            fields |= {"word": self.words[word], "tag": tag}
            linked = float(
                np.clip(
                    np.float32(self._estimate(["link"], None, linked=1, **fields)[0]), *LINK_BOUNDS
                )
            )
            _, level = self._estimate(["link"], None, linked=int(is_linked), **fields)
            event = (
                f"{'link' if is_linked else 'no link'} to {self.forms[word]}/{self._tag(tag, '')}"
            )
            yield Factor(
                "7", event, context, math.log(linked) if is_linked else math.log1p(-linked), level
            )
            previous = tag if is_linked else previous

    def _children(self, head: int, side: int) -> Iterator[Factor]:
        kind, previous = self.model.kind, self.readings.edge
        formula = "6" if kind == "b" else "5"
        tables = ["child_tag"] + ["lexical_child_tag"] * (kind != "c-prime")
        children = [word for word in self._outwards(head, side) if self.heads[word] == head]
        # EOS has one child, and then stops for certain.
        for word in children + [self.end] * (head != self.end):
            tag, (fields, context) = self.tags[word], self._situation(head, side, previous)
            probability, level = self._estimate(tables, None, tag=tag, **fields)
            event = "STOP" if word == self.end else f"child {self._tag(tag, '')}"
            yield Factor(formula, event, context, math.log(probability), level)
            if word != self.end:
                yield from self._child(word, fields | {"word": self.words[word], "tag": tag})
            previous = tag

    def _child(self, word: int, fields: dict[str, int]) -> Iterator[Factor]:
        head, side = self.heads[word], _SIDES[fields["side"]]
        if self.model.kind == "b":
            parent = int(parent_type({name: np.array(value) for name, value in fields.items()}))
            probability, level = self._estimate(["parent"], None, parent=parent, **fields)
            event = (
                f"parent {self._tag(self.tags[head], 'EOS')}, to the {_SIDES[1 - fields['side']]}"
            )
            yield Factor("6", event, self._name(word), math.log(probability), level)
            return
        factor = self._word("5", word)
        if self.model.kind == "c":
            emission = float(self.readings.emission[self.chosen[word]])
            probability, level = self._estimate(["child_word"], emission, **fields)
            context = f"{factor.context}, {side} of {self._name(head)}"
            factor = Factor(
                "5",
                factor.event,
                context,
                math.log(probability),
                factor.level if level == "tag" else level,
            )
        yield from (factor, self._case(word))
