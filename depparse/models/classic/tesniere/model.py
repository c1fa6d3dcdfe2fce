"""Samuelsson's model as the pipeline sees it."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from depparse.base.errors import DepparseError, counted, quoted
from depparse.base.progress import log
from depparse.base.stored import State, Stored, require
from depparse.data.sentence import BLANK, Sentence
from depparse.data.vocabulary import root_label
from depparse.models.classic.counting.lexical_model import LexicalModel, case_fields
from depparse.models.classic.tesniere.events import Events, Tagged
from depparse.models.classic.tesniere.grammar import Grammar
from depparse.models.classic.tesniere.inventory import Inventory, class_names
from depparse.models.classic.tesniere.nuclei import (
    Conventions,
    Nucleus,
    analysis_of,
    derive,
    nuclei_of,
)
from depparse.models.classic.tesniere.orders import candidate_orders
from depparse.models.classic.tesniere.parsing import Parse
from depparse.models.kinds import checked_options
from depparse.models.prediction import Request, SentenceInput, SentencePrediction
from depparse.models.protocol import SentenceModel, Training

MAX_CLASSES = 1_000


def _whole_tree(sentence: Sentence) -> list[int] | None:
    heads = [head for head in sentence.heads if head is not None]
    labelled = all(
        not head or label != BLANK for head, label in zip(heads, sentence.deprels, strict=False)
    )
    return heads if len(heads) == len(sentence) and labelled else None


@dataclass
class TesniereModel(SentenceModel):
    options: dict[str, Any]
    grammar: Grammar
    column: str  # the tag column that word classes refine
    root: str  # the root's relation
    max_words: int = 60  # positions are bits of one integer

    @classmethod
    def train(cls, training: Training) -> Self:
        conventions, source = Conventions(training.options), training.sentences[0].source
        trees = [(each, heads) for each in training.sentences if (heads := _whole_tree(each))]
        if not trees:
            raise DepparseError(
                "this kind needs whole trees with relations; fill in DEPREL", source
            )
        if skipped := len(training.sentences) - len(trees):
            log.warning("left out %s that lack a head or a relation", counted(skipped, "sentence"))
        sentences = [sentence for sentence, _ in trees]
        column = "upos" if any(sentence.has("upos") for sentence in sentences) else "xpos"
        classes = [class_names(sentence, conventions, column) for sentence in sentences]
        analyses = [analysis_of(s.forms, heads, s.deprels, conventions) for s, heads in trees]
        names = [name for each in classes for name in each]
        if len(set(names)) > MAX_CLASSES:
            message = f"there are over {MAX_CLASSES:,} word classes; give fewer --class-features"
            raise DepparseError(message, source)
        inventory = Inventory.of(conventions, names, [top for top, _ in analyses])
        forms, tags = (
            [form for each in sentences for form in each.forms],
            inventory.classes.encode(names),
        )
        lexicon, events = LexicalModel.count(forms, tags, len(inventory.classes)), Events(inventory)
        for sentence, own, analysis in zip(sentences, classes, analyses, strict=True):
            ids = lexicon.encode(sentence.forms).tolist(), inventory.classes.encode(own).tolist()
            events.add(Tagged(*ids), *analysis)
        cases = {
            "word": lexicon.encode(forms),
            "tag": tags,
            **case_fields(*(s.forms for s in sentences)),
        }
        grammar = Grammar.estimate(inventory, lexicon, events, cases)
        return cls(training.options, grammar, column, root_label(sentences))

    def predict_sentence(
        self, inputs: SentenceInput, request: Request | None
    ) -> list[SentencePrediction]:
        return [Parse(self, inputs).prediction()]

    def _tagged(self, sentence: Sentence, top: Nucleus) -> Tagged:
        """A class that the corpus lacks gives way to the commonest with the same tag."""
        inventory, tags = self.grammar.inventory, []
        for nucleus in top.walk():
            unknown = [] if nucleus.role in inventory.roles.ids else [nucleus.word]
            unknown += (
                w for w, name in nucleus.functions.items() if name not in inventory.functions.ids
            )
            for word in unknown:
                message = (
                    f"the model has not seen {quoted(sentence.deprels[word])} used so; relabel it"
                )
                raise sentence.error(message, word)
        known = inventory.tags(range(len(inventory.classes)))
        for word, name in enumerate(class_names(sentence, inventory.conventions, self.column)):
            if (tag := sentence.column(self.column)[word]) not in known:
                raise sentence.error(f"the model has no tag {quoted(tag)}; retag the word", word)
            tags.append(inventory.classes.ids.get(name, known.index(tag)))
        return Tagged(self.grammar.lexicon.encode(sentence.forms).tolist(), tags)

    def _heads(self, sentence: Sentence) -> list[int]:
        if not (heads := _whole_tree(sentence)):
            raise sentence.error("the tree is incomplete; give every word a head and a relation")
        return heads

    def score(self, sentence: Sentence) -> tuple[float, float]:
        conventions, events = self.grammar.inventory.conventions, Events(self.grammar.inventory)
        top, derivation = analysis_of(
            sentence.forms, self._heads(sentence), sentence.deprels, conventions
        )
        events.add(self._tagged(sentence, top), top, derivation)
        tree, string = self.grammar.log_probabilities(events)
        return float(tree[0]), float(string[0])

    def word_orders(self, sentence: Sentence, wanted: int) -> list[tuple[list[int], float]]:
        """The search proposes orders; each is then scored by its one proper derivation."""
        conventions, events = self.grammar.inventory.conventions, Events(self.grammar.inventory)
        top = nuclei_of(sentence.forms, self._heads(sentence), sentence.deprels, conventions)
        tagged, orders = self._tagged(sentence, top), {}
        beam = max(100, 4 * wanted)
        for order in candidate_orders(self.grammar, tagged, top, beam, self.options["movement"]):
            string = tuple(sentence.forms[word] for word in order)
            derivation = derive(top, np.argsort(order).tolist())
            if string not in orders and not isinstance(derivation, int):
                orders[string] = list(order)
                events.add(tagged, top, derivation)
        scored = zip(
            orders.values(), self.grammar.log_probabilities(events)[1].tolist(), strict=True
        )
        return sorted(scored, key=lambda pair: -pair[1])[:wanted]

    def tag_set(self, column: str) -> list[str]:
        classes = self.grammar.inventory.classes.values if column == self.column else []
        return [name.partition(" ")[0] for name in classes]

    def describe(self) -> dict[str, Any]:
        inventory = self.grammar.inventory
        sizes = {name: len(values) for name, values in inventory.state().items()}
        return {"columns": [self.column, "head", "deprel"], **sizes, "options": self.options}

    def state(self) -> State:
        facts = {"options": self.options, "column": self.column, "root": [self.root]}
        return facts | self.grammar.state()

    @classmethod
    def restore(cls, kind: str, stored: Stored) -> Self:
        options, column = (
            checked_options(kind, stored.value("options", dict)),
            stored.value("column", str),
        )
        require(column in ("upos", "xpos"), "the tag column is unknown")
        inventory = Inventory.restore(stored.part("inventory"), Conventions(options))
        return cls(options, Grammar.restore(stored, inventory), column, stored.strings("root")[0])
