"""Whole processes on one core: one-sentence records, against the same words as running text."""

import csv
import json
from itertools import cycle, islice
from pathlib import Path

import pyarrow.parquet

from depparse.base.table import table
from scripts.common.measure import DEPPARSE, in_turns, measure
from scripts.common.treebanks import BUILD, sentences_of

RECORDS, ROUNDS = 100_000, 3
# Each row's input, and the format that it is written in.
RUNS = {
    "Running text": ("txt", "conllu"),
    "CSV": ("csv", "conllu"),
    "JSON Lines": ("jsonl", "conllu"),
    "Parquet": ("parquet", "conllu"),
    "CSV to TSV": ("csv", "tsv"),
    "Parquet to Parquet": ("parquet", "parquet"),
}


def write_inputs(count: int) -> Path:
    """Returns their path, less its suffix. The Parquet file is one row group."""
    texts = list(islice(cycle(each.text for each in sentences_of("en_ewt", "train")), count))
    records = [{"id": f"r{number}", "text": text} for number, text in enumerate(texts)]
    stem = BUILD / f"records-{count}"
    stem.with_suffix(".txt").write_text(" ".join(texts), "utf-8")
    stem.with_suffix(".jsonl").write_text("".join(json.dumps(each) + "\n" for each in records))
    with stem.with_suffix(".csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([("id", "text"), *(each.values() for each in records)])
    frame = pyarrow.Table.from_pylist(records)
    pyarrow.parquet.write_table(frame, stem.with_suffix(".parquet"), count, use_dictionary=False)
    return stem


def command(stem: Path, suffix: str, format: str) -> list[object]:
    source = stem.with_suffix(f".{suffix}")
    return [*DEPPARSE, "parse", "-q", "-m", "en", "--jobs", 1, source, "--format", format, "-o"]


def main() -> None:
    BUILD.mkdir(exist_ok=True)
    few, usual, many = map(write_inputs, (1_000, RECORDS, 10 * RECORDS))
    for run in RUNS.values():
        measure([*command(few, *run), "-"])  # this fills the cache of compiled kernels
    costs = in_turns(
        {name: (command(usual, *run), 1) for name, run in RUNS.items()}, Path("-"), ROUNDS
    )
    rows = []
    for name, cost in costs.items():
        at_scale = name in ("CSV", "Parquet to Parquet")
        peak = measure([*command(many, *RUNS[name]), "-"], cores=1).megabytes if at_scale else "-"
        speed = round(100 * costs["Running text"].seconds / cost.seconds)
        rows.append([name, cost.seconds, speed, cost.megabytes, peak])
    header = ["", "Seconds", "Speed, % of text's", "Peak MB", "At ten times the records"]
    print(table(header, rows, 1, markdown=True))


if __name__ == "__main__":
    main()
