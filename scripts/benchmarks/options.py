"""Whole processes on one core: what options and `extract` add to the time of a plain table."""

from pathlib import Path

from depparse.base.table import table
from depparse.data.sentence import raw_text
from scripts.common.measure import DEPPARSE, Systems, in_turns
from scripts.common.treebanks import BUILD, path_of, sentences_of

ROUNDS = 5


def main() -> None:
    BUILD.mkdir(exist_ok=True)
    text, treebank = BUILD / "bench-train.txt", path_of("en_ewt", "train")
    text.write_text(raw_text(sentences_of("en_ewt", "train")), "utf-8")
    runs: dict[str, list[object]] = {
        "Raw text": [text],
        "Raw text, `--confidence`": [text, "--confidence"],
        "Raw text, `--offsets`": [text, "--offsets"],
        "Raw text, `--enhanced`": [text, "--enhanced"],
        "Treebank": [treebank],
        "Treebank, `--keep upos`": [treebank, "--keep", "upos"],
    }
    runs = {name: ["parse", *rest] for name, rest in runs.items()}
    for name in ("triples", "phrases"):
        runs[f"Raw text, `extract {name}`"] = ["extract", name, text]
    shared = ["--quiet", "-m", "en", "--jobs", 1, "--format", "tsv", "-o"]
    commands: Systems = {name: ([*DEPPARSE, *own, *shared], 1) for name, own in runs.items()}
    in_turns(commands, Path("-"), 1)  # this fills the cache of compiled kernels
    costs = in_turns(commands, Path("-"), ROUNDS)
    plain = costs["Raw text"].seconds
    rows = [[name, cost.seconds, cost.seconds / plain] for name, cost in costs.items()]
    print(table(["Input and option", "Seconds", "Ratio to the first row"], rows, markdown=True))


if __name__ == "__main__":
    main()
