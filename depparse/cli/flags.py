"""Options that several commands take."""

import logging

import click

from depparse.base.progress import log


def _silence(context: click.Context, parameter: click.Parameter, quiet: bool) -> None:
    if quiet:
        log.setLevel(logging.ERROR)


FILE = click.Path(allow_dash=True, readable=False)

quiet = click.option(
    "-q", "--quiet", is_flag=True, expose_value=False, callback=_silence, help="Print only errors."
)
encoding = click.option(
    "--encoding",
    metavar="NAME",
    help="Encoding of input with no byte-order mark.  [default: utf-8]",
)
skip_invalid = click.option(
    "--skip-invalid", is_flag=True, help="Skip and count broken sentences and records."
)
overrides = click.option(
    "--overrides", type=FILE, help="A TOML file of your own tokens, abbreviations, lemmas and tags."
)
output = click.option("-o", "--output", type=FILE, default="-", help="Write here, not to stdout.")
seed = click.option(
    "--seed",
    type=click.IntRange(0, 2**32 - 1),
    default=1,
    show_default=True,
    metavar="N",
    help="Seeds all random choices.",
)
jobs = click.option(
    "--jobs", type=int, metavar="N", help="Threads to use.  [default: the available cores]"
)
as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
folds = click.option(
    "--folds",
    type=click.IntRange(2),
    metavar="N",
    help="Cut GOLD into N parts, and use on each a model that is trained on the rest.",
)
init = click.option("--init", type=FILE, help="With --folds: adapt this model to each part's rest.")
