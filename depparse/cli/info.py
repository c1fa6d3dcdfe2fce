"""`depparse info`."""

import json

import click

from depparse.cli import options
from depparse.cli.program import print_result
from depparse.pipeline.loading import load_pipeline, locate_default


def _plain(value: object) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{name}={_plain(item)}" for name, item in value.items())
    return ", ".join(map(_plain, value)) if isinstance(value, list) else str(value)


@click.command("info")
@click.argument("model", required=False, type=options.FILE)
@options.as_json
@options.quiet
def command(model: str | None, as_json: bool) -> None:
    """Describe a model; by default, the one that `parse` would use.

    \b
    Example:
      depparse info model.depparse
    """
    path, _ = locate_default(model)
    facts = {"file": str(path), **load_pipeline(path).info(), "bytes": path.stat().st_size}
    if as_json:
        print_result(json.dumps(facts, indent=2))
    else:
        lines = (
            f"{name.replace('_', ' ') + ':':15} {_plain(fact)}" for name, fact in facts.items()
        )
        print_result("\n".join(lines))
