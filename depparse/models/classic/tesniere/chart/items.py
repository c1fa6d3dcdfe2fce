"""What the agenda parser works on: its input and its items."""

from typing import NamedTuple

import numpy as np

from depparse.base.arrays import Array
from depparse.base.compiled import inlined

ROOT_ROLE, NONE = 0, -1
MAX_MOVED = 3
# The integer fields of an item. Those before SIGNATURE decide whether two items are packed.
OWNER, INDEX, VALENCY, MERGED, BAG, GAPS = range(6)
STRAYS = GAPS + MAX_MOVED
SIGNATURE = STRAYS + MAX_MOVED
PREVIOUS, ADDED, ADDED_ROLE, UNIT, SIDE, MATCHING, START, STOP = range(SIGNATURE, SIGNATURE + 8)
FIELDS = SIGNATURE + 8
# An edge's OWNER is a nucleus, its GAPS those that its dependents have brought, and its STRAYS the
# nodes that have landed in it. A node's OWNER is a part, and PREVIOUS its edge.
# SCORE is a log-probability. MERIT adds estimates of what is to come, which only steer the beam;
# AWAITED is their share for gaps and strays.
SCORE, MERIT, AWAITED, WEIGHTS = range(4)


class InitialChart(NamedTuple):
    """A sentence's initial chart and log-probabilities.

    A *reading* is a word with a class, a *sense* a reading with a role, and a *part* a nucleus with
    a role. A *unit* is something to be ordered: unit 2s is sense s in place, and 2s + 1 moved. A
    *site* is a kind of node that orders units alike: a category with a role, or with none as yet.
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
    bond: Array  # [regent's position or, last, none; part]: what its function words make of that
    leaving: Array  # [regent reading, sense, whether it leaves]
    landing: Array  # [moved role, role of the node, whether it lands there]
    max_moved: Array  # [1]: how many strings may leave, pass or land at a node
    site_of_sense: Array
    site_of_reading: Array
    side: Array  # [site, unit, side]
    weight: Array  # [site, unit, side]: its tendency to be outermost
    mergers: Array  # [merging nucleus, (part, position, unit, position, unit)]
    # Estimates, which only steer the beam.
    word_cost: Array  # [position]
    nucleus_estimate: Array  # [nucleus]
    sense_estimate: Array  # [sense]
    adjunct_estimate: Array  # [reading, role]
    gap_estimate: Array  # [reading, role]; minus infinity where nothing could fill the gap
    stray_estimate: Array  # [sense]; likewise


class Items(NamedTuple):
    fields: Array  # [item, FIELDS]
    values: Array  # [item, (SCORE, MERIT, AWAITED, the summed weights on each side)]

    @classmethod
    def blank(cls, *rows: int) -> "Items":
        return cls(np.empty((*rows, FIELDS), np.int64), np.empty((*rows, 5)))


@inlined
def copy_row(source: Array, target: Array) -> None:
    for k in range(len(source)):
        target[k] = source[k]


@inlined
def bag_size(fields: Array, first: int) -> int:
    """How many GAPS or STRAYS an item has."""
    size = 0
    while size < MAX_MOVED and fields[first + size] != NONE:
        size += 1
    return size
