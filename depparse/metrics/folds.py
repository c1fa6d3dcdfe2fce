"""How scores differ between the folds of a cross-validation."""

from collections.abc import Iterator, Mapping, Sequence
from statistics import fmean, stdev
from typing import Any

_METRICS = "Words", "Sentences", "UPOS", "XPOS", "Lemmas", "UAS", "LAS"


def _headline(report: Mapping[str, Any]) -> Iterator[tuple[str, float]]:
    if "brackets" in report:
        yield "F1", report["brackets"]["all"]["f1"]
        return
    left_out = *report.get("unscorable", ()), *(() if report["predicts_heads"] else ("UAS", "LAS"))
    yield from ((name, report["metrics"][name]["f1"]) for name in _METRICS if name not in left_out)


def spread(reports: Sequence[Mapping[str, Any]]) -> dict[str, dict[str, Any]]:
    """For each main metric: each fold's F1, and their mean and sample standard deviation."""
    folds = [dict(_headline(each)) for each in reports]
    scores = {name: [x[name] for x in folds] for name in folds[0] if all(name in x for x in folds)}
    return {
        name: {"scores": own, "mean": fmean(own), "deviation": stdev(own)}
        for name, own in scores.items()
        # A kind may predict no lemmas, and gold words are all right.
        if max(own) > 0 and (min(own) < 100 or name not in ("Words", "Sentences"))
    }
