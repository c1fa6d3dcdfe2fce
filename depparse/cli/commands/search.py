"""`depparse search`."""

from dataclasses import replace
from typing import Any

import click

from depparse.base.progress import log
from depparse.cli import file_run
from depparse.io.writers.formats import TABLE_FORMATS
from depparse.pipeline.options import ParseOptions

_COUNT_FORMATS = ("text", *TABLE_FORMATS)
_FORMATS = (*_COUNT_FORMATS, "conllu", "html")


@click.command("search")
@click.argument("request")
@file_run.input_options
@click.option(
    "--format",
    type=click.Choice(_FORMATS),
    help="text is a concordance, and html has the trees.  "
    "[default: by the suffix of -o, else text at a terminal, else tsv]",
)
@click.option("--count", is_flag=True, help="Write only the number of matches.")
@click.option(
    "--by",
    multiple=True,
    metavar="KEY",
    help="Count for each value of a key, such as V.lemma, e.label or meta.author. Repeatable.",
)
@click.option("--enhanced", is_flag=True, help="Take enhanced dependencies for edges too.")
@file_run.keep
@file_run.running_options
def command(
    request: str,
    format: str | None,
    count: bool,
    by: tuple[str, ...],
    enhanced: bool,
    keep: tuple[str, ...],
    **shared: Any,
) -> None:
    """Find or count the matches of a request in Grew's language.

    It reads what `parse` reads. Trees that a treebank already has are used as they are, unless
    --keep is given.

    \b
    Example:
      depparse search 'V [lemma=give]; V -[iobj]-> R' letters/
      depparse search 'N -[amod]-> A' reviews.csv --by A.lemma --by meta.stars
    """
    # These import numba and lark.
    from depparse.search.parsing import parse_request
    from depparse.search.report import Search

    checked = ParseOptions.checked(
        ",".join(keep) if keep else (), False, None, None, False, enhanced
    )
    parsed, run = parse_request(request), file_run.Run(**shared)
    # What is carried is counted by too, as a count has no one record to repeat.
    count, keys = count or bool(by), dict.fromkeys(by)
    keys |= dict.fromkeys(f"meta.{name}" for name in run.carry if count and name not in by)
    if count and format not in (None, *_COUNT_FORMATS):
        raise click.UsageError(f"--format {format} shows sentences, not counts; choose another")
    format = run.report_format(format, _COUNT_FORMATS if count else _FORMATS)
    search = Search(parsed, request, enhanced, count, tuple(keys), run.writes_to_terminal)
    words_only = count and not (search.meta_keys or enhanced)
    run.pipeline.check(checked)
    log.info("using %s", run.description)
    run.write(
        format,
        replace(checked, reuse_trees=not keep, words_only=words_only),
        search,
        search.meta_keys,
    )
