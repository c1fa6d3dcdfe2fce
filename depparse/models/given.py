"""Reading the annotation that a search must keep."""

import numpy as np

from depparse.base.arrays import Array
from depparse.chart.constraints import FREE, allowed_arcs
from depparse.data.sentence import BLANK
from depparse.models.prediction import SentenceInput

NON_PROJECTIVE_FALLBACK = "the given heads are non-projective"


def given_column(inputs: SentenceInput, name: str) -> list[str]:
    return inputs.given.get(name) or [BLANK] * len(inputs.forms)


def arcs_allowed_by(inputs: SentenceInput, root_label: str | None) -> Array:
    """The arcs that the given heads and labels allow, as `[head, child]`."""
    heads = inputs.given.get("head") or [None] * len(inputs.forms)
    fixed = np.array([FREE if head is None else head for head in heads])
    relations = np.array(given_column(inputs, "deprel"))
    rooted = (relations == root_label) & (fixed == FREE)
    may_be_root = rooted if rooted.any() else (relations == BLANK) | (root_label is None)
    return allowed_arcs(fixed, may_be_root & (fixed == FREE) & (0 not in heads))
