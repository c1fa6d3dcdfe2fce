"""The chart parser of Samuelsson (2000, section 4.2), over sets of positions.

An *edge* is a nucleus with some of its dependents. Its *index* is the set of positions that it
holds, as bits; its *span* is the stretch around its content word that is already laid out. The
index reaches beyond the span where the nucleus is discontinuous. An edge grows a unit at a time,
first rightwards and then leftwards. When index and span coincide it becomes *nodes* of the packed
forest, one for each role that it may play. Edges and nodes that cannot be told apart by anything
that follows are packed, and keep their best derivation.

A moved string and the gap that it left meet at the landing site, in either order. At most one moved
string leaves, passes or lands at any one node.

The agenda is ordered by width, so a span's items are final before anything is built from them.
"""

import numpy as np

from depparse.base.arrays import Array
from depparse.base.compiled import allocating_kernel, inlined, integer, kernel
from depparse.chart.scores import LEFT, RIGHT
from depparse.models.tesniere.chart.items import (
    ADDED,
    ADDED_ROLE,
    AWAITED,
    BAG,
    FIELDS,
    GAP,
    INDEX,
    MERGED,
    MERIT,
    MOVED_ROLE,
    MOVEMENT,
    NONE,
    OWNER,
    PREVIOUS,
    ROOT_ROLE,
    SCORE,
    SETTLED,
    START,
    STILL,
    STOP,
    STRAY,
    VALENCY,
    WEIGHTS,
    InitialChart,
    Items,
    Shelf,
    clear,
    copy_row,
    shelve,
)


@inlined
def _bits(start: int, stop: int) -> int:
    return (1 << stop) - (1 << start)


@inlined
def _repeats(edges: Items, edge: int, role: int) -> int:
    count = 0
    while edge != NONE:
        count += edges.fields[edge, ADDED_ROLE] == role
        edge = edges.fields[edge, PREVIOUS]
    return count


@inlined
def _placed(given: InitialChart, edges: Items, edge: int, unit: int, side: int, new: Items) -> None:
    """Start `new` as the edge with one more unit, outermost on a side.

    P(order) = Π over units: P(side) * weight / (its weight and those of the units inside it)
    """
    fields, values = new.fields[0], new.values[0]
    copy_row(edges.fields[edge], fields)
    copy_row(edges.values[edge], values)
    head = given.reading[fields[OWNER]]
    weight = given.weight[head, unit, side]
    values[WEIGHTS + side] += weight
    gain = given.side[head, unit, side] + np.log(weight / values[WEIGHTS + side])
    values[SCORE] += gain
    values[MERIT] += gain
    key = (2 * unit + side + 1) * 0x2545F4914F6CDD1D
    fields[BAG] += (key ^ key >> 29) * 0x5851F42D4C957F2D
    fields[PREVIOUS], fields[ADDED], fields[ADDED_ROLE] = edge, NONE, NONE


@inlined
def _governs(given: InitialChart, edges: Items, edge: int, part: int, new: Items) -> bool:
    """Make a part an unmoved dependent of `new`, if the nucleus has room for it."""
    fields, values = new.fields[0], new.values[0]
    head, sense, role = given.reading[fields[OWNER]], given.sense[part], given.role[part]
    valency = given.with_argument[fields[VALENCY], role]
    if valency == NONE or not given.growable[fields[OWNER], valency]:
        return False
    # k adjuncts of a type can be generated in k! orders.
    gain = given.label[head, sense] + given.leaving[head, sense, 0]
    gain += np.log(1 + _repeats(edges, edge, role))
    values[SCORE] += gain
    values[MERIT] += gain + given.adjunct_hope[head, role]
    fields[VALENCY], fields[ADDED_ROLE] = valency, role
    return True


