"""Whole processes, raw text to CoNLL-U: depparse in turns with UDPipe 1 and spaCy.

An earlier commit can be run beside them, to show what a change has done, and so can a transformer.
"""

import sys
import tempfile
from pathlib import Path

import click
from matplotlib.figure import Figure

from depparse.base.table import table
from depparse.data.sentence import raw_text
from depparse.draw.plots import as_svg
from depparse.models.biaffine.int8.microkernel import microkernel_in_use
from scripts.benchmarks import peers
from scripts.common.measure import DEPPARSE, Systems, in_turns, measure, python_at
from scripts.common.treebanks import BUILD, path_of, sentences_of
from scripts.experiments.accuracy import official_scores
from scripts.experiments.train_default import model_path

OURS, OURS_TWICE, EWT_ALONE = "depparse, bundled", "bundled, 2 cores", "depparse, EWT alone"
WITHOUT_VNNI, TRANSFORMER = "bundled, AVX2 only", "depparse, transformer"
EARLIER, EARLIER_WITHOUT_VNNI = "earlier commit", "earlier, AVX2 only"
AVX2_ONLY = ("NUMBA_CPU_NAME=haswell", "NUMBA_CPU_FEATURES=+avx2,+fma")
TITLES = {"udpipe": "UDPipe 1", "spacy": "spaCy"}
# Our runs are short, and so noisier than the peers'. Each round has this many of them.
OWN_RUNS = 3
PICTURE = Path("docs/speed.svg")


def systems(folder: Path, earlier: list[object] | None, transformer: Path | None) -> Systems:
    options = ["parse", "--quiet", "--input", "text", "-m"]
    parse = [*DEPPARSE, *options]
    commands: Systems = {
        OURS: ([*parse, "en", "--jobs", 1], 1),
        OURS_TWICE: ([*parse, "en", "--jobs", 2], 2),
        EWT_ALONE: ([*parse, model_path("en_ewt"), "--jobs", 1], 1),
    }
    if transformer:
        commands[TRANSFORMER] = [*parse, transformer, "--jobs", 1], 1
    if "VNNI" in microkernel_in_use():
        commands[WITHOUT_VNNI] = ["env", *AVX2_ONLY, *commands[OURS][0]], 1
    if earlier:
        commands[EARLIER] = [*earlier, "-m", "depparse", *options, "en", "--jobs", 1], 1
    if earlier and WITHOUT_VNNI in commands:
        commands[EARLIER_WITHOUT_VNNI] = ["env", *AVX2_ONLY, *commands[EARLIER][0]], 1
    for name, train in (("udpipe", peers.train_udpipe), ("spacy", peers.train_spacy)):
        if not (model := folder / peers.MODELS[name]).exists():
            print(f"training {model}, which takes an hour or two", file=sys.stderr)
            folder.mkdir(parents=True, exist_ok=True)
            train(path_of("en_ewt", "train"), path_of("en_ewt", "dev"), model)
        commands[TITLES[name]] = [sys.executable, "-m", "scripts.benchmarks.peers", name, model], 1
    return commands


def draw(points: dict[str, tuple[float, float]]) -> None:
    figure = Figure(figsize=(6, 3.2), layout="constrained")
    axes = figure.subplots()
    for name, (speed, las) in points.items():
        colour = "#555555" if name in TITLES.values() else "#b3261e"
        axes.plot(speed, las, "o", color=colour, markersize=9)
        shift = (0, -16 if name == EWT_ALONE else 9)
        axes.annotate(name, (speed, las), xytext=shift, textcoords="offset points", ha="center")
    axes.set(
        xscale="log", xlabel="Words a second on one core", ylabel="LAS from raw text, EWT test"
    )
    axes.xaxis.set_major_formatter("{x:,.0f}")
    axes.minorticks_off()
    axes.margins(0.25)
    axes.spines[["top", "right"]].set_visible(False)
    PICTURE.write_text(as_svg(figure), "utf-8")


@click.command()
@click.option("--peers", "folder", type=click.Path(path_type=Path), default=BUILD / "peers")
@click.option("--rounds", default=3)
@click.option("--against", metavar="COMMIT")
@click.option("--transformer", type=click.Path(exists=True, path_type=Path))
def main(folder: Path, rounds: int, against: str | None, transformer: Path | None) -> None:
    BUILD.mkdir(exist_ok=True)
    python_at(None)
    training, test = sentences_of("en_ewt", "train"), sentences_of("en_ewt", "test")
    words, text = sum(map(len, training)), raw_text(training)
    contents = {
        "train": text,
        "test": raw_text(test),
        "one": "The price of the stock fell.\n",
    }
    files = {name: BUILD / f"bench-{name}.txt" for name in contents}
    for name, content in contents.items():
        files[name].write_text(content, "utf-8")

    earlier = python_at(against) if against else None
    commands, las = systems(folder, earlier, transformer), {}
    for name, (command, cores) in commands.items():  # this also warms every cache
        measure([*command, files["test"]], BUILD / "bench.conllu", cores)
        las[name] = official_scores(path_of("en_ewt", "test"), BUILD / "bench.conllu")["LAS"]
    # A transformer would take minutes over the training set, so it has one run on the test set.
    slow = {name: each for name, each in commands.items() if name == TRANSFORMER}
    fast = {name: each for name, each in commands.items() if name not in slow}
    costs = in_turns(fast, files["train"], rounds, OWN_RUNS, TITLES.values())
    speeds = {name: words / cost.seconds for name, cost in costs.items()}
    for name, cost in in_turns(slow, files["test"], 1).items():
        costs[name], speeds[name] = cost, sum(map(len, test)) / cost.seconds
    bare: Systems = {"numba": ([sys.executable, "-c", "import numba"], 1)}
    starts = in_turns(fast | bare, files["one"], 2 * rounds + 1) | in_turns(slow, files["one"], 1)
    rows: list[list[object]] = [
        [
            name,
            round(speed),
            *(speed / speeds[peer] for peer in TITLES.values()),
            costs[name].megabytes,
            starts[name].seconds,
            las[name],
        ]
        for name, speed in speeds.items()
    ]
    header = ["", "Words a second", "× UDPipe", "× spaCy", "Peak MB", "One sentence, s", "LAS"]
    print(table(header, rows, 1, markdown=True), end="\n\n", flush=True)
    draw(
        {
            name: (speeds[name], las[name])
            for name in speeds
            if name in (OURS, EWT_ALONE, TRANSFORMER, *TITLES.values())
        }
    )

    with tempfile.TemporaryDirectory() as empty:
        first = measure([*commands[OURS][0], files["one"]], cores=1, NUMBA_CACHE_DIR=empty)
    rows = [
        ["One sentence over `import numba`", starts[OURS].seconds / starts["numba"].seconds],
        ["The first run, which compiles, in seconds", first.seconds],
        ["Peak MB of the first run", first.megabytes],
    ]
    print(table(["Start-up", ""], rows, markdown=True), end="\n\n", flush=True)


if __name__ == "__main__":
    main()
