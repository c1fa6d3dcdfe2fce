"""Running the string process forwards: likely word orders for an unordered tree."""

import heapq
import math
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple, TypeVar

import numpy as np

from depparse.chart.scores import LEFT, RIGHT
from depparse.models.classic.tesniere.events import Tagged
from depparse.models.classic.tesniere.grammar import Grammar
from depparse.models.classic.tesniere.nuclei import MOVED, STAYED, Nucleus, Unit, own_units

Partial = TypeVar("Partial", bound=tuple[object, ...])
String = tuple[int, ...]
Strings = tuple[tuple[Unit, String], ...]


class _Choice(NamedTuple):
    score: float
    here: Strings  # to be realised at this node
    onwards: Strings  # to be passed up


class _Layout(NamedTuple):
    score: float
    string: String
    waiting: Strings
    onwards: Strings
    side: int  # the right side is laid out first
    inside: float  # the summed weights on that side


def candidate_orders(
    grammar: Grammar, tagged: Tagged, top: Nucleus, beam: int, movement: bool
) -> list[String]:
    """Orders of the words, by a beam search from the leaves up."""
    inventory, (words, tags) = grammar.inventory, tagged
    roles = inventory.roles.ids

    def best(options: Iterable[Partial]) -> list[Partial]:
        return heapq.nlargest(beam, options, key=lambda option: option[0])  # type: ignore[arg-type,return-value]

    @cache
    def log_probability(table: str, **fields: int) -> float:
        return float(grammar.log_p(table, None, **fields).item())

    @cache
    def placing(nucleus: Nucleus, unit: Unit, side: int) -> tuple[float, float]:
        kind = inventory.unit_type(unit.relation, unit.word in nucleus.functions)
        fields = {"side": side, "kind": unit.kind, "type": kind, "head_tag": tags[nucleus.word]}
        fields |= {
            "word": words[unit.word],
            "tag": tags[unit.word],
            "site_role": roles[nucleus.role],
        }
        arrays = {name: np.array([value]) for name, value in fields.items()}
        return float(grammar.side(**arrays).item()), float(grammar.order_weight(**arrays).item())

    def decided(
        choices: list[_Choice], item: tuple[Unit, String], stay: float, go: float
    ) -> list[_Choice]:
        kept = [_Choice(c.score + stay, (*c.here, item), c.onwards) for c in choices]
        moved = item[0]._replace(kind=MOVED), item[1]
        passed = [_Choice(c.score + go, c.here, (*c.onwards, moved)) for c in choices]
        return best(kept + passed) if go > -math.inf else kept

    done: dict[Nucleus, list[_Layout]] = {}
    for nucleus in reversed([each for each in top.walk() if not each.merges]):
        may_pass = movement and nucleus is not top
        choices = [_Choice(0, tuple((unit, (unit.word,)) for unit in own_units(nucleus)), ())]
        for dependent in (each for each in nucleus.dependents if not each.merges):
            about = {
                "word": words[dependent.word],
                "tag": tags[dependent.word],
                "role": roles[dependent.role],
            }
            stay, go = (
                log_probability("leaving", moves=k, head_tag=tags[nucleus.word], **about)
                for k in (0, 1)
            )
            grown = []
            for below in done[dependent]:
                options = [choice._replace(score=choice.score + below.score) for choice in choices]
                own = Unit(STAYED, dependent.role, dependent.word), below.string
                options = decided(options, own, stay, go if may_pass else -math.inf)
                for item in below.onwards:
                    site = {"role": roles[item[0].relation], "site_role": roles[nucleus.role]}
                    passes, lands = (log_probability("landing", lands=k, **site) for k in (0, 1))
                    options = decided(
                        options, item, *((lands, passes) if may_pass else (0, -math.inf))
                    )
                grown += options
            choices = best(grown)

        layouts = [_Layout(c.score, (nucleus.word,), c.here, c.onwards, RIGHT, 0) for c in choices]
        finished = []
        while layouts:
            finished += [layout for layout in layouts if not layout.waiting]
            steps = []
            for score, string, waiting, onwards, last_side, inside in layouts:
                for k, (unit, part) in enumerate(waiting):
                    for side in {last_side, LEFT}:
                        chosen, weight = placing(nucleus, unit, side)
                        total = weight + (inside if side == last_side else 0)
                        longer = string + part if side == RIGHT else part + string
                        rest = waiting[:k] + waiting[k + 1 :]
                        steps.append(
                            _Layout(
                                score + chosen + math.log(weight / total),
                                longer,
                                rest,
                                onwards,
                                side,
                                total,
                            )
                        )
            layouts = best(steps)
        done[nucleus] = best(finished)
    return list(dict.fromkeys(layout.string for layout in done[top]))