@inlined
def _match(given: InitialChart, nodes: Items, gap: int, stray: int, new: Items) -> bool:
    """A string is never realised next to that of a node that it was passed up through."""
    source, moved = nodes.fields[gap], nodes.fields[stray]
    if source[START] == moved[STOP] or source[STOP] == moved[START]:
        return False
    regent, sense, role = source[AWAITED], given.sense[moved[OWNER]], source[MOVED_ROLE]
    gain = given.label[regent, sense] + given.leaving[regent, sense, 1]
    new.values[0, SCORE] += gain
    new.values[0, MERIT] += gain + given.adjunct_hope[regent, role]
    new.values[0, MERIT] -= given.gap_hope[regent, role] + given.stray_hope[sense]
    new.fields[0, MOVEMENT], new.fields[0, AWAITED] = SETTLED, NONE
    return True


@kernel
def _combine(
    given: InitialChart,
    edges: Items,
    edge: int,
    nodes: Items,
    first: int,
    end: int,
    side: int,
    shelf: Shelf,
    new: Items,
) -> None:
    """Add to an edge each of the nodes of the span beside it: in place, or as a landed string."""
    old, fields, values = edges.fields[edge], new.fields[0], new.values[0]
    head, cost = given.reading[old[OWNER]], 0.0
    for position in range(nodes.fields[first, START], nodes.fields[first, STOP]):
        cost += given.word_cost[position]
    for node in range(first, end):
        part, gap_role = nodes.fields[node, OWNER], nodes.fields[node, MOVED_ROLE]
        sense, inside = given.sense[part], nodes.values[node, SCORE]
        for moved in range(2 if gap_role == NONE else 1):
            role = given.role[part] if moved else gap_role
            hope = given.stray_hope[sense] if moved else 0.0
            if gap_role != NONE:
                hope = given.gap_hope[nodes.fields[node, AWAITED], role]
            counterpart = old[MOVEMENT] == (GAP if moved else STRAY) and old[MOVED_ROLE] == role
            if hope == -np.inf or not (role == NONE or old[MOVEMENT] == STILL or counterpart):
                continue
            # The factors left out here only lower the merit, bar a match or a repeated adjunct.
            rough = (
                edges.values[edge, MERIT]
                + inside
                - cost
                + hope
                + given.side[head, 2 * sense + moved, side]
            )
            if not moved:
                rough += given.label[head, sense] + given.adjunct_hope[head, given.role[part]]
            if (
                not counterpart
                and rough + 1 < shelf.floors[integer(role != NONE or old[MOVEMENT] != STILL)]
            ):
                continue
            _placed(given, edges, edge, 2 * sense + moved, side, new)
            if not (moved or _governs(given, edges, edge, part, new)):
                continue
            values[SCORE] += inside
            values[MERIT] += inside - cost + hope
            fields[INDEX], fields[ADDED] = old[INDEX] | nodes.fields[node, INDEX], node
            if counterpart:
                gap, stray = (old[AWAITED], node) if moved else (node, old[AWAITED])
                if not _match(given, nodes, gap, stray, new):
                    continue
            elif role != NONE:
                fields[MOVEMENT] = STRAY if moved else GAP
                fields[MOVED_ROLE], fields[AWAITED] = role, node
            shelve(shelf, fields, values)


@kernel
def _step_over(
    given: InitialChart, edges: Items, edge: int, position: int, side: int, shelf: Shelf, new: Items
) -> None:
    """Lay out the token beside an edge: its own function word, or one of a merging dependent."""
    old, fields, values = edges.fields[edge], new.fields[0], new.values[0]
    if given.token_unit[old[OWNER], position] != NONE:
        _placed(given, edges, edge, given.token_unit[old[OWNER], position], side, new)
        shelve(shelf, fields, values)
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
            shelve(shelf, fields, values)


