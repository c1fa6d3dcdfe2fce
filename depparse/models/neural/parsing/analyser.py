"""A trained network with all that turns its scores into columns."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, pairwise
from typing import Self

import numpy as np

from depparse.base.arrays import Array, offsets
from depparse.base.stored import State, Stored, require
from depparse.corpus.sentence import BLANK
from depparse.models.neural.lemmas.lemmatizer import Lemmatizer
from depparse.models.neural.network.features import Features
from depparse.models.neural.network.labels import TAG_COLUMNS, Labels
from depparse.models.neural.network.links import DECODERS
from depparse.models.neural.network.scorer import Scorer, WordScores
from depparse.models.neural.parsing.grammar.mending import Mender
from depparse.models.neural.parsing.grammar.rules import Rules
from depparse.models.protocol import Analysis
from depparse.models.vocabulary import Vocabulary

MAX_WORDS = 400
_CALIBRATED = ("head", "deprel", "tag")


@dataclass
class Analyser:
    features: Features
    labels: Labels
    scorer: Scorer
    lemmatizer: Lemmatizer
    decoder: str
    rules: Rules | None
    temperatures: dict[str, float] = field(default_factory=lambda: dict.fromkeys(_CALIBRATED, 1.0))
    max_words: int = MAX_WORDS

    def analyse(self, sentences: Sequence[list[str]]) -> list[Analysis]:
        """The best analyses, with all work done a batch at a time."""
        lengths = np.array(list(map(len, sentences)))
        forms = list(chain.from_iterable(sentences))
        scores = self.scores(forms, lengths)
        heads = DECODERS[self.decoder].best_heads(scores.arcs, lengths)
        relations = self.scorer.relation_logits(scores, heads, lengths)
        columns = self.labelled(forms, heads, lengths, scores.tags, relations)
        columns |= self.lemmas(forms, columns, lengths)
        return [
            {name: column[start:stop] for name, column in columns.items()}
            for start, stop in pairwise(offsets(lengths).tolist())
        ]

    @cached_property
    def _mender(self) -> Mender | None:
        return Mender(self.rules, self.labels, self.lemmatizer) if self.rules else None

    def labelled(
        self, forms: list[str], heads: Array, lengths: Array, tags: Array, relations: Array
    ) -> Analysis:
        """Trees with the best tags and relations that the corpus's rules allow, from logits."""
        best_tags, columns = self.labels.best_classes(tags), {"head": heads.tolist()}
        if relations.shape[1]:
            best = relations.argmax(axis=1)
            if self._mender:
                self._mender.mend(forms, heads, lengths, (tags, relations), (best_tags, best))
            columns["deprel"] = self.labels.named_relations(best, heads)
        return self.labels.named_tags(best_tags) | columns

    def scores(self, forms: list[str], lengths: Array, given: Analysis | None = None) -> WordScores:
        """`given` holds tags for the network to read, as whole columns."""
        if given:
            features = np.hstack([self.features.of(forms), self.features.of_given(given)])
            return self.scorer.score(features, np.arange(len(forms)), lengths)
        types = Vocabulary(dict.fromkeys(forms))
        return self.scorer.score(self.features.of(types.values), types.encode(forms), lengths)

    def lemmas(self, forms: list[str], columns: Analysis, lengths: Array) -> Analysis:
        if not self.lemmatizer.words:
            return {}
        tags = (columns.get(column, [BLANK] * len(forms)) for column in TAG_COLUMNS)
        lemmas = self.lemmatizer.lemmas(forms, *tags)
        firsts = np.repeat(offsets(lengths)[:-1], lengths)
        self.lemmatizer.contexts.revise(lemmas, forms, columns, firsts)
        for relation in self.rules.without_lemma if self.rules else ():
            if relation in columns["deprel"]:
                pairs = zip(lemmas, columns["deprel"], strict=True)
                lemmas = [BLANK if deprel == relation else lemma for lemma, deprel in pairs]
        return {"lemma": lemmas}

    def state(self) -> State:
        return {
            "features": self.features.values,
            "labels": self.labels.state(),
            "scorer": self.scorer.state(),
            "lemmatizer": self.lemmatizer.state(),
            "decoder": self.decoder,
            "temperatures": self.temperatures,
            **({"rules": self.rules.state()} if self.rules else {}),
        }

    @classmethod
    def from_stored(cls, stored: Stored) -> Self:
        lemmatizer = Lemmatizer.restore(stored.part("lemmatizer"))
        features = Features(stored.strings("features"), lemmatizer.lexicon)
        labels = Labels.restore(stored.part("labels"))
        sizes = len(features), labels.tag_count, len(labels.classes["deprel"])
        decoder = stored.value("decoder", str)
        require(decoder in DECODERS, "the decoder is unknown")
        scorer = Scorer.restore(stored.part("scorer"), *sizes)
        require(
            (decoder == "projective") == bool(scorer.shape.sibling), "the decoder is the wrong one"
        )
        temperatures = {
            name: stored.part("temperatures").number(name, 0.1, 10) for name in _CALIBRATED
        }
        rules = Rules.restore(stored.part("rules"), labels) if "rules" in stored else None
        return cls(features, labels, scorer, lemmatizer, decoder, rules, temperatures)
