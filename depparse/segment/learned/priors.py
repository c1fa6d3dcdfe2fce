"""What the tokenizer would do with no training, as log-odds. They are part of the model format."""

import numpy as np

from depparse.base.arrays import Array
from depparse.base.compiled import inlined, kernel
from depparse.segment.learned.attributes import column
from depparse.segment.learned.classes import After, Before, Kind
from depparse.segment.learned.classifier import Units
from depparse.segment.learned.context import CONTEXT_SHAPE
from depparse.segment.tokens import JOINED, SPACE

JOIN_PRIOR, END_PRIOR = 2.0, 3.0
_WORD, _KIND, _GAP, _CONTEXT = map(column, ("word", "kind", "gap", "context"))


@inlined
def _is_in_number(atoms: Array, atom: int) -> bool:
    """Whether it is a mark that touches a number on both sides."""
    return (
        0 < atom < len(atoms) - 1
        and Kind.PERIOD <= atoms[atom, _KIND] <= Kind.COMMA
        and atoms[atom - 1, _GAP] == atoms[atom, _GAP] == JOINED
        and atoms[atom - 1, _KIND] == atoms[atom + 1, _KIND] == Kind.NUMBER
    )


@kernel
def _set_join_priors(atoms: Array, priors: Array) -> None:
    for atom in range(len(atoms)):
        kind, priors[atom] = atoms[atom, _KIND], -JOIN_PRIOR
        if atom + 1 < len(atoms) and atoms[atom, _GAP] == JOINED:
            is_run = (
                Kind.PERIOD <= kind <= Kind.STOP and atoms[atom, _WORD] == atoms[atom + 1, _WORD]
            )
            in_number = _is_in_number(atoms, atom) or _is_in_number(atoms, atom + 1)
            if is_run or in_number or max(kind, atoms[atom + 1, _KIND]) <= Kind.NUMBER:
                priors[atom] = JOIN_PRIOR


def join_priors(atoms: Units) -> Array:
    """Letters and digits that touch are one token, as are a number and a run of one mark."""
    priors = np.empty(len(atoms.attributes))
    _set_join_priors(atoms.attributes, priors)
    return priors


def _end_priors() -> Array:
    """[context]: a final mark and its closers end a sentence, unless a word in lower case follows.
    An emoji, or the period of an abbreviation, does so only before a sentence starter."""
    before, mark, _, gap, after = np.indices(CONTEXT_SHAPE, sparse=True)
    ends = (mark >= Kind.PERIOD) & (mark <= Kind.STOP) & (gap == SPACE) & (after > After.LOWER)
    ends = ends | (mark == Kind.WIDE_STOP) & (after > After.PAUSE)
    ends = ends & ((mark != Kind.PERIOD) | (before < Before.INITIAL) | (after == After.STARTER))
    ends = ends | (mark == Kind.EMOJI) & (gap == SPACE) & (after == After.STARTER)
    return (
        np.broadcast_to(np.where(ends, END_PRIOR, -END_PRIOR), CONTEXT_SHAPE)
        .astype(np.int8)
        .ravel()
    )


END_PRIORS = _end_priors()


def end_priors(tokens: Units) -> Array:
    return END_PRIORS.take(tokens.attributes[:, _CONTEXT])
