"""Training, storing and running any of Eisner's six systems."""

from collections.abc import Callable, Sequence
from itertools import chain
from typing import Any, NamedTuple, Self

import numpy as np

from depparse.base.arrays import Array
from depparse.base.errors import counted
from depparse.base.progress import log
from depparse.base.stored import State, Stored, require
from depparse.chart.derivations import best_tree
from depparse.chart.scores import Scores
from depparse.models.eisner import formulas
from depparse.models.eisner.backoff import Backoff
from depparse.models.eisner.counts import Fields
from depparse.models.eisner.events import Treebank
from depparse.models.eisner.lexicon import CASES, Lexicon, case_of, opens_sentence
from depparse.models.eisner.ngrams import with_ngrams
from depparse.models.eisner.readings import Readings
from depparse.models.eisner.relations import Relations
from depparse.models.eisner.schemas import SCHEMAS
from depparse.models.eisner.tags import TagSet
from depparse.models.kinds import checked_options
from depparse.models.protocol import Analysis, Training

# These bound the chart's memory; a sentence that would pass them keeps fewer tags a word.
MAX_LINK_CELLS = 30_000_000
MAX_SENSES = 2_000


class System(NamedTuple):
    formula: Callable[[Readings, formulas.Tables], Scores]
    tables: tuple[str, ...]


SYSTEMS = {
    "a": System(formulas.model_a, ("link",)),
    "b": System(formulas.model_b, ("child_tag", "lexical_child_tag", "parent")),
    "c": System(formulas.model_c, ("child_tag", "lexical_child_tag", "child_word")),
    "c-prime": System(formulas.model_c_prime, ("child_tag",)),
    "x": System(formulas.model_x, ()),
    "baseline": System(formulas.baseline, ("offset",)),
}
_NGRAM_TABLES = {2: "bigram", 3: "trigram"}
_EVENTS: dict[str, Callable[[Treebank], Fields]] = {
    "case": Treebank.words,
    "bigram": Treebank.ngrams,
    "trigram": Treebank.ngrams,
    "child_tag": Treebank.child_sequences,
    "lexical_child_tag": Treebank.child_sequences,
    "child_word": Treebank.links,
    "offset": Treebank.links,
    "parent": lambda bank: {**bank.links(), "parent": formulas.parent_type(bank.links())},
    "link": Treebank.link_decisions,
}


def _table_names(kind: str, options: dict[str, Any]) -> list[str]:
    ngrams = [_NGRAM_TABLES[options["ngram"]]] if "ngram" in options else []
    return ["case", *ngrams, *SYSTEMS[kind].tables]


class EisnerModel:
    max_words = 300

    def __init__(
        self,
        kind: str,
        options: dict[str, Any],
        tags: TagSet,
        lexicon: Lexicon,
        tables: dict[str, Backoff],
        relations: Relations | None,
    ) -> None:
        self.kind, self.options, self.tags = kind, options, tags
        self.lexicon, self.tables, self.relations = lexicon, tables, relations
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
        lexicon = Lexicon.count(forms, tag_ids, len(tags))
        opening = chain.from_iterable(opens_sentence(sentence.forms) for sentence in sentences)
        words = {
            "word": lexicon.encode(forms),
            "tag": tag_ids,
            "case": np.array([case_of(form) for form in forms]),
            "opening": np.fromiter(opening, np.int64),
        }
        treebank = Treebank.of(words, [sentence.heads for sentence in sentences], len(tags))
        pilot = options.get("smoothing") == "pilot"
        tables = {
            name: Backoff.count(SCHEMAS[name], _EVENTS[name](treebank), pilot)
            for name in _table_names(kind, options)
        }
        relations = None if kind == "x" else Relations.count(sentences, treebank.links())
        return cls(kind, options, tags, lexicon, tables, relations)

    def readings(self, forms: Sequence[str]) -> Readings:
        """Each word's tags that are within the beam of its likeliest one."""
        words = self.lexicon.encode(forms)
        fields = {
            "word": words[:, None],
            "tag": np.arange(len(self.tags)),
            "case": np.array([case_of(form) for form in forms])[:, None],
            "opening": np.array(opens_sentence(forms), np.int64)[:, None],
        }
        emission = self.lexicon.emissions(words)
        case = self.tables["case"].probability(fields)
        joint = emission * case * self.lexicon.tag_counts
        if self.kind == "baseline":
            joint = self.lexicon.times_seen(words) + self.lexicon.tag_counts / 1e12
            counts = np.ones(len(forms), np.int64)
        else:
            floor = self.options["tag_beam"] * joint.max(axis=1, keepdims=True)
            counts = self._within_budget((joint >= floor).sum(axis=1))
        ranked = np.argsort(-joint, axis=1, kind="stable")
        position, rank = np.nonzero(np.arange(len(self.tags)) < counts[:, None])
        chosen = position, ranked[position, rank]
        case_score = np.log(np.maximum(case[chosen], 1e-37))
        return Readings(
            counts, words[position], chosen[1], emission[chosen], case_score, len(self.tags)
        )

    def _within_budget(self, counts: Array) -> Array:
        def fits(counts: Array) -> bool:
            readings, trigram = int(counts.sum()), self.options.get("ngram") == 3
            senses = int(counts[:-1] @ counts[1:]) if trigram else readings
            cells = readings**2 * min(len(self.tags), readings)
            return senses <= MAX_SENSES and cells <= MAX_LINK_CELLS

        if fits(counts):
            return counts
        while counts.max() > 1 and not fits(counts):
            counts = np.minimum(counts, counts.max() - 1)
        log.warning(
            "a sentence of %d words was searched with at most %s a word, to bound memory",
            len(counts),
            counted(int(counts.max()), "tag"),
        )
        return counts

    def scores(self, readings: Readings) -> Scores:
        scores = SYSTEMS[self.kind].formula(readings, self.tables)
        if order := self.options.get("ngram"):
            return with_ngrams(scores, readings, self.tables[_NGRAM_TABLES[order]], order)
        return scores

    def analyse(self, sentences: Sequence[list[str]]) -> list[Analysis]:
        analyses = []
        for forms in sentences:
            readings = self.readings(forms)
            scores = self.scores(readings)
            tree = best_tree(scores)
            chosen = scores.reading[tree.senses]
            analysis = self.tags.decode(readings.tag[chosen])
            if self.kind != "x":
                analysis["head"] = tree.heads.tolist()
            if self.relations:
                analysis["deprel"] = self.relations.label(
                    readings.word[chosen], readings.tag[chosen], tree.heads
                )
            analyses.append(analysis)
        return analyses

    def describe(self) -> dict[str, Any]:
        links = ["head"] * (self.kind != "x") + ["deprel"] * bool(self.relations)
        return {
            "columns": [*self.tags.columns, *links],
            "tags": len(self.tags),
            "vocabulary": len(self.lexicon.words),
            "options": self.options,
        }

    def state(self) -> State:
        state = {
            "options": self.options,
            "tags": self.tags.state(),
            "lexicon": self.lexicon.state(),
            "tables": {name: table.state() for name, table in self.tables.items()},
        }
        return state | {"relations": self.relations.state()} if self.relations else state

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
        relations = Relations.restore(stored.part("relations")) if "relations" in stored else None
        lexicon = Lexicon.restore(stored.part("lexicon"), len(tags))
        return cls(kind, options, tags, lexicon, tables, relations)
