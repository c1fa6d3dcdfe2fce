"""Training, storing and running any of Eisner's six systems."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, Self

import numpy as np

from depparse.base.arrays import Array
from depparse.base.stored import State, Stored, require
from depparse.chart.scores import Scores
from depparse.models.classic.counting.backoff import Backoff
from depparse.models.classic.counting.counts import Fields
from depparse.models.classic.counting.lexical_model import CASES, LexicalModel, case_fields
from depparse.models.classic.eisner import formulas
from depparse.models.classic.eisner.events import TreebankEvents
from depparse.models.classic.eisner.labeller import ArcLabeller
from depparse.models.classic.eisner.ngrams import with_ngrams
from depparse.models.classic.eisner.readings import Readings
from depparse.models.classic.eisner.schemas import SCHEMAS
from depparse.models.classic.eisner.search import Search, fitted_temperature
from depparse.models.classic.eisner.tags import TagSet
from depparse.models.kinds import checked_options
from depparse.models.prediction import Annotation, Request, SentenceInput, SentencePrediction
from depparse.models.protocol import SentenceModel, Training

# These bound the chart's memory; a sentence that would pass them keeps fewer tags a word.
MAX_LINK_CELLS = 30_000_000
MAX_SENSES = 2_000


class System(NamedTuple):
    formula: Callable[[Readings, formulas.Tables], Scores]
    tables: tuple[str, ...]
    # For probabilities, unless a dev set is given. These were fitted on the WSJ dev split.
    temperature: float


SYSTEMS = {
    "a": System(formulas.model_a, ("link",), 1.26),
    "b": System(formulas.model_b, ("child_tag", "lexical_child_tag", "parent"), 1.75),
    "c": System(formulas.model_c, ("child_tag", "lexical_child_tag", "child_word"), 1.23),
    "c-prime": System(formulas.model_c_prime, ("child_tag",), 1.06),
    "x": System(formulas.model_x, (), 1.45),
    "baseline": System(formulas.baseline, ("offset",), 0.58),
}
_NGRAM_TABLES = {2: "bigram", 3: "trigram"}
_EVENTS: dict[str, Callable[[TreebankEvents], Fields]] = {
    "case": TreebankEvents.words,
    "bigram": TreebankEvents.ngrams,
    "trigram": TreebankEvents.ngrams,
    "child_tag": TreebankEvents.child_sequences,
    "lexical_child_tag": TreebankEvents.child_sequences,
    "child_word": TreebankEvents.links,
    "offset": TreebankEvents.links,
    "parent": lambda bank: {**bank.links(), "parent": formulas.parent_type(bank.links())},
    "link": TreebankEvents.link_decisions,
}


def _table_names(kind: str, options: dict[str, Any]) -> list[str]:
    ngrams = [_NGRAM_TABLES[options["ngram"]]] if "ngram" in options else []
    return ["case", *ngrams, *SYSTEMS[kind].tables]


class EisnerModel(SentenceModel):
    max_words = 300

    def __init__(
        self,
        kind: str,
        options: dict[str, Any],
        tags: TagSet,
        lexicon: LexicalModel,
        tables: dict[str, Backoff],
        labeller: ArcLabeller | None,
        temperature: float,
    ) -> None:
        self.temperature = temperature
        self.kind, self.options, self.tags = kind, options, tags
        self.lexicon, self.tables, self.labeller = lexicon, tables, labeller
        sizes = dict.fromkeys(
            ("tag", "head_tag", "previous", "next_tag", "second_tag"), len(tags) + 1
        )
        sizes |= {"side": 2, "opening": 2, "linked": 2, "case": CASES, "parent": 2 * len(tags) + 2}
        for table in tables.values():
            table.set_sizes(sizes)

    @classmethod
    def train(cls, training: Training) -> Self:
        kind, options, sentences = training.kind, training.options, training.sentences
        tags = TagSet.of(sentences, options["tags"])
        forms = [form for sentence in sentences for form in sentence.forms]
        tag_ids = tags.encode(sentences)
        lexicon = LexicalModel.count(forms, tag_ids, len(tags))
        words = {"word": lexicon.encode(forms), "tag": tag_ids}
        words |= case_fields(*(sentence.forms for sentence in sentences))
        treebank = TreebankEvents.of(words, [sentence.heads for sentence in sentences], len(tags))
        pilot = options.get("smoothing") == "pilot"
        tables = {
            name: Backoff.count(SCHEMAS[name], _EVENTS[name](treebank), pilot)
            for name in _table_names(kind, options)
        }
        labeller = None if kind == "x" else ArcLabeller.count(sentences, treebank.links())
        model = cls(kind, options, tags, lexicon, tables, labeller, SYSTEMS[kind].temperature)
        if training.dev:
            model.temperature = fitted_temperature(model, training.dev)
        return model

    def adopt_temperatures(self, other: Self) -> None:
        self.temperature = other.temperature

    def readings(self, forms: Sequence[str], given: Annotation | None = None) -> Readings:
        """Each word's tags that are within the beam of its likeliest one."""
        words = self.lexicon.encode(forms)
        fields = {name: values[:, None] for name, values in case_fields(forms).items()}
        fields |= {"word": words[:, None], "tag": np.arange(len(self.tags))}
        emission = self.lexicon.emissions(words)
        case = self.tables["case"].probability(fields)
        joint = emission * case * self.lexicon.tag_counts
        if self.kind == "baseline":
            joint = self.lexicon.times_seen(words) + self.lexicon.tag_counts / 1e12
        if given:
            joint = np.where(self.tags.agreeing(given, len(forms)), joint, -1)
        if self.kind == "baseline":
            wanted = np.ones(len(forms), np.int64)
        else:
            wanted = (joint >= self.options["tag_beam"] * joint.max(axis=1, keepdims=True)).sum(1)
        counts = self._within_budget(wanted)
        ranked = np.argsort(-joint, axis=1, kind="stable")
        position, rank = np.nonzero(np.arange(len(self.tags)) < counts[:, None])
        chosen = position, ranked[position, rank]
        return Readings(
            counts=counts,
            word=words[position],
            tag=chosen[1],
            emission=np.maximum(emission[chosen], 1e-30),
            case_score=np.log(np.maximum(case[chosen], 1e-30)),
            edge=len(self.tags),
            cut_short=counts is not wanted,
        )

    def _within_budget(self, counts: Array) -> Array:
        while counts.max() > 1:
            readings, trigram = int(counts.sum()), self.options.get("ngram") == 3
            senses = int(counts[:-1] @ counts[1:]) if trigram else readings
            if (
                senses <= MAX_SENSES
                and readings**2 * min(len(self.tags), readings) <= MAX_LINK_CELLS
            ):
                break
            counts = np.minimum(counts, counts.max() - 1)
        return counts

    def scores(self, readings: Readings) -> Scores:
        scores = SYSTEMS[self.kind].formula(readings, self.tables)
        if order := self.options.get("ngram"):
            return with_ngrams(scores, readings, self.tables[_NGRAM_TABLES[order]], order)
        return scores

    def predict_sentence(
        self, inputs: SentenceInput, request: Request | None
    ) -> list[SentencePrediction]:
        wanted, temperature = (request.kbest, self.temperature) if request else (1, 1.0)
        return Search(self, inputs, wanted, temperature).predictions(request)

    def tag_set(self, column: str) -> list[str]:
        return list(self.tags.values.get(column, ()))

    def describe(self) -> dict[str, Any]:
        columns = list(self.tags.columns)
        if self.kind != "x":
            columns.append("head")
        if self.labeller:
            columns.append("deprel")
        return {
            "columns": columns,
            "tags": len(self.tags),
            "vocabulary": len(self.lexicon.words),
            "options": self.options,
        }

    def state(self) -> State:
        state = {
            "options": self.options,
            "temperature": self.temperature,
            "tags": self.tags.state(),
            "lexicon": self.lexicon.state(),
            "tables": {name: table.state() for name, table in self.tables.items()},
        }
        return state | {"relations": self.labeller.state()} if self.labeller else state

    @classmethod
    def restore(cls, kind: str, stored: Stored) -> Self:
        options = checked_options(kind, stored.value("options", dict))
        tags = TagSet.restore(stored.part("tags"))
        pilot = options.get("smoothing") == "pilot"
        tables = {
            name: Backoff.restore(SCHEMAS[name], stored.part("tables").part(name), pilot)
            for name in _table_names(kind, options)
        }
        require(kind != "x" or "relations" not in stored, "a tagger has relations")
        labeller = ArcLabeller.restore(stored.part("relations")) if "relations" in stored else None
        lexicon = LexicalModel.restore(stored.part("lexicon"), len(tags))
        temperature = stored.number("temperature", 0.1, 20)
        return cls(kind, options, tags, lexicon, tables, labeller, temperature)
