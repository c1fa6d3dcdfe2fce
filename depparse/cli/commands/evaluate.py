"""`depparse eval`."""

import json
import re
from collections.abc import Iterator

import click

from depparse.base.extras import require_extra
from depparse.base.progress import log
from depparse.cli import flags
from depparse.cli.console import print_result
from depparse.data.fingerprints import overlap_notes
from depparse.data.sentence import Sentence, raw_text
from depparse.io.files.destination import open_output
from depparse.io.overwriting import check_report_target
from depparse.io.treebanks.reader import read
from depparse.metrics.breakdown import BREAKDOWNS, breakdown, confusions
from depparse.metrics.folds import spread
from depparse.metrics.parseval import EvalbParameters
from depparse.metrics.report import Evaluation, as_text, evaluation
from depparse.metrics.schemes import caveats
from depparse.metrics.significance import paired_bootstrap
from depparse.models.kinds import DEFAULT_KIND, KINDS
from depparse.pipeline.pipeline import Pipeline
from depparse.training.folds import CrossValidation

_TOO_HIGH = "its scores are too high; score it on sentences that it has not seen"


def _class_definitions(
    context: click.Context, parameter: click.Parameter, values: tuple[str, ...]
) -> dict[str, list[str]]:
    definitions: dict[str, list[str]] = {}
    for value in values:
        name, _, patterns = value.partition("=")
        if not (name and patterns):
            raise click.BadParameter(f"{value!r} is not NAME=TAG,TAG")
        # A comma in brackets is a tag's own.
        definitions.setdefault(name, []).extend(re.split(r",(?!\])", patterns))
    return definitions


def _caveats(results: dict[str, Evaluation]) -> Iterator[str]:
    names: dict[str, list[str]] = {}
    for name, result in results.items():
        if result.comparison:
            for caveat in caveats(result.comparison.gold, result.comparison.predicted):
                names.setdefault(caveat, []).append(name)
    for caveat, concerned in names.items():
        prefix = f"{', '.join(concerned)}: " if len(concerned) < len(results) else ""
        yield prefix + caveat


