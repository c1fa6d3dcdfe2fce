"""Label constraints that UD's guidelines state, and that rare labels are too few to show."""

import numpy as np

from depparse.base.arrays import Array
from depparse.extraction.syntax import NOMINAL_TAGS, SUBJECTS, relation_of
from depparse.models.biaffine.constraints.tables import LabelConstraints, categories_of
from depparse.models.biaffine.inventory import ClassInventory

_OF_NOMINALS = "nsubj", "obj", "iobj", "obl", "vocative", "dislocated", "expl", "nmod"


def with_guidelines(constraints: LabelConstraints, inventory: ClassInventory) -> LabelConstraints:
    """A nominal has no `obl`, and a predicate has one subject and one object at most."""
    labels = [*inventory.classes["deprel"].values, inventory.root]

    def among(*relations: str) -> Array:
        return np.array([relation_of(x) in relations and not x.endswith(":outer") for x in labels])

    categories = dict.fromkeys(categories_of(inventory))
    is_nominal = np.array([each.partition(" ")[0] in NOMINAL_TAGS for each in categories])
    head_child, siblings = constraints.head_child.copy(), constraints.siblings.copy()
    head_child[np.ix_(is_nominal, among(*_OF_NOMINALS), among("obl"))] = 1
    for single in (among(*SUBJECTS), among("obj")):
        siblings[np.ix_(single, single)] = 1
    return constraints._replace(head_child=head_child, siblings=siblings)
