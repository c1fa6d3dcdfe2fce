"""`depparse show`."""

import click

from depparse.cli import options
from depparse.cli.convert import convert_file
from depparse.pipeline.outputs.formats import PICTURES


@click.command("show")
@click.argument("file", type=options.FILE, default="-")
@click.option(
    "--format",
    type=click.Choice(list(PICTURES)),
    default="tree",
    show_default=True,
    help="tree is for the terminal.",
)
@options.output
@options.encoding
@options.skip_invalid
@options.quiet
def command(file: str, format: str, output: str, encoding: str | None, skip_invalid: bool) -> None:
    """Draw the trees of a CoNLL or bracket file.

    \b
    Example:
      depparse show parsed.conllu --format html -o parsed.html
    """
    convert_file(file, output, format, encoding, skip_invalid)
