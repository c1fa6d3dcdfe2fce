"""`depparse fetch`."""

from pathlib import Path

import click

from depparse.base.table import table
from depparse.cli import options
from depparse.cli.program import print_result


@click.command("fetch")
@click.argument("name", required=False)
@click.option(
    "--output-dir",
    type=click.Path(path_type=Path),
    default="data",
    show_default=True,
    help="The treebank gets a folder in here.",
)
@options.quiet
def command(name: str | None, output_dir: Path) -> None:
    """Download a treebank and show its licence, or list the treebanks.

    \b
    Example:
      depparse fetch en_ewt
    """
    # Networking modules are slow to import, and no other command needs them.
    from depparse.corpus.fetch import catalogue, fetch

    known = catalogue()
    if name is None:
        rows = [(key, treebank.title, treebank.licence) for key, treebank in known.items()]
        print_result(table(["Name", "Treebank", "Licence"], rows))
        return
    if name not in known:
        raise click.UsageError(f"there is no treebank {name!r}; choose from {', '.join(known)}")
    treebank, folder = known[name], fetch(name, output_dir)
    print_result(
        f"{treebank.title} is in {folder}\nLicence: {treebank.licence}\nCredit: {treebank.credit}"
    )
