"""The chart parser of Samuelsson (2000, section 4.2), over sets of positions.

An *edge* is a nucleus with some of its dependents. Its *index* is the set of positions that it
holds, as bits; its *span* is the stretch around its content word that is already laid out. The
index reaches beyond the span where the nucleus is discontinuous. An edge grows a unit at a time,
first rightwards and then leftwards. When index and span coincide it becomes *nodes* of the packed
forest, one for each role that it may play. Edges and nodes that cannot be told apart by anything
that follows are packed, and keep their best derivation.

A node passes up a bag of gaps. Moved strings and their gaps meet at the landing site, in any order.

The agenda is ordered by width, so a span's items are final before anything is built from them.
"""

import numpy as np

from depparse.base.arrays import Array
from depparse.base.compiled import allocating_kernel, inlined, integer, kernel
from depparse.chart.scores import LEFT, RIGHT
from depparse.models.classic.tesniere.chart.beam import Beam, add_to_beam, clear
from depparse.models.classic.tesniere.chart.completion import bits, convert, repeats
from depparse.models.classic.tesniere.chart.items import (
    ADDED,
    ADDED_ROLE,
    AWAITED,
    BAG,
    GAPS,
    INDEX,
    MERGED,
    MERIT,
    NONE,
    OWNER,
    PREVIOUS,
    SCORE,
    SIDE,
    START,
    STOP,
    STRAYS,
    UNIT,
    VALENCY,
    WEIGHTS,
    InitialChart,
    Items,
    bag_size,
    copy_row,
)
from depparse.models.classic.tesniere.chart.movement import (
    add_gap,
    awaited,
    brought,
    regent_of,
    role_of,
)


@inlined
def _placed(given: InitialChart, edges: Items, edge: int, unit: int, side: int, new: Items) -> None:
    """Start `new` as the edge with one more unit, outermost on a side.

    The order's probability waits for the node's role, so here it is only estimated.
    """
    fields, values = new.fields[0], new.values[0]
    copy_row(edges.fields[edge], fields)
    copy_row(edges.values[edge], values)
    site = given.site_of_reading[given.reading[fields[OWNER]]]
    weight = given.weight[site, unit, side]
    values[WEIGHTS + side] += weight
    values[MERIT] += given.side[site, unit, side] + np.log(weight / values[WEIGHTS + side])
    key = (2 * unit + side + 1) * 0x2545F4914F6CDD1D
    fields[BAG] += (key ^ key >> 29) * 0x5851F42D4C957F2D
    fields[PREVIOUS], fields[ADDED], fields[ADDED_ROLE] = edge, NONE, NONE
    fields[UNIT], fields[SIDE] = unit, side


@inlined
def _governs(given: InitialChart, edges: Items, edge: int, part: int, new: Items) -> bool:
    """Make a part an unmoved dependent of `new`, if the nucleus has room for it."""
    fields, values = new.fields[0], new.values[0]
    head, sense, role = given.reading[fields[OWNER]], given.sense[part], given.role[part]
    valency = given.with_argument[fields[VALENCY], role]
    if valency == NONE or not given.growable[fields[OWNER], valency]:
        return False
    gain = given.label[head, sense] + given.leaving[head, sense, 0]
    # k adjuncts of a type can be generated in k! orders.
    gain += given.bond[given.position[head], part] + np.log(1 + repeats(edges, edge, role))
    values[SCORE] += gain
    values[MERIT] += gain + given.adjunct_estimate[head, role]
    fields[VALENCY], fields[ADDED_ROLE] = valency, role
    return True


@inlined
def _relief(given: InitialChart, nodes: Items, edge: Array, node: Array, moved: int) -> float:
    """The most that the estimates fall by if a node's gaps meet an edge's strays or, if `moved`, it
    fills one of the edge's gaps: until then both the gap and the stray pay for the arc."""
    relief = 0.0
    for place in range(bag_size(edge, GAPS) if moved else 0):
        gap = edge[GAPS + place]
        if role_of(gap) == given.role[node[OWNER]]:
            relief = max(relief, -given.gap_estimate[regent_of(gap), role_of(gap)])
    for place in range(0 if moved else bag_size(node, GAPS)):
        gap = node[GAPS + place]
        for stray in range(bag_size(edge, STRAYS)):
            if role_of(gap) == given.role[nodes.fields[edge[STRAYS + stray], OWNER]]:
                relief += max(0.0, -given.gap_estimate[regent_of(gap), role_of(gap)])
    return relief


