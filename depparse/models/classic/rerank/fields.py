"""What the reranker's features can see of each word in each candidate. It is part of the format."""

import zlib
from collections.abc import Callable, Iterable

import numpy as np

from depparse.base.arrays import Array
from depparse.chart.scores import LEFT, RIGHT
from depparse.models.classic.counting.lexical_model import word_key
from depparse.models.classic.eisner.labeller import ArcLabeller
from depparse.models.classic.eisner.model import EisnerModel
from depparse.models.classic.rerank.attributes import Attributes
from depparse.models.classic.rerank.coordination import Conjuncts
from depparse.models.classic.rerank.lists import BaseModels, CandidateList
from depparse.models.classic.rerank.structure import Structure, at

# A child is an argument if its head's word calls for its tag this strongly.
ARGUMENT = 0.2
_ADVERBS = ("RB", "ADV")
_CONJUNCTIONS, _VERBS = ("CC", "CCONJ", "CONJ", "KON"), ("V", "MD", "AUX")
_SIZES = np.array([0, 1, 2, 3, 4, 6, 9, 14, 24])


def hashes(texts: Iterable[str]) -> Array:
    return np.array([zlib.crc32(text.encode()) for text in texts], np.int64)


def _arguments(model: EisnerModel, found: CandidateList, head_tag: Array, side: Array) -> Array:
    readings = found.search.readings
    words = np.append(readings.word[readings.first[:-1]], -1)
    fields = {
        "head_word": words[found.structure.head],
        "head_tag": head_tag,
        "side": side,
        "previous": np.array([readings.edge]),
        "tag": found.tags,
    }
    by_tag = model.tables["child_tag"].probability(fields)
    return model.tables["lexical_child_tag"].probability(fields, by_tag) >= ARGUMENT


