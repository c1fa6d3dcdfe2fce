"""Treebank trees with heads, complements and pre-heads marked."""

from collections.abc import Callable
from typing import NamedTuple

from depparse.chart.scores import LEFT
from depparse.data.phrases import Tree
from depparse.io.treebanks.heads import HeadRules
from depparse.models.classic.treegram.settings import Settings

TOP = "TOP"


class Category(NamedTuple):
    label: str  # the paper's "WSJ label"
    pre_head: str = ""
    is_tag: bool = False


class Slot(NamedTuple):
    """A child as its parent sees it."""

    category: Category
    complement: bool = False
    # For a head child: whether its head word is its first word, and its last. The parent's first
    # dependent on that side is then adjacent to the head word.
    edges: tuple[bool, bool] | None = None


class Node(NamedTuple):
    category: Category
    children: tuple["Node", ...] = ()
    slots: tuple[Slot, ...] = ()
    head: int = 0
    word: str | None = None
    head_tag: str = ""
    mother: str = ""  # the label above the head word's tag
    edges: tuple[bool, bool] = (True, True)

    def outwards(self, side: int) -> range:
        """The dependents on a side, closest first."""
        return (
            range(self.head - 1, -1, -1)
            if side == LEFT
            else range(self.head + 1, len(self.children))
        )


def enriched(
    tree: Tree, rules: HeadRules, settings: Settings, token_of: Callable[[str], str]
) -> Node:
    """A tree with no traces, under TOP, with each word replaced by its token."""

    def convert(node: Tree) -> Node:
        if node.word is not None:
            return Node(
                Category(node.label, is_tag=True), word=token_of(node.word), head_tag=node.label
            )
        children, head = tuple(map(convert, node.phrases)), rules.head_child(node)
        main, flags = children[head], rules.complement_flags(node, head)
        slots = tuple(
            Slot(child.category)
            if settings.plain
            else Slot(child.category, flag, child.edges if k == head else None)
            for k, (child, flag) in enumerate(zip(children, flags, strict=True))
        )
        mother = main.mother or node.category
        pre_head = "" if node is top else " ".join((main.head_tag, mother)[: settings.pre_head])
        edges = main.edges[0] and head == 0, main.edges[1] and head == len(children) - 1
        category = Category(node.category, pre_head)
        return Node(category, children, slots, head, None, main.head_tag, mother, edges)

    top = Tree(TOP, tree.unwrapped())
    return convert(top)
