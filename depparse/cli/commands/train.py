"""`depparse train`."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from typing import Any

import click

from depparse.base.errors import DepparseError
from depparse.base.progress import log
from depparse.cli import flags
from depparse.data.sentence import Sentence
from depparse.data.text import Text
from depparse.io.documents.opening import ReadOptions
from depparse.io.files.destination import check_writable, is_stream, make_folder
from depparse.io.files.folders import files_in
from depparse.io.files.location import Location, source_name
from depparse.io.inputs import from_file
from depparse.io.overwriting import refuse_to_overwrite_inputs, refuse_to_overwrite_treebank
from depparse.io.treebanks.reader import read
from depparse.models.kinds import (
    DEFAULT_KIND,
    KINDS,
    all_options,
    check_silver,
    checked_options,
    kinds_with,
)
from depparse.models.training_option import Option
from depparse.pipeline.pipeline import Pipeline
from depparse.segment.passages import whole_paragraphs
from depparse.store.installed import bundled_words, by_name, installed_path
from depparse.store.loading import DEFAULT_MODEL
from depparse.training.driver import TrainingData, train_pipeline


class _TrainCommand(click.Command):
    """Lists the kinds in its help, and their options under their names."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Some options take every file up to the next option, so that a shell's `*.txt` works."""
        spelt_out: list[str] = []
        for argument in args:
            if not argument.startswith("-"):
                before = "".join(spelt_out[-2:-1]), "".join(spelt_out[-1:])
                spelt_out += [
                    flag
                    for flag in ("--text", "--silver")
                    if before[0] == flag or before[1].startswith(f"{flag}=")
                ]
            spelt_out.append(argument)
        return super().parse_args(ctx, spelt_out)

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        sections: dict[str, list[tuple[str, str]]] = defaultdict(list)
        sections["Options"] = []
        sections["Kinds"] = [(name, kind.summary) for name, kind in KINDS.items()]
        for parameter in self.get_params(ctx):
            option = all_options().get(parameter.name or "")
            title = f"Options for {', '.join(kinds_with(option))}" if option else "Options"
            if record := parameter.get_help_record(ctx):
                sections[title].append(record)
        for title, records in sections.items():
            with formatter.section(title):
                formatter.write_dl(records)


def _paragraphs(files: Sequence[Location], encoding: str | None) -> Iterator[str]:
    for file in files:
        for item in from_file(file, ReadOptions(encoding=encoding), "", several=False):
            if not isinstance(item, Text):
                message = "this is a treebank, and --text takes plain text; name it before --text"
                raise DepparseError(message, source_name(file))
            yield from whole_paragraphs(item.chunks)


@contextmanager
def _advice_on_resuming(checkpoint: Path | None) -> Iterator[None]:
    try:
        yield
    except (KeyboardInterrupt, SystemExit):
        if checkpoint and checkpoint.exists():
            log.warning("to go on from %s, repeat the command with --resume", checkpoint)
        elif checkpoint:
            log.warning(
                "there is no checkpoint yet for --resume; repeat the command to start again"
            )
        raise


def _parameter(option: Option) -> click.Option:
    if option.type is bool:
        off = "" if option.default is False else f"/--no-{option.flag[2:]}"
        return click.Option([option.flag + off], is_flag=True, default=None, help=option.help)
    default = "" if option.default is None else f"  [default: {option.default}]"
    kind: Any = click.Choice(option.choices) if option.choices else option.type
    kind = flags.FILE if option.names_file else kind
    return click.Option([option.flag], type=kind, help=option.help + default)