class CandidateFields:
    """The fields that templates join, as arrays over [candidate, word]."""

    def __init__(self, base_models: BaseModels, found: CandidateList, forms: list[str]) -> None:
        self.model, self.found, self.forms = base_models.base, found, forms
        self.size, self.place = len(forms), np.arange(len(forms))
        self.tag = hashes(map(" ".join, self.model.tags.tags.values))[found.tags]
        self.word = self._by_form(map(word_key, forms))
        self.structure = structure = Structure.of(found.heads, self.tag)
        self.has_head, self.side = (
            structure.head < self.size,
            np.where(self.place > structure.head, RIGHT, LEFT),
        )
        self.low, self.high = (
            np.minimum(structure.head, self.place),
            np.maximum(structure.head, self.place),
        )
        self.weight = structure.end - structure.start + 1
        # How many words lie between the head and this phrase: those of the closer siblings.
        apart = np.where(
            self.side == RIGHT, structure.start - structure.head, structure.head - structure.end
        )
        self.passed = self.has_head * np.maximum(apart - 1, 0)
        self.last_word = max(
            (k for k in self.place if forms[k][0].isalnum()), default=self.size - 1
        )
        self.marks = np.array([not any(map(str.isalnum, form)) for form in forms])
        head_tag = at(structure.head, found.tags, len(self.model.tags))
        self.argument = _arguments(self.model, found, head_tag, self.side)
        self.conjunction = self._tagged(_CONJUNCTIONS.__contains__)
        if base_models.adjacent_conjuncts:
            self.conjuncts = Conjuncts.adjacent(structure, self.conjunction)
        else:
            passed_over = self.marks | self.conjunction | self._tagged(_ADVERBS.__contains__)
            self.conjuncts = Conjuncts.of(structure, self.conjunction, passed_over)

    def _by_form(self, texts: Iterable[str]) -> Array:
        return np.broadcast_to(hashes(texts), self.tag.shape)

    def _tagged(self, test: Callable[[str], bool]) -> Array:
        return np.array([test(tag[0]) for tag in self.model.tags.tags.values])[self.found.tags]

    def _between(self, marked: Array) -> Array:
        totals = np.broadcast_to(marked, self.tag.shape).cumsum(axis=1)
        return np.minimum(at(self.high - 1, totals) - at(self.low, totals), 2)

    def _alike(self, values: Array) -> Array:
        return at(self.conjuncts.first, values) == at(self.conjuncts.second, values)

    def fields(self) -> dict[str, Array]:
        structure, head, place, size, tag = (
            self.structure,
            self.structure.head,
            self.place,
            self.size,
            self.tag,
        )
        inside = (place > self.low[..., None]) & (place < self.high[..., None])
        fields: dict[str, Array] = {
            **{"word": self.word, "tag": tag, "rule": structure.rule, "side": self.side},
            **{"argument": self.argument, "conjunction": self.conjunction},
            "grand_side": at(head, self.side),
            "distance": self.has_head * np.searchsorted(_SIZES, self.high - self.low),
            "passed": np.searchsorted(_SIZES, self.passed),
            "size": np.searchsorted(_SIZES, self.weight),
            "imbalance": np.searchsorted(_SIZES, self.conjuncts.imbalance),
            "closes": structure.end >= self.last_word,
            "commas": self._between(self.marks),
            "verbs": self._between(self._tagged(lambda name: name.startswith(_VERBS))),
            "like_head": np.minimum(
                (inside & (tag[:, None] == at(head, tag)[..., None])).sum(2), 2
            ),
        }
        relatives = {"head": head, "grand": at(head, head, size), "inner": structure.inner}
        relatives |= {"first": structure.start, "last": structure.end, "outer": structure.outer}
        relatives |= {
            "last_child": structure.last_right,
            "second_inner": at(structure.inner, structure.inner, size),
        }
        relatives |= {
            "first_conjunct": self.conjuncts.first,
            "second_conjunct": self.conjuncts.second,
        }
        for name, indices in relatives.items():
            fields |= {f"{name}_tag": at(indices, tag), f"{name}_word": at(indices, self.word)}
        for name, indices in {
            "before": place - 1,
            "after": place + 1,
            "head_before": np.where(self.has_head, head - 1, size),
            "head_after": np.minimum(head + 1, size),
            "before_phrase": structure.start - 1,
            "after_phrase": structure.end + 1,
        }.items():
            fields |= {name: at(indices, tag), f"word_{name}": at(indices, self.word)}
        return fields

    def phrase_fields(self) -> dict[str, Array]:
        structure, pair = self.structure, self.conjuncts
        ending = self._by_form(word_key(form)[-3:] for form in self.forms)
        quotes = np.array([form in ("``", "''", '"', "“", "”") for form in self.forms])
        gap = np.searchsorted(_SIZES, np.abs(structure.inner - self.place)) * (
            structure.inner < self.size
        )
        return {
            **{"joins": pair.joins, "ending": ending, "head_ending": at(structure.head, ending)},
            **{"alike_rules": self._alike(structure.rule), "alike_endings": self._alike(ending)},
            "first_conjunct_opening": at(at(pair.first, structure.start), self.tag),
            "second_conjunct_opening": at(self.place + 1, self.tag),
            **{
                "gap": gap,
                "outermost": structure.outer == self.size,
                "quotes": self._between(quotes),
            },
        }

    def function_fields(self, labeller: ArcLabeller | None) -> dict[str, Array]:
        structure, readings, relation = (
            self.structure,
            self.found.search.readings,
            np.zeros_like(self.tag),
        )
        if labeller:
            probabilities = labeller.probabilities(
                readings.word[readings.first[:-1]], self.found.tags, self.found.heads
            )
            relation = hashes(labeller.names.values)[probabilities.argmax(axis=0)] * self.has_head
        # The bag of a word's children's relations.
        functions = np.zeros((len(relation), self.size + 1), np.int64)
        np.add.at(
            functions, (np.arange(len(relation))[:, None], structure.head), relation * ~self.marks
        )
        relatives = {
            "head_relation": at(structure.head, relation),
            "inner_relation": at(structure.inner, relation),
        }
        return {"relation": relation, "functions": functions[:, :-1], **relatives}

    def attribute_fields(self, attributes: Attributes) -> dict[str, Array]:
        readings, inverse = np.unique(self.found.tags * self.size + self.place, return_inverse=True)
        pairs = (divmod(each, self.size) for each in readings.tolist())
        values = np.array([hashes(attributes.values(self.forms[k], tag)) for tag, k in pairs])
        fields: dict[str, Array] = {}
        for slot in range(len(attributes.names)):
            value = values[inverse.reshape(self.tag.shape), slot]
            fields |= {f"value_{slot}": value, f"head_value_{slot}": at(self.structure.head, value)}
        return fields

    def general(self) -> Array:
        """In the order of `features.GENERAL`."""
        structure, has_head, joins, parallel = (
            self.structure,
            self.has_head,
            self.conjuncts.joins,
            self._alike(self.tag),
        )
        sorts = ((sort, side) for sort in (True, False) for side in (LEFT, RIGHT))
        counts = (
            *(has_head & (self.argument == sort) & (self.side == side) for sort, side in sorts),
            np.log1p(self.passed),
            has_head & (self.passed == 0),
            has_head * np.log(self.high - self.low),
            structure.depth * (self.place == self.last_word),
            (self.weight > 1) & (structure.end < at(structure.head, structure.end)),
            joins & parallel,
            joins & ~parallel,
            joins * np.log1p(self.conjuncts.imbalance),
        )
        return np.column_stack([self.found.log_probs, *(each.sum(axis=1) for each in counts)])
