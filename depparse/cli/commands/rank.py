"""`depparse rank`."""

import json
from typing import Any

import click

from depparse.base.errors import DepparseError
from depparse.base.table import table
from depparse.cli import flags
from depparse.io.files.destination import open_output
from depparse.io.files.location import source_name
from depparse.io.overwriting import (
    refuse_to_overwrite_inputs,
    refuse_to_overwrite_model,
    refuse_to_overwrite_treebank,
)
from depparse.models.classic.options import ESTIMATOR


def _as_tables(report: dict[str, Any]) -> str:
    counts = [[name.replace("_", " ").capitalize(), n] for name, n in report["counts"].items()]
    rows = [
        [name, 100 * result["correct_parses"] / result["sets"], result["negative_log_pl"]]
        for name, result in report["estimators"].items()
    ]
    return (
        f"{table(['Corpus', ''], counts)}\n\n{table(['Estimator', 'Correct, %', '-log PL'], rows)}"
    )


@click.command("rank")
@click.argument("training", type=flags.FILE)
@click.argument("unranked", type=flags.FILE, required=False)
@click.option(
    "--estimator",
    "estimators",
    type=click.Choice(ESTIMATOR.choices),
    multiple=True,
    help="Repeatable when comparing.  [default: pseudo-likelihood, and baseline when comparing]",
)
@click.option(
    "--sigma",
    type=float,
    default=7.0,
    show_default=True,
    help="A weight's prior deviation, as a multiple of its feature's largest value.",
)
@click.option("--folds", type=int, default=10, show_default=True, help="For cross-validation.")
@click.option("--weights", is_flag=True, help="Write the weights that TRAINING gives, as JSON.")
@flags.seed
@flags.output
@flags.as_json
@flags.encoding
@flags.quiet
def command(
    training: str,
    unranked: str | None,
    estimators: tuple[str, ...],
    sigma: float,
    folds: int,
    weights: bool,
    seed: int,
    output: str,
    as_json: bool,
    encoding: str | None,
) -> None:
    """Rank any grammar's candidate analyses with a log-linear model.

    Both files are JSON Lines. With TRAINING alone, compare estimators by cross-validation. With
    UNRANKED too, write its sets with their candidates best first, each with its probability.

    \b
    Example:
      depparse rank judged.jsonl new.jsonl > ranked.jsonl
    """
    if (unranked or weights) and len(estimators) > 1:
        raise click.UsageError("give one --estimator, except when comparing them")
    if unranked and weights:
        raise click.UsageError("give either UNRANKED or --weights")
    refuse_to_overwrite_inputs(output, [training])
    refuse_to_overwrite_treebank(output, "a ranking")
    refuse_to_overwrite_model(output)
    # scipy is slow to import, and the other commands can do without it.
    from depparse import loglinear
    from depparse.loglinear.candidates import read_records

    judged = loglinear.Candidates.read(training, encoding=encoding)
    try:
        judged.informative()
    except DepparseError as error:
        raise DepparseError(error.message, source_name(training)) from None
    with open_output(output) as file:
        if not (unranked or weights):
            results = {
                name: loglinear.cross_validate(judged, name, folds=folds, sigma=sigma, seed=seed)
                for name in estimators or ("baseline", ESTIMATOR.default)
            }
            report = {"counts": loglinear.describe(judged), "estimators": results}
            file.write(
                f"{json.dumps(report, indent=2) if as_json else _as_tables(report)}\n".encode()
            )
            return
        fitted = loglinear.estimate(judged, *estimators, sigma=sigma, seed=seed)
        if not unranked:
            file.write(f"{json.dumps(fitted, indent=2)}\n".encode())
            return
        for record in read_records(unranked, encoding):
            (probabilities,) = loglinear.probabilities(
                loglinear.Candidates.from_records([record]), fitted
            )
            pairs = sorted(
                zip(probabilities, record["candidates"], strict=True), key=lambda pair: -pair[0]
            )
            ranked = [candidate | {"probability": probability} for probability, candidate in pairs]
            line = json.dumps({**record, "candidates": ranked}, ensure_ascii=False)
            file.write(f"{line}\n".encode(errors="backslashreplace"))
