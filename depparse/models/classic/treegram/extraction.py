"""Finding the T-grams of a treebank (section 2.2), within the bounds of section 3.

A T-gram's root has a *run* of consecutive children. Runs are built a child at a time, around the
head (right side first) or outwards, which is the linearisation by which footnote 6 measures depth.
No T-gram is commoner than its parts, so each depth is built from frequent, shallower parts.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from depparse.chart.scores import LEFT, RIGHT
from depparse.data.vocabulary import Value, Vocabulary
from depparse.models.classic.treegram.enriched import Category, Node, Slot
from depparse.models.classic.treegram.settings import Settings

HEAD = 2  # the third role, beside LEFT and RIGHT
NOTHING = -1


class Context(NamedTuple):
    """What the next dependent T-gram on one side of a node is conditioned on (section 2.5)."""

    side: int
    category: Category
    head_label: str
    subcat: tuple[str, ...]  # the complements still to come
    adjacent: bool
    previous: str  # the last child's label, if the Markov step applies


class Run(NamedTuple):
    """An earlier run (or NOTHING) and one more child, which is a site or a head-role T-gram."""

    role: int
    category: Category
    earlier: int
    side: int
    slot: Slot
    expansion: int


class Gram(NamedTuple):
    """A run with, for each side, the context in which it is open there, or None if complete.

    A tag's T-gram has a word in place of a run.
    """

    category: Category
    run: int
    left: Context | None = None
    right: Context | None = None
    word: str | None = None


class Size(NamedTuple):
    depth: int
    sites: int  # nonterminal leaves and open nodes
    words: int
    children: int


class HeadSite(NamedTuple):
    """What a head T-gram is conditioned on."""

    slot: Slot
    parent: str


class _Table(Vocabulary[Value]):
    """Numbers runs or T-grams, and keeps each one's size."""

    def __init__(self) -> None:
        super().__init__([])
        self.sizes: list[Size] = []

    def number(self, thing: Value, size: Size) -> int:
        if (number := self.add(thing)) == len(self.sizes):
            self.sizes.append(size)
        return number


class _Place:
    """A node of the treebank, with the frequent runs and head T-grams found at it so far."""

    def __init__(self, node: Node, site: HeadSite, markov: bool, places: list["_Place"]) -> None:
        self.node, self.site = node, site
        self.children = [
            _Place(child, HeadSite(slot, node.category.label), markov, places)
            for child, slot in zip(node.children, node.slots, strict=True)
        ]
        # For each side, the context after each child, from the head on.
        self.contexts = [context_chain(node, side, markov) for side in (LEFT, RIGHT)]
        self.runs: list[tuple[int, int, int, int]] = []  # (run, role, first child, last child)
        self.expansions = [NOTHING]
        places.append(self)


def context_chain(node: Node, side: int, markov: bool) -> dict[int, Context | None]:
    if node.word is not None:
        return {}
    order, labels = [node.head, *node.outwards(side)], [slot.category.label for slot in node.slots]
    chain: dict[int, Context | None] = {order[-1]: None}
    for done, child in enumerate(order[:-1]):
        subcat = tuple(sorted(labels[k] for k in order[done + 1 :] if node.slots[k].complement))
        adjacent = not done and node.children[node.head].edges[side]
        previous = labels[child] if markov and done and not subcat else ""
        chain[child] = Context(side, node.category, labels[node.head], subcat, adjacent, previous)
    return chain


