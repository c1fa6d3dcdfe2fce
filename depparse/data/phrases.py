"""Phrase-structure trees."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

WRAPPERS = ("", "TOP", "ROOT")
UNKNOWN_PHRASE = "X"
TRACE = "-NONE-"
PENN_BRACKETS = {
    "(": "-LRB-",
    ")": "-RRB-",
    "{": "-LCB-",
    "}": "-RCB-",
    "[": "-LSB-",
    "]": "-RSB-",
}


class Tree(NamedTuple):
    """A phrase, whose children are trees; or a tag, whose one child is a word."""

    label: str
    children: tuple["Tree", ...] | tuple[str]

    @property
    def word(self) -> str | None:
        return self.children[0] if self.children and isinstance(self.children[0], str) else None

    @property
    def phrases(self) -> tuple["Tree", ...]:
        return tuple(child for child in self.children if isinstance(child, Tree))

    @property
    def category(self) -> str:
        """The label less its function tags and indices: NP for NP-SBJ-1."""
        if self.word is not None or self.label.startswith("-"):
            return self.label
        return re.split("[-=|]", self.label)[0] or self.label

    def leaves(self) -> Iterator["Tree"]:
        """The tags, each with its word."""
        pending = [self]
        while pending:
            node = pending.pop()
            if node.word is not None:
                yield node
            pending += reversed(node.phrases)

    def rebuilt(self, leaf: Callable[["Tree"], "Tree | None"]) -> "Tree | None":
        """With each leaf replaced, in order. Those replaced by None go, as do emptied phrases."""
        if self.word is not None:
            return leaf(self)
        kept = [child.rebuilt(leaf) for child in self.phrases]
        children = tuple(child for child in kept if child is not None)
        return Tree(self.label, children) if children else None

    def without_traces(self) -> "Tree | None":
        return self.rebuilt(lambda leaf: None if leaf.label == TRACE else leaf)

    def words(self) -> list[str]:
        """Less traces, and as the tree spells them."""
        return [leaf.word or "" for leaf in self.leaves() if leaf.label != TRACE]

    def unwrapped(self) -> tuple["Tree", ...]:
        """What is inside an unlabelled, TOP or ROOT wrapper; or the tree itself."""
        if self.word is None and self.label in WRAPPERS:
            return tuple(inner for child in self.phrases for inner in child.unwrapped())
        return (self,)

    def __str__(self) -> str:
        if self.word is not None:
            return f"({escaped(self.label)} {escaped(self.word)})"
        return f"({escaped(self.label)} {' '.join([str(child) for child in self.children])})"


def unescaped(word: str) -> str:
    """With brackets as text has them."""
    for bracket, name in PENN_BRACKETS.items() if "B-" in word else ():
        word = word.replace(name, bracket)
    return word


def escaped(text: str) -> str:
    """Text that can stand between Penn brackets."""
    safe = re.sub(r"\s", "_", text.replace("(", "-LRB-").replace(")", "-RRB-"))
    return f"{safe} " if safe.endswith("\\") else safe  # or it would protect the next bracket
