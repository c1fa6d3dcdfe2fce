"""`depparse sketch`."""

import unicodedata
from dataclasses import replace
from typing import Any

import click

from depparse.base.progress import log
from depparse.cli import file_run
from depparse.io.writers.formats import TABLE_FORMATS
from depparse.pipeline.options import ParseOptions

_FORMATS = ("text", *TABLE_FORMATS, "html")


@click.command("sketch")
@click.argument("lemma")
@file_run.input_options
@click.option(
    "--format",
    type=click.Choice(_FORMATS),
    help="[default: by the suffix of -o, else text at a terminal, else tsv]",
)
@click.option("--upos", metavar="TAG", help="Take the word only where it has this tag.")
@click.option("--by", metavar="KEY", help="Make a sketch for each value of a key, as in meta.year.")
@file_run.keep
@file_run.running_options
def command(
    lemma: str,
    format: str | None,
    upos: str | None,
    by: str | None,
    keep: tuple[str, ...],
    **shared: Any,
) -> None:
    """List a word's typical collocates under each grammatical relation.

    It reads what `parse` reads. Trees that a treebank already has are used as they are, unless
    --keep is given.

    \b
    Example:
      depparse sketch battery reviews.csv --by meta.product
    """
    # These import numba and lark.
    from depparse.search.keys import meta_key
    from depparse.search.sketch import Sketch

    checked = ParseOptions.checked(",".join(keep) if keep else (), False, None, None, False)
    run, key = file_run.Run(**shared), by and meta_key(by)
    run.pipeline.check(replace(checked, enhanced=True))
    format, lemma = run.report_format(format, _FORMATS), unicodedata.normalize("NFC", lemma)
    sketch = Sketch(lemma, upos and upos.upper(), by, key, run.writes_to_terminal)
    log.info("using %s", run.description)
    run.write(format, replace(checked, reuse_trees=not keep), sketch, [key] if key else [])
