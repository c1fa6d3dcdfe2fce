"""Assigning words to a request's nodes, one node after another.

Each node has a slot. A check is made as soon as the slots that it speaks of are filled.
"""

from typing import NamedTuple

from depparse.base.arrays import Array
from depparse.base.compiled import helper, inlined, integer, kernel
from depparse.search.graphs import Edges

# A check is (kind, slot, slot, argument, argument).
MASK, SENTENCE_MASK, EDGE, PATH, DELTA, LENGTH, EQUAL, UNEQUAL = range(8)
# One sentence may take so many steps, and give so many matches.
MOST_STEPS, MOST_MATCHES = 30_000_000, 100_000


class Program(NamedTuple):
    checks: Array
    # Each slot, and each item before its slots, is a stage.
    stages: Array  # [stage, first check or stop]
    # The pattern is the first item, and its slots come first.
    items: Array  # [item, its stage or its number of slots or whether it must match]


class Tables(NamedTuple):
    masks: Array  # [mask, word]
    label_masks: Array  # [test, label]
    values: Array  # [feature, word], with -1 for none


class Scratch(NamedTuple):
    slots: Array
    stack: Array  # [word]
    visits: Array  # [word]: the last step at which a path reached it
    steps: Array  # those taken, and the number at which to give up


@helper
def _is_above(edges: Edges, scratch: Scratch, source: int, target: int) -> bool:
    visit, size = scratch.steps[0], 1
    scratch.stack[0] = target
    while size:
        size -= 1
        word = scratch.stack[size]
        for edge in range(edges.bounds[word], edges.bounds[word + 1]):
            scratch.steps[0] += 1
            if edges.sources[edge] == source:
                return True
            if scratch.visits[edges.sources[edge]] != visit:
                scratch.visits[edges.sources[edge]] = visit
                scratch.stack[size], size = edges.sources[edge], size + 1
    return False


@inlined
def _holds(
    program: Program, tables: Tables, edges: Edges, scratch: Scratch, stage: int, first_word: int
) -> bool:
    scratch.steps[0] += 1
    for check in range(program.stages[stage, 0], program.stages[stage, 1]):
        kind, x, y = program.checks[check, 0], program.checks[check, 3], program.checks[check, 4]
        source = scratch.slots[program.checks[check, 1]]
        target = scratch.slots[program.checks[check, 2]]
        if kind <= SENTENCE_MASK:
            holds = tables.masks[x, source if kind == MASK else first_word]
        elif kind == EDGE:
            holds = False
            for edge in range(edges.bounds[target], edges.bounds[target + 1]):
                holds |= edges.sources[edge] == source and tables.label_masks[x, edges.labels[edge]]
        elif kind == PATH:
            holds = _is_above(edges, scratch, source, target)
        elif kind <= LENGTH:
            holds = x <= (target - source if kind == DELTA else abs(target - source)) <= y
        else:
            left, right = tables.values[x, source], tables.values[y, target]
            holds = min(left, right) >= 0 and (left == right) == (kind == EQUAL)
        if not holds:
            return False
    return True


@helper
def _assign(
    program: Program,
    tables: Tables,
    edges: Edges,
    scratch: Scratch,
    item: int,
    words: tuple[int, int],
    resumes: bool,
) -> bool:
    """Fill an item's slots with its first assignment, or else with its next."""
    slots, stage = scratch.slots, program.items[item, 0]
    first = program.items[0, 1] if item else 0
    stop = first + program.items[item, 1]
    if not resumes and not _holds(program, tables, edges, scratch, stage, words[0]):
        return False
    slot = stop - 1 if resumes else first
    if not resumes:
        slots[slot] = words[0] - 1
    while first <= slot < stop and scratch.steps[0] < scratch.steps[1]:
        slots[slot] += 1
        if slots[slot] == words[1]:
            slot -= 1
        elif _holds(program, tables, edges, scratch, stage + 1 + slot - first, words[0]):
            is_free = True
            for earlier in range(slot):
                is_free &= slots[earlier] != slots[slot]
            if is_free:
                slot += 1
                slots[slot] = words[0] - 1
    return bool(slot == stop)


@kernel
def find_matches(
    program: Program, tables: Tables, edges: Edges, scratch: Scratch, bounds: Array, out: Array
) -> int:
    """Returns their number, or -1 - sentence for one that has too many or takes too long.

    `out[match]` gets its sentence and its slots, for as many as fit.
    """
    count = 0
    for sentence in range(len(bounds) - 1):
        words, before = (integer(bounds[sentence]), integer(bounds[sentence + 1])), count
        scratch.steps[1], resumes = scratch.steps[0] + MOST_STEPS, False
        while words[0] < words[1] and _assign(program, tables, edges, scratch, 0, words, resumes):
            is_kept = resumes = True
            for item in range(1, len(program.items)):
                if is_kept:
                    matches = _assign(program, tables, edges, scratch, item, words, False)
                    is_kept = matches == program.items[item, 2]
            if is_kept and count < len(out):
                out[count, 0] = sentence
                for slot in range(out.shape[1] - 1):
                    out[count, 1 + slot] = scratch.slots[slot]
            count += is_kept
            if count > before + MOST_MATCHES:
                return -1 - sentence
        if scratch.steps[0] >= scratch.steps[1]:
            return -1 - sentence
    return count


@kernel
def mark_projective(heads: Array, bounds: Array, out: Array) -> None:
    """A tree is projective if no word under an arc has its head outside it, or is the root."""
    for sentence in range(len(out)):
        own, out[sentence] = heads[bounds[sentence] : bounds[sentence + 1]], True
        for word in range(1, len(own) + 1):
            low, high = min(word, own[word - 1]), max(word, own[word - 1])
            for inner in range(low + 1, high if low > 0 else 0):
                out[sentence] &= low <= own[inner - 1] <= high
