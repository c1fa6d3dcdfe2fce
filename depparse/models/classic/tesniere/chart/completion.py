"""Turning an edge into nodes of the packed forest, one for each role (section 4.2)."""

import numpy as np

from depparse.base.arrays import Array
from depparse.base.compiled import inlined, integer, kernel
from depparse.chart.scores import LEFT
from depparse.models.classic.tesniere.chart.beam import Beam, add_to_beam
from depparse.models.classic.tesniere.chart.items import (
    ADDED_ROLE,
    AWAITED,
    FIELDS,
    GAPS,
    INDEX,
    MATCHING,
    MERIT,
    NONE,
    OWNER,
    PREVIOUS,
    ROOT_ROLE,
    SCORE,
    SIDE,
    START,
    STOP,
    STRAYS,
    UNIT,
    VALENCY,
    InitialChart,
    Items,
    bag_size,
    copy_row,
)
from depparse.models.classic.tesniere.chart.movement import (
    UNMATCHED,
    add_gap,
    brought,
    gap_of,
    gap_place,
    matched,
    regent_of,
    role_of,
)


@inlined
def bits(start: int, stop: int) -> int:
    return (1 << stop) - (1 << start)


@inlined
def repeats(edges: Items, edge: int, role: int) -> int:
    count = 0
    while edge != NONE:
        count += edges.fields[edge, ADDED_ROLE] == role
        edge = edges.fields[edge, PREVIOUS]
    return count


@inlined
def _given_role(given: InitialChart, edges: Items, chain: Array, steps: int, sense: int) -> float:
    """The factors that wait for a node's role: its adjuncts, and its order.

    P(order) = Π over units: P(side) * weight / (its weight and those of the units inside it)
    """
    site, score, left, right, order = given.site_of_sense[sense], 0.0, 0.0, 0.0, 1.0
    for k in range(steps - 1, -1, -1):
        step = edges.fields[chain[k]]
        weight = given.weight[site, step[UNIT], step[SIDE]]
        left, right = (left + weight, right) if step[SIDE] == LEFT else (left, right + weight)
        order *= weight / (left if step[SIDE] == LEFT else right)
        score += given.side[site, step[UNIT], step[SIDE]]
        if step[ADDED_ROLE] != NONE:
            score += given.adjunct[sense, step[ADDED_ROLE]]
    return score + np.log(order + 1e-300)


@inlined
def _add_with_departures(
    given: InitialChart, edges: Items, edge: int, room: int, beam: Beam, new: Items
) -> None:
    """Shelve `new[0]` as it is, and with each bag of up to `room` more dependents moved out.

    Row d of `new` has d of them, in the order of their roles; its VALENCY and SCORE are so far.
    """
    part, head = new.fields[0, OWNER], given.reading[edges.fields[edge, OWNER]]
    sense, fields, values, depth = given.sense[part], new.fields[-1], new.values[-1], integer(0)
    while depth >= 0:
        row, kept_values = new.fields[depth], new.values[depth]
        if row[UNIT] == NONE:  # not yet in the beam; from now on, the next role to move out
            copy_row(row, fields)
            copy_row(kept_values, values)
            fields[VALENCY], row[UNIT] = NONE, row[ADDED_ROLE]
            values[SCORE] += given.valency[part, row[VALENCY]]
            values[MERIT] += values[SCORE] + values[AWAITED]
            add_to_beam(beam, fields, values)
            # The valency is left out, for it may be one that only more departures make whole.
            merit = kept_values[MERIT] + kept_values[SCORE] + kept_values[AWAITED]
            if depth == room or (depth and merit < beam.thresholds[bag_size(row, GAPS)]):
                row[UNIT] = len(given.landing)
        absent = row[UNIT]
        if absent == len(given.landing):
            depth -= 1
            continue
        row[UNIT], valency = absent + 1, given.with_argument[row[VALENCY], absent]
        if valency == NONE or given.gap_estimate[head, absent] == -np.inf:
            continue
        gap, alike = gap_of(head, absent), repeats(edges, edge, absent)
        for place in range(bag_size(row, GAPS)):
            alike += row[GAPS + place] == gap
        depth += 1
        copy_row(row, new.fields[depth])
        copy_row(kept_values, new.values[depth])
        row, kept_values = new.fields[depth], new.values[depth]
        add_gap(row, gap)
        row[VALENCY], row[UNIT], row[ADDED_ROLE] = valency, NONE, absent
        kept_values[SCORE] += given.adjunct[sense, absent] + np.log(1 + alike)
        kept_values[AWAITED] += given.gap_estimate[head, absent]


@inlined
def _pass_up(given: InitialChart, old: Array, filled: int, role: int, new: Items) -> None:
    """Each gap's string lands here, if it is `filled`, or else passes."""
    for place in range(bag_size(old, GAPS)):
        gap, lands = old[GAPS + place], filled >> place & 1
        if role != ROOT_ROLE:  # where everything must land
            new.values[0, SCORE] += given.landing[role_of(gap), role, lands]
        if not lands:
            add_gap(new.fields[0], brought(gap, 0, 0))
            new.values[0, AWAITED] += given.gap_estimate[regent_of(gap), role_of(gap)]


@inlined
def _lands_all(matching: int, strays: int) -> bool:
    stray = 0
    while stray < strays and gap_place(matching, stray) != UNMATCHED:
        stray += 1
    return stray == strays


@kernel
def convert(
    given: InitialChart,
    edges: Items,
    edge: int,
    start: int,
    stop: int,
    nodes: Items,
    beam: Beam,
    new: Items,
    chain: Array,
) -> None:
    """`chain` is room for the edge's steps."""
    old, fields, values = edges.fields[edge], new.fields[0], new.values[0]
    gaps, strays, whole = bag_size(old, GAPS), bag_size(old, STRAYS), stop - start == len(chain)
    if old[INDEX] != bits(start, stop) or strays > gaps or (whole and gaps > strays):
        return
    steps, step = integer(0), edge
    while edges.fields[step, PREVIOUS] != NONE:
        chain[steps], steps, step = step, steps + 1, edges.fields[step, PREVIOUS]
    for matching in range(1 << 2 * strays):
        arcs, _, filled = matched(given, nodes, old, matching)
        if arcs == -np.inf or not _lands_all(matching, strays):
            continue
        for part in range(given.first_part[old[OWNER]], given.first_part[old[OWNER] + 1]):
            sense, role = given.sense[part], given.role[part]
            if whole != (role == ROOT_ROLE):
                continue
            for k in range(FIELDS):
                fields[k] = NONE
            fields[OWNER], fields[INDEX], fields[VALENCY] = part, old[INDEX], old[VALENCY]
            fields[PREVIOUS], fields[MATCHING], fields[ADDED_ROLE] = edge, matching, 0
            fields[START], fields[STOP] = start, stop
            values[SCORE] = edges.values[edge, SCORE] + given.own[part] + arcs
            values[SCORE] += _given_role(given, edges, chain, steps, sense)
            values[MERIT], values[AWAITED] = 0.0 if whole else given.sense_estimate[sense], 0.0
            if whole:
                values[SCORE] += given.label[len(given.position), sense] + given.bond[stop, part]
            _pass_up(given, old, filled, role, new)
            room = 0 if whole else given.max_moved[0] - gaps
            _add_with_departures(given, edges, edge, room, beam, new)
