"""The Tree-gram model as the pipeline sees it."""

import gc
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Self

import numpy as np

from depparse.base.arrays import Array
from depparse.base.errors import DepparseError, OptionError
from depparse.base.progress import log
from depparse.base.stored import State, Stored, require
from depparse.data.phrases import UNKNOWN_PHRASE, WRAPPERS, Tree
from depparse.data.vocabulary import Vocabulary
from depparse.io.treebanks.heads import HeadRules
from depparse.models.classic.treegram.bilexical import BilexicalModel
from depparse.models.classic.treegram.cky import Chart, Leaves
from depparse.models.classic.treegram.compilation import Compiler, Inventory
from depparse.models.classic.treegram.enriched import TOP, enriched
from depparse.models.classic.treegram.extraction import Extraction
from depparse.models.classic.treegram.grammar import Grammar
from depparse.models.classic.treegram.heads import HeadedForest
from depparse.models.classic.treegram.settings import Settings
from depparse.models.classic.treegram.words import UNKNOWN, Words
from depparse.models.given import given_column
from depparse.models.kinds import checked_options
from depparse.models.prediction import Request, SentenceInput, SentencePrediction
from depparse.models.protocol import SentenceModel, Training

_FORCED = -20.0  # the score of a given tag that the word was never seen with
COLUMNS = ("upos", "xpos", "head", "deprel")


def _labels(tree: Tree) -> list[str]:
    return [tree.category, *(label for child in tree.phrases for label in _labels(child))]


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Extraction makes millions of tuples and no cycles; collecting would take half its time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


