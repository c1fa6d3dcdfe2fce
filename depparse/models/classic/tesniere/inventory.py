"""The word classes, roles, function relations and valencies that a treebank has."""

from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import Self

import numpy as np

from depparse.base.stored import State, Stored, require
from depparse.data.sentence import BLANK, Sentence
from depparse.data.vocabulary import Vocabulary
from depparse.models.classic.counting.counts import Fields
from depparse.models.classic.tesniere.nuclei import ROOT, Conventions, Nucleus

MAX_SLOTS = 8  # a larger valency is an annotation accident, and is not learned


def class_names(sentence: Sentence, conventions: Conventions, column: str) -> list[str]:
    """Each word's tag, its class features and its agreement features, joined by spaces."""

    def chosen(feats: str, names: list[str]) -> str:
        return "|".join(
            f for f in feats.replace(" ", "").split("|") if f.partition("=")[0] in names
        )

    return [
        f"{tag} {chosen(feats, conventions.features)} {chosen(feats, conventions.agreement)}"
        for tag, feats in zip(sentence.column(column), sentence.feats, strict=True)
    ]


class Inventory:
    """A *type* is a role or, numbered after those, a function relation."""

    def __init__(
        self,
        conventions: Conventions,
        classes: Iterable[str],
        roles: Iterable[str],
        functions: Iterable[str],
        valencies: Iterable[str],
    ) -> None:
        """A valency is its roles, sorted and joined by spaces. The first is the empty one."""
        self.conventions = conventions
        self.classes, self.roles = Vocabulary(classes), Vocabulary(roles)
        self.functions, self.valencies = Vocabulary(functions), Vocabulary(valencies)
        # A class is a category, on which most choices depend, and an inflection.
        categories, inflections = zip(
            *(name.rsplit(" ", 1) for name in self.classes.values), strict=True
        )
        self.category = Vocabulary.by_frequency(categories).encode(categories)
        self.inflection = Vocabulary.by_frequency(inflections).encode(inflections)
        self.types = len(self.roles) + len(self.functions)
        self.is_argument = np.array([conventions.is_argument(role) for role in self.roles.values])
        self.repeatable = np.flatnonzero(
            np.append(~self.is_argument, [True] * len(self.functions))
        )[1:]
        bags = [valency.split() for valency in self.valencies.values]
        # [valency, role]: how many slots of that role it has
        self.slots = np.array([[bag.count(role) for role in self.roles.values] for bag in bags])
        self.includes = (self.slots[:, None] >= self.slots).all(axis=2)
        self.with_argument = np.array(
            [
                [
                    self.valencies.ids.get(" ".join(sorted([*bag, role])), -1)
                    if argument
                    else number
                    for role, argument in zip(self.roles.values, self.is_argument, strict=True)
                ]
                for number, bag in enumerate(bags)
            ]
        )

    @classmethod
    def of(cls, conventions: Conventions, classes: Iterable[str], tops: Sequence[Nucleus]) -> Self:
        nuclei = [nucleus for top in tops for nucleus in top.walk()]
        bags = dict.fromkeys(_arguments(nucleus, conventions) for nucleus in nuclei)
        # An edge fills a valency a slot at a time, so every part of one is listed too.
        partial = (
            " ".join(part)
            for bag in bags
            if len(bag) <= MAX_SLOTS
            for size in range(len(bag) + 1)
            for part in combinations(bag, size)
        )
        return cls(
            conventions,
            Vocabulary.by_frequency(classes).values,
            dict.fromkeys([ROOT, *(nucleus.role for nucleus in nuclei)]),
            dict.fromkeys(name for nucleus in nuclei for name in nucleus.functions.values()),
            dict.fromkeys(["", *partial]),
        )

    def with_classes_split(self, fields: Fields) -> Fields:
        """Turn `tag` and `head_tag` into categories, and add the classes and inflections."""
        split = dict(fields)
        for prefix in ("", "head_"):
            if (tag := fields.get(f"{prefix}tag")) is not None:
                split[f"{prefix}class"] = tag
                # No regent is -1, which stays so.
                split[f"{prefix}tag"] = np.append(self.category, -1)[tag]
                split[f"{prefix}inflection"] = np.append(self.inflection, -1)[tag]
        return split

    def function_type(self, relation: str) -> int:
        return len(self.roles) + self.functions.ids[relation]

    def unit_type(self, relation: str, is_function: bool) -> int:
        return self.function_type(relation) if is_function else self.roles.ids[relation]

    def valency_of(self, nucleus: Nucleus) -> int:
        """An unseen valency has the ID after the last."""
        bag = " ".join(_arguments(nucleus, self.conventions))
        return self.valencies.ids.get(bag, len(self.valencies))

    def tags(self, classes: Iterable[int]) -> list[str]:
        return [self.classes.values[each].rsplit(" ", 2)[0] or BLANK for each in classes]

    def state(self) -> State:
        return {name: getattr(self, name).values for name in _PARTS}

    @classmethod
    def restore(cls, stored: Stored, conventions: Conventions) -> Self:
        classes, roles, functions, valencies = map(stored.strings, _PARTS)
        sizes = 0 < len(classes) <= 2_000 and len(roles) <= 500 and len(valencies) <= 2_000
        require(sizes and roles[0] == ROOT and valencies[0] == "", "the inventory is malformed")
        return cls(conventions, classes, roles, functions, valencies)


_PARTS = ("classes", "roles", "functions", "valencies")


def _arguments(nucleus: Nucleus, conventions: Conventions) -> tuple[str, ...]:
    return tuple(sorted(d.role for d in nucleus.dependents if conventions.is_argument(d.role)))
