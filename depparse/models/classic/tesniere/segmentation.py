"""The alternative ways to divide a sentence into nuclei, with the roles and valencies of each."""

import math
from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from depparse.base.arrays import Array
from depparse.models.classic.counting.lexical_model import case_fields
from depparse.models.classic.tesniere.chart.items import ROOT_ROLE
from depparse.models.classic.tesniere.events import ANY_ROLE, UNKNOWN_REGENT
from depparse.models.classic.tesniere.grammar import Grammar
from depparse.models.classic.tesniere.nuclei import MERGE, TOKEN

MAX_FUNCTION_WORDS = 4
# With a beam: the least share of a word's best class, and of a class's commonest role, to try;
# how many sets of function words to try for a content word; and their cost for each word between.
CLASS_BEAM, MAX_CLASSES, ROLE_BEAM, ALTERNATIVES, DISTANCE_COST = 0.01, 6, 0.003, 8, 0.5


class Readings(NamedTuple):
    position: Array
    word: Array
    tag: Array
    capitals: Array  # log P(the word's capitals | word, class)
    prior: Array  # log P(word, class)

    @classmethod
    def of(cls, grammar: Grammar, forms: list[str], allowed: Array, beam: bool) -> "Readings":
        """`allowed[word, class]` holds the search to given tags."""
        words, counts = grammar.lexicon.encode(forms), grammar.lexicon.tag_counts
        fields = {name: values[:, None] for name, values in case_fields(forms).items()}
        capitals = grammar.log_p(
            "case", None, word=words[:, None], tag=np.arange(len(counts)), **fields
        )
        priors = (
            np.log(np.maximum(grammar.lexicon.emissions(words) * counts / counts.sum(), 1e-30))
            + capitals
        )
        priors = np.where(allowed, priors, -np.inf)
        kept = priors >= priors.max(axis=1, keepdims=True) + math.log(CLASS_BEAM)
        if beam:
            kept &= np.argsort(np.argsort(-priors, axis=1, kind="stable"), axis=1) < MAX_CLASSES
        position, tag = np.nonzero(kept)
        return cls(position, words[position], tag, capitals[kept], priors[kept])


@dataclass
class Segmentation:
    """The initial chart. A *function* is a reading as a function word of some type."""

    readings: Readings
    word_cost: Array  # [position]: log P(word)
    function_reading: Array
    function_type: Array
    # For each nucleus:
    content: Array  # its reading
    members: Array  # [nucleus, function]
    index: Array  # its positions, as bits
    merges: Array
    roles: Array  # [nucleus, role]: whether it may play each
    valencies: Array  # [nucleus, valency]

    @classmethod
    def of(cls, grammar: Grammar, forms: list[str], allowed: Array, beam: bool) -> "Segmentation":
        inventory, readings = grammar.inventory, Readings.of(grammar, forms, allowed, beam)
        first = np.flatnonzero(np.diff(readings.position, prepend=-1))
        word_cost = np.logaddexp.reduceat(readings.prior, first)
        role_count = len(inventory.roles)
        reading, kind = np.nonzero(grammar.types[readings.tag, role_count:])
        kind += role_count
        merging = kind == (
            inventory.function_type(MERGE) if MERGE in inventory.functions.ids else -1
        )
        gains = _gains(grammar, readings, reading, kind) - word_cost[readings.position[reading]]
        places = readings.position[reading].tolist()

        nuclei: list[tuple[int, tuple[int, ...]]] = []
        for content, position in enumerate(readings.position.tolist()):
            if grammar.types[readings.tag[content], :role_count].any():
                possible = [
                    f
                    for f in np.flatnonzero(gains[content] > -np.inf).tolist()
                    if places[f] != position
                ]
                ordinary = {f: gains[content, f] for f in possible if not merging[f]}
                nuclei += ((content, chosen) for chosen in _subsets(ordinary, places, beam))
                pairs = (f for f in possible if merging[f])
                nuclei += (
                    (content, (f,))
                    for f in pairs
                    if inventory.conventions.merge(forms[position], forms[places[f]])
                )
        members = np.zeros((len(nuclei), len(reading)), bool)
        for row, (_, chosen) in zip(members, nuclei, strict=True):
            row[list(chosen)] = True
        contents = np.array([content for content, _ in nuclei], np.int64)
        index = (1 << readings.position[contents]) + members @ (1 << readings.position[reading])
        counts = grammar.types[readings.tag[contents], :role_count]
        roles = counts > (ROLE_BEAM * counts.max(axis=1, keepdims=True) if beam else 0)
        roles[:, ROOT_ROLE] = True
        merges = members @ merging
        roles[merges, ROOT_ROLE] = False
        valencies = grammar.valencies[readings.tag[contents]] > 0
        valencies[:, 0] = True
        valencies[merges, 1:] = False
        return cls(
            readings, word_cost, reading, kind, contents, members, index, merges, roles, valencies
        )

    def orders(self) -> Array:
        """For each nucleus, the log of the orders in which its function words can be drawn."""
        counts = (Counter(self.function_type[row].tolist()).values() for row in self.members)
        return np.array([sum(math.lgamma(count + 1) for count in each) for each in counts])


def _gains(grammar: Grammar, readings: Readings, reading: Array, kind: Array) -> Array:
    """[content reading, function]: roughly, the log-probability that the function is its own."""
    word, tag, head_tag = readings.word[reading], readings.tag[reading], readings.tag[:, None]
    offset, any_role = readings.position[reading] - readings.position[:, None], np.array([ANY_ROLE])
    more, _ = grammar.adjuncts(readings.word, readings.tag, np.full_like(readings.tag, ANY_ROLE))
    gains = more[:, kind] + readings.capitals[reading] - DISTANCE_COST * abs(offset)
    gains += grammar.function_word(
        word=word,
        tag=tag,
        type=kind,
        head_word=readings.word[:, None],
        head_tag=head_tag,
        role=any_role,
        regent_word=np.array([UNKNOWN_REGENT]),
    )
    gains += grammar.log_p(
        "side",
        None,
        side=(offset > 0) * 1,
        kind=TOKEN,
        type=kind,
        word=word,
        tag=tag,
        head_tag=head_tag,
    )
    return np.where(grammar.takes[head_tag, kind] > 0, gains, -np.inf)


def _subsets(gains: dict[int, float], places: list[int], beam: bool) -> list[tuple[int, ...]]:
    """Sets of functions at distinct places: all, or the empty one and the most promising."""
    found: list[tuple[float, tuple[int, ...]]] = []
    candidates = sorted(gains, key=gains.__getitem__, reverse=True)
    for function in candidates[:ALTERNATIVES] if beam else candidates:
        found += [
            (gain + gains[function], (*chosen, function))
            for gain, chosen in [(0.0, ()), *found]
            if len(chosen) < MAX_FUNCTION_WORDS
            and all(places[f] != places[function] for f in chosen)
        ]
        if beam:
            found = sorted(found, reverse=True)[:ALTERNATIVES]
    return [(), *(chosen for _, chosen in found)]
