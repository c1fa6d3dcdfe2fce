"""From counted T-grams to a grammar with one derivation for each T-gram derivation.

    site[slot, parent] -> node[t]                     P_H(t | A, P)
    node[t]            -> tail[left] run[t] tail[right]   with a tail for each open side
    tail[context]      -> run[t] tail[t's context]        P_R(t | context), or the mirror image

A tail is all the dependents that remain to be generated on one side. Back-off adds a step from
each context to coarser ones, which know only T-grams of depth 1 and children with no pre-heads.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from functools import cache

from depparse.chart.scores import LEFT, RIGHT
from depparse.data.vocabulary import Vocabulary
from depparse.models.classic.treegram.cky import FREE, NONE
from depparse.models.classic.treegram.enriched import TOP, Category, Slot
from depparse.models.classic.treegram.extraction import (
    HEAD,
    NOTHING,
    Context,
    Extraction,
    Gram,
    HeadSite,
)
from depparse.models.classic.treegram.grammar import Grammar, GrammarBuilder

# Back-off counts as this many observations for each distinct outcome of depth 1.
BACK_OFF = 3.0


@dataclass
class Inventory:
    """The numbering that both passes share."""

    labels: Vocabulary[str]
    tags: Vocabulary[str]
    tokens: Vocabulary[str]
    # What the first pass can vouch for over a span: a node, a child of some parent, or a tail.
    classes: Vocabulary[str]

    def class_of(self, *description: object) -> int:
        return self.classes.add(" ".join(map(str, description)))


class _Distribution:
    """The right-hand sides that one symbol has, with their counts."""

    def __init__(self) -> None:
        self.counts: Counter[tuple[int, ...]] = Counter()
        self.smallest: Counter[tuple[int, ...]] = Counter()  # those of depth 1
        self.coarser: set[int] = set()


def _coarser_contexts(context: Context) -> Iterator[Context]:
    if context.previous:
        yield context._replace(previous="")
    if context.category.pre_head:
        yield context._replace(category=Category(context.category.label))
    if context.head_label and not context.category.pre_head:
        yield context._replace(head_label="", adjacent=False)


def _without_details(site: HeadSite) -> Iterator[HeadSite]:
    if site.parent:
        yield site._replace(parent="")
    elif site.slot.complement or (site.slot.edges and site.slot.category.is_tag):
        yield HeadSite(Slot(site.slot.category), "")


class Compiler:
    def __init__(self, extraction: Extraction, inventory: Inventory) -> None:
        self.found, self.inventory, self.settings = extraction, inventory, extraction.settings
        self.builder = GrammarBuilder()
        self.choices: dict[int, _Distribution] = defaultdict(_Distribution)
        self.node, self.run = cache(self._node), cache(self._run)

    def compile(self) -> Grammar:
        self._site(HeadSite(Slot(Category(TOP)), ""))
        found = self.found
        for (site, gram), count in found.heads.items():
            self._count_head(site, gram, count)
        for (context, gram), count in found.dependents.items():
            self._count_dependent(context, gram, count)
        for symbol, choice in self.choices.items():
            reserve = BACK_OFF * len(choice.smallest) * bool(choice.coarser)
            # The paper divides by all T-grams of a context. Dividing by its occurrences, each of
            # which has one T-gram of depth 1, spares the contexts that have many large ones.
            total = (choice.smallest or choice.counts).total() + reserve
            # A proper distribution shares out the same mass among all the T-grams.
            proper = self.settings.proper or not self.settings.smoothed
            share = (total - reserve) / choice.counts.total() if proper else 1
            for children, count in choice.counts.items():
                self.builder.rule(symbol, *children, score=math.log(share * count / total))
            for coarser in choice.coarser:
                self.builder.rule(
                    symbol, coarser, score=math.log(reserve / total / len(choice.coarser))
                )
        return self.builder.built()

    def _add(self, symbol: int, children: tuple[int, ...], count: int, smallest: bool) -> None:
        self.choices[symbol].counts[children] += count
        if smallest:
            self.choices[symbol].smallest[children] += count

    def _count_head(self, site: HeadSite, gram: int, count: int) -> None:
        symbol = self._site(site)
        self._add(symbol, (self.node(gram),), count, self.found.sizes[gram].depth == 1)
        for coarser in _without_details(site) if self.settings.smoothed else ():
            self.choices[symbol].coarser.add(self._site(coarser))
            self._count_head(coarser, gram, count)

    def _count_dependent(self, context: Context, number: int, count: int) -> None:
        gram, smallest = self.found.grams[number], self.found.sizes[number].depth == 1
        after = gram.left or gram.right
        self._add(self._tail(context), self._step(self.run(gram.run), after), count, smallest)
        if not (smallest and self.settings.smoothed):
            return
        # The child with any pre-head, which is then drawn given the parent's label or nothing.
        slot, parent = self.found.runs[gram.run].slot, context.category.label
        label = slot.category.label
        bare = slot.category._replace(pre_head=""), slot.complement
        child, anywhere = self._child(bare, label, parent), self._child(bare, label, "")
        self._add(child, (self._site(HeadSite(slot, parent)),), count, True)
        self._add(anywhere, (self._site(HeadSite(slot, "")),), count, True)
        self.choices[child].coarser.add(anywhere)

        # A loose tail is a context's second level, with such children.
        self.choices[self._tail(context)].coarser.add(self._tail(context, loose=True))
        pending = [context]
        for each in pending:
            continuation = after and after._replace(category=each.category)
            if continuation and not each.head_label:
                continuation = continuation._replace(head_label="")
            symbol = self._tail(each, loose=True)
            own = each.category == context.category and each.head_label
            self._add(symbol, self._step(child, continuation, loose=not own), count, True)
            for coarser in _coarser_contexts(each):
                self.choices[symbol].coarser.add(self._tail(coarser, loose=True))
                if coarser not in pending:
                    pending.append(coarser)

    def _step(self, body: int, after: Context | None, loose: bool = False) -> tuple[int, ...]:
        if after is None:
            return (body,)
        rest = self._tail(after, loose)
        return (rest, body) if after.side == LEFT else (body, rest)

    def _child(self, name: Hashable, label: str, parent: str) -> int:
        of_class = self.inventory.class_of(label, "under", parent) if parent else FREE
        return self.builder.symbol((name, parent), of_class=of_class)

    def _site(self, site: HeadSite) -> int:
        parent = "" if self.settings.plain else site.parent
        return self._child(site.slot, site.slot.category.label, parent)

    def _tail(self, context: Context, loose: bool = False) -> int:
        of_class = self.inventory.class_of(context.category.label, context.side, context.head_label)
        return self.builder.symbol((context, loose), of_class=of_class)

    def _run(self, number: int) -> int:
        run = self.found.runs[number]
        if run.expansion == NOTHING:
            child = self._site(HeadSite(run.slot, run.category.label))
        else:
            child = self.node(run.expansion)
        if run.earlier == NOTHING:
            return child
        earlier = self.run(run.earlier)
        parts = (child, earlier) if run.side == LEFT else (earlier, child)
        return self.builder.pair(*parts, head=1 - run.side if run.role == HEAD else NONE)

    def _node(self, number: int) -> int:
        gram: Gram = self.found.grams[number]
        label, inventory = gram.category.label, self.inventory
        symbol = self.builder.symbol(
            ("node", number), inventory.labels.ids[label], inventory.class_of(label)
        )
        if gram.word is not None:
            self.builder.terminals.append(
                (inventory.tokens.ids[gram.word], inventory.tags.ids[label], symbol)
            )
            return symbol
        parts = self._step(self.run(gram.run), gram.right)
        if gram.left:
            body = self.builder.pair(parts[0], parts[1], LEFT) if gram.right else parts[0]
            parts = self._step(body, gram.left)
        return self.builder.rule(symbol, *parts, head=RIGHT if gram.left else LEFT)
