"""Packing the items of the span in hand, and keeping the most promising."""

from typing import NamedTuple

import numpy as np

from depparse.base.arrays import Array
from depparse.base.compiled import inlined, integer, kernel
from depparse.models.tesniere.chart.items import (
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


class Shelf(NamedTuple):
    """The best items of the span in hand, on a shelf for each number of moved strings."""

    fields: Array
    values: Array
    sizes: Array
    rooms: Array
    floors: Array  # the merit that a newcomer must beat
    margin: float  # how far below the best an item may be
    # Items are found by signature through hash chains: each bucket's first place, and the next.
    first: Array
    following: Array

    @classmethod
    def empty(cls, levels: int, room: int, margin: float) -> "Shelf":
        sizes, floors = np.zeros(levels, np.int64), np.full(levels, _UNREACHABLE)
        chains = np.full((levels, 2 << room.bit_length()), NONE), np.empty((levels, room), np.int64)
        # Few trees move several strings at one node, so under a beam those shelves are smaller.
        rooms = np.where((np.arange(levels) > 1) & (margin < np.inf), (room + 2) // 3, room)
        return cls(*Items.blank(levels, room), sizes, rooms, floors, margin, *chains)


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
    level = integer(max(bag_size(fields, GAPS), bag_size(fields, STRAYS)))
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
        if place < shelf.rooms[level]:
            shelf.sizes[level] += 1
        elif shelf.margin == np.inf:
            return  # there is no beam, and the budget has run out
        else:
            place = 0
            for other in range(shelf.rooms[level]):
                place = other if worth[other, MERIT] < worth[place, MERIT] else place
            shelf.floors[level] = max(shelf.floors[level], worth[place, MERIT])
            if values[MERIT] <= worth[place, MERIT]:
                return
            _unchain(first, following, _bucket(kept[place], len(first)), place)
        following[place], first[bucket] = first[bucket], place
    elif values[SCORE] <= worth[place, SCORE]:
        return  # like items have the same future, whatever their estimates of it
    copy_row(fields, kept[place])
    copy_row(values, worth[place])
    shelf.floors[level] = max(shelf.floors[level], values[MERIT] - shelf.margin)
    for higher in range(level + 1, len(shelf.floors)):
        shelf.floors[higher] = max(shelf.floors[higher], values[MERIT] - 1.5 * shelf.margin)


@kernel
def clear(shelf: Shelf, items: Items, end: int) -> int:
    """Move the shelves' items to the chart. Return its new end, or NONE if it is full."""
    for level in range(len(shelf.sizes)):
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
