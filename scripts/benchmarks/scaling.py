"""Whole processes on natural text: the serial share, two cores, and an earlier commit beside it.

Copies of one file would do for none of this, since new word types would stop coming.
"""

import re
import statistics
import subprocess
import sys
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import click

from depparse.base.table import table
from depparse.io.files.decoding import read_text
from depparse.io.files.folders import files_in
from scripts.benchmarks import stages
from scripts.common.measure import Stopwatch, Systems, in_turns, measure, python_at
from scripts.common.treebanks import BUILD, sentences_of

OURS, EARLIER = "depparse", "Earlier commit"
PARSE = "-m", "depparse", "parse", "--quiet", "--input", "text", "-m", "en", "--jobs"
SAMPLE_CHARACTERS = 5_300_000  # about a million words
SAMPLES_A_SECOND, MANY_CORES = 1_000, 16
_LOADING = re.compile("importlib|_compile_for_args")

# Prints the median seconds of `parse` on each line of a file, in a process that is warm.
_CALLS = """
import statistics, sys, timeit, depparse
parser, lines = depparse.load(), open(sys.argv[1], encoding="utf-8").read().splitlines()
print(statistics.median(timeit.timeit(lambda: parser.parse(x), number=1) for x in lines))
"""


def written(name: str, text: str) -> Path:
    (path := BUILD / f"scaling-{name}").write_text(text, "utf-8")
    return path


def cut(text: str, share: float) -> tuple[str, str]:
    """At the first blank line after a share of it."""
    first, _, rest = text[int(len(text) * share) :].partition("\n\n")
    return text[: int(len(text) * share)] + first + "\n\n", rest


def call_milliseconds(pythons: dict[str, list[object]], rounds: int) -> dict[str, float]:
    """The least of some runs, since each is short enough to fall wholly in a noisy moment."""
    lines = written("lines", "\n".join(x.text for x in sentences_of("en_ewt", "train")[::25]))
    medians = defaultdict(list)
    for _ in range(rounds):
        for name, python in pythons.items():
            command = [*map(str, python), "-c", _CALLS, str(lines)]
            medians[name].append(1000 * float(subprocess.check_output(command)))
    return {name: min(each) for name, each in medians.items()}


def serial_share(text: Path) -> float:
    """Of one thread's time after start-up, the share for which py-spy finds the GIL held."""
    stacks = BUILD / "scaling-gil"
    spy = [Path(sys.executable).with_name("py-spy"), "record", "--gil", "--nonblocking"]
    spy += ["--rate", str(SAMPLES_A_SECOND), "--format", "raw", "-o", stacks, "--"]

    def seconds(file: Path) -> float:
        command = [*spy, sys.executable, *PARSE, 1, file, "-o", BUILD / "scaling-spied.conllu"]
        stacks.unlink(missing_ok=True)
        with Stopwatch() as watch:  # py-spy may report a failure because the program has ended
            subprocess.run(list(map(str, command)), capture_output=True)
        return watch.seconds

    def samples() -> int:
        """Those in the run over the file, but not in the loading of modules or kernels."""
        lines = (line.rpartition(" ") for line in stacks.read_text("utf-8").splitlines())
        runs = ((stack.partition("files.py")[2], int(count)) for stack, _, count in lines)
        return sum(count for run, count in runs if run and not _LOADING.search(run))

    start, start_samples = seconds(written("one", "The price of the stock fell.\n")), samples()
    whole = seconds(text)
    assert samples() > start_samples, "py-spy could not sample the run"
    return (samples() - start_samples) / SAMPLES_A_SECOND / (whole - start)


def threads_over_processes(texts: list[str], rounds: int) -> tuple[float, int]:
    """The speed of `--jobs 2` over that of two processes with half each, and its peak memory."""
    firsts, rests = zip(*(cut(text, 0.5) for text in texts), strict=True)
    halves = written("first", "".join(firsts)), written("second", "\n\n".join(rests))
    whole, ratios, peak = written("whole", "\n\n".join(texts)), [], 0
    for _ in range(rounds):
        threads = measure([sys.executable, *PARSE, 2, whole])
        with ThreadPoolExecutor() as pool:
            apart = pool.map(lambda half: measure([sys.executable, *PARSE, 1, half]), halves)
            # The halves are not quite equal, and the mean does not count that against them.
            ratios.append(statistics.mean(cost.seconds for cost in apart) / threads.seconds)
        peak = max(peak, threads.megabytes)
    return statistics.median(ratios), peak


@click.command()
@click.argument("folder", type=click.Path(exists=True, path_type=Path))
@click.option("--rounds", default=3)
@click.option("--against", metavar="COMMIT")
def main(folder: Path, rounds: int, against: str | None) -> None:
    """FOLDER has some millions of words of English text. A million are taken from all its files."""
    BUILD.mkdir(exist_ok=True)
    texts = ["".join(read_text(file)) for file in files_in(folder) if ".txt" in Path(file).suffixes]
    share = SAMPLE_CHARACTERS / sum(map(len, texts))
    sample = written("sample", "".join(cut(text, min(share, 1))[0] for text in texts))
    pythons = {OURS: python_at(None)} | ({EARLIER: python_at(against)} if against else {})
    parsing: Systems = {name: ([*python, *PARSE, 1], 1) for name, python in pythons.items()}
    converting: Systems = {
        name: ([*python, "-m", "depparse", "convert", "--quiet", "--format", "tsv"], 1)
        for name, python in pythons.items()
    }
    parsed, opening = BUILD / "scaling-sample.conllu", written("opening", cut(texts[0], 0.1)[0])
    for name in pythons:  # so that every kernel is compiled
        measure([*parsing[name][0], opening], parsed)
        measure([*converting[name][0], parsed])
    measure([*parsing[OURS][0], sample], parsed)
    words = len(re.findall(r"(?m)^\d+\t", parsed.read_text("utf-8")))

    parses, conversions = in_turns(parsing, sample, rounds), in_turns(converting, parsed, rounds)
    figures: dict[str, dict[str, float]] = {
        "`parse`, seconds": {name: cost.seconds for name, cost in parses.items()},
        "Its peak MB": {name: cost.megabytes for name, cost in parses.items()},
        "`convert` of its output to TSV, seconds": {k: x.seconds for k, x in conversions.items()},
        "Median `parse` of one sentence in the library, ms": call_milliseconds(pythons, 2 * rounds),
    }
    rows: list[list[object]] = [
        [title, *each.values(), *([each[EARLIER] / each[OURS]] if against else [])]
        for title, each in figures.items()
    ]
    header = [f"{words:,} words on one core", *pythons, *(["Ratio"] if against else [])]
    print(table(header, rows, markdown=True), end="\n\n", flush=True)

    serial = statistics.median(serial_share(sample) for _ in range(rounds))
    efficiency, peak = threads_over_processes(texts, rounds)
    rows = [
        ["Share of one thread's time that holds the GIL, %", 100 * serial],
        ["`--jobs 2` on all the text, % of the speed of two processes", 100 * efficiency],
        ["Its peak MB", peak],
        [f"Predicted speed-up on {MANY_CORES} cores", 1 / (serial + (1 - serial) / MANY_CORES)],
    ]
    print(table(["Threads", ""], rows, 1, markdown=True), end="\n\n", flush=True)
    stages.main(sample, words)


if __name__ == "__main__":
    main()