@click.command("train", cls=_TrainCommand)
@click.argument("corpus", nargs=-1, type=flags.FILE)
@click.option(
    "--treebank",
    metavar="NAME",
    help="Download this treebank, or this language's; then train, score and install the model.",
)
@click.option(
    "-o",
    "--output",
    type=flags.FILE,
    help=f"The model file to write.  [default: {DEFAULT_MODEL}, or installed by --treebank]",
)
@click.option(
    "--kind",
    type=click.Choice(list(KINDS)),
    default=DEFAULT_KIND,
    show_default=True,
    metavar="KIND",
    help="The kind of model.",
)
@click.option(
    "--dev",
    type=flags.FILE,
    help="Held-out sentences, to choose the epoch and calibrate probabilities on.",
)
@click.option(
    "--silver",
    type=flags.FILE,
    multiple=True,
    metavar="FILE...",
    help="Trees made by any parser, to learn from beside the gold ones.",
)
@click.option(
    "--text",
    type=flags.FILE,
    multiple=True,
    metavar="FILE...",
    help="Plain text in the corpus's language, to learn abbreviations and letter case from, "
    "and for --init to rehearse on.",
)
@flags.seed
@flags.jobs
@flags.encoding
@flags.skip_invalid
@flags.quiet
def command(
    corpus: tuple[str, ...],
    treebank: str | None,
    output: str | None,
    kind: str,
    dev: str | None,
    silver: tuple[str, ...],
    text: tuple[str, ...],
    seed: int,
    jobs: int | None,
    encoding: str | None,
    skip_invalid: bool,
    **kind_options: Any,
) -> None:
    """Train a model on treebank files or folders, or on a treebank known by name.

    \b
    Example:
      depparse train train.conllu --dev dev.conllu -o my.depparse
      depparse train --treebank pl
    """

    def sentences(paths: Sequence[Location]) -> Iterator[Sentence]:
        empty = True
        for path in paths:
            for sentence in read(path, encoding=encoding, skip_invalid=skip_invalid):
                empty = False
                yield sentence
        if empty:
            raise DepparseError("there are no sentences; give a treebank", source_name(paths[0]))

    given = {name: value for name, value in kind_options.items() if value is not None}
    checked_options(kind, given)
    KINDS[kind].check_installed()
    if silver:
        check_silver(kind)
    if bool(corpus) == bool(treebank):
        raise click.UsageError("give either a CORPUS or --treebank")
    known = None
    if treebank:
        # Networking modules are slow to import.
        from depparse.training import treebanks as treebank_training

        known = treebank_training.for_training(treebank)
    installing = not output
    if known and installing:
        make_folder((path := installed_path(known.name)).parent)
        output = str(path)
    output = output or DEFAULT_MODEL
    check_writable(output)
    texts = list(chain.from_iterable(map(files_in, text)))
    # --init may be adapted in place.
    word_lists = given.get("vectors"), given.get("lexicon")
    refuse_to_overwrite_inputs(output, [*corpus, dev, *silver, *texts, *word_lists])
    refuse_to_overwrite_treebank(output, "a model")
    resumable = KINDS[kind].option("resume") and not is_stream(output)
    checkpoint = Path(f"{output}.checkpoint") if resumable else None
    if checkpoint and checkpoint.exists() and not given.get("resume"):
        advice = "go on with --resume, delete it to start again, or name another output"
        raise DepparseError(f"an interrupted run left this; {advice}", str(checkpoint))
    train_files: Sequence[Location] = corpus
    dev_files: Sequence[Location] = [dev] if dev else []
    if known:
        train_files, own_dev, test = treebank_training.fetched(
            known, KINDS[kind].format == "brackets"
        )
        dev_files = dev_files or own_dev
    data = TrainingData(
        sentences(train_files),
        dev=sentences(dev_files) if dev_files else None,
        silver=sentences(silver) if silver else None,
        text=_paragraphs(texts, encoding),
    )
    with _advice_on_resuming(checkpoint):
        pipeline = train_pipeline(data, kind, given, seed, jobs, checkpoint)
    if known:
        about = pipeline.about | treebank_training.facts_of(known, pipeline.about)
        about |= treebank_training.scores_of(pipeline, sentences(test), jobs)
        pipeline = Pipeline.restore(bundled_words(known.code) | pipeline.state() | {"about": about})
        figures = "  ".join(f"{name} {score:.2f}" for name, score in about["scores"].items())
        log.info("on %s:  %s", about["scored_on"], figures)
    pipeline.save(output)
    if checkpoint:
        checkpoint.unlink(missing_ok=True)
    log.info("wrote %s", output)
    if known and installing:
        by_language = by_name(known.code)
        name = known.code if by_language and by_language[0] == Path(output) else known.name
        log.info("use it with `depparse parse -m %s`", name)


command.params += map(_parameter, all_options().values())