@kernel
def _combine(
    given: InitialChart,
    edges: Items,
    edge: int,
    nodes: Items,
    first: int,
    end: int,
    side: int,
    beam: Beam,
    new: Items,
) -> None:
    """Add to an edge each of the nodes of the span beside it: in place, or as a landed string."""
    old, fields, values = edges.fields[edge], new.fields[0], new.values[0]
    start, stop = nodes.fields[first, START], nodes.fields[first, STOP]
    head, cost, most = given.reading[old[OWNER]], 0.0, given.max_moved[0]
    gaps, strays, site = bag_size(old, GAPS), bag_size(old, STRAYS), given.site_of_reading[head]
    for position in range(start, stop):
        cost += given.word_cost[position]
    for node in range(first, end):
        added, inside = nodes.fields[node], nodes.values[node, SCORE]
        part, sense, new_gaps = added[OWNER], given.sense[added[OWNER]], bag_size(added, GAPS)
        # A moved string has no gaps of its own.
        for moved in range(1 if new_gaps else 2):
            level = max(gaps + new_gaps, strays + moved)
            estimate = given.stray_estimate[sense] if moved else nodes.values[node, AWAITED]
            if level > most or estimate == -np.inf:
                continue
            # The factors left out here only lower the merit, bar a repeated adjunct.
            rough = edges.values[edge, MERIT] + inside - cost + estimate
            rough += given.side[site, 2 * sense + moved, side]
            if not moved:
                rough += given.label[head, sense] + given.adjunct_estimate[head, given.role[part]]
                rough += given.bond[given.position[head], part]
            if rough + 1 + _relief(given, nodes, old, added, moved) < beam.thresholds[level]:
                continue
            _placed(given, edges, edge, 2 * sense + moved, side, new)
            if not (moved or _governs(given, edges, edge, part, new)):
                continue
            values[SCORE] += inside
            values[MERIT] += inside - cost
            fields[INDEX], fields[ADDED] = old[INDEX] | added[INDEX], node
            if moved:
                fields[STRAYS + strays] = node
            for place in range(new_gaps):
                add_gap(fields, brought(added[GAPS + place], start, stop))
            if moved or new_gaps:
                values[AWAITED] = awaited(given, nodes, fields)
                values[MERIT] += values[AWAITED] - edges.values[edge, AWAITED]
            add_to_beam(beam, fields, values)


@kernel
def _step_over(
    given: InitialChart, edges: Items, edge: int, position: int, side: int, beam: Beam, new: Items
) -> None:
    """Lay out the token beside an edge: its own function word, or one of a merging dependent."""
    old, fields, values = edges.fields[edge], new.fields[0], new.values[0]
    if given.token_unit[old[OWNER], position] != NONE:
        _placed(given, edges, edge, given.token_unit[old[OWNER], position], side, new)
        add_to_beam(beam, fields, values)
    for merger in range(len(given.mergers)):
        part, one, one_unit, other, other_unit = given.mergers[merger]
        both = 1 << one | 1 << other
        begins = old[MERGED] == NONE and not old[INDEX] & both
        if both >> position & 1 and (begins or old[MERGED] == merger):
            _placed(given, edges, edge, one_unit if position == one else other_unit, side, new)
            if begins:
                if not _governs(given, edges, edge, part, new):
                    continue
                inside = given.own[part] + given.valency[part, 0]
                values[SCORE] += inside
                values[MERIT] += inside - given.word_cost[one] - given.word_cost[other]
                fields[INDEX], fields[MERGED] = old[INDEX] | both, merger
            add_to_beam(beam, fields, values)


@allocating_kernel
def run_agenda(
    given: InitialChart, edges: Items, nodes: Items, spans: Array, beam: Beam, new: Items
) -> bool:
    """Work through the agenda; return whether the budget sufficed."""
    words, edge_end, node_end = len(given.word_cost), integer(0), integer(0)
    fields, values = new.fields[0], new.values[0]
    chain = np.empty(words, np.int64)
    for width in range(1, words + 1):
        for start in range(words - width + 1):
            stop = start + width
            for nucleus in range(len(given.reading) if width == 1 else 0):
                if given.position[given.reading[nucleus]] == start:
                    fields[:], values[:] = NONE, 0
                    fields[OWNER], fields[INDEX] = nucleus, given.tokens[nucleus]
                    fields[VALENCY] = 0
                    values[MERIT] = given.nucleus_estimate[nucleus]
                    add_to_beam(beam, fields, values)
            for split in range(start + 1, stop):
                for side in (integer(RIGHT), integer(LEFT)):
                    own = (start, split) if side == RIGHT else (split, stop)
                    left, right = (split, stop) if side == RIGHT else (start, split)
                    first, end = spans[1, left, right]
                    for edge in range(spans[0][own][0], spans[0][own][1]):
                        content = given.position[given.reading[edges.fields[edge, OWNER]]]
                        if side == RIGHT and content != start:
                            continue
                        if right - left == 1:
                            _step_over(given, edges, edge, left, side, beam, new)
                        if first < end and not edges.fields[edge, INDEX] & bits(left, right):
                            _combine(given, edges, edge, nodes, first, end, side, beam, new)
            first, edge_end = edge_end, clear(beam, edges, edge_end)
            if edge_end == NONE:
                return False
            spans[0, start, stop, 0], spans[0, start, stop, 1] = first, edge_end
            for edge in range(first, edge_end):
                convert(given, edges, edge, start, stop, nodes, beam, new, chain)
            first, node_end = node_end, clear(beam, nodes, node_end)
            if node_end == NONE:
                return False
            spans[1, start, stop, 0], spans[1, start, stop, 1] = first, node_end
    return True
