"""`depparse show`."""

import click

from depparse.cli import options
from depparse.corpus.treebank.reader import read
from depparse.pipeline.outputs.formats import PICTURES, write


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
    write(read(file, encoding=encoding, skip_invalid=skip_invalid), output, format=format)
