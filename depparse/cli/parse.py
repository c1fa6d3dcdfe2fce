"""`depparse parse`."""

import os
from functools import partial
from pathlib import Path

import click

from depparse.base.extras import require_extra
from depparse.base.progress import log
from depparse.cli import options
from depparse.cli.program import tune_interpreter
from depparse.corpus.documents.columns import Columns
from depparse.corpus.documents.formats import INPUT_CHOICES
from depparse.corpus.documents.opening import MARKUPS, ReadOptions
from depparse.corpus.overwriting import refuse_to_overwrite_inputs
from depparse.models.kinds import KINDS
from depparse.pipeline.jobs import folder
from depparse.pipeline.jobs.files import FileJob
from depparse.pipeline.jobs.inputs import inputs_for
from depparse.pipeline.loading import load_pipeline, locate_default
from depparse.pipeline.options import STAGES, ParseOptions
from depparse.pipeline.outputs.formats import FORMATS
from depparse.pipeline.pipeline import report_fallbacks
from depparse.pipeline.workers import job_count


@click.command("parse")
@click.argument("files", nargs=-1, type=options.FILE, metavar="[FILE]...")
@click.option(
    "-m",
    "--model",
    type=options.FILE,
    help="A file or language.  [default: $DEPPARSE_MODEL, else ./model.depparse, else en]",
)
@options.overrides
@options.output
@click.option(
    "--input",
    "input_format",
    type=click.Choice(INPUT_CHOICES),
    default="auto",
    show_default=True,
    help="text is running text; lines has a sentence a line; tokens also splits at spaces only; "
    "surface-tokens does so too, and then expands multiword tokens.",
)
@click.option(
    "--text-column", metavar="NAME", help="The column or key that holds the text.  [default: text]"
)
@click.option(
    "--id-column", metavar="NAME", help="The one that holds the ID.  [default: id, else doc_id]"
)
@click.option("--markup", type=click.Choice(MARKUPS), help="Remove this from each record's text.")
@click.option(
    "--sheet", metavar="NAME", help="The xlsx sheet.  [default: the first with the text's column]"
)
@click.option(
    "--format",
    type=click.Choice(list(FORMATS)),
    help="The output's format.  [default: conllu; brackets for a treegram model]",
)
@click.option(
    "--keep",
    multiple=True,
    metavar="COLUMNS",
    help="Keep what the input has in these, and fill in the rest: "
    "any of lemma,upos,xpos,feats,head,deprel, or all. Repeatable.",
)
@click.option("--confidence", is_flag=True, help="Add probabilities to words and sentences.")
@click.option("--kbest", type=int, metavar="K", help="Write up to K parses a sentence, best first.")
@click.option(
    "--only", type=click.Choice(STAGES), help="Stop after tokens, or after tags and lemmas."
)
@click.option(
    "--offsets", is_flag=True, help="Add each token's range and spaces, to rebuild the input from."
)
@options.jobs
@click.option(
    "--output-dir",
    type=click.Path(path_type=Path),
    help="Write a file here for each input, skipping those already done.",
)
@click.option("--scheduler", metavar="ADDRESS", help="With --output-dir: run on this Dask cluster.")
@options.encoding
@options.skip_invalid
@options.quiet
def command(
    files: tuple[str, ...],
    model: str | None,
    overrides: str | None,
    output: str,
    input_format: str,
    text_column: str | None,
    id_column: str | None,
    markup: str | None,
    sheet: str | None,
    format: str | None,
    keep: tuple[str, ...],
    confidence: bool,
    kbest: int | None,
    only: str | None,
    offsets: bool,
    jobs: int | None,
    output_dir: Path | None,
    scheduler: str | None,
    encoding: str | None,
    skip_invalid: bool,
) -> None:
    """Parse text, tables, documents or treebanks from files, folders or stdin.

    \b
    Example:
      echo "The price of the stock fell." | depparse parse
    """
    if output_dir and output != "-":
        raise click.UsageError("give -o or --output-dir, not both")
    if scheduler and not output_dir:
        raise click.UsageError("--scheduler needs --output-dir")
    if scheduler:
        require_extra("cluster", "--scheduler", "distributed")
    parse_options = ParseOptions.checked(
        ",".join(keep) if keep else (), confidence, kbest, only, offsets
    )
    columns = Columns(text_column, id_column)
    read_options = ReadOptions(
        input_format, encoding, skip_invalid, columns=columns, markup=markup, sheet=sheet
    )
    read_options.check()
    threads = job_count(jobs)
    path, description = locate_default(model)
    pipeline = load_pipeline(path).with_overrides(overrides)
    parse_options.check_kind(pipeline.kind)
    usual = "conllu" if only else KINDS[pipeline.kind].format
    if format == "brackets" != usual:
        raise click.UsageError("--format brackets needs a whole parse by a model of kind treegram")
    log.info("using %s", description)
    options.note_other_suffix(output, format, usual, FORMATS)
    job = FileJob(read_options, format or usual, parse_options)
    refuse_to_overwrite_inputs(output, [overrides])
    tune_interpreter()
    if not output_dir:
        inputs = inputs_for(output, job.format, files or ["-"], input_format)
        named = [(file, os.fspath(file)) for file in inputs]
        report_fallbacks(job.run(pipeline, named, output, threads))
        return
    tasks = folder.plan(job, path, pipeline.overrides, files, output_dir)
    if scheduler:
        from depparse.pipeline.jobs.cluster import run_on_cluster

        folder.run_all(tasks, partial(run_on_cluster, scheduler, pipeline))
    else:
        folder.run_all(tasks, partial(folder.run_locally, pipeline, threads))
