"""Head rules and complement marking, and the dependencies that they find in a phrase tree."""

import functools
from collections import defaultdict
from collections.abc import Iterable
from itertools import chain
from pathlib import Path

from depparse.base.errors import DepparseError, quoted
from depparse.data.phrases import Tree
from depparse.data.sentence import Sentence
from depparse.data.tags import upos_of
from depparse.io.files.decoding import read_text
from depparse.io.files.lines import numbered_lines
from depparse.io.files.location import Location, source_name

_SEARCHES = ("left", "right", "left-any", "right-any", "last")


class HeadRules:
    def __init__(self, lines: Iterable[tuple[int, str]], source: str | None = None) -> None:
        self.lines: list[str] = []
        self.searches: dict[str, list[tuple[str, list[str]]]] = defaultdict(list)
        self.complements: dict[str, list[str]] = defaultdict(list)
        self.lists: dict[str, list[str]] = {"conjunction": [], "adjunct": [], "punctuation": []}
        for number, line in lines:
            match line.lstrip("\ufeff").split():
                case []:
                    continue
                case [first, *_] if first.startswith("#"):
                    continue
                case ["head", parent, search, *labels] if search in _SEARCHES:
                    self.searches[parent].append((search, labels))
                case ["complement", parent, *labels]:
                    self.complements[parent] += labels
                case [name, *labels] if name in self.lists:
                    self.lists[name] += labels
                case _:
                    message = f"{quoted(line)} is no rule; see docs/how-it-works/treegram.md"
                    raise DepparseError(message, source, number)
            self.lines.append(" ".join(line.lstrip("\ufeff").split()))

    @classmethod
    def read(cls, path: Location | None) -> "HeadRules":
        """From a file; by default, Collins's rules."""
        if path is None:
            return _collins()
        name = source_name(path)
        return cls(chain.from_iterable(numbered_lines(read_text(path), name)), name)

    def head_child(self, node: Tree) -> int:
        labels, punctuation = [child.category for child in node.phrases], self.lists["punctuation"]
        order, head = list(range(len(labels))), None
        for search, wanted in self.searches.get(node.category, ()):
            order.sort(reverse=not search.startswith("left"))
            places = order[:1] if search == "last" else order
            groups = [[label] for label in wanted] if search in ("left", "right") else [wanted]
            head = next((k for group in groups for k in places if labels[k] in group), None)
            if head is not None:
                break
        if head is None:
            head = next((k for k in order if labels[k] not in punctuation), order[0])
        if head > 1 and labels[head - 1] in self.lists["conjunction"]:
            return next((k for k in range(head - 2, -1, -1) if labels[k] not in punctuation), head)
        return head

    def complement_flags(self, node: Tree, head: int) -> list[bool]:
        children, wanted = node.phrases, self.complements.get(node.category, [])
        labels = [child.category for child in children]
        if (
            any(label in self.lists["conjunction"] for label in labels[1:])
            and labels[head] == node.category
        ):
            return [False] * len(children)
        after = (
            k for k in range(head + 1, len(labels)) if labels[k] not in self.lists["punctuation"]
        )
        following = next(after, None) if "next" in wanted else None
        return [
            k == following
            or (
                k != head
                and labels[k] in wanted
                and not any(tag in self.lists["adjunct"] for tag in child.label.split("-")[1:])
            )
            for k, child in enumerate(children)
        ]

    def sentence(self, tree: Tree) -> Sentence:
        """The tree's words, less traces, with their tags and arcs."""
        bare = tree.without_traces()
        leaves = list(bare.leaves()) if bare else []
        sentence = Sentence(leaf.word or "" for leaf in leaves)
        sentence.tree, sentence.xpos = tree, [leaf.label for leaf in leaves]
        sentence.upos = list(map(upos_of, sentence.xpos))
        if bare:
            root, _ = self._attach(bare, sentence, 0)
            sentence.heads[root], sentence.deprels[root] = 0, "root"
        return sentence

    def _attach(self, node: Tree, sentence: Sentence, start: int) -> tuple[int, int]:
        """Attach the words of a phrase. Return its head word, and where the next phrase starts."""
        if node.word is not None:
            return start, start + 1
        words = []
        for child in node.phrases:
            word, start = self._attach(child, sentence, start)
            words.append(word)
        head = self.head_child(node)
        governor, flags = words[head], self.complement_flags(node, head)
        for word, child, complement in zip(words, node.phrases, flags, strict=True):
            if word != governor:
                mark = child.category in self.lists["punctuation"]
                sentence.heads[word] = governor + 1
                sentence.deprels[word] = "punct" if mark else "dep:comp" if complement else "dep"
            if complement and child.category == "VP" and node.phrases[head].label.startswith("VB"):
                sentence.upos[governor] = "AUX"
        return governor, start


@functools.cache
def _collins() -> HeadRules:
    return HeadRules.read(Path(__file__).with_name("collins.rules"))
