"""Options that several commands take."""

import logging
from collections.abc import Collection

import click

from depparse.base.progress import log
from depparse.corpus.documents.detection import format_by_suffix, suffix_of
from depparse.pipeline.outputs.formats import FORMATS

_OTHER_SUFFIXES = {"ptb": "brackets", "latex": "latex"} | {
    suffix: suffix for suffix in "xls ods doc odt rtf png jpg jpeg gif zip".split()
}


def _silence(context: click.Context, parameter: click.Parameter, quiet: bool) -> None:
    if quiet:
        log.setLevel(logging.ERROR)


def note_other_suffix(
    output: str, chosen: str | None, usual: str, offered: Collection[str]
) -> None:
    """Say so if the output's name promises another format than it gets, unless that was chosen."""
    suffix, format = suffix_of(output), chosen or usual
    named = {each.suffix[1:]: name for name, each in FORMATS.items() if name != "tree"}
    promised = named.get(suffix) or format_by_suffix(output) or _OTHER_SUFFIXES.get(suffix)
    if promised in offered:
        if not chosen and promised != format:
            note = "%s gets %s; for what its name says, add --format %s"
            log.warning(note, output, format, promised)
    elif promised:
        note = "%s gets %s, as this command cannot write %s; choose a --format and a name for it"
        log.warning(note, output, format, promised)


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
