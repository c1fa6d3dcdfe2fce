"""A sentence's probabilities, as the arrays that the agenda parser reads."""

from functools import cached_property
from typing import Any

import numpy as np

from depparse.base.arrays import Array, offsets
from depparse.chart.scores import LEFT, RIGHT
from depparse.models.classic.tesniere.chart.items import NONE, ROOT_ROLE, InitialChart
from depparse.models.classic.tesniere.events import ANY_ROLE, NO_REGENT, UNKNOWN_REGENT
from depparse.models.classic.tesniere.grammar import Grammar
from depparse.models.classic.tesniere.nuclei import MOVED, STAYED, TOKEN
from depparse.models.classic.tesniere.segmentation import Segmentation

Tables = dict[str, Array]  # some fields of an `InitialChart`, which says what each holds

_BOTH = np.array([0, 1])


class Tabulation:
    def __init__(self, grammar: Grammar, found: Segmentation, options: dict[str, Any]) -> None:
        self.grammar, self.found, self.readings = grammar, found, found.readings
        self.max_moved = options["moved_strings"] * options["movement"]
        self.bias, self.roles = options["movement_bias"], np.arange(len(grammar.inventory.roles))
        # Merging nuclei start no edges, so they go last.
        order = np.argsort(found.merges, kind="stable")
        order = order[found.roles[order].any(axis=1)]
        self.growing = order[~found.merges[order]]
        # For each part: its nucleus in `found`, its role and its sense.
        row, self.role = np.nonzero(found.roles[order])
        self.nucleus = order[row]
        keys = found.content[self.nucleus] * len(self.roles) + self.role
        senses, self.sense = np.unique(keys, return_inverse=True)
        self.sense_reading, self.sense_role = np.divmod(senses, len(self.roles))
        self.word, self.tag = (
            x[self.sense_reading] for x in (self.readings.word, self.readings.tag)
        )
        self.senses = {"word": self.word[:, None], "tag": self.tag[:, None]}
        self.senses["role"] = self.sense_role[:, None]

    def chart(self) -> InitialChart:
        tables = self._nuclei() | self._labels() | self._complements() | self._function_words()
        tables |= self._movement() | self._string_realisation()
        tables |= self._estimates(tables)
        return InitialChart(**{name: np.ascontiguousarray(x) for name, x in tables.items()})

    def _nuclei(self) -> Tables:
        found, growing = self.found, self.growing
        return {
            "position": self.readings.position,
            "reading": found.content[growing],
            "tokens": found.index[growing],
            "first_part": offsets(found.roles[growing].sum(axis=1)),
            **{"sense": self.sense, "role": self.role},
        }

    def _labels(self) -> Tables:
        """P_L of section 2: a content word, given its regent and its role."""
        readings = self.readings
        label = self.grammar.label(
            **{name: column[:, 0] for name, column in self.senses.items()},
            head_word=np.append(readings.word, NO_REGENT)[:, None],
            head_tag=np.append(readings.tag, NO_REGENT)[:, None],
        )
        label[:-1][self.grammar.takes[readings.tag[:, None], self.sense_role] == 0] = -np.inf
        return {"label": label + readings.capitals[self.sense_reading]}

    @cached_property
    def _adjuncts(self) -> tuple[Array, Array]:
        return self.grammar.adjuncts(self.word, self.tag, self.sense_role)

    def _complements(self) -> Tables:
        """P_F of section 2, as section 4.1 divides it: the valency at once, and the adjuncts."""
        inventory, found = self.grammar.inventory, self.found
        every = np.arange(len(inventory.valencies))
        valency = self.grammar.log_p("valency", None, valency=every, **self.senses)
        return {
            "valency": np.where(found.valencies[self.nucleus], valency[self.sense], -np.inf),
            "growable": found.valencies[self.growing] @ inventory.includes,
            "with_argument": inventory.with_argument,
            "adjunct": self._adjuncts[0][:, : len(self.roles)],
        }

    def _function_words(self) -> Tables:
        """The rest of P_L: a nucleus's function words, under each regent and under none as yet."""
        found, readings, (more, no_more) = self.found, self.readings, self._adjuncts
        part, member = np.nonzero(found.members[self.nucleus])
        width = max(len(found.function_type), 1)
        pairs, pair = np.unique(self.sense[part] * width + member, return_inverse=True)
        sense, function = np.divmod(pairs, width)
        reading, kind = found.function_reading[function], found.function_type[function]
        words = readings.word[np.diff(readings.position, prepend=-1) > 0]
        by_regent = self.grammar.function_word(
            **{"word": readings.word[reading], "tag": readings.tag[reading], "type": kind},
            role=self.sense_role[sense],
            head_word=self.word[sense],
            head_tag=self.tag[sense],
            regent_word=np.append(words, [NO_REGENT, UNKNOWN_REGENT])[:, None],
        )
        by_regent = by_regent + more[sense, kind] + readings.capitals[reading]
        rows = np.broadcast_to(by_regent, (len(words) + 2, len(pairs)))
        sums = np.array([np.bincount(part, row[pair], len(self.sense)) for row in rows], float)
        own = sums[-1] + found.orders()[self.nucleus] + no_more[self.sense]
        return {"own": own, "bond": sums[:-1] - sums[-1]}

    def _movement(self) -> Tables:
        """P_M of section 3.2, in section 4.1's parts: leaving a regent, and passing or landing."""
        grammar, roles, head_tag = self.grammar, self.roles, self.readings.tag[:, None, None]
        leaving = grammar.log_p("leaving", None, moves=_BOTH, head_tag=head_tag, **self.senses)
        landing = grammar.log_p(
            "landing", None, lands=_BOTH, role=roles[:, None, None], site_role=roles[:, None]
        )
        most = np.array([self.max_moved])
        return {"leaving": leaving + self.bias * _BOTH, "landing": landing, "max_moved": most}

    def _units(self) -> tuple[list[tuple[int, int, int]], Tables]:
        """Each as (reading, kind, type): a sense in place and moved, a function word, and a token
        of a merging part."""
        found, position, function = self.found, self.readings.position, self.found.function_reading
        senses = zip(self.sense_reading, self.sense_role, strict=True)
        units = [(reading, kind, role) for reading, role in senses for kind in (STAYED, MOVED)]
        token_unit = np.full((len(self.growing), len(found.word_cost)), NONE)
        holder, member = np.nonzero(found.members[self.growing])
        token_unit[holder, position[function[member]]] = len(units) + member
        units += ((f, TOKEN, kind) for f, kind in zip(function, found.function_type, strict=True))
        mergers = []
        for part in np.flatnonzero(found.merges[self.nucleus]):
            nucleus = self.nucleus[part]
            one, other = found.content[nucleus], function[found.members[nucleus].argmax()]
            mergers.append((part, position[one], len(units), position[other], len(units) + 1))
            units += [(one, TOKEN, self.role[part]), (other, TOKEN, self.role[part])]
        return units, {
            "token_unit": token_unit,
            "mergers": np.array(mergers, np.int64).reshape(-1, 5),
        }

    def _string_realisation(self) -> Tables:
        """P_S of section 3.1: where each unit goes, given the node's class and its own role."""
        (units, tables), readings = self._units(), self.readings
        at, kind, type_ = np.array(units, np.int64).reshape(-1, 3).T[..., None]
        tags = np.append(self.tag, readings.tag)
        roles = np.append(self.sense_role, np.full_like(readings.tag, ANY_ROLE))
        keys = self.grammar.inventory.category[tags] * (len(self.roles) + 1) + roles
        _, first, site = np.unique(keys, return_index=True, return_inverse=True)
        fields = {"side": np.array([LEFT, RIGHT]), "kind": kind, "type": type_}
        fields |= {"word": readings.word[at], "tag": readings.tag[at]}
        fields |= {"head_tag": tags[first, None, None], "site_role": roles[first, None, None]}
        return tables | {
            "site_of_sense": site[: len(self.tag)],
            "site_of_reading": site[len(self.tag) :],
            "side": self.grammar.side(**fields),
            "weight": self.grammar.order_weight(**fields),
        }

    def _estimates(self, tables: Tables) -> Tables:
        grammar, found, readings, role = self.grammar, self.found, self.readings, self.sense_role
        unroled, place = np.full_like(readings.tag, ANY_ROLE), readings.position[self.sense_reading]
        adjunct = grammar.adjuncts(readings.word, readings.tag, unroled)[0][:, : len(self.roles)]
        shares = (grammar.types[self.tag, role] + 0.1) / grammar.types.sum(axis=1)[self.tag]
        sense = readings.prior[self.sense_reading] + np.log(shares)
        nucleus = np.full(len(found.content), -np.inf)
        np.logaddexp.at(nucleus, self.nucleus, sense[self.sense] + tables["own"])
        nucleus -= (found.index[:, None] >> np.arange(len(found.word_cost)) & 1) @ found.word_cost
        # A moved string is never next to its regent's.
        apart = (abs(readings.position[:, None] - place) > 1) & (role != ROOT_ROLE)
        moves = tables["label"][:-1] + tables["leaving"][..., 1]
        moves = np.where(apart & bool(self.max_moved), moves, -np.inf)
        gap = np.full((len(self.roles), len(readings.tag)), -np.inf)
        np.maximum.at(gap, role, (moves - found.word_cost[place]).T)
        return {
            **{"word_cost": found.word_cost, "nucleus_estimate": nucleus[self.growing]},
            **{"sense_estimate": sense, "adjunct_estimate": adjunct, "gap_estimate": gap.T},
            "stray_estimate": (moves + adjunct[:, role]).max(axis=0, initial=-np.inf),
        }
