"""`depparse check`."""

import sys
from dataclasses import replace

import click

from depparse.base.errors import DepparseError, OptionError, counted
from depparse.base.progress import log
from depparse.checking.consistency import FOLD_SHARE, GIVEN_SHARE, pooled
from depparse.checking.listing import ranked, write_suspects
from depparse.checking.suspect import Suspect
from depparse.checking.typos import typos_in
from depparse.cli import flags
from depparse.data.fingerprints import overlap_notes
from depparse.data.sentence import Sentence
from depparse.io.files.destination import open_output
from depparse.io.overwriting import check_report_target
from depparse.io.treebanks.reader import read
from depparse.io.writers.formats import TABLE_FORMATS, format_for, refuse_binary_at_terminal
from depparse.models.kinds import DEFAULT_KIND
from depparse.pipeline.pipeline import Pipeline
from depparse.training.folds import CrossValidation

_FORMATS = ("text", *TABLE_FORMATS, "html")
_FOLDS = 5


@click.command("check")
@click.argument("gold", type=flags.FILE)
@click.option(
    "-m",
    "--model",
    type=flags.FILE,
    help=f"A model that was not trained on GOLD.  [default: --folds {_FOLDS}]",
)
@flags.folds
@flags.init
@flags.output
@click.option(
    "--format",
    type=click.Choice(_FORMATS),
    help="html draws the trees.  [default: by the suffix of -o, else text at a terminal, else tsv]",
)
@flags.seed
@flags.jobs
@flags.encoding
@flags.skip_invalid
@flags.quiet
def command(
    gold: str,
    model: str | None,
    folds: int | None,
    init: str | None,
    output: str,
    format: str | None,
    seed: int,
    jobs: int | None,
    encoding: str | None,
    skip_invalid: bool,
) -> None:
    """List a treebank's likely errors of annotation, the most suspect first.

    \b
    Example:
      depparse check treebank.conllu -o suspects.html
    """
    # These import numba.
    from depparse.checking.improbable import Checker
    from depparse.models.biaffine.calibration import calibrated
    from depparse.models.biaffine.model import MAX_WORDS, BiaffineModel

    if model and (folds or init):
        raise click.UsageError("give -m or --folds, not both")
    usual = "text" if output == "-" and sys.stdout.isatty() else "tsv"
    format = format_for(output, format, usual, _FORMATS)
    refuse_binary_at_terminal(output, f".{format}")
    check_report_target(output, [gold, model, init])
    treebank = list(read(gold, encoding=encoding, skip_invalid=skip_invalid))
    if not any(each.has(name) for each in treebank for name in ("upos", "xpos", "head")):
        raise DepparseError("there are no tags or heads to check; give an annotated treebank", gold)
    for number, sentence in enumerate(treebank, 1):
        sentence.identify(number)
    given = Pipeline.load(name) if (name := model or init) else None
    if given and not isinstance(given.model, BiaffineModel):
        raise OptionError(
            f"kind {given.kind} gives no marginals for tags and labels; give a neural model"
        )
    advice = "it will miss their errors; leave it out, and folds are used"
    for note in overlap_notes(str(name), given.fingerprints, treebank, advice) if given else ():
        log.warning("%s", note)

    def held_out(pipeline: Pipeline, part: list[Sentence]) -> list[Suspect]:
        assert isinstance(pipeline.model, BiaffineModel)
        if usable := [each for each in part if len(each) <= MAX_WORDS]:
            pipeline = replace(pipeline, model=calibrated(pipeline.model, usable))
        return list(Checker(pipeline, treebank).suspects(part))

    if given and model:
        found = list(Checker(given, treebank).suspects(treebank))
    else:
        kind, options = (given.kind, {"init": init}) if given else (DEFAULT_KIND, {})
        validation = CrossValidation(folds or _FOLDS, kind, options, seed, jobs)
        found = [each for _, own in validation.run(treebank, held_out) for each in own]
    if too_long := sum(len(each) > MAX_WORDS for each in treebank):
        log.warning("%s of over %d words went unchecked", counted(too_long, "sentence"), MAX_WORDS)
    suspects = pooled(found, treebank, GIVEN_SHARE if model else FOLD_SHARE)
    with open_output(output) as file:
        write_suspects(ranked(typos_in(treebank), suspects), file, format)
