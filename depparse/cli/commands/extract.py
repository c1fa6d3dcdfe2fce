"""`depparse extract`."""

from dataclasses import replace
from typing import Any

import click

from depparse.base.progress import log
from depparse.cli import file_run
from depparse.extraction.tables import EXTRACTS, Extract
from depparse.io.writers.formats import TABLE_FORMATS, format_for
from depparse.pipeline.options import ParseOptions


@click.command("extract")
@click.argument("table", type=click.Choice(list(EXTRACTS)), metavar="|".join(EXTRACTS))
@file_run.input_options
@click.option(
    "--format",
    type=click.Choice(list(TABLE_FORMATS)),
    help="The table's format.  [default: by the suffix of -o, else tsv]",
)
@file_run.keep
@click.option("--confidence", is_flag=True, help="Add a score from 0 to 1 to each triple.")
@click.option(
    "--embedded",
    is_flag=True,
    help="Add the triples that the text reports, supposes, denies or asks, with their context.",
)
@click.option(
    "--offsets",
    is_flag=True,
    help="Count each line end as the file has it, so CRLF is two characters.",
)
@file_run.running_options
def command(
    table: str,
    format: str | None,
    keep: tuple[str, ...],
    confidence: bool,
    embedded: bool,
    offsets: bool,
    **shared: Any,
) -> None:
    """Write a table of who did what, or of the noun phrases.

    It reads what `parse` reads. Trees that a treebank already has are used as they are, unless
    --keep is given.

    \b
    Example:
      echo "Ann and Bob sold the car." | depparse extract triples
    """
    if (confidence or embedded) and table != "triples":
        flag = "--confidence" if confidence else "--embedded"
        raise click.UsageError(f"{flag} is for triples; leave it out")
    checked = ParseOptions.checked(",".join(keep) if keep else (), confidence, None, None, offsets)
    run = file_run.Run(**shared)
    run.pipeline.check(replace(checked, enhanced=True))
    log.info("using %s", run.description)
    format = format_for(run.output, format, "tsv", TABLE_FORMATS)
    run.write(format, replace(checked, reuse_trees=not keep), Extract(table, confidence, embedded))
