"""The result of an evaluation, as data and as tables."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from depparse.base.errors import DepparseError
from depparse.base.table import table
from depparse.corpus.sentence import Sentence
from depparse.metrics.classes import ClassDefinitions, class_scores
from depparse.metrics.comparison import Comparison
from depparse.metrics.conll18 import conll18_metrics

_CLASS_TITLES = {
    "all": "All tokens",
    "non_punctuation": "Non-punctuation",
    "nouns": "Nouns",
    "lexical_verbs": "Lexical verbs",
}


class Table(NamedTuple):
    header: Sequence[str]
    rows: Sequence[Sequence[object]]


class Report(dict[str, Any]):
    """What `depparse eval --json` prints. As a string, it is that command's tables."""

    def __str__(self) -> str:
        return as_text({"predicted": self})


def evaluate(
    gold: Iterable[Sentence],
    predicted: Iterable[Sentence],
    *,
    classes: ClassDefinitions | None = None,
) -> Report:
    """Score a prediction of the same text. `classes` maps names to patterns of gold tags."""
    return report_on(Comparison(gold, predicted), classes or {})


def report_on(comparison: Comparison, classes: ClassDefinitions) -> Report:
    if not comparison.gold.sentences:
        raise DepparseError("the gold file has no sentences; check it")
    return Report(
        metrics=conll18_metrics(comparison),
        classes=class_scores(comparison, classes),
        tag_column=comparison.tag_column,
        predicts_heads=comparison.predicts_heads,
    )


def as_text(reports: Mapping[str, Report]) -> str:
    return "\n\n".join(table(*each) for each in tables(reports))


def tables(reports: Mapping[str, Report]) -> Iterator[Table]:
    """Eisner's two tables and the CoNLL 2018 metrics, a column a prediction; then any extras."""
    names, results = list(reports), list(reports.values())
    first = results[0]
    for measure in ("tagging", "attachment"):
        shown = [measure == "tagging" or result["predicts_heads"] for result in results]
        rows = [
            [_CLASS_TITLES.get(name, name), scores["tokens"]]
            + [
                result["classes"][name][measure] if show and scores["tokens"] else None
                for result, show in zip(results, shown, strict=True)
            ]
            for name, scores in first["classes"].items()
        ]
        yield Table([f"{measure.capitalize()}, %", "Tokens", *names], rows)
    if len(results) == 1:
        rows = [[metric, *scores.values()] for metric, scores in first["metrics"].items()]
        yield Table(["CoNLL 2018", "Precision", "Recall", "F1"], rows)
    else:
        rows = [[m, *(result["metrics"][m]["f1"] for result in results)] for m in first["metrics"]]
        yield Table(["CoNLL 2018, F1", *names], rows)
    for name, result in reports.items():
        yield from _extras(f" ({name})" if len(results) > 1 else "", result, names[0])


def _extras(suffix: str, result: Report, baseline: str) -> Iterator[Table]:
    for by, groups in result.get("breakdown", {}).items():
        header = [
            f"By {by.replace('-', ' ')}{suffix}",
            "Tokens",
            "Tagging",
            "Attachment",
            "Labelled",
        ]
        yield Table(header, [[group, *scores.values()] for group, scores in groups.items()])
    for what, entries in result.get("confusions", {}).items():
        if entries:
            header = [f"Confused {what}{suffix}: gold", "Predicted", "Count"]
            yield Table(header, [list(entry.values()) for entry in entries])
    if tests := result.get("significance"):
        rows = [
            [
                measure.capitalize(),
                test["difference"],
                test["low"],
                test["high"],
                f"{test['p']:.4f}",
            ]
            for measure, test in tests.items()
        ]
        yield Table([f"Gain over {baseline}{suffix}", "Points", "95% from", "to", "p"], rows)