@kernel
def _convert(
    given: InitialChart,
    edges: Items,
    edge: int,
    start: int,
    stop: int,
    nodes: Items,
    shelf: Shelf,
    new: Items,
) -> None:
    """Turn an edge into a node for each role: as it is, and with one more dependent moved out."""
    old, fields, values = edges.fields[edge], new.fields[0], new.values[0]
    head, whole = given.reading[old[OWNER]], stop - start == len(given.word_cost)
    if (
        old[INDEX] != _bits(start, stop)
        or old[MOVEMENT] == STRAY
        or (whole and old[MOVEMENT] == GAP)
    ):
        return
    for part in range(given.first_part[old[OWNER]], given.first_part[old[OWNER] + 1]):
        sense, role = given.sense[part], given.role[part]
        if whole != (role == ROOT_ROLE):
            continue
        score, step = edges.values[edge, SCORE] + given.own[part], edge
        while step != NONE:
            if edges.fields[step, ADDED_ROLE] != NONE:
                score += given.adjunct[sense, edges.fields[step, ADDED_ROLE]]
            step = edges.fields[step, PREVIOUS]
        if whole:
            score += given.label[len(given.position), sense]
        elif old[MOVEMENT] != STILL:
            score += given.landing[old[MOVED_ROLE], role, integer(old[MOVEMENT] == SETTLED)]
        for k in range(FIELDS):
            fields[k] = NONE
        fields[OWNER], fields[INDEX], fields[PREVIOUS] = part, old[INDEX], edge
        fields[START], fields[STOP] = start, stop
        values[SCORE] = score + given.valency[part, old[VALENCY]]
        values[MERIT] = values[SCORE] + (0.0 if whole else given.sense_hope[sense])
        if old[MOVEMENT] == GAP:
            fields[MOVED_ROLE], fields[AWAITED] = (
                old[MOVED_ROLE],
                nodes.fields[old[AWAITED], AWAITED],
            )
            values[MERIT] += given.gap_hope[fields[AWAITED], old[MOVED_ROLE]]
        shelve(shelf, fields, values)
        for absent in range(len(given.landing) if old[MOVEMENT] == STILL and not whole else 0):
            valency = given.with_argument[old[VALENCY], absent]
            if valency != NONE and given.gap_hope[head, absent] > -np.inf:
                fields[MOVED_ROLE], fields[AWAITED] = absent, head
                values[SCORE] = score + given.valency[part, valency] + given.adjunct[sense, absent]
                values[SCORE] += np.log(1 + _repeats(edges, edge, absent))
                values[MERIT] = (
                    values[SCORE] + given.sense_hope[sense] + given.gap_hope[head, absent]
                )
                shelve(shelf, fields, values)


@allocating_kernel
def run_agenda(
    given: InitialChart, edges: Items, nodes: Items, spans: Array, shelf: Shelf, new: Items
) -> bool:
    """Work through the agenda; return whether the budget sufficed."""
    words, edge_end, node_end = len(given.word_cost), integer(0), integer(0)
    fields, values = new.fields[0], new.values[0]
    for width in range(1, words + 1):
        for start in range(words - width + 1):
            stop = start + width
            for nucleus in range(len(given.reading) if width == 1 else 0):
                if given.position[given.reading[nucleus]] == start:
                    fields[:], values[:] = NONE, 0
                    fields[OWNER], fields[INDEX] = nucleus, given.tokens[nucleus]
                    fields[VALENCY], fields[MOVEMENT] = 0, STILL
                    values[MERIT] = given.nucleus_hope[nucleus]
                    shelve(shelf, fields, values)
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
                            _step_over(given, edges, edge, left, side, shelf, new)
                        if first < end and not edges.fields[edge, INDEX] & _bits(left, right):
                            _combine(given, edges, edge, nodes, first, end, side, shelf, new)
            first, edge_end = edge_end, clear(shelf, edges, edge_end)
            if edge_end == NONE:
                return False
            spans[0, start, stop, 0], spans[0, start, stop, 1] = first, edge_end
            for edge in range(first, edge_end):
                _convert(given, edges, edge, start, stop, nodes, shelf, new)
            first, node_end = node_end, clear(shelf, nodes, node_end)
            if node_end == NONE:
                return False
            spans[1, start, stop, 0], spans[1, start, stop, 1] = first, node_end
    return True
