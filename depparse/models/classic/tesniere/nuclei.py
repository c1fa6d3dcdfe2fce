"""A dependency tree as a tree of nuclei, and the one derivation of its word order."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from typing import Any, NamedTuple

from depparse.chart.scores import LEFT, RIGHT

ROOT = ""  # the role of the top nucleus
MERGE = "+"  # the relation of a merging nucleus's second token
STAYED, MOVED, TOKEN = range(3)


class Conventions:
    """The options that say what a nucleus and an argument are."""

    def __init__(self, options: dict[str, Any]) -> None:
        def listed(name: str) -> list[str]:
            return [entry.strip() for entry in options[name].split(",") if entry.strip()]

        self.functions, self.arguments = listed("function_words"), listed("arguments")
        self.features, self.agreement = listed("class_features"), listed("agreement")
        self.pairs = {
            (first, second)
            for firsts, _, seconds in (entry.lower().partition("+") for entry in listed("merging"))
            for first in firsts.split("|")
            for second in seconds.split("|")
        }

    def is_function(self, relation: str) -> bool:
        return relation in self.functions or relation.partition(":")[0] in self.functions

    def is_argument(self, relation: str) -> bool:
        return relation in self.arguments or relation.partition(":")[0] in self.arguments

    def merge(self, first: str, second: str) -> bool:
        return (first.lower().replace("’", "'"), second.lower()) in self.pairs


@dataclass(eq=False)
class Nucleus:
    """Words are indices into the sentence."""

    word: int
    role: str
    functions: dict[int, str] = field(default_factory=dict)  # each with its relation
    dependents: list["Nucleus"] = field(default_factory=list)

    @property
    def merges(self) -> bool:
        return MERGE in self.functions.values()

    def walk(self) -> Iterator["Nucleus"]:
        """Regents before their dependents."""
        order = [self]
        for nucleus in order:
            order += nucleus.dependents
        return iter(order)


class Unit(NamedTuple):
    """Something that a node puts in order: a dependent's string, a landed one, or a token."""

    kind: int
    relation: str
    word: int  # the token, or the string's content word


class Realisation(NamedTuple):
    """What happens to strings at one node."""

    sides: tuple[list[Unit], list[Unit]]  # the units on each side, closest first
    left_here: list[Nucleus]  # its dependents that move
    passing: list[Nucleus]
    landing: list[Nucleus]


Derivation = dict[Nucleus, Realisation]


def nuclei_of(
    forms: Sequence[str],
    heads: Sequence[int],
    relations: Sequence[str],
    conventions: Conventions,
    apart: frozenset[int] = frozenset(),
) -> Nucleus:
    """The top nucleus. A function word that has dependents, or is `apart`, is a nucleus itself."""
    top, children = heads.index(0), defaultdict(list)
    for word, head in enumerate(heads):
        if word != top:
            children[head - 1 if head else top].append(word)
    nuclei = [Nucleus(top, ROOT)]
    for nucleus in nuclei:
        words = children[nucleus.word]
        free = [word for word in words if not children[word] and word not in apart]
        nucleus.functions = {w: relations[w] for w in free if conventions.is_function(relations[w])}
        own = {w: Nucleus(w, relations[w]) for w in words if w not in nucleus.functions}
        for pair in combinations((word for word in free if word in own), 2):
            for first, second in (pair, pair[::-1]):
                alike = relations[first] == relations[second] and first in own and second in own
                if (
                    alike
                    and not own[first].merges
                    and conventions.merge(forms[first], forms[second])
                ):
                    own[first].functions[second] = MERGE
                    del own[second]
        nucleus.dependents = list(own.values())
        nuclei += (dependent for dependent in own.values() if not dependent.merges)
    return nuclei[0]


def own_units(nucleus: Nucleus) -> list[Unit]:
    """A nucleus's function words, and the tokens of the dependents that merge with it."""
    units = [Unit(TOKEN, relation, word) for word, relation in nucleus.functions.items()]
    for dependent in nucleus.dependents:
        if dependent.merges:
            units += (
                Unit(TOKEN, dependent.role, w) for w in (dependent.word, *dependent.functions)
            )
    return units


def derive(top: Nucleus, place: Sequence[int]) -> Derivation | int:
    """How the words come to stand at their places; or a token that its nucleus cannot reach.

    A node realises every string that touches its own and passes up the others, since no string may
    be realised next to one that it was passed up through. That leaves exactly one derivation.
    """
    derivation: Derivation = {}
    spans: dict[Nucleus, tuple[int, int]] = {}
    for nucleus in reversed(list(top.walk())):
        if nucleus.merges:
            continue
        own = [dependent for dependent in nucleus.dependents if not dependent.merges]
        arriving = [m for d in own for m in derivation[d].left_here + derivation[d].passing]
        waiting = {unit: (place[unit.word],) * 2 for unit in own_units(nucleus)}
        waiting |= {Unit(STAYED, each.role, each.word): spans[each] for each in own}
        waiting |= {Unit(MOVED, each.role, each.word): spans[each] for each in arriving}
        sides: tuple[list[Unit], list[Unit]] = ([], [])
        span = [place[nucleus.word]] * 2
        for side, step in ((LEFT, -1), (RIGHT, 1)):
            facing = {ends[1 - side]: unit for unit, ends in waiting.items()}
            while unit := facing.get(span[side] + step):
                sides[side].append(unit)
                span[side] = waiting.pop(unit)[side]
        if stranded := [unit.word for unit in waiting if unit.kind == TOKEN]:
            return stranded[0]
        gone, spans[nucleus] = {unit.word for unit in waiting}, (span[LEFT], span[RIGHT])
        derivation[nucleus] = Realisation(
            sides,
            [each for each in own if each.word in gone],
            [each for each in arriving if each.word in gone],
            [each for each in arriving if each.word not in gone],
        )
    return derivation


def analysis_of(
    forms: Sequence[str], heads: Sequence[int], relations: Sequence[str], conventions: Conventions
) -> tuple[Nucleus, Derivation]:
    """Only strings from below can stand inside a nucleus; others cut a token off from it."""
    apart: frozenset[int] = frozenset()
    while True:
        top = nuclei_of(forms, heads, relations, conventions, apart)
        derivation = derive(top, range(len(forms)))
        if not isinstance(derivation, int):
            return top, derivation
        apart |= {derivation}


def within_reach(derivation: Derivation, most: int) -> bool:
    """Whether the parser can find it, with `most` moved strings at a node."""
    moved = {each for step in derivation.values() for each in step.left_here}
    return all(
        len(step.left_here + step.passing + step.landing) <= most
        and sum(each.merges for each in node.dependents) <= 1
        and not (node in moved and step.left_here + step.passing)
        for node, step in derivation.items()
    )
