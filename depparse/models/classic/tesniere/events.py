"""An analysis as the events that the two processes draw, to be counted or scored."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from depparse.base.arrays import Array
from depparse.models.classic.tesniere.inventory import Inventory
from depparse.models.classic.tesniere.nuclei import ROOT, Derivation, Nucleus

NO_REGENT = -1
# These match no event, and so back off to the contexts without them.
UNKNOWN_REGENT, ANY_ROLE = -2, -1
_FIELDS = {
    "label": "word tag role head_word head_tag",
    "function": "word tag type role head_word head_tag regent_word",
    "node": "word tag role valency",
    "leaving": "moves word tag role head_tag",
    "landing": "lands role site_role",
    # `first` is the row of the innermost unit on the same side of the same node.
    "unit": "side kind type word tag head_tag site_role first",
}


class Tagged(NamedTuple):
    """The IDs of a sentence's words and classes."""

    words: Sequence[int]
    tags: Sequence[int]


class Events:
    """The events of any number of analyses. Each row's `owner` is its analysis."""

    def __init__(self, inventory: Inventory) -> None:
        self.inventory = inventory
        self._rows: dict[str, list[tuple[int, ...]]] = defaultdict(list)
        self._repeats: list[tuple[int, int, int]] = []  # (node's row, type, count)
        # For each analysis, the log of the orders in which its adjuncts could be generated; and of
        # those among them that only swap identical subtrees.
        self.orders: list[float] = []
        self.symmetries: list[float] = []

    def add(self, tagged: Tagged, top: Nucleus, derivation: Derivation) -> None:
        inventory, rows, owner = self.inventory, self._rows, len(self.orders)
        roles, (words, tags) = inventory.roles.ids, tagged
        orders = symmetries = 0.0
        shapes: dict[Nucleus, int] = {}
        rows["label"].append(
            (owner, words[top.word], tags[top.word], roles[ROOT], NO_REGENT, NO_REGENT)
        )
        regents = {each: words[regent.word] for regent in top.walk() for each in regent.dependents}
        for nucleus in reversed(list(top.walk())):
            word, tag, role = words[nucleus.word], tags[nucleus.word], roles[nucleus.role]
            types = Counter(inventory.function_type(name) for name in nucleus.functions.values())
            types.update(roles[each.role] for each in nucleus.dependents)
            orders += sum(math.lgamma(count + 1) for count in types.values())
            self._repeats += ((len(rows["node"]), kind, count) for kind, count in types.items())
            rows["node"].append((owner, word, tag, role, inventory.valency_of(nucleus)))
            below = [shapes[each] for each in nucleus.dependents]
            for token, relation in nucleus.functions.items():
                event = (words[token], tags[token], inventory.function_type(relation))
                rows["function"].append(
                    (owner, *event, role, word, tag, regents.get(nucleus, NO_REGENT))
                )
                below.append(hash(event))
            symmetries += sum(math.lgamma(count + 1) for count in Counter(below).values())
            shapes[nucleus] = hash((word, tag, role, *sorted(below)))
            if nucleus.merges:
                continue

            realised = derivation[nucleus]
            for each in nucleus.dependents:
                dependent = words[each.word], tags[each.word], roles[each.role]
                rows["label"].append((owner, *dependent, word, tag))
                rows["leaving"].append((owner, each in realised.left_here, *dependent, tag))
            if nucleus is not top:  # where everything must land
                for lands, moved in enumerate((realised.passing, realised.landing)):
                    rows["landing"] += ((owner, lands, roles[each.role], role) for each in moved)
            for side, units in enumerate(realised.sides):
                first = len(rows["unit"])
                for kind, relation, at in units:
                    unit = (
                        kind,
                        inventory.unit_type(relation, at in nucleus.functions),
                        words[at],
                        tags[at],
                    )
                    rows["unit"].append((owner, side, *unit, tag, role, first))
        self.orders.append(orders)
        self.symmetries.append(symmetries)

    def fields(self, name: str) -> dict[str, Array]:
        names = ["owner", *_FIELDS[name].split()]
        table = np.array(self._rows[name], np.int64).reshape(-1, len(names))
        return dict(zip(names, table.T, strict=True))

    def repeats(self) -> Array:
        """[node, type]: how many dependents or function words of each type a node has."""
        counts = np.zeros((len(self._rows["node"]), self.inventory.types), np.int32)
        node, kind, count = np.array(self._repeats, np.int64).reshape(-1, 3).T
        counts[node, kind] = count
        return counts

    def continuations(self) -> dict[str, Array]:
        """Each step of each node's memoryless processes: one more, or no more."""
        repeated, nodes = self.inventory.repeatable, self.fields("node")
        counts = self.repeats()[:, repeated]
        stops = np.arange(counts.size, dtype=np.int32)
        cell = np.concatenate([stops, stops.repeat(counts.ravel())])
        node, column = np.divmod(cell, len(repeated))
        fields = {name: nodes[name].astype(np.int32)[node] for name in ("word", "tag", "role")}
        return fields | {
            "type": repeated.astype(np.int32)[column],
            "more": np.arange(len(cell)) >= counts.size,
        }

    def contests(self) -> dict[str, Array]:
        """For each pair of units on one side of a node, both units and which is the outer."""
        units, groups = self.fields("unit"), defaultdict(list)
        for row, first in enumerate(units["first"].tolist()):
            groups[first].append(row)
        rows = [row for group in groups.values() for pair in combinations(group, 2) for row in pair]
        contests = {name: values[rows] for name, values in units.items()}
        return contests | {"outer": np.arange(len(rows)) % 2}
