"""A sentence's probabilities, as the arrays that the agenda parser reads."""

import numpy as np

from depparse.base.arrays import Array, offsets
from depparse.chart.scores import LEFT, RIGHT
from depparse.models.tesniere.chart.items import NONE, ROOT_ROLE, InitialChart
from depparse.models.tesniere.events import NO_REGENT
from depparse.models.tesniere.grammar import Grammar
from depparse.models.tesniere.nuclei import MOVED, STAYED, TOKEN
from depparse.models.tesniere.segmentation import Segmentation

_BOTH = np.array([0, 1])


def tabulate(
    grammar: Grammar, found: Segmentation, movement: bool, bias: float
) -> tuple[InitialChart, Array]:
    """The initial chart, and for each part its nucleus in `found`."""
    readings, inventory = found.readings, grammar.inventory
    role_count = len(inventory.roles)
    # Merging nuclei start no edges, so they go last.
    order = np.argsort(found.merges, kind="stable")
    order = order[found.roles[order].any(axis=1)]
    row, role = np.nonzero(found.roles[order])
    nucleus, growing = order[row], order[~found.merges[order]]
    senses, sense = np.unique(found.content[nucleus] * role_count + role, return_inverse=True)
    sense_reading, sense_role = np.divmod(senses, role_count)
    word, tag = readings.word[sense_reading], readings.tag[sense_reading]
    dependent, head_tag = {"word": word, "tag": tag, "role": sense_role}, readings.tag[:, None]

    regents = {
        "head_word": np.append(readings.word, NO_REGENT)[:, None],
        "head_tag": np.append(readings.tag, NO_REGENT)[:, None],
    }
    label = grammar.label(**dependent, **regents) + readings.capitals[sense_reading]
    label[:-1][grammar.takes[head_tag, sense_role] == 0] = -np.inf
    columns = {name: values[:, None] for name, values in dependent.items()}
    leaving = grammar.log_p("leaving", None, moves=_BOTH, head_tag=head_tag[..., None], **columns)
    leaving[..., 1] += bias
    more, no_more = grammar.adjuncts(word, tag, sense_role)
    valency = grammar.log_p("valency", None, valency=np.arange(len(inventory.valencies)), **columns)

    function, kind = found.function_reading, found.function_type
    function_words = (
        more[:, kind]
        + readings.capitals[function]
        + grammar.function_word(
            word=readings.word[function],
            tag=readings.tag[function],
            type=kind,
            role=columns["role"],
            head_tag=columns["tag"],
        )
    )
    own = (function_words[sense] * found.members[nucleus]).sum(axis=1)
    own += found.orders()[nucleus] + no_more[sense]

    # Units: each sense in place and moved, each function word, and each token of a merging part.
    units = [
        (s, k, r) for s, r in zip(sense_reading, sense_role, strict=True) for k in (STAYED, MOVED)
    ]
    token_unit = np.full((len(growing), len(found.word_cost)), NONE)
    holder, member = np.nonzero(found.members[growing])
    token_unit[holder, readings.position[function[member]]] = len(units) + member
    units += ((f, TOKEN, t) for f, t in zip(function, kind, strict=True))
    mergers = []
    for part in np.flatnonzero(found.merges[nucleus]):
        one, other = found.content[nucleus[part]], function[found.members[nucleus[part]].argmax()]
        mergers.append(
            (part, readings.position[one], len(units), readings.position[other], len(units) + 1)
        )
        units += [(one, TOKEN, role[part]), (other, TOKEN, role[part])]
    at, unit_kind, unit_type = np.array(units, np.int64).reshape(-1, 3).T[..., None]
    placing = {
        "side": np.array([LEFT, RIGHT]),
        "kind": unit_kind,
        "type": unit_type,
        "head_tag": head_tag[..., None],
    }
    placing |= {"word": readings.word[at], "tag": readings.tag[at]}

    roles, unroled = np.arange(role_count), np.full_like(readings.tag, -1)
    adjunct_hope = grammar.adjuncts(readings.word, readings.tag, unroled)[0][:, :role_count]
    shares = (grammar.types[tag, sense_role] + 0.1) / grammar.types.sum(axis=1)[tag]
    sense_hope = readings.prior[sense_reading] + np.log(shares)
    nucleus_hope = np.full(len(found.content), -np.inf)
    np.logaddexp.at(nucleus_hope, nucleus, sense_hope[sense] + own)
    nucleus_hope -= (found.index[:, None] >> np.arange(len(found.word_cost)) & 1) @ found.word_cost
    # A moved string is never next to its regent's.
    apart = abs(readings.position[:, None] - readings.position[sense_reading]) > 1
    moves = np.where(
        apart & (sense_role != ROOT_ROLE) & movement, label[:-1] + leaving[..., 1], -np.inf
    )
    gap_hope = np.full((role_count, len(readings.tag)), -np.inf)
    np.maximum.at(
        gap_hope, sense_role, (moves - found.word_cost[readings.position[sense_reading]]).T
    )

    chart = InitialChart(
        position=readings.position,
        reading=found.content[growing],
        tokens=found.index[growing],
        token_unit=token_unit,
        first_part=offsets(found.roles[growing].sum(axis=1)),
        growable=found.valencies[growing] @ inventory.includes,
        sense=sense,
        role=role,
        own=own,
        valency=np.where(found.valencies[nucleus], valency[sense], -np.inf),
        with_argument=inventory.with_argument,
        adjunct=more[:, :role_count],
        label=label,
        leaving=leaving,
        landing=grammar.log_p(
            "landing", None, lands=_BOTH, role=roles[:, None, None], site_role=roles[:, None]
        ),
        side=grammar.log_p("side", None, **placing),
        weight=grammar.order_weight(**placing),
        mergers=np.array(mergers, np.int64).reshape(-1, 5),
        word_cost=found.word_cost,
        nucleus_hope=nucleus_hope[growing],
        sense_hope=sense_hope,
        adjunct_hope=adjunct_hope,
        gap_hope=gap_hope.T,
        stray_hope=(moves + adjunct_hope[:, sense_role]).max(axis=0, initial=-np.inf),
    )
    return InitialChart(*map(np.ascontiguousarray, chart)), nucleus
