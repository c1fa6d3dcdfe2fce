"""`depparse parse`."""

from typing import Any

import click

from depparse.base.progress import log
from depparse.cli import file_run
from depparse.io.writers.formats import FORMATS, format_for
from depparse.models.kinds import KINDS
from depparse.pipeline.options import STAGES, ParseOptions


@click.command("parse")
@file_run.input_options
@click.option(
    "--format",
    type=click.Choice(list(FORMATS)),
    help="The output's format.  "
    "[default: by the suffix of -o, else conllu, or brackets for a treegram model]",
)
@file_run.keep
@click.option("--confidence", is_flag=True, help="Add probabilities to words and sentences.")
@click.option("--kbest", type=int, metavar="K", help="Write up to K parses a sentence, best first.")
@click.option(
    "--only", type=click.Choice(STAGES), help="Stop after tokens, or after tags and lemmas."
)
@click.option(
    "--offsets", is_flag=True, help="Add each token's range and spaces, to rebuild the input from."
)
@click.option("--enhanced", is_flag=True, help="Fill DEPS with enhanced dependencies.")
@file_run.running_options
def command(
    format: str | None,
    keep: tuple[str, ...],
    confidence: bool,
    kbest: int | None,
    only: str | None,
    offsets: bool,
    enhanced: bool,
    **shared: Any,
) -> None:
    """Parse text, tables, documents or treebanks from files, folders or stdin.

    \b
    Example:
      echo "The price of the stock fell." | depparse parse
    """
    parse_options = ParseOptions.checked(
        ",".join(keep) if keep else (), confidence, kbest, only, offsets, enhanced
    )
    run = file_run.Run(**shared)
    run.pipeline.check(parse_options)
    usual = "conllu" if only else KINDS[run.pipeline.kind].format
    format = format_for(run.output, format, usual, FORMATS)
    if enhanced and format in ("conllx", "brackets", "tree", "latex"):
        raise click.UsageError(
            f"--format {format} cannot show what --enhanced adds; choose another"
        )
    if format == "brackets" != usual:
        raise click.UsageError("--format brackets needs a whole parse by a model of kind treegram")
    log.info("using %s", run.description)
    run.write(format, parse_options)
