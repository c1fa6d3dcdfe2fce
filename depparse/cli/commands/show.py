"""`depparse show`."""

import click

from depparse.cli import flags
from depparse.cli.commands.convert import convert_file
from depparse.draw.arc_diagram import FULL, Style
from depparse.io.writers.formats import PICTURES, format_for

_USUAL_WIDTH = 960


@click.command("show")
@click.argument("file", type=flags.FILE, default="-")
@click.option(
    "--format",
    type=click.Choice(list(PICTURES)),
    help="tree is for the terminal.  [default: by the suffix of -o, else tree]",
)
@click.option(
    "--compact",
    is_flag=True,
    help="For svg and html: wrap long sentences, and hide punctuation arcs and probabilities.",
)
@click.option(
    "--width",
    type=click.IntRange(min=200),
    metavar="PIXELS",
    help=f"With --compact: where to wrap.  [default: {_USUAL_WIDTH}]",
)
@click.option("--punctuation", is_flag=True, help="With --compact: draw the arcs of punctuation.")
@click.option("--probabilities", is_flag=True, help="With --compact: write any probabilities.")
@flags.output
@flags.encoding
@flags.skip_invalid
@flags.quiet
def command(
    file: str,
    format: str | None,
    compact: bool,
    width: int | None,
    punctuation: bool,
    probabilities: bool,
    output: str,
    encoding: str | None,
    skip_invalid: bool,
) -> None:
    """Draw the trees of a CoNLL or bracket file.

    \b
    Example:
      depparse show parsed.conllu --format html -o parsed.html
    """
    format = format_for(output, format, "tree", PICTURES)
    if compact and format not in ("svg", "html"):
        raise click.UsageError("--compact needs --format svg or --format html")
    if not compact and (width or punctuation or probabilities):
        raise click.UsageError("--width, --punctuation and --probabilities need --compact")
    style = Style(width or _USUAL_WIDTH, punctuation, probabilities) if compact else FULL
    convert_file(file, output, format, encoding, skip_invalid, style=style)
