"""What the commands that parse files share: their inputs, their model, and running over files."""

import os
import sys
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, replace
from functools import partial, reduce
from pathlib import Path
from typing import Any

import click

from depparse.base.extras import require_extra
from depparse.cli import flags
from depparse.data.sentence import OWN_META_KEYS
from depparse.extraction.reports import Report
from depparse.io.documents.columns import Columns
from depparse.io.documents.formats import INPUT_CHOICES
from depparse.io.documents.opening import MARKUPS, ReadOptions
from depparse.io.overwriting import refuse_to_overwrite_inputs
from depparse.io.writers.formats import format_for
from depparse.jobs import folder
from depparse.jobs.files import FileJob
from depparse.jobs.in_place import in_place_check
from depparse.jobs.inputs import inputs_for
from depparse.pipeline.auto import load_stages, models_by_language
from depparse.pipeline.options import ParseOptions
from depparse.pipeline.stages import report_fallbacks
from depparse.pipeline.workers import job_count
from depparse.store.installed import AUTO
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
        help="A file, a language, or auto for each document's own.  "
        "[default: $DEPPARSE_MODEL, else ./model.depparse, else auto]",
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
        "--carry",
        multiple=True,
        metavar="COLUMNS",
        help="Other columns to repeat in the output, with commas between. Repeatable.",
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
    carry: tuple[str, ...]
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
        names = (name.strip() for each in self.carry for name in each.split(","))
        self.carry = tuple(dict.fromkeys(filter(None, names)))
        self.read_options = ReadOptions(
            self.input_format,
            self.encoding,
            self.skip_invalid,
            columns=Columns(self.text_column, self.id_column, self.carry),
            markup=self.markup,
            sheet=self.sheet,
        )
        self.read_options.check()
        self.threads = job_count(self.jobs)
        self.path, self.description = locate_default(self.model)
        self.pipeline = load_stages(self.path or AUTO, self.overrides)

    @property
    def writes_to_terminal(self) -> bool:
        return self.output == "-" and not self.output_dir and sys.stdout.isatty()

    def report_format(self, chosen: str | None, offered: Collection[str]) -> str:
        return format_for(
            self.output, chosen, "text" if self.writes_to_terminal else "tsv", offered
        )

    def write(
        self,
        format: str,
        parse_options: ParseOptions,
        report: Report | None = None,
        also_read: Iterable[str] = (),
    ) -> None:
        """`also_read` are the keys of `meta` that the report needs, and does not repeat."""
        if self.carry and format in ("conllx", "brackets"):
            raise click.UsageError(f"--format {format} has no place for --carry; choose another")
        carried = tuple(
            dict.fromkeys([*self.carry, *(x for x in also_read if x not in OWN_META_KEYS)])
        )
        columns = self.read_options.columns._replace(carried=carried)
        options = replace(parse_options, refuses_files=not self.skip_invalid)
        job = FileJob(
            self.read_options._replace(columns=columns), format, options, report, self.carry
        )
        pipeline = self.pipeline
        refuse_to_overwrite_inputs(self.output, [self.overrides])
        if tune_interpreter := click.get_current_context().obj:  # in a process of its own
            tune_interpreter()
        if not self.output_dir:
            # Like any table, a report never takes the place of its input.
            kind_of_output = "tsv" if report else format
            inputs = inputs_for(self.output, kind_of_output, self.files or ["-"], self.input_format)
            named = [(file, os.fspath(file)) for file in inputs]
            approve = in_place_check(self.output, inputs, self.encoding)
            report_fallbacks(job.run(pipeline, named, self.output, self.threads, approve))
            return
        models = [self.path] if self.path else models_by_language().values()
        suffix = job.output_format(pipeline).suffix
        tasks = folder.plan(job, suffix, models, pipeline.overrides, self.files, self.output_dir)
        if self.scheduler:
            from depparse.jobs.cluster import run_on_cluster

            folder.run_all(tasks, partial(run_on_cluster, self.scheduler, pipeline))
        else:
            folder.run_all(tasks, partial(folder.run_locally, pipeline, self.threads))
