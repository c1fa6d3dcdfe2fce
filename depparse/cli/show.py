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
    help="tree is for the terminal.  [default: tree]",
)
@options.output
@options.encoding
@options.skip_invalid
@options.quiet
def command(
    file: str, format: str | None, output: str, encoding: str | None, skip_invalid: bool
) -> None:
    """Draw the trees of a CoNLL or bracket file.

    \b
    Example:
      depparse show parsed.conllu --format html -o parsed.html
    """
    options.note_other_suffix(output, format, "tree", PICTURES)
    convert_file(file, output, format or "tree", encoding, skip_invalid)
