"""The speed of each bundled language, and the accuracy and cost of `-m auto`."""

import json
from collections.abc import Iterable
from pathlib import Path
from random import Random

import click

import depparse
from depparse.base.table import table
from depparse.data.sentence import raw_text
from depparse.io.files.destination import make_folder
from depparse.store.installed import BUNDLED, bundled_path
from depparse.store.loading import about
from scripts.common.measure import DEPPARSE, Stopwatch, Systems, in_turns, measure
from scripts.common.treebanks import BUILD, file_among, sentences_of

FOLDER = BUILD / "languages"
TELLING_CHARACTERS = 40
WORDS = 100_000  # of each language, for its speed
JOBS = [1, 2, 4, 8]
_PARSE: list[object] = [*DEPPARSE, "parse", "-q", "--jobs=1"]


def _written(name: str, text: str) -> Path:
    make_folder(FOLDER)
    (FOLDER / name).write_text(text, "utf-8")
    return FOLDER / name


def _records(name: str, texts: Iterable[str]) -> Path:
    return _written(f"{name}.jsonl", "".join(json.dumps({"text": text}) + "\n" for text in texts))


def _speeds(tests: dict[str, list[depparse.Sentence]], rounds: int) -> dict[str, float]:
    """Words a second, on one thread and after start-up, in the quickest round."""
    speeds, parsers = dict.fromkeys(tests, 0.0), {code: depparse.load(code) for code in tests}
    for code, sentences in [*tests.items()] * rounds:
        text = raw_text(sentences) * (WORDS // sum(map(len, sentences)) + 1)
        parsers[code].parse(text[:1000], jobs=1)
        with Stopwatch() as watch:
            words = sum(map(len, parsers[code].stream(text, jobs=1)))
        speeds[code] = max(speeds[code], words / watch.seconds)
    return speeds


def _costs_on_english(rounds: int) -> list[list[object]]:
    english = sentences_of("en_ewt", "train")
    systems: Systems = {name: ([*_PARSE, "-m", name], 1) for name in ("en", "auto")}
    inputs = {
        "One sentence": (_written("one.txt", "The price of the stock fell."), 5),
        "EWT's training text": (_written("en.txt", raw_text(english)), 1),
        "Its sentences as records": (_records("en", (each.text for each in english)), 1),
    }
    costs = {name: in_turns(systems, path, rounds, runs) for name, (path, runs) in inputs.items()}
    return [
        [name, x["en"].seconds, x["auto"].seconds, x["auto"].seconds / x["en"].seconds]
        for name, x in costs.items()
    ]


@click.command()
@click.argument("folders", nargs=-1, type=click.Path(exists=True, path_type=Path))
@click.option("--rounds", default=3, show_default=True)
def main(folders: tuple[Path, ...], rounds: int) -> None:
    """Each of FOLDERS may have a folder for a language's treebank, such as de_gsd."""
    treebanks = {code: about(bundled_path(code))["treebank"] for code in BUNDLED}
    tests = {k: list(depparse.read(file_among(folders, x, "test"))) for k, x in treebanks.items()}
    mixed = [(k, x.text) for k in tests for x in tests[k] if len(x.text) >= TELLING_CHARACTERS]
    Random(0).shuffle(mixed)
    documents = depparse.load("auto").parse_documents((text for _, text in mixed), only="tokens")
    hits = [
        (code, x[0].meta["lang"] == code) for (code, _), x in zip(mixed, documents, strict=True)
    ]
    speeds, rows = _speeds(tests, rounds), list[list[object]]()
    for code in tests:
        own = [is_right for language, is_right in hits if language == code]
        rows.append([f"`{code}`", 100 * sum(own) / len(own), speeds[code] / speeds["en"]])
    print(table(["", "Identified, %", "Speed beside English"], rows, markdown=True))
    print(f"\nAll {len(hits):,} records: {100 * sum(x for _, x in hits) / len(hits):.2f}%.")
    file = _records("mixed", (text for _, text in mixed))
    peaks = (measure([*DEPPARSE, "parse", "-q", f"--jobs={n}", file]).megabytes for n in JOBS)
    print(f"Parsing them as one file takes {list(peaks)} MB, with {JOBS} jobs.\n")
    header = ["English, in seconds", "`-m en`", "`-m auto`", "Ratio"]
    print(table(header, _costs_on_english(rounds), markdown=True))


if __name__ == "__main__":
    main()
