"""`depparse models`."""

import json

import click

from depparse.base.errors import DepparseError
from depparse.base.progress import log
from depparse.base.table import table
from depparse.cli import flags
from depparse.cli.console import print_result
from depparse.store.installed import BUNDLED, bundled_path, installed
from depparse.store.loading import about


@click.command("models")
@flags.as_json
@flags.quiet
def command(as_json: bool) -> None:
    """List the models that are bundled or installed, by the names that -m takes.

    \b
    Example:
      depparse models
    """
    found = []
    for name, path in ({code: bundled_path(code) for code in BUNDLED} | installed()).items():
        try:
            found.append(
                {"name": name, "bundled": name in BUNDLED, "file": str(path), **about(path)}
            )
        except DepparseError as error:
            log.warning("%s", error)
    if as_json:
        print_result(json.dumps(found, indent=2))
        return
    rows = [
        [
            *(each["name"], "bundled" if each["bundled"] else "installed"),
            *(each.get("language_name"), each.get("treebank")),
            str(each.get("licence", "")).partition(", http")[0],
            *(each.get("scores", {}).get(metric) for metric in ("UPOS", "Lemmas", "UAS", "LAS")),
        ]
        for each in found
    ]
    header = ["Name", "Where", "Language", "Treebank", "Licence", "UPOS", "Lemmas", "UAS", "LAS"]
    print_result(table(header, rows))
    log.info("for another language, run `depparse train --treebank LANGUAGE`")
