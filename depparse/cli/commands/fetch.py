"""`depparse fetch`."""

from pathlib import Path

import click

from depparse.base.progress import log
from depparse.base.table import table
from depparse.cli import flags
from depparse.cli.console import print_result


@click.command("fetch")
@click.argument("name", required=False)
@click.option(
    "--output-dir",
    type=click.Path(path_type=Path),
    default="data",
    show_default=True,
    help="The treebank gets a folder in here.",
)
@flags.quiet
def command(name: str | None, output_dir: Path) -> None:
    """Download a treebank, by its name or language, and show its licence, or list the treebanks.

    \b
    Example:
      depparse fetch en_ewt
    """
    # Networking modules are slow to import, and no other command needs them.
    from depparse.store.catalogue.fetch import fetch, licence_text
    from depparse.store.catalogue.treebanks import catalogue, named

    if name is None:
        rows = [
            (
                key,
                each.title,
                each.licence,
                each.language + (" *" if each.default else ""),
                each.words,
            )
            for key, each in catalogue().items()
        ]
        print_result(table(["Name", "Treebank", "Licence", "Language", "Training words"], rows))
        log.info("* the default for its language")
        return
    folder = fetch(treebank := named(name), output_dir)
    print_result(
        f"{treebank.title} is in {folder}\nLicence: {treebank.terms}\nCredit: {treebank.credit}"
        + licence_text(folder)
    )
