"""The `depparse` command."""

import click

from depparse.base.version import VERSION
from depparse.cli.commands import (
    check,
    convert,
    evaluate,
    explain,
    extract,
    fetch,
    info,
    models,
    parse,
    rank,
    search,
    serve,
    show,
    sketch,
    train,
)
from depparse.cli.program import Program


@click.group(cls=Program, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(VERSION, prog_name="depparse")
def main() -> None:
    """Train, run and evaluate statistical dependency parsers.

    \b
    Example:
      depparse train corpus.conllu -o my.depparse
      depparse parse -m my.depparse < text.txt
    """


for module in (
    train,
    parse,
    extract,
    search,
    sketch,
    evaluate,
    check,
    explain,
    show,
    serve,
    convert,
    info,
    models,
    fetch,
    rank,
):
    main.add_command(module.command)
