"""Removing from the initial chart what no complete parse can use (section 4.3)."""

import numpy as np

from depparse.base.arrays import Array
from depparse.models.classic.tesniere.chart.items import ROOT_ROLE
from depparse.models.classic.tesniere.inventory import Inventory
from depparse.models.classic.tesniere.segmentation import Segmentation


def prune(found: Segmentation, inventory: Inventory) -> None:
    """Strike out roles and valencies until supply meets demand. A nucleus with no role is out."""
    words = len(found.word_cost)
    compatible = ((found.index[:, None] & found.index) == 0).astype(np.float32)
    covers = (found.index[:, None] >> np.arange(words) & 1).astype(np.float32)
    position = found.readings.position[found.content]
    # Nuclei come in the order of their content words, of which each fills one slot at most.
    groups = np.flatnonzero(np.diff(position, prepend=-1))
    arguments = np.flatnonzero(inventory.is_argument)
    slots = inventory.slots[:, arguments]
    while len(position):
        before = found.roles.sum() + found.valencies.sum()
        alive: Array = np.logical_and(found.roles.any(axis=1), found.valencies.any(axis=1))
        # "If we select this nucleus, then we cannot span the entire input string."
        alive &= (covers + compatible @ (covers * alive[:, None]) > 0).all(axis=1)
        found.roles &= alive[:, None]
        found.valencies &= alive[:, None]

        # A role that is not sought outside the nucleus; any role, if no root is left outside it.
        sought = compatible @ (found.valencies @ slots > 0).astype(np.float32) > 0
        found.roles[:, arguments] &= sought
        found.roles[:, ROOT_ROLE + 1 :] &= (compatible @ found.roles[:, ROOT_ROLE] > 0)[:, None]

        # A valency with more slots, of one role or in all, than there are words to fill them.
        offers = np.column_stack([found.roles[:, arguments], found.roles[:, arguments].any(axis=1)])
        supply = np.zeros((len(position), offers.shape[1]))
        for start, stop in zip(groups, [*groups[1:], len(position)], strict=True):
            supply += compatible[:, start:stop] @ offers[start:stop].astype(np.float32) > 0
        demand = np.column_stack([slots, slots.sum(axis=1)])
        found.valencies &= (demand <= supply[:, None]).all(axis=2)
        if found.roles.sum() + found.valencies.sum() == before:
            return
