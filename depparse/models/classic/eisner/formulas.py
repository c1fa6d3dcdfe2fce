"""The formulas of Eisner (1996), as chart scores for one sentence."""

from collections.abc import Mapping

import numpy as np

from depparse.base.arrays import Array
from depparse.chart.scores import LEFT, RIGHT, START, Scores
from depparse.models.classic.counting.backoff import Backoff
from depparse.models.classic.counting.counts import Fields
from depparse.models.classic.eisner.events import END_WORD, distance_class
from depparse.models.classic.eisner.readings import Readings

Tables = Mapping[str, Backoff]

LINK_BOUNDS = 1e-30, 1 - 1e-6  # on model A's probability of a link
_CELLS_AT_ONCE = 500_000


def parent_type(fields: Fields) -> Array:
    """What a word asks of its parent in model B: a tag and a side."""
    return 2 * fields["head_tag"] + fields["side"]


def pair_fields(readings: Readings) -> dict[str, Array]:
    """Fields over [head, child]. The last head is the end mark."""
    position = np.append(readings.position, len(readings.counts))[:, None]
    return {
        "head_word": np.append(readings.word, END_WORD)[:, None],
        "head_tag": np.append(readings.tag, readings.edge)[:, None],
        "word": readings.word,
        "tag": readings.tag,
        "side": np.where(readings.position > position, RIGHT, LEFT),
        "distance": distance_class(readings.position - position),
    }


def _child_sequences(readings: Readings, tables: Tables, pairs: Fields, arcs: Array) -> Scores:
    """A Markov process of child tags on each side of each head, plus `arcs[head, child]`."""
    fields = {
        "head_tag": readings.tag_set[:, None, None, None],
        "side": np.array([LEFT, RIGHT])[:, None, None],
        "tag": readings.tag_set[:, None],
        "previous": readings.tag_set,
    }
    by_tag = tables["child_tag"].probability(fields)
    steps = by_tag[np.append(readings.local_tag, START)]
    if lexical := tables.get("lexical_child_tag"):
        fields |= {name: pairs[name][:, :, None, None] for name in ("head_word", "head_tag")}
        steps = lexical.probability(fields, steps)
    steps = np.log(steps, dtype=readings.dtype)
    link = steps[np.arange(len(steps))[:, None], pairs["side"], readings.local_tag]
    link += arcs[:, :, None].astype(readings.dtype)
    # As an outcome, the edge is STOP. The end mark takes one child and then stops for certain.
    return readings.scores(link[:-1], steps[:-1, :, START], link[-1, :, START])


def model_c(readings: Readings, tables: Tables) -> Scores:
    """Formula 5: P(child's tag | previous tag, head) P(child's word | its tag, head)."""
    pairs = pair_fields(readings)
    words = tables["child_word"].log_probability(pairs, readings.emission, readings.dtype)
    return _child_sequences(readings, tables, pairs, words + readings.case_score)


def model_c_prime(readings: Readings, tables: Tables) -> Scores:
    """Formula 5 with tags for heads: P(child's tag | previous tag, head's tag) P(word | tag)."""
    return _child_sequences(readings, tables, pair_fields(readings), readings.word_score[None])


def model_b(readings: Readings, tables: Tables) -> Scores:
    """The second factor of formula 6: each word's preferences for its children and its parent."""
    pairs = pair_fields(readings)
    pairs["parent"] = parent_type(pairs)
    parents = tables["parent"].log_probability(pairs, None, readings.dtype)
    return _child_sequences(readings, tables, pairs, parents)


def model_a(readings: Readings, tables: Tables) -> Scores:
    """Formula 7: P(link or none | both words, the head's closer child), for every pair.

    A word that a head passes over lies outside the head's item, so its tag is not known there;
    its likeliest tag stands in.
    """
    pairs, heads, tags = pair_fields(readings), len(readings.tag) + 1, len(readings.tag_set)
    link: Array = np.empty((heads, heads - 1, tags), readings.dtype)
    stop = np.empty((heads, 2, tags))
    # A few heads at a time, as backing off takes many arrays the size of their links.
    step = max(1, _CELLS_AT_ONCE // link[0].size)
    for some in (slice(first, first + step) for first in range(0, heads, step)):
        link[some], stop[some] = _affinities(readings, tables["link"], pairs, some)
    root = link[-1, :, START] + stop[-1, LEFT, readings.local_tag]
    return readings.scores(link[:-1], stop[:-1], root)


def _affinities(
    readings: Readings, table: Backoff, pairs: Fields, heads: slice
) -> tuple[Array, Array]:
    """Model A's link and stop scores for some heads."""
    fields = {name: (x[heads] if x.ndim == 2 else x)[..., None] for name, x in pairs.items()}
    fields |= {"previous": readings.tag_set, "linked": np.array([1])}
    linked = np.clip(table.probability(fields), *LINK_BOUNDS)
    absent = np.log1p(-linked[:, readings.first[:-1]], dtype=np.float64)

    # passed[h, j, t]: the cost to h of linking to no word out to j, if its last child has tag t.
    words = len(readings.counts)
    offset = (np.arange(words) - np.append(readings.position, words)[heads, None])[:, :, None]
    right = np.cumsum(absent * (offset > 0), axis=1)
    left = np.cumsum((absent * (offset < 0))[:, ::-1], axis=1)[:, ::-1]
    passed = right + left
    # Between the children s and c, h pays passed[h, c - 1, tag(s)] - passed[h, s, tag(s)].
    link = np.log(linked, dtype=readings.dtype)
    link += (passed - absent).astype(readings.dtype)[:, readings.position]
    link -= passed[:, readings.position, readings.local_tag].astype(readings.dtype)[:, :, None]
    return link, np.stack([left[:, 0], right[:, -1]], axis=1)


def model_x(readings: Readings, tables: Tables) -> Scores:
    """No links of its own: the chart is allowed one tree, a chain, and so only tags compete."""
    position = readings.position
    chain = np.where(position[:, None] == position + 1, 0, -np.inf)
    return readings.first_order_scores(chain, np.where(position == position[-1], 0, -np.inf))


def baseline(readings: Readings, tables: Tables) -> Scores:
    """A point for each word whose head lies at its tag's commonest offset; 0 means the root.

    Those links alone need not form a tree, so the chart keeps as many as a tree can.
    """
    reach = max(len(readings.counts), 20)
    fields = {"tag": readings.tag[:, None], "offset": np.arange(-reach, reach + 1)}
    probabilities = tables["offset"].probability(fields, np.array(1e-3))
    points = (probabilities == probabilities.max(axis=1, keepdims=True)) + 1e-3 * np.log(
        probabilities
    )
    link = points[readings.position, readings.position[:, None] - readings.position + reach]
    return readings.first_order_scores(link, points[:, reach])
