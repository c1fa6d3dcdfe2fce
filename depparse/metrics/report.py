"""The result of an evaluation, as data and as tables."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from depparse.base.errors import DepparseError, OptionError
from depparse.base.table import table
from depparse.data.checks import given_sentences
from depparse.data.phrases import Tree
from depparse.data.sentence import Sentence
from depparse.io.files.location import Location
from depparse.metrics.classes import ClassDefinitions, class_scores
from depparse.metrics.comparison import Comparison
from depparse.metrics.conll18 import conll18_metrics
from depparse.metrics.parseval import EvalbParameters, paired_trees, parseval
from depparse.metrics.schemes import unscorable_metrics

_CLASS_TITLES = {
    "all": "All tokens",
    "non_punctuation": "Non-punctuation",
    "nouns": "Nouns",
    "lexical_verbs": "Lexical verbs",
}
_BRACKET_TITLES = {
    "sentences": "Sentences",
    "errors": "Left out: other words",
    "skipped": "Left out: no parse",
    "recall": "Labelled recall",
    "precision": "Labelled precision",
    "f1": "F1",
    "complete_match": "Complete match",
    "crossing": "Crossing brackets",
    "no_crossing": "0CB",
    "two_or_less_crossing": "2CB",
    "tagging": "Tagging",
}


class ReportTable(NamedTuple):
    header: Sequence[str]
    rows: Sequence[Sequence[object]]


class Report(dict[str, Any]):
    """What `depparse eval --json` prints. As a string, it is that command's tables."""

    def __str__(self) -> str:
        return as_text({"predicted": self})


class Evaluation(NamedTuple):
    """A report, and what it was made from: a comparison of words, or else of trees."""

    report: Report
    comparison: Comparison | None
    gold: list[Sentence]
    trees: list[list[Tree]]  # for each gold sentence


def evaluate(
    gold: Iterable[Sentence],
    predicted: Iterable[Sentence],
    *,
    classes: ClassDefinitions | None = None,
    parameters: Location | None = None,
) -> Report:
    """Score a prediction of the same text; by PARSEVAL if both sides have phrase-structure trees.

    `classes` maps names to patterns of gold tags. `parameters` is an evalb parameter file.
    """
    sides = list(given_sentences(gold, "gold")), list(given_sentences(predicted, "predicted"))
    if not isinstance(classes or {}, Mapping):
        raise OptionError("classes maps names to lists of tag patterns; give a dictionary")
    # One string is one pattern, not a pattern a letter.
    listed = {name: [x] if isinstance(x, str) else x for name, x in (classes or {}).items()}
    return evaluation(*sides, listed, EvalbParameters.read(parameters)).report


def evaluation(
    gold: list[Sentence],
    predicted: list[Sentence],
    classes: ClassDefinitions,
    settings: EvalbParameters,
) -> Evaluation:
    if not any(gold):
        raise DepparseError("the gold file has no sentences; check it")
    if predicted and all(sentence.tree for sentence in (*gold, *predicted)):
        trees = paired_trees(gold, predicted)
        return Evaluation(Report(brackets=parseval(gold, trees, settings)), None, gold, trees)
    comparison = Comparison(gold, predicted)
    report = Report(
        metrics=conll18_metrics(comparison),
        classes=class_scores(comparison, classes),
        tag_column=comparison.tag_columns[0],
        predicts_heads=comparison.predicts_heads,
    )
    if unscorable := unscorable_metrics(comparison.gold):
        report["unscorable"] = unscorable
    return Evaluation(report, comparison, gold, [])


def as_text(reports: Mapping[str, Report]) -> str:
    return "\n\n".join(table(*each) for each in tables(reports))


def tables(reports: Mapping[str, Report]) -> Iterator[ReportTable]:
    """Eisner's two tables and the CoNLL 2018 metrics, a column a prediction; then any extras."""
    names, results = list(reports), list(reports.values())
    first = results[0]
    if "brackets" in first:
        yield from _bracket_tables(reports)
        yield from _extras("", results[-1], names[0])
        return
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
        yield ReportTable([f"{measure.capitalize()}, %", "Tokens", *names], rows)
    unscorable = first.get("unscorable", ())
    metrics = [
        {
            name: dict.fromkeys(scores) if name in unscorable else scores
            for name, scores in result["metrics"].items()
        }
        for result in results
    ]
    if len(results) == 1:
        rows = [[metric, *scores.values()] for metric, scores in metrics[0].items()]
        yield ReportTable(["CoNLL 2018", "Precision", "Recall", "F1"], rows)
    else:
        rows = [
            [name, *(each[name]["f1"] if name in each else None for each in metrics)]
            for name in max(metrics, key=len)  # only some may have ELAS
        ]
        yield ReportTable(["CoNLL 2018, F1", *names], rows)
    for name, result in reports.items():
        yield from _extras(f" ({name})" if len(results) > 1 else "", result, names[0])


def _bracket_tables(reports: Mapping[str, Report]) -> Iterator[ReportTable]:
    results = [report["brackets"] for report in reports.values()]
    for group in results[0]:
        rows = [
            [title, *(result[group][key] for result in results)]
            for key, title in _BRACKET_TITLES.items()
        ]
        title = (
            "All sentences" if group == "all" else f"{group.replace('_', ' ').capitalize()} words"
        )
        yield ReportTable([title, *reports], rows)
    heights = [result["all"]["f1_by_height"] for result in results]
    yield ReportTable(
        ["F1 up to node height", *reports],
        [[h, *(each[h] for each in heights)] for h in heights[0]],
    )


def _extras(suffix: str, result: Report, baseline: str) -> Iterator[ReportTable]:
    if folds := result.get("folds"):
        rows = [
            [name, x["mean"], x["deviation"], min(x["scores"]), max(x["scores"])]
            for name, x in folds.items()
        ]
        yield ReportTable([f"F1 by fold{suffix}", "Mean", "Deviation", "Lowest", "Highest"], rows)
    for by, groups in result.get("breakdown", {}).items():
        header = [
            f"By {by.replace('-', ' ')}{suffix}",
            "Tokens",
            "Tagging",
            "Attachment",
            "Labelled",
        ]
        yield ReportTable(header, [[group, *scores.values()] for group, scores in groups.items()])
    for what, entries in result.get("confusions", {}).items():
        if entries:
            header = [f"Confused {what}{suffix}: gold", "Predicted", "Count"]
            yield ReportTable(header, [list(entry.values()) for entry in entries])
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
        yield ReportTable([f"Gain over {baseline}{suffix}", "Points", "95% from", "to", "p"], rows)
