"""`depparse convert`."""

import click

from depparse.cli import options
from depparse.corpus.reader import read
from depparse.corpus.writer import write


@click.command("convert")
@click.argument("file", type=options.FILE, default="-")
@options.output_format
@options.output
@options.encoding
@options.skip_invalid
@options.quiet
def command(file: str, format: str, output: str, encoding: str | None, skip_invalid: bool) -> None:
    """Rewrite a treebank of any dialect in another format.

    \b
    Example:
      depparse convert old.conll --format conllu -o new.conllu
    """
    write(read(file, encoding=encoding, skip_invalid=skip_invalid), output, format=format)
