"""Packing the items of the span in hand, and keeping the most promising."""

from typing import NamedTuple

import numpy as np

from depparse.base.arrays import Array
from depparse.base.compiled import inlined, integer, kernel
from depparse.models.classic.tesniere.chart.items import (
    GAPS,
    MERIT,
    NONE,
    SCORE,
    SIGNATURE,
    STRAYS,
    Items,
    bag_size,
    copy_row,
)

_UNREACHABLE = -1e30


class Beam(NamedTuple):
    """The best items of the span in hand, in a bin for each number of moved strings."""

    fields: Array
    values: Array
    sizes: Array
    capacities: Array
    thresholds: Array  # the merit that a newcomer must beat
    margin: float  # how far below the best an item may be
    # Items are found by signature through hash chains: each bucket's first place, and the next.
    first: Array
    following: Array

    @classmethod
    def empty(cls, levels: int, room: int, margin: float) -> "Beam":
        sizes, thresholds = np.zeros(levels, np.int64), np.full(levels, _UNREACHABLE)
        chains = np.full((levels, 2 << room.bit_length()), NONE), np.empty((levels, room), np.int64)
        # Few trees move several strings at one node, so under a beam those bins are smaller.
        capacities = np.where((np.arange(levels) > 1) & (margin < np.inf), (room + 2) // 3, room)
        return cls(*Items.blank(levels, room), sizes, capacities, thresholds, margin, *chains)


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
def add_to_beam(beam: Beam, fields: Array, values: Array) -> None:
    """Pack an item with its like, or find it a place, if need be the worst one's."""
    level = integer(max(bag_size(fields, GAPS), bag_size(fields, STRAYS)))
    if values[MERIT] <= beam.thresholds[level]:
        return
    kept, kept_values = beam.fields[level], beam.values[level]
    first, following = beam.first[level], beam.following[level]
    bucket = _bucket(fields, len(first))
    place = first[bucket]
    while place != NONE and not _alike(kept[place], fields):
        place = following[place]
    if place == NONE:
        place = beam.sizes[level]
        if place < beam.capacities[level]:
            beam.sizes[level] += 1
        elif beam.margin == np.inf:
            return  # there is no beam, and the budget has run out
        else:
            place = 0
            for other in range(beam.capacities[level]):
                place = other if kept_values[other, MERIT] < kept_values[place, MERIT] else place
            beam.thresholds[level] = max(beam.thresholds[level], kept_values[place, MERIT])
            if values[MERIT] <= kept_values[place, MERIT]:
                return
            _unchain(first, following, _bucket(kept[place], len(first)), place)
        following[place], first[bucket] = first[bucket], place
    elif values[SCORE] <= kept_values[place, SCORE]:
        return  # like items have the same future, whatever their estimates of it
    copy_row(fields, kept[place])
    copy_row(values, kept_values[place])
    beam.thresholds[level] = max(beam.thresholds[level], values[MERIT] - beam.margin)
    for higher in range(level + 1, len(beam.thresholds)):
        beam.thresholds[higher] = max(beam.thresholds[higher], values[MERIT] - 1.5 * beam.margin)


@kernel
def clear(beam: Beam, items: Items, end: int) -> int:
    """Move the beam's items to the chart. Return its new end, or NONE if it is full."""
    for level in range(len(beam.sizes)):
        if end + beam.sizes[level] >= len(items.fields):
            return NONE
        for place in range(beam.sizes[level]):
            beam.first[level, _bucket(beam.fields[level, place], beam.first.shape[1])] = NONE
            if beam.values[level, place, MERIT] >= beam.thresholds[level]:
                copy_row(beam.fields[level, place], items.fields[end])
                copy_row(beam.values[level, place], items.values[end])
                end += 1
        beam.sizes[level], beam.thresholds[level] = 0, _UNREACHABLE
    return end
