"""Reading the annotation that a search must keep."""

import numpy as np

from depparse.base.arrays import Array
from depparse.chart.constraints import FREE, allowed_links
from depparse.corpus.sentence import BLANK
from depparse.models.prediction import SentenceInput

GIVEN_LINKS_CROSS = "the given heads need crossing links"


def given_column(inputs: SentenceInput, name: str) -> list[str]:
    return inputs.given.get(name) or [BLANK] * len(inputs.forms)


def given_links(inputs: SentenceInput, root_relation: str | None) -> Array:
    """The links that the given heads and relations allow, as `[head, child]`."""
    heads = inputs.given.get("head") or [None] * len(inputs.forms)
    fixed = np.array([FREE if head is None else head for head in heads])
    relations = np.array(given_column(inputs, "deprel"))
    rooted = (relations == root_relation) & (fixed == FREE)
    may_be_root = rooted if rooted.any() else (relations == BLANK) | (root_relation is None)
    return allowed_links(fixed, may_be_root & (fixed == FREE) & (0 not in heads))
