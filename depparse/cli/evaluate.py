"""`depparse eval`."""

import json
import re
from collections.abc import Iterable

import click

from depparse.cli import options
from depparse.cli.program import print_result
from depparse.corpus.reader import read
from depparse.corpus.sentence import Sentence, raw_text
from depparse.metrics.breakdown import BREAKDOWNS, breakdown, confusions
from depparse.metrics.comparison import Comparison
from depparse.metrics.report import as_text, report_on
from depparse.metrics.significance import paired_bootstrap
from depparse.pipeline.loading import load, locate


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


@click.command("eval")
@click.argument("gold", type=options.FILE)
@click.argument("predictions", nargs=-1, type=options.FILE, metavar="[PRED]...")
@click.option("-m", "--model", type=options.FILE, help="Parse GOLD's words with this model.")
@click.option("--raw", is_flag=True, help="With -m: start from GOLD's text, not its words.")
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
    "most_confusions",
    type=click.IntRange(min=1),
    metavar="N",
    help="List the N commonest errors of each sort.",
)
@click.option("--significance", is_flag=True, help="Test each prediction against the first.")
@options.as_json
@options.encoding
@options.skip_invalid
@options.quiet
def command(
    gold: str,
    predictions: tuple[str, ...],
    model: str | None,
    raw: bool,
    classes: dict[str, list[str]],
    by: tuple[str, ...],
    most_confusions: int | None,
    significance: bool,
    as_json: bool,
    encoding: str | None,
    skip_invalid: bool,
) -> None:
    """Score predictions, or a model, against gold annotation.

    \b
    Example:
      depparse eval test.conllu one.conllu other.conllu --significance
    """
    if not (predictions or model):
        raise click.UsageError("give a PRED file, or a model with -m")
    if raw and not model:
        raise click.UsageError("--raw needs a model, named with -m")
    if significance and len(predictions) + bool(model) < 2:
        raise click.UsageError("--significance needs two predictions or more")

    def sentences(path: str) -> Iterable[Sentence]:
        return read(path, encoding=encoding, skip_invalid=skip_invalid)

    truth = list(sentences(gold))
    named = [(path, sentences(path)) for path in predictions]
    if model:
        source = raw_text(truth) if raw else [each.without_annotation() for each in truth]
        named.append((model, load(locate(model)[0]).stream(source)))
    comparisons: dict[str, Comparison] = {}
    for name, predicted in named:
        unique = f"{name} ({len(comparisons) + 1})" if name in comparisons else name
        comparisons[unique] = Comparison(truth, predicted)

    first = next(iter(comparisons.values()))
    reports = {}
    for name, comparison in comparisons.items():
        report = reports[name] = report_on(comparison, classes)
        if by:
            report["breakdown"] = {each: breakdown(comparison, each) for each in by}
        if most_confusions:
            report["confusions"] = confusions(comparison, most_confusions)
        if significance and comparison is not first:
            report["significance"] = paired_bootstrap(first, comparison)
    if as_json:
        print_result(
            json.dumps(report if len(reports) == 1 else {"predictions": reports}, indent=2)
        )
    else:
        print_result(as_text(reports))
