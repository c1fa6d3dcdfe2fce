"""`depparse convert`."""

import click

from depparse.cli import options
from depparse.corpus.treebank.reader import read
from depparse.pipeline.outputs.formats import FORMATS, write


@click.command("convert")
@click.argument("file", type=options.FILE, default="-")
@click.option(
    "--format",
    type=click.Choice(list(FORMATS)),
    help="The output's format.  [default: conllu]",
)
@click.option("--head-rules", type=options.FILE, help="For brackets: rules in place of Collins's.")
@options.output
@options.encoding
@options.skip_invalid
@options.quiet
def command(
    file: str,
    format: str | None,
    head_rules: str | None,
    output: str,
    encoding: str | None,
    skip_invalid: bool,
) -> None:
    """Rewrite a treebank of any dialect in another format.

    \b
    Example:
      depparse convert old.conll --format conllu -o new.conllu
    """
    if not format:
        options.note_other_suffix(output, "conllu")
    write(
        read(file, encoding=encoding, skip_invalid=skip_invalid, head_rules=head_rules),
        output,
        format=format or "conllu",
    )
