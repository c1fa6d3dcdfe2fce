"""The tree process and the string process: their estimation, and the probability of an analysis."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from depparse.base.arrays import Array
from depparse.base.stored import State, Stored
from depparse.models.classic.counting.backoff import Backoff
from depparse.models.classic.counting.counts import Fields
from depparse.models.classic.counting.lexical_model import CASES, LexicalModel
from depparse.models.classic.tesniere.events import ANY_ROLE, Events
from depparse.models.classic.tesniere.inventory import Inventory
from depparse.models.classic.tesniere.schemas import SCHEMAS

# A unit's weight is its odds of being the outer of a pair, to this power: averaged over all
# rivals, the odds understate how firm orders are.
FIRMNESS = 1.5


@dataclass
class Grammar:
    inventory: Inventory
    lexicon: LexicalModel
    tables: dict[str, Backoff]
    # The lexicon's hard constraints. Classes of one category share them.
    types: Array  # [class, type]: how often it had a role, or was a function word
    takes: Array  # [class, type]: how often it governed one
    valencies: Array  # [class, valency]: how often it had each

    def __post_init__(self) -> None:
        inventory = self.inventory
        sizes = dict.fromkeys(("more", "moves", "lands", "side", "outer", "opening"), 2)
        # A head's class may be NO_REGENT, so `head_tag` is left out.
        sizes |= {
            "tag": int(inventory.category.max()) + 1,
            "inflection": int(inventory.inflection.max()) + 1,
            "valency": len(inventory.valencies) + 1,
        }
        sizes |= {"type": inventory.types, "kind": 3, "case": CASES}
        for table in self.tables.values():
            table.set_sizes(sizes)

    @classmethod
    def estimate(
        cls, inventory: Inventory, lexicon: LexicalModel, events: Events, cases: Fields
    ) -> Self:
        labels, functions, nodes = map(events.fields, ("label", "function", "node"))
        observed = {
            "class": labels,
            "agreement": labels,
            "word": labels,
            "function_agreement": functions,
            "function_class": functions,
            "function_word": functions,
            "valency": nodes,
            "another": events.continuations(),
            "case": cases,
            "leaving": events.fields("leaving"),
            "landing": events.fields("landing"),
            "side": events.fields("unit"),
            "outer": events.contests(),
        }
        observed |= {f"{name}_by_role": observed[name] for name in ("side", "outer")}
        tables = {
            name: Backoff.count(SCHEMAS[name], inventory.with_classes_split(observed[name]), False)
            for name in SCHEMAS
        }
        types, takes = np.zeros((2, len(inventory.classes), inventory.types), np.int32)
        np.add.at(types, (labels["tag"], labels["role"]), 1)
        np.add.at(types, (functions["tag"], functions["type"]), 1)
        np.add.at(takes, nodes["tag"], events.repeats())
        valencies = np.zeros((len(types), len(inventory.valencies) + 1), np.int32)
        np.add.at(valencies, (nodes["tag"], nodes["valency"]), 1)
        same_category = (inventory.category[:, None] == inventory.category).astype(np.int32)
        return cls(
            inventory,
            lexicon,
            tables,
            same_category @ types,
            same_category @ takes,
            same_category @ valencies[:, :-1],
        )

    def log_p(self, table: str, base: Array | None = None, **fields: Array | int) -> Array:
        arrays = {name: np.atleast_1d(values) for name, values in fields.items()}
        return (
            self.tables[table]
            .log_probability(self.inventory.with_classes_split(arrays), base)
            .astype(float)
        )

    def emission(self, word: Array, tag: Array) -> Array:
        distinct, places = np.unique(word, return_inverse=True)
        return self.lexicon.emissions(distinct)[places.reshape(word.shape), tag]

    def label(self, **fields: Array) -> Array:
        """log P(a content word and its class | its role and regent)."""
        emission = self.emission(fields["word"], fields["tag"])
        return (
            self.log_p("class", None, **fields)
            + self.log_p("agreement", None, **fields)
            + self.log_p("word", emission, **fields)
        )

    def function_word(self, **fields: Array) -> Array:
        emission = self.emission(fields["word"], fields["tag"])
        return (
            self.log_p("function_class", None, **fields)
            + self.log_p("function_agreement", None, **fields)
            + self.log_p("function_word", emission, **fields)
        )

    def adjuncts(self, word: Array, tag: Array, role: Array) -> tuple[Array, Array]:
        """For nuclei, log P(one more) of each type, 0 for arguments; and log P(no more of any)."""
        repeatable = self.inventory.repeatable
        context = {"word": word[:, None], "tag": tag[:, None], "role": role[:, None]}
        more = np.zeros((len(word), self.inventory.types))
        more[:, repeatable] = np.minimum(
            self.log_p("another", None, more=1, type=repeatable, **context), -1e-6
        )
        return more, np.log1p(-np.exp(more[:, repeatable])).sum(axis=1)

    def _log_odds(self, outcome: str, fields: dict[str, Array]) -> Array:
        """Of a unit's `side` or `outer` being 1: those for its word, times what the node's role
        does to those for its relation. In one back-off chain, either would drown the other."""

        def given(table: str, **changed: int) -> Array:
            asked: dict[str, Array | int] = {**fields, outcome: 1, **changed}
            logs = np.clip(self.log_p(table, None, **asked), -12, -1e-5)
            return logs - np.log1p(-np.exp(logs))

        by_role = f"{outcome}_by_role"
        return given(outcome) + given(by_role) - given(by_role, site_role=ANY_ROLE)

    def side(self, **fields: Array) -> Array:
        """log P(the side of its node that a unit takes)."""
        return -np.logaddexp(0, (1 - 2 * fields["side"]) * self._log_odds("side", fields))

    def order_weight(self, **fields: Array) -> Array:
        return np.exp(FIRMNESS * self._log_odds("outer", fields))

    def log_probabilities(self, events: Events) -> tuple[Array, Array]:
        """log P(T) and log P(S | T) for each analysis."""

        def summed(*terms: tuple[Fields, Array]) -> Array:
            owners = len(events.orders)
            return np.sum([np.bincount(of["owner"], logs, owners) for of, logs in terms], axis=0)

        names = ("label", "function", "node", "leaving", "landing", "unit")
        labels, functions, nodes, leaving, landing, units = map(events.fields, names)
        more, no_more = self.adjuncts(nodes["word"], nodes["tag"], nodes["role"])
        tree = summed(
            (labels, self.label(**labels)),
            (functions, self.function_word(**functions)),
            (
                nodes,
                self.log_p("valency", None, **nodes) + no_more + (more * events.repeats()).sum(1),
            ),
        )
        weights = self.order_weight(**units)
        inside = _running_sums(weights, units["first"].tolist())
        string = summed(
            (leaving, self.log_p("leaving", None, **leaving)),
            (landing, self.log_p("landing", None, **landing)),
            (units, self.side(**units) + np.log(weights / inside)),
        )
        return tree + events.orders - events.symmetries, string + events.symmetries

    def state(self) -> State:
        return {
            "inventory": self.inventory.state(),
            "lexicon": self.lexicon.state(),
            "tables": {name: table.state() for name, table in self.tables.items()},
            "types": self.types,
            "takes": self.takes,
            "valencies": self.valencies,
        }

    @classmethod
    def restore(cls, stored: Stored, inventory: Inventory) -> Self:
        classes, counts = len(inventory.classes), (0, 2**31)
        return cls(
            inventory,
            LexicalModel.restore(stored.part("lexicon"), classes),
            {
                name: Backoff.restore(schema, stored.part("tables").part(name), False)
                for name, schema in SCHEMAS.items()
            },
            stored.array("types", np.int32, [classes, inventory.types], counts),
            stored.array("takes", np.int32, [classes, inventory.types], counts),
            stored.array("valencies", np.int32, [classes, len(inventory.valencies)], counts),
        )


def _running_sums(values: Array, first: Sequence[int]) -> Array:
    """Sums that start again at each row that is its own `first`."""
    sums = values.tolist()
    for row, start in enumerate(first):
        if row != start:
            sums[row] += sums[row - 1]
    return np.array(sums)
