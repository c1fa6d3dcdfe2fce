"""What the tokenizer would do with no training, as log-odds. They are part of the model format."""

import numpy as np

from depparse.base.arrays import Array, rolled
from depparse.segment.learned.attributes import column
from depparse.segment.learned.classes import After, Before, Kind
from depparse.segment.learned.classifier import Units
from depparse.segment.learned.context import CONTEXT_SHAPE
from depparse.segment.tokens import JOINED, SPACE

JOIN_PRIOR, END_PRIOR = 2.0, 3.0
_WORD, _KIND, _GAP, _CONTEXT = map(column, ("word", "kind", "gap", "context"))


def join_priors(atoms: Units) -> Array:
    """Letters and digits that touch are one token, as are a number and a run of one mark."""
    kind, word = atoms.attributes[:, _KIND], atoms.attributes[:, _WORD]
    tight, is_number = atoms.attributes[:, _GAP] == JOINED, kind == Kind.NUMBER
    is_alphanumeric, is_mark = kind <= Kind.NUMBER, (kind >= Kind.PERIOD) & (kind <= Kind.COMMA)
    in_number = is_mark & rolled(tight & is_number, 1) & tight & rolled(is_number, -1)
    joins = (is_alphanumeric & rolled(is_alphanumeric, -1)) | in_number | rolled(in_number, -1)
    joins |= is_mark & (kind <= Kind.STOP) & (word == rolled(word, -1))
    return np.where(joins & tight, JOIN_PRIOR, -JOIN_PRIOR)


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
    return END_PRIORS[tokens.attributes[:, _CONTEXT]]
