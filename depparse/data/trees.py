"""Properties of head lists. Words count from 1, the root's head is 0, and None is unknown."""

from collections import defaultdict
from collections.abc import Sequence

Heads = Sequence[int | None]


def word_in_cycle(heads: Heads) -> int | None:
    """The ID of a word that is its own ancestor, if there is one."""
    reached_from = [0] * (len(heads) + 1)
    for origin in range(1, len(heads) + 1):
        word: int | None = origin
        while word and not reached_from[word]:
            reached_from[word] = origin
            word = heads[word - 1]
        if word and reached_from[word] == origin:
            return word
    return None


def non_projective_arcs(heads: Heads) -> list[int]:
    """The IDs of words whose arc passes over a word that their head does not dominate."""
    # A word's ancestors, itself included, as bits. An unknown head may be anything: all bits.
    ancestors = [1] + [0] * len(heads)
    for origin in range(1, len(heads) + 1):
        path = []
        word: int | None = origin
        while word is not None and not ancestors[word]:
            path.append(word)
            word = heads[word - 1]
        bits = -1 if word is None else ancestors[word]
        for step in reversed(path):
            bits = ancestors[step] = bits | 1 << step
    return [
        child
        for child, head in enumerate(heads, 1)
        if head
        and not all(bits >> head & 1 for bits in ancestors[min(head, child) + 1 : max(head, child)])
    ]


def depths_of(heads: Heads) -> list[int]:
    """How many ancestors each word has, as far as they are known."""
    depths = [0] * len(heads)
    below = defaultdict(list)
    for word, head in enumerate(heads):
        below[head or 0].append(word)
    order = below[0]
    for word in order:
        for child in below[word + 1]:
            depths[child] = depths[word] + 1
            order.append(child)
    return depths
