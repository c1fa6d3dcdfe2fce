"""Matching the strings that have landed at a node with the gaps that they left (section 3.2).

A *gap* is one integer: the reading whose dependent has moved out, that dependent's role, and the
span of the node that has brought the gap to the edge in hand. A *matching* is another, with two
bits for each stray, which is the place of its gap or else UNMATCHED.
"""

import numpy as np

from depparse.base.arrays import Array
from depparse.base.compiled import inlined, integer, kernel
from depparse.models.classic.tesniere.chart.items import (
    GAPS,
    MAX_MOVED,
    NONE,
    OWNER,
    START,
    STOP,
    STRAYS,
    InitialChart,
    Items,
    bag_size,
)

UNMATCHED = MAX_MOVED  # two bits hold this, or a place


@inlined
def gap_of(regent: int, role: int) -> int:
    return regent << 24 | role << 12


@inlined
def brought(gap: int, start: int, stop: int) -> int:
    return gap >> 12 << 12 | start << 6 | stop


@inlined
def regent_of(gap: int) -> int:
    return gap >> 24


@inlined
def role_of(gap: int) -> int:
    return gap >> 12 & 0xFFF


@inlined
def gap_place(matching: int, stray: int) -> int:
    return matching >> 2 * stray & UNMATCHED


@inlined
def add_gap(fields: Array, gap: int) -> None:
    """In order, so that equal bags are equal fields."""
    place = GAPS + bag_size(fields, GAPS)
    while place > GAPS and fields[place - 1] > gap:
        fields[place], place = fields[place - 1], place - 1
    fields[place] = gap


@inlined
def matched(
    given: InitialChart, nodes: Items, edge: Array, matching: int
) -> tuple[float, float, int]:
    """A matching's log-probability, an estimate of the rest, and the gaps it fills, as bits."""
    score, estimate, filled = 0.0, 0.0, integer(0)
    for stray in range(bag_size(edge, STRAYS)):
        moved, place = nodes.fields[edge[STRAYS + stray]], gap_place(matching, stray)
        part, sense = moved[OWNER], given.sense[moved[OWNER]]
        if place == UNMATCHED:
            estimate += given.stray_estimate[sense]
            continue
        gap = edge[GAPS + place]
        # A string is never realised next to that of a node that it was passed up through.
        touches = gap >> 6 & 63 == moved[STOP] or gap & 63 == moved[START]
        if gap == NONE or filled >> place & 1 or role_of(gap) != given.role[part] or touches:
            return -np.inf, 0.0, filled
        regent, filled = regent_of(gap), filled | 1 << place
        score += given.label[regent, sense] + given.leaving[regent, sense, 1]
        score += given.bond[given.position[regent], part]
        estimate += given.adjunct_estimate[regent, given.role[part]]
    for place in range(bag_size(edge, GAPS)):
        if not filled >> place & 1:
            estimate += given.gap_estimate[
                regent_of(edge[GAPS + place]), role_of(edge[GAPS + place])
            ]
    return score, estimate, filled


@inlined
def awaited(given: InitialChart, nodes: Items, edge: Array) -> float:
    """What an edge's gaps and strays may yet cost, going by its largest and best matching."""
    best, most, strays = -np.inf, -1, bag_size(edge, STRAYS)
    for matching in range(1 << 2 * strays):
        score, estimate, filled = matched(given, nodes, edge, matching)
        pairs = (filled & 1) + (filled >> 1 & 1) + (filled >> 2)
        if score > -np.inf and (pairs > most or (pairs == most and score + estimate > best)):
            best, most = score + estimate, pairs
    # What is matched no further must still fit.
    return best if bag_size(edge, GAPS) + strays - most <= given.max_moved[0] else -np.inf


@kernel
def _regent_of_stray(edge: Array, matching: int, stray: int) -> int:
    return regent_of(edge[GAPS + gap_place(matching, stray)])


def regents_of_strays(edge: Array, matching: int) -> dict[int, int]:
    """For each node that has landed in an edge, the reading that it depends on."""
    strays = enumerate(edge[STRAYS : STRAYS + MAX_MOVED].tolist())
    return {node: _regent_of_stray(edge, matching, k) for k, node in strays if node != NONE}
