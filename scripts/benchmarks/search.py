"""`depparse search` beside treesearch and udapi, and beside `depparse parse`."""

import re
import subprocess
import sys
from pathlib import Path

import click

from depparse.base.table import table
from depparse.data.sentence import raw_text
from depparse.io.files.destination import make_folder
from scripts.common.measure import DEPPARSE, Systems, in_turns, measure
from scripts.common.treebanks import BUILD, path_of, sentences_of

FOLDER = BUILD / "search"
COPIES = 25  # of EWT's training set, which make five million words
REQUEST = "V [upos=VERB]; V -[iobj]-> R; V -[obj]-> T"
_TREESEARCH = """
import sys, treesearch
query = 'MATCH { V [upos="VERB"]; R []; T []; V -[iobj]-> R; V -[obj]-> T; }'
print(sum(1 for _ in treesearch.search(sys.argv[1], query)))
"""
_UDAPI = """
import sys
from udapi.block.read.conllu import Conllu
reader, count = Conllu(files=sys.argv[1]), 0
reader.next_filehandle()
while tree := reader.read_tree():
    for verb in tree.descendants:
        if verb.upos == "VERB":
            labels = [child.deprel for child in verb.children]
            count += labels.count("iobj") * labels.count("obj")
print(count)
"""


def _treebank(copies: int) -> Path:
    """With no enhanced graphs, which treesearch cannot read."""
    text = path_of("en_ewt", "train").read_text("utf-8")
    text = re.sub(r"(?m)^\d+\.\d+\t.*\n", "", text)
    text = re.sub(r"(?m)^(\d(?:[^\t\n]*\t){8})[^\t\n]*", r"\1_", text)
    with (path := FOLDER / f"ewt-{copies}.conllu").open("w", encoding="utf-8") as file:
        file.writelines([text] * copies)
    return path


@click.command()
@click.option("--treesearch", metavar="PYTHON", help="A Python that has treesearch-ud.")
@click.option("--rounds", default=3, show_default=True)
def main(treesearch: str | None, rounds: int) -> None:
    make_folder(FOLDER)
    search: list[object] = [*DEPPARSE, "search", "-q", "--jobs=1", REQUEST]
    systems: Systems = {"depparse": ([*search, "--count"], 1)}
    systems |= {"treesearch": ([treesearch, "-c", _TREESEARCH], 1)} if treesearch else {}
    systems["udapi"] = [sys.executable, "-c", _UDAPI], 1
    one = _treebank(1)
    counts = {subprocess.check_output(list(map(str, [*x, one]))) for x, _ in systems.values()}
    assert len(counts) == 1, counts
    costs = in_turns(systems, whole := _treebank(COPIES), 1, rounds, slow=["udapi"])
    rows = [[name, *cost, cost.seconds / costs["depparse"].seconds] for name, cost in costs.items()]
    larger = measure([*search, "--count", *[whole] * 10], cores=1)
    rows.append(["depparse, on ten times as much", *larger, None])
    print(table(["Five million words of CoNLL-U", "Seconds", "MB", "Ratio"], rows, markdown=True))

    (text := FOLDER / "ewt.txt").write_text(raw_text(sentences_of("en_ewt", "train")), "utf-8")
    parse: list[object] = [*DEPPARSE, "parse", "-q", "--jobs=1"]
    costs = in_turns({"parse": (parse, 1), "search": (search, 1)}, text, rounds)
    rows = [[name, x.seconds, costs["parse"].seconds / x.seconds] for name, x in costs.items()]
    print("", table(["From raw text", "Seconds", "Speed"], rows, markdown=True), sep="\n")


if __name__ == "__main__":
    main()
