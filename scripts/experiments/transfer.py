"""What a language gains from the multilingual teacher, beside a teacher of its own."""

from itertools import chain
from pathlib import Path

import click

import depparse
from depparse.base.table import table
from depparse.metrics.report import evaluate
from scripts.common.steps import TRANSFORMER, step
from scripts.common.treebanks import BUILD, split_off_dev, training_files, words_only
from scripts.recipes.build import run
from scripts.recipes.teacher import TEACHER

TREEBANKS = "de_gsd", "fi_tdt", "ko_gsd"
STARTS: dict[str, tuple[object, ...]] = {"own": (), "adapted": ("--init", TEACHER)}


def trained(file: Path, start: str, jobs: int | None) -> Path:
    """On the treebank's training file, less the dev sentences that the teacher never saw either."""
    folder, parts = BUILD / "transfer" / file.parent.name, split_off_dev(file)
    train, dev = (
        step(folder / f"{name}.conllu", [file], lambda to, part=part: depparse.write(part, to))  # type: ignore[misc]
        for name, part in zip(("train", "dev"), parts, strict=True)
    )
    arguments = train, "--dev", dev, "--kind", "transformer", *STARTS[start], "--resume"
    threads = ("--jobs", jobs) if jobs else ()
    return step(
        folder / f"{start}.depparse",
        [*TRANSFORMER, *arguments],
        lambda to: run("train", *arguments, *threads, "-o", to),
    )


def scores(model: Path, file: Path, jobs: int | None) -> list[float]:
    """UPOS, UAS and LAS on the test file, from gold tokens."""
    test = list(depparse.read(file.with_name(file.name.replace("-train.", "-test."))))
    metrics = evaluate(test, depparse.load(model).parse(words_only(test), jobs=jobs))["metrics"]
    return [metrics[name]["f1"] for name in ("UPOS", "UAS", "LAS")]


@click.command()
@click.argument("folders", nargs=-1, required=True, type=click.Path(exists=True, path_type=Path))
@click.option("--treebank", "names", multiple=True, default=TREEBANKS, show_default=True)
@click.option("--start", "starts", multiple=True, type=click.Choice(STARTS), default=list(STARTS))
@click.option("--jobs", type=int, help="Threads to train and parse with.")
def main(folders: tuple[Path, ...], names: list[str], starts: list[str], jobs: int | None) -> None:
    files = {file.parent.name: file for file in chain.from_iterable(map(training_files, folders))}
    rows = [
        [name, start, *scores(trained(files[name], start, jobs), files[name], jobs)]
        for name in names
        for start in starts
    ]
    print(table(["From gold tokens", "Teacher", "UPOS", "UAS", "LAS"], rows, markdown=True))


if __name__ == "__main__":
    main()