class Extraction:
    """`heads` and `dependents` count each T-gram in each context in which it occurs."""

    def __init__(
        self, trees: Sequence[Node], settings: Settings, unknown: str | None = None
    ) -> None:
        """A token that is `unknown` says no more than its tag, and stays out of larger T-grams."""
        self.settings, self.unknown = settings, unknown
        self._runs, self._grams = _Table[Run](), _Table[Gram]()
        self.heads: Counter[tuple[HeadSite, int]] = Counter()
        self.dependents: Counter[tuple[Context, int]] = Counter()
        places: list[_Place] = []
        for tree in trees:
            _Place(tree, HeadSite(Slot(tree.category), ""), settings.markov, places)
        self._add_words([place for place in places if place.node.word is not None])
        phrases = [place for place in places if place.node.word is None]
        if settings.plain:
            self._add_whole_rules(phrases)
        else:
            for depth in range(1, settings.depth + 1):
                self._add_depth(phrases, depth)
        self.runs, self.grams = self._runs.values, self._grams.values
        self.sizes = self._grams.sizes

    def _least(self, depth: int) -> int:
        return 1 if depth == 1 and self.settings.preset != "paper" else self.settings.frequency

    def _add_words(self, tags: list[_Place]) -> None:
        """A word has every tag that it occurred with, however seldom (section 3)."""
        grams = [Gram(place.node.category, NOTHING, word=place.node.word) for place in tags]
        counts = Counter(grams)
        for place, gram in zip(tags, grams, strict=True):
            number = self._grams.number(gram, Size(1, 0, 1, 1))
            self.heads[place.site, number] += 1
            if counts[gram] >= self.settings.frequency and gram.word != self.unknown:
                place.expansions.append(number)

    def _add_whole_rules(self, phrases: list[_Place]) -> None:
        for place in phrases:
            node, run, size = place.node, NOTHING, Size(1, 0, 0, 0)
            for slot in node.slots:
                run = self._runs.number(Run(HEAD, node.category, run, RIGHT, slot, NOTHING), size)
            self.heads[place.site, self._grams.number(Gram(node.category, run), size)] += 1

    def _growths(self, place: _Place) -> Iterator[tuple[int, int, int, int, int, int]]:
        """(earlier run, role, side, new child, first child, last child) for each possible step."""
        head, last_child = place.node.head, len(place.children) - 1
        for child in range(last_child + 1):
            role = HEAD if child == head else LEFT if child < head else RIGHT
            yield NOTHING, role, RIGHT, child, child, child
        for run, role, first, last in place.runs:
            if last < last_child and (role == RIGHT or (role == HEAD and first == head)):
                yield run, role, RIGHT, last + 1, first, last + 1
            if first > 0 and role != RIGHT:
                yield run, role, LEFT, first - 1, first - 1, last

    def _candidates(self, place: _Place, depth: int) -> Iterator[tuple[int, int, int, int]]:
        """The runs of just this depth at a node."""
        settings, node = self.settings, place.node
        for earlier, role, side, child, first, last in self._growths(place):
            before = self._runs.sizes[earlier] if earlier != NOTHING else Size(0, 0, 0, 0)
            if before.children == settings.branching:
                continue
            for expansion in place.children[child].expansions:
                added = self._grams.sizes[expansion] if expansion != NOTHING else _SITE
                if max(before.depth, added.depth) != depth - 1:
                    continue
                sites, words = before.sites + added.sites, before.words + added.words
                if sites <= settings.open_sites and words <= settings.words:
                    run = Run(role, node.category, earlier, side, node.slots[child], expansion)
                    size = Size(depth, sites, words, before.children + 1)
                    yield self._runs.number(run, size), role, first, last

    def _add_depth(self, phrases: list[_Place], depth: int) -> None:
        found = [list(self._candidates(place, depth)) for place in phrases]
        run_counts, least = Counter(run for runs in found for run, *_ in runs), self._least(depth)
        occurrences = []
        for place, runs in zip(phrases, found, strict=True):
            for run, role, first, last in runs:
                if run_counts[run] >= self.settings.frequency:
                    place.runs.append((run, role, first, last))
                if run_counts[run] >= least:
                    left = place.contexts[LEFT][first] if role != RIGHT else None
                    right = place.contexts[RIGHT][last] if role != LEFT else None
                    size = self._runs.sizes[run]
                    size = size._replace(sites=size.sites + bool(left or right))
                    if size.sites <= self.settings.open_sites or depth == 1:
                        gram = self._grams.number(Gram(place.node.category, run, left, right), size)
                        occurrences.append(
                            (place, gram, role, last + 1 if role == LEFT else first - 1)
                        )
        counts = Counter(gram for _, gram, _, _ in occurrences)
        for place, gram, role, inner in occurrences:
            if counts[gram] < least:
                continue
            if role == HEAD:
                self.heads[place.site, gram] += 1
                if counts[gram] >= self.settings.frequency:
                    place.expansions.append(gram)
            elif context := place.contexts[role][inner]:
                self.dependents[context, gram] += 1


_SITE = Size(0, 1, 0, 0)
