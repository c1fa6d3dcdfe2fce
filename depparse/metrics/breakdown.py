"""Where the errors are."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from depparse.metrics.alignment import ROOT, UNKNOWN
from depparse.metrics.comparison import Comparison, base_labels, percentage

BREAKDOWNS = ("tag", "relation", "link-length", "sentence-length")


def _ranges(sizes: Sequence[int], limits: Sequence[int]) -> tuple[list[str], list[str]]:
    """The range that holds each size, and all the ranges in order."""
    lows = [1, *(limit + 1 for limit in limits)]
    names = [f"{a}-{b}" if a < b else str(a) for a, b in zip(lows, limits, strict=False)]
    names.append(f"{lows[-1]}+")
    return [names[k] for k in np.searchsorted(limits, sizes)], names


def _groups(comparison: Comparison, by: str) -> tuple[list[str], list[str]]:
    gold = comparison.gold
    if by == "sentence-length":
        return _ranges([len(sentence) for sentence, _ in gold.places], [10, 20, 30, 40])
    if by == "link-length":
        groups, order = _ranges([abs(k - head) for k, head in enumerate(gold.heads)], [1, 2, 6, 12])
        special = {ROOT: "root", UNKNOWN: "unknown"}
        groups = [special.get(head, group) for head, group in zip(gold.heads, groups, strict=True)]
        return groups, [*order, *special.values()]
    groups = comparison.gold_tags if by == "tag" else base_labels(gold)
    return groups, [name for name, _ in Counter(groups).most_common()]


def breakdown(comparison: Comparison, by: str) -> dict[str, dict[str, float]]:
    """Accuracy over the gold words of each tag, label, arc length or sentence length."""
    groups, order = _groups(comparison, by)
    sizes = Counter(groups)
    measures = {
        "tagging": comparison.tagged,
        "attachment": comparison.attached,
        "labelled": comparison.labelled,
    }
    right = {
        measure: Counter(groups[k] for k in np.flatnonzero(correct))
        for measure, correct in measures.items()
    }
    return {
        group: {"tokens": sizes[group]}
        | {measure: percentage(right[measure][group], sizes[group]) for measure in measures}
        for group in order
        if sizes[group]
    }


def confusions(comparison: Comparison, most: int) -> dict[str, list[dict[str, Any]]]:
    """The commonest wrong tags, wrong labels, and tags of wrongly chosen heads."""
    gold, predicted, tags = comparison.gold, comparison.predicted, comparison.gold_tags

    def differing(left: list[str], right: list[str]) -> Counter[tuple[str, str]]:
        return Counter((left[g], right[p]) for g, p in comparison.pairs if left[g] != right[p])

    def arc(word: int, head: int | None) -> str:
        name = "root" if head == ROOT else "?" if head is None or head < 0 else tags[head]
        return f"{tags[word]} of {name}"

    counts = {
        "tags": differing(tags, comparison.predicted_tags),
        "relations": differing(base_labels(gold), base_labels(predicted)),
        "heads": Counter(
            (arc(g, gold.heads[g]), arc(g, comparison.gold_index.get(predicted.heads[p])))
            for g, p in comparison.pairs
            if not comparison.attached[g]
        ),
    }
    return {
        name: [{"gold": a, "predicted": b, "count": n} for (a, b), n in counter.most_common(most)]
        for name, counter in counts.items()
    }
