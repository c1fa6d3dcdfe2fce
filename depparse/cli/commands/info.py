"""`depparse info`."""

import json

import click

from depparse.cli import flags
from depparse.cli.console import print_result
from depparse.data.text import ENGLISH
from depparse.pipeline.pipeline import Pipeline
from depparse.store.installed import bundled_path
from depparse.store.loading import locate, locate_default, stored_info


def _plain(value: object) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{name}={_plain(item)}" for name, item in value.items())
    return ", ".join(map(_plain, value)) if isinstance(value, list) else str(value)


@click.command("info")
@click.argument("model", required=False, type=flags.FILE)
@flags.as_json
@flags.quiet
def command(model: str | None, as_json: bool) -> None:
    """Describe a model; by default, the one that `parse` would use for English.

    \b
    Example:
      depparse info model.depparse
    """
    path = locate(model)[0] if model else locate_default(None)[0] or bundled_path(ENGLISH)
    info = stored_info(path) or Pipeline.load(path).info()
    facts = {"file": str(path), **info, "bytes": path.stat().st_size}
    if as_json:
        print_result(json.dumps(facts, indent=2))
    else:
        lines = (
            f"{name.replace('_', ' ') + ':':15} {_plain(fact)}" for name, fact in facts.items()
        )
        print_result("\n".join(lines))
