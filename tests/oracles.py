"""Brute force: every tree and every tagging, scored one at a time."""

import functools
from itertools import pairwise, product

import numpy as np

from depparse.base.arrays import offsets
from depparse.chart.scores import LEFT, RIGHT, START, Scores
from tests.samples import is_tree


def is_projective(heads):
    spans = [sorted(pair) for pair in enumerate(heads, 1)]
    return not any(a < c < b < d for a, b in spans for c, d in spans)


@functools.cache
def all_trees(words, projective=True):
    trees = filter(is_tree, product(range(words + 1), repeat=words))
    return [heads for heads in trees if not projective or is_projective(heads)]


def children_outwards(heads, head, side):
    """Word indices from 0."""
    positions = range(head + 1, len(heads)) if side == RIGHT else range(head - 1, -1, -1)
    return [child for child in positions if heads[child] == head + 1]


def score_of(scores, heads, senses):
    reading = scores.reading[list(senses)]
    total = float(scores.root[reading[list(heads).index(0)]])
    for head, side in product(range(len(heads)), (LEFT, RIGHT)):
        previous, children = START, children_outwards(heads, head, side)
        total += sum(float(scores.sibling[reading[a], reading[b]]) for a, b in pairwise(children))
        for child in children:
            total += float(scores.arc[reading[head], reading[child], previous])
            previous = scores.tag[senses[child]]
        total += float(scores.stop[reading[head], side, previous])
    for boundary, (left, right) in enumerate(pairwise(senses), 1):
        total += float(scores.exit[left, scores.entry[right] - scores.first_state[boundary]])
    return total + float(scores.exit[senses[-1], 0])


def all_analyses(scores):
    """The score of each pair of heads and senses."""
    choices = [range(a, b) for a, b in pairwise(scores.first_sense)]
    return {
        (heads, senses): score_of(scores, heads, senses)
        for heads in all_trees(len(choices))
        for senses in product(*choices)
    }


def parts_of(heads, rows):
    """Indices into squares of arc scores and, if there are two `rows`, of sibling scores."""
    parts = [(0, head - 1 if head else child, child) for child, head in enumerate(heads)]
    for head, side in product(range(len(heads) if rows == 2 else 0), (LEFT, RIGHT)):
        parts += [(1, *pair) for pair in pairwise(children_outwards(heads, head, side))]
    return tuple(np.array(parts).T)


def random_scores(seed, words, sees_tags, neighbours, forbidden=0.0):
    random = np.random.default_rng(seed)
    counts = random.integers(1, 3 if words > 3 else 4, words)
    senses, tags = counts.sum(), 4 if sees_tags else 1
    readings = max(1, senses - 1)

    def draw(*shape):
        values = 2 * random.standard_normal(shape, np.float32)
        return np.where(random.random(shape) < forbidden, np.float32(-np.inf), values)

    joints = np.concatenate([[1], counts[1:] if neighbours else np.ones(words - 1, int), [1]])
    position = np.repeat(np.arange(words), counts)
    return Scores(
        first_sense=offsets(counts),
        reading=random.integers(readings, size=senses),
        tag=random.integers(1, 4, senses) * sees_tags,
        arc=draw(readings, readings, tags),
        sibling=draw(readings, readings),
        stop=draw(readings, 2, tags),
        root=draw(readings),
        first_state=offsets(joints),
        entry=offsets(joints)[position] + random.integers(joints[position]),
        exit=draw(senses, joints.max()),
    )