@click.command("eval")
@click.argument("gold", type=flags.FILE)
@click.argument("predictions", nargs=-1, type=flags.FILE, metavar="[PRED]...")
@click.option(
    "-m",
    "--model",
    "models",
    multiple=True,
    type=flags.FILE,
    help="Parse GOLD's words with this model. Repeatable.",
)
@flags.folds
@click.option(
    "--kind",
    type=click.Choice(list(KINDS)),
    metavar="KIND",
    help=f"With --folds: the kind of model.  [default: {DEFAULT_KIND}]",
)
@flags.init
@flags.seed
@flags.overrides
@click.option(
    "--raw", is_flag=True, help="With -m or --folds: start from GOLD's text, not its words."
)
@click.option(
    "--class",
    "classes",
    multiple=True,
    callback=_class_definitions,
    metavar="NAME=TAGS",
    help="Define a word class by gold tags, as in nouns=N*,PROP. Repeatable.",
)
@click.option(
    "--by", multiple=True, type=click.Choice(BREAKDOWNS), help="Add a breakdown. Repeatable."
)
@click.option(
    "--confusions",
    "max_confusions",
    type=click.IntRange(min=1),
    metavar="N",
    help="List the N commonest errors of each sort.",
)
@click.option("--significance", is_flag=True, help="Test each prediction against the first.")
@click.option("--parameters", type=flags.FILE, help="For brackets: an evalb parameter file.")
@click.option(
    "--dependencies", is_flag=True, help="For brackets: score the dependencies that they imply."
)
@click.option("--html", type=flags.FILE, help="Also write a page with plots and the wrong trees.")
@flags.jobs
@flags.as_json
@flags.encoding
@flags.skip_invalid
@flags.quiet
def command(
    gold: str,
    predictions: tuple[str, ...],
    models: tuple[str, ...],
    folds: int | None,
    kind: str | None,
    init: str | None,
    seed: int,
    overrides: str | None,
    raw: bool,
    classes: dict[str, list[str]],
    by: tuple[str, ...],
    max_confusions: int | None,
    significance: bool,
    parameters: str | None,
    dependencies: bool,
    html: str | None,
    jobs: int | None,
    as_json: bool,
    encoding: str | None,
    skip_invalid: bool,
) -> None:
    """Score predictions, or a model, against gold annotation.

    \b
    Example:
      depparse eval test.conllu one.conllu other.conllu --significance
      depparse eval treebank.conllu --folds 5
    """
    if not (predictions or models or folds):
        raise click.UsageError("give a PRED file, a model with -m, or --folds")
    if (kind or init) and not folds:
        raise click.UsageError("--kind and --init need --folds")
    if raw and not (models or folds):
        raise click.UsageError("--raw needs a model, named with -m")
    if significance and len(predictions) + len(models) + bool(folds) < 2:
        raise click.UsageError("--significance needs two predictions or more")
    options = {"init": init} if init else {}
    validation = (
        CrossValidation(folds, kind or DEFAULT_KIND, options, seed, jobs) if folds else None
    )
    if overrides and not models:
        raise click.UsageError("--overrides needs -m")
    if html:
        require_extra("plot", "--html", "matplotlib")
        check_report_target(html, [gold, *predictions, *models, parameters, overrides, init])

    def sentences(path: str) -> list[Sentence]:
        return list(read(path, encoding=encoding, skip_invalid=skip_invalid))

    truth, settings = sentences(gold), EvalbParameters.read(parameters)
    named = [(path, sentences(path)) for path in predictions]
    notes: list[str] = []

    def parses(pipeline: Pipeline, part: list[Sentence], threads: int | None = 1) -> list[Sentence]:
        return pipeline.parse(
            raw_text(part) if raw else [x.without_annotation() for x in part], threads
        )

    for model in models:
        pipeline = Pipeline.load(model).with_overrides(overrides)
        named.append((model, parses(pipeline, truth, jobs)))
        notes += overlap_notes(model, pipeline.fingerprints, truth, _TOO_HIGH)
    if init:
        notes += overlap_notes(init, Pipeline.load(init).fingerprints, truth, _TOO_HIGH)
    by_fold = list(validation.run(truth, parses)) if validation else []
    if validation:
        named.append((f"{validation.kind}, {folds} folds", [x for _, own in by_fold for x in own]))
    # Brackets can be compared only if everyone has them, for the same sentences.
    if dependencies or raw or not all(each.tree for _, own in named for each in own):
        for sentence in truth:
            sentence.tree = None
    results: dict[str, Evaluation] = {}
    for name, predicted in named:
        unique = f"{name} ({len(results) + 1})" if name in results else name
        results[unique] = evaluation(truth, predicted, classes, settings)

    if by_fold:
        results[unique].report["folds"] = spread(
            [evaluation(*x, classes, settings).report for x in by_fold]
        )
    notes += _caveats(results)
    for note in notes:
        log.warning("%s", note)
    first = next(iter(results.values())).comparison
    for report, comparison, _, _ in results.values():
        if not (first and comparison):
            if by or max_confusions or significance or classes:
                raise click.UsageError("that option scores words and arcs; add --dependencies")
            continue
        if parameters:
            raise click.UsageError("--parameters is for scoring brackets against brackets")
        if by:
            report["breakdown"] = {each: breakdown(comparison, each) for each in by}
        if max_confusions:
            report["confusions"] = confusions(comparison, max_confusions)
        if significance and comparison is not first:
            report["significance"] = paired_bootstrap(first, comparison)
    if html:
        from depparse.metrics.page import report_page

        with open_output(html) as file:
            file.writelines(part.encode(errors="replace") for part in report_page(results, notes))
    reports = {name: result.report for name, result in results.items()}
    if html != "-":
        whole = report if len(reports) == 1 else {"predictions": reports}
        print_result(json.dumps(whole, indent=2) if as_json else as_text(reports))
