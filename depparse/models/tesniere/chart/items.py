"""What the agenda parser works on: its input, its items, and the beam that selects them."""

from typing import NamedTuple

import numpy as np

from depparse.base.arrays import Array
from depparse.base.compiled import inlined, integer, kernel

ROOT_ROLE, NONE = 0, -1
# What an edge knows of movement: nothing; a child's gap; a landed string; or both, matched.
STILL, GAP, STRAY, SETTLED = range(4)
# The integer fields of an item. The first SIGNATURE decide whether two items are packed.
OWNER, INDEX, VALENCY, MOVEMENT, MOVED_ROLE, AWAITED, MERGED, BAG = range(8)
PREVIOUS, ADDED, ADDED_ROLE, START, STOP = range(8, 13)
SIGNATURE, FIELDS = 8, 13
# An edge's OWNER is a nucleus, and AWAITED the node that brought its gap or stray. A node's OWNER
# is a part, AWAITED the reading whose dependent has moved out, and PREVIOUS its edge.
SCORE, MERIT, WEIGHTS = 0, 1, 2
_UNREACHABLE = -1e30


class InitialChart(NamedTuple):
    """A sentence's initial chart and log-probabilities.

    A *reading* is a word with a class, a *sense* a reading with a role, and a *part* a nucleus with
    a role. A *unit* is something to be ordered: unit 2s is sense s in place, and 2s + 1 moved.
    """

    position: Array  # [reading]
    reading: Array  # [nucleus]
    tokens: Array  # [nucleus]: its index
    token_unit: Array  # [nucleus, position], for its function words
    first_part: Array  # [nuclei + 1]
    growable: Array  # [nucleus, valency]: whether some valency of its includes that one
    sense: Array  # [part]
    role: Array  # [part]
    own: Array  # [part]: its function words, and the end of every adjunct process
    valency: Array  # [part, valency]
    with_argument: Array  # [valency, role]: the valency with one more; the same for an adjunct
    adjunct: Array  # [sense, role]: one more adjunct
    label: Array  # [regent reading or, last, none; sense]
    leaving: Array  # [regent reading, sense, whether it leaves]
    landing: Array  # [moved role, role of the node, whether it lands there]
    side: Array  # [regent reading, unit, side]
    weight: Array  # [regent reading, unit, side]: its tendency to be outermost
    mergers: Array  # [merging nucleus, (part, position, unit, position, unit)]
    # Estimates, which only steer the beam.
    word_cost: Array  # [position]
    nucleus_hope: Array  # [nucleus]
    sense_hope: Array  # [sense]
    adjunct_hope: Array  # [reading, role]
    gap_hope: Array  # [reading, role]; minus infinity where nothing could fill the gap
    stray_hope: Array  # [sense]; likewise


class Items(NamedTuple):
    fields: Array  # [item, FIELDS]
    values: Array  # [item, (SCORE, MERIT, the summed weights on each side)]

    @classmethod
    def blank(cls, *rows: int) -> "Items":
        return cls(np.empty((*rows, FIELDS), np.int64), np.empty((*rows, 4)))


class Shelf(NamedTuple):
    """The best items of the span in hand, on two shelves: without movement, and with it."""

    fields: Array
    values: Array
    sizes: Array
    floors: Array  # the merit that a newcomer must beat
    margin: float  # how far below the best an item may be
    # Items are found by signature through hash chains: each bucket's first place, and the next.
    first: Array
    following: Array

    @classmethod
    def empty(cls, room: int, margin: float) -> "Shelf":
        sizes, floors = np.zeros(2, np.int64), np.full(2, _UNREACHABLE)
        chains = np.full((2, 2 << room.bit_length()), NONE), np.empty((2, room), np.int64)
        return cls(*Items.blank(2, room), sizes, floors, margin, *chains)


@inlined
def _bucket(fields: Array, buckets: int) -> int:
    key = 0
    for k in range(SIGNATURE):
        key = (key + fields[k]) * 0x2545F4914F6CDD1D
    return (key >> 36) & (buckets - 1)


@inlined
def _alike(one: Array, other: Array) -> bool:
    same = 0
    while same < SIGNATURE and one[same] == other[same]:
        same += 1
    return same == SIGNATURE


@inlined
def _unchain(first: Array, following: Array, bucket: int, place: int) -> None:
    if first[bucket] == place:
        first[bucket] = following[place]
        return
    before = first[bucket]
    while following[before] != place:
        before = following[before]
    following[before] = following[place]


@kernel
def shelve(shelf: Shelf, fields: Array, values: Array) -> None:
    """Pack an item with its like, or find it a place, if need be the worst one's."""
    level = integer(fields[MOVED_ROLE] != NONE)
    if values[MERIT] <= shelf.floors[level]:
        return
    kept, worth = shelf.fields[level], shelf.values[level]
    first, following = shelf.first[level], shelf.following[level]
    bucket = _bucket(fields, len(first))
    place = first[bucket]
    while place != NONE and not _alike(kept[place], fields):
        place = following[place]
    if place == NONE:
        place = shelf.sizes[level]
        if place < len(kept):
            shelf.sizes[level] += 1
        elif shelf.margin == np.inf:
            return  # there is no beam, and the budget has run out
        else:
            place = 0
            for other in range(len(kept)):
                place = other if worth[other, MERIT] < worth[place, MERIT] else place
            shelf.floors[level] = max(shelf.floors[level], worth[place, MERIT])
            if values[MERIT] <= worth[place, MERIT]:
                return
            _unchain(first, following, _bucket(kept[place], len(first)), place)
        following[place], first[bucket] = first[bucket], place
    elif values[MERIT] <= worth[place, MERIT]:
        return
    copy_row(fields, kept[place])
    copy_row(values, worth[place])
    shelf.floors[level] = max(shelf.floors[level], values[MERIT] - shelf.margin)
    shelf.floors[1] = max(shelf.floors[1], values[MERIT] - 1.5 * shelf.margin)


@inlined
def copy_row(source: Array, target: Array) -> None:
    for k in range(len(source)):
        target[k] = source[k]


@kernel
def clear(shelf: Shelf, items: Items, end: int) -> int:
    """Move the shelves' items to the chart. Return its new end, or NONE if it is full."""
    for level in range(2):
        if end + shelf.sizes[level] >= len(items.fields):
            return NONE
        for place in range(shelf.sizes[level]):
            shelf.first[level, _bucket(shelf.fields[level, place], shelf.first.shape[1])] = NONE
            if shelf.values[level, place, MERIT] >= shelf.floors[level]:
                copy_row(shelf.fields[level, place], items.fields[end])
                copy_row(shelf.values[level, place], items.values[end])
                end += 1
        shelf.sizes[level], shelf.floors[level] = 0, _UNREACHABLE
    return end