class TreegramModel(SentenceModel):
    max_words = 80

    def __init__(
        self,
        settings: Settings,
        rules: HeadRules,
        wrapper: str,
        words: Words,
        inventory: Inventory,
        grammars: dict[str, Grammar],
        bilexical: BilexicalModel | None,
    ) -> None:
        """`grammars` has the "full" one and, unless that is plain, the "first" pass's."""
        self.settings, self.head_rules, self.wrapper = settings, rules, wrapper
        self.words, self.inventory, self.grammars = words, inventory, grammars
        self.bilexical = bilexical
        self.rules = {
            name: grammar.rules(settings.beam if name == "first" else np.inf)
            for name, grammar in grammars.items()
        }

    @classmethod
    @_collector_paused()
    def train(cls, training: Training) -> Self:
        sentences, settings = training.sentences, Settings.of(training.options)
        trees = [bare for each in sentences if each.tree and (bare := each.tree.without_traces())]
        if len(trees) < len(sentences):
            message = "this kind learns from phrase-structure trees; give a file of Penn brackets"
            raise DepparseError(message, next(each.source for each in sentences if not each.tree))
        if settings.plain and settings.bilexical:
            raise OptionError("--preset pcfg has no heads for --bilexical; leave one out")
        rules = HeadRules.read(training.options["head_rules"])
        tags = Vocabulary.by_frequency(tag for sentence in sentences for tag in sentence.xpos)
        words = Words.count(sentences, tags, by_spelling=settings.preset != "paper")
        labels = Vocabulary(
            dict.fromkeys([TOP, *(name for tree in trees for name in _labels(tree))])
        )
        inventory, grammars = Inventory(labels, tags, words.tokens, Vocabulary([])), {}
        passes = {"full": settings} | ({} if settings.plain else {"first": settings.first_pass()})
        for name, each in passes.items():
            found = Extraction(
                [enriched(tree, rules, each, words.token) for tree in trees], each, UNKNOWN
            )
            grammars[name] = Compiler(found, inventory).compile()
            kept = {gram for _, gram in (*found.heads, *found.dependents)}
            log.info("the %s pass has %s T-grams", name.replace("full", "main"), f"{len(kept):,}")
        wrappers = Counter(tree.label for tree in trees if tree.label in WRAPPERS)
        return cls(
            settings,
            rules,
            max(wrappers, key=wrappers.__getitem__, default=TOP),
            words,
            inventory,
            grammars,
            BilexicalModel.count(list(map(rules.sentence, trees)), tags, words.lexicon)
            if settings.bilexical
            else None,
        )

    def leaves(self, grammar: Grammar, inputs: SentenceInput) -> Leaves:
        """The terminals that each word may be, given any tag that it must keep."""
        forms, words, terminals = inputs.forms, self.words, grammar.terminals
        tokens = words.tokens.encode(map(words.token, forms))
        own = terminals[:, 0] == tokens[:, None]
        scores = np.where(own, np.float32(0), -np.inf)
        unknown, emissions = terminals[:, 0] == 0, words.emissions(forms)
        if words.by_spelling:
            # A common word passes for a rare one under the tags that it was never seen with.
            seen = np.zeros(emissions.shape, bool)
            word, terminal = np.nonzero(own & ~unknown)
            seen[word, terminals[terminal, 1]] = True
            scores[:, unknown] = np.where(seen, -np.inf, emissions)[:, terminals[unknown, 1]]
        given = self.inventory.tags.encode(given_column(inputs, "xpos"))
        for row, fitting in zip(scores, terminals[:, 1] == given[:, None], strict=True):
            if fitting.any():
                row[~fitting] = -np.inf
                row[fitting] = np.where((row > -np.inf).any(), row[fitting], _FORCED)
        word, terminal = np.nonzero(scores > -np.inf)
        return Leaves(
            len(forms), word, terminals[terminal, 2], scores[word, terminal].astype(np.float32)
        )

    def _chart(self, name: str, inputs: SentenceInput, allowed: Array | None = None) -> Chart:
        leaves = self.leaves(self.grammars[name], inputs)
        return Chart(self.rules[name], leaves, len(self.inventory.classes), allowed)

    def predict_sentence(
        self, inputs: SentenceInput, request: Request | None
    ) -> list[SentencePrediction]:
        fallback, name = None, "full"
        if "first" not in self.grammars:
            chart = self._chart(name, inputs)
        else:
            first = self._chart("first", inputs)
            chart = self._chart(name, inputs, first.survivors(self.settings.beam))
            if not chart.complete and first.complete:
                chart, name, fallback = first, "first", "only the first pass found a parse"
        labels = self.grammars[name].labels
        if chart.complete and self.bilexical:
            forest = HeadedForest(chart, labels, self.settings.beam)
            _, best = forest.best(self.arc_scores(inputs.forms, forest))
            phrases = self._phrases(forest, best, labels, inputs.forms)
        elif chart.complete:
            phrases = self._phrases(chart, chart.goal, labels, inputs.forms)
        else:
            phrases, fallback = (
                (self._fallback_tree(chart, labels, inputs),),
                "no parse spans the sentence",
            )
        tree = Tree(self.wrapper, phrases)
        dependencies = self.head_rules.sentence(tree)
        columns = {name: dependencies.column(name) for name in COLUMNS}
        return [SentencePrediction(columns, fallback=fallback, tree=tree)]

    def _phrases(
        self, chart: Chart | HeadedForest, entry: Any, labels: Array, forms: list[str]
    ) -> tuple[Tree, ...]:
        """The nodes that an entry's best derivation builds, less any TOP."""
        done: dict[object, tuple[Tree, ...]] = {}
        for each, symbol, start, parts in chart.derivation(entry):
            inside = tuple(phrase for part in parts for phrase in done[part])
            label = self.inventory.labels.values[labels[symbol]] if labels[symbol] >= 0 else TOP
            if not parts:
                done[each] = (Tree(label, (forms[start],)),)
            else:
                done[each] = inside if label == TOP else (Tree(label, inside),)
        return done[entry]

    def arc_scores(self, forms: list[str], forest: HeadedForest) -> Array:
        assert self.bilexical
        position, label = forest.readings.T
        tags = self.inventory.tags.encode(self.inventory.labels.decode(label), unknown=0)
        return self.bilexical.scores(forms, position, tags)

    def _fallback_tree(self, chart: Chart, labels: Array, inputs: SentenceInput) -> Tree:
        """The widest phrases that the chart has, from left to right."""
        forms, phrases, start = inputs.forms, list[Tree](), 0
        tags = self.inventory.tags.decode(self.words.emissions(forms).argmax(axis=1))
        while start < len(forms):
            entry, stop = chart.widest(start, labels > 0)
            found = self._phrases(chart, entry, labels, forms) if entry >= 0 else ()
            phrases += found or [Tree(tags[start], (forms[start],))]
            start = stop
        return Tree(UNKNOWN_PHRASE, tuple(phrases))

    def tag_set(self, column: str) -> list[str]:
        return self.inventory.tags.values if column == "xpos" else []

    def describe(self) -> dict[str, Any]:
        rules = {name: len(each.binary) + len(each.unary) for name, each in self.grammars.items()}
        return {"columns": list(COLUMNS), "options": self.settings._asdict(), "rules": rules}

    def state(self) -> State:
        return {
            "settings": self.settings._asdict(),
            "head_rules": self.head_rules.lines,
            "wrapper": self.wrapper,
            "words": self.words.state(),
            "labels": self.inventory.labels.values,
            "tags": self.inventory.tags.values,
            "classes": self.inventory.classes.values,
            "grammars": {name: grammar.state() for name, grammar in self.grammars.items()},
            **({"links": self.bilexical.state()} if self.bilexical else {}),
        }

    @classmethod
    def restore(cls, kind: str, stored: Stored) -> Self:
        settings = Settings.of(checked_options(kind, stored.value("settings", dict)))
        labels, tags = Vocabulary(stored.strings("labels")), Vocabulary(stored.strings("tags"))
        words = Words.restore(stored.part("words"), len(tags), settings.preset != "paper")
        inventory, wrapper = (
            Inventory(labels, tags, words.tokens, Vocabulary(stored.strings("classes"))),
            stored.value("wrapper", str),
        )
        require(wrapper in WRAPPERS, "the wrapper's label is unknown")
        sizes = len(labels), len(inventory.classes), len(words.tokens), len(tags)
        grammars = {
            name: Grammar.restore(stored.part("grammars").part(name), *sizes)
            for name in (["full"] if settings.plain else ["full", "first"])
        }
        rules = HeadRules(enumerate(stored.strings("head_rules"), 1))
        bilexical = (
            BilexicalModel.restore(stored.part("links"), words.lexicon)
            if "links" in stored
            else None
        )
        settings = settings._replace(bilexical=bool(bilexical))
        return cls(settings, rules, wrapper, words, inventory, grammars, bilexical)
