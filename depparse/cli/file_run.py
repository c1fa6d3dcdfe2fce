"""What `parse` and `extract` share: their inputs, their model, and running over files."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial, reduce
from pathlib import Path
from typing import Any

import click

from depparse.base.extras import require_extra
from depparse.cli import flags
from depparse.io.documents.columns import Columns
from depparse.io.documents.formats import INPUT_CHOICES
from depparse.io.documents.opening import MARKUPS, ReadOptions
from depparse.io.overwriting import refuse_to_overwrite_inputs
from depparse.jobs import folder
from depparse.jobs.files import FileJob
from depparse.jobs.in_place import in_place_check
from depparse.jobs.inputs import inputs_for
from depparse.pipeline.options import ParseOptions
from depparse.pipeline.pipeline import Pipeline, report_fallbacks
from depparse.pipeline.workers import job_count
from depparse.store.loading import locate_default

_Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]


def _together(*decorators: _Decorator) -> _Decorator:
    return lambda function: reduce(lambda inner, each: each(inner), decorators[::-1], function)


input_options = _together(
    click.argument("files", nargs=-1, type=flags.FILE, metavar="[FILE]..."),
    click.option(
        "-m",
        "--model",
        type=flags.FILE,
        help="A file or language.  [default: $DEPPARSE_MODEL, else ./model.depparse, else en]",
    ),
    flags.overrides,
    flags.output,
    click.option(
        "--input",
        "input_format",
        type=click.Choice(INPUT_CHOICES),
        default="auto",
        show_default=True,
        help="text is running text; lines has a sentence a line; tokens also splits at spaces "
        "only; surface-tokens does so too, and then expands multiword tokens.",
    ),
    click.option(
        "--text-column",
        metavar="NAME",
        help="The column or key that holds the text.  [default: text]",
    ),
    click.option(
        "--id-column", metavar="NAME", help="The one that holds the ID.  [default: id, else doc_id]"
    ),
    click.option(
        "--markup", type=click.Choice(MARKUPS), help="Remove this from each record's text."
    ),
    click.option(
        "--sheet",
        metavar="NAME",
        help="The xlsx sheet.  [default: all with the text's column]",
    ),
)
keep = click.option(
    "--keep",
    multiple=True,
    metavar="COLUMNS",
    help="Keep what the input has in these, and fill in the rest: "
    "any of lemma,upos,xpos,feats,head,deprel, or all. Repeatable.",
)
running_options = _together(
    flags.jobs,
    click.option(
        "--output-dir",
        type=click.Path(path_type=Path),
        help="Write a file here for each input, skipping those already done.",
    ),
    click.option(
        "--scheduler", metavar="ADDRESS", help="With --output-dir: run on this Dask cluster."
    ),
    flags.encoding,
    flags.skip_invalid,
    flags.quiet,
)


@dataclass
class Run:
    """The values of the `input_options` and `running_options`. Making one loads the model."""

    files: tuple[str, ...]
    model: str | None
    overrides: str | None
    output: str
    input_format: str
    text_column: str | None
    id_column: str | None
    markup: str | None
    sheet: str | None
    jobs: int | None
    output_dir: Path | None
    scheduler: str | None
    encoding: str | None
    skip_invalid: bool

    def __post_init__(self) -> None:
        if self.output_dir and self.output != "-":
            raise click.UsageError("give -o or --output-dir, not both")
        if self.scheduler and not self.output_dir:
            raise click.UsageError("--scheduler needs --output-dir")
        if self.scheduler:
            require_extra("cluster", "--scheduler", "distributed")
        self.read_options = ReadOptions(
            self.input_format,
            self.encoding,
            self.skip_invalid,
            columns=Columns(self.text_column, self.id_column),
            markup=self.markup,
            sheet=self.sheet,
        )
        self.read_options.check()
        self.threads = job_count(self.jobs)
        self.path, self.description = locate_default(self.model)
        self.pipeline = Pipeline.load(self.path).with_overrides(self.overrides)

    def write(
        self,
        format: str,
        parse_options: ParseOptions,
        extract: str | None = None,
        embedded: bool = False,
    ) -> None:
        job = FileJob(self.read_options, format, parse_options, extract, embedded)
        pipeline = self.pipeline
        refuse_to_overwrite_inputs(self.output, [self.overrides])
        if tune_interpreter := click.get_current_context().obj:  # in a process of its own
            tune_interpreter()
        if not self.output_dir:
            # Like any table, an extract never takes the place of its input.
            kind_of_output = "tsv" if extract else format
            inputs = inputs_for(self.output, kind_of_output, self.files or ["-"], self.input_format)
            named = [(file, os.fspath(file)) for file in inputs]
            approve = in_place_check(self.output, inputs, self.encoding)
            report_fallbacks(job.run(pipeline, named, self.output, self.threads, approve))
            return
        tasks = folder.plan(job, self.path, pipeline.overrides, self.files, self.output_dir)
        if self.scheduler:
            from depparse.jobs.cluster import run_on_cluster

            folder.run_all(tasks, partial(run_on_cluster, self.scheduler, pipeline))
        else:
            folder.run_all(tasks, partial(folder.run_locally, pipeline, self.threads))
