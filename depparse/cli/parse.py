"""`depparse parse`."""

import click

from depparse.base.progress import log
from depparse.cli import options
from depparse.pipeline.files import FileJob
from depparse.pipeline.inputs import FORMS
from depparse.pipeline.loading import load, locate


@click.command("parse")
@click.argument("files", nargs=-1, type=options.FILE, metavar="[FILE]...")
@click.option(
    "-m",
    "--model",
    type=options.FILE,
    help="The model.  [default: $DEPPARSE_MODEL, else ./model.depparse]",
)
@options.output
@click.option(
    "--input",
    "form",
    type=click.Choice(FORMS),
    default="auto",
    show_default=True,
    help="text is running text; lines has a sentence a line; tokens also splits at spaces only.",
)
@options.output_format
@options.encoding
@options.skip_invalid
@options.quiet
def command(
    files: tuple[str, ...],
    model: str | None,
    output: str,
    form: str,
    format: str,
    encoding: str | None,
    skip_invalid: bool,
) -> None:
    """Parse text or CoNLL from files, folders or stdin.

    \b
    Example:
      echo "The price of the stock fell." | depparse parse
    """
    path, description = locate(model)
    log.info("using %s", description)
    FileJob(form, format, encoding, skip_invalid).run(load(path), files or ["-"], output)
