"""`depparse convert`."""

from itertools import chain

import click

from depparse.cli import flags
from depparse.draw.arc_diagram import FULL, Style
from depparse.io.overwriting import refuse_to_overwrite_inputs
from depparse.io.treebanks.reader import read_in_batches
from depparse.io.writers.formats import FORMATS, format_for, write_styled
from depparse.jobs.in_place import in_place_check
from depparse.jobs.inputs import inputs_for


def convert_file(
    file: str,
    output: str,
    format: str,
    encoding: str | None,
    skip_invalid: bool,
    head_rules: str | None = None,
    style: Style = FULL,
) -> None:
    files = inputs_for(output, format, [file], "conll")
    refuse_to_overwrite_inputs(output, [head_rules])
    approve = in_place_check(output, files, encoding)
    read = (read_in_batches(each, encoding, skip_invalid, head_rules) for each in files)
    write_styled(chain.from_iterable(read), output, format, style, approve)


@click.command("convert")
@click.argument("file", type=flags.FILE, default="-")
@click.option(
    "--format",
    type=click.Choice(list(FORMATS)),
    help="The output's format.  [default: by the suffix of -o, else conllu]",
)
@click.option("--head-rules", type=flags.FILE, help="For brackets: rules in place of Collins's.")
@flags.output
@flags.encoding
@flags.skip_invalid
@flags.quiet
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
    format = format_for(output, format, "conllu", FORMATS)
    convert_file(file, output, format, encoding, skip_invalid, head_rules)
