"""Table 2 and Figure 7 of Sima'an (2000) on the WSJ split, from words alone.

python -m scripts.experiments.treegram_tables [TRAIN TEST]     the files or folders of another split
"""

import sys
from pathlib import Path
from typing import Any

import depparse
from depparse.base.table import table
from depparse.draw.plots import line_plot
from scripts.common.treebanks import path_of, words_only

DEFAULT = "D5, 2PH, Markov, links (default)"
NO_LINKS = {"bilexical": False}
NEITHER = NO_LINKS | {"markov": False}
# Each system's options, and the paper's recall and precision for it.
SYSTEMS: dict[str, tuple[dict[str, Any], str | None]] = {
    "Treebank PCFG": ({"preset": "pcfg"}, "71.7, 75.8"),
    "D1, 2PH": (NEITHER | {"depth": 1}, "80.0, 81.0"),
    "D4, 2PH": (NEITHER | {"depth": 4}, "82.4, 85.2"),
    "D5, 2PH": (NEITHER, "82.6, 85.0"),
    "D5, 1PH": (NEITHER | {"pre_head": 1}, "82.9, 85.1"),
    "D5, 0PH": (NEITHER | {"pre_head": 0}, "81.4, 84.6"),
    "`--preset paper`": ({"preset": "paper"}, "82.9, 85.1"),
    "D1, 2PH, Markov (neither)": (NO_LINKS | {"depth": 1}, None),
    "D5, 2PH, Markov (structure)": (NO_LINKS, "82.9, 85.1"),
    "D1, 2PH, Markov, links": ({"depth": 1}, None),
    DEFAULT: ({}, None),
    "The default with `--proper`": ({"proper": True}, None),
}
FIGURE, IN_FIGURE = Path("docs/node-height.svg"), ("Treebank PCFG", "D5, 0PH", "D5, 1PH", "D5, 2PH")


def main(train: Path, test: Path) -> None:
    training = list(depparse.read(train))
    gold = [sentence for sentence in depparse.read(test) if len(sentence) <= 40]
    rows, heights = list[list[Any]](), {}
    for name, (options, published) in SYSTEMS.items():
        parses = depparse.train(training, kind="treegram", **options).parse(words_only(gold))
        scores = depparse.evaluate(gold, parses)["brackets"]["all"]
        fallbacks = sum(parse.comment("fallback") is not None for parse in parses)
        figures = (scores[key] for key in ("recall", "precision", "f1", "crossing", "errors"))
        rows.append([name, *figures, fallbacks, published])
        heights[name] = scores["f1_by_height"]
        if name == DEFAULT:
            default_parses = parses
    header = ["System", "LR", "LP", "F1", "CB", "Left out", "Fallbacks", "Paper's LR, LP"]
    print(table(header, rows, markdown=True), end="\n\n")
    series = {name: heights[name] for name in IN_FIGURE}
    FIGURE.write_text(line_plot(series, "Node height, at most", "F1"), "utf-8")

    for sentence in gold:
        sentence.tree = None  # so that arcs are scored
    model_c = depparse.train(training, kind="c", tags="xpos").parse(words_only(gold))
    rows = [
        [name, depparse.evaluate(gold, parses)["classes"]["all"]["attachment"]]
        for name, parses in (("Tree-gram, default", default_parses), ("Model C", model_c))
    ]
    print(table(["Links by Collins's head rules", "Attachment"], rows, markdown=True))


if __name__ == "__main__":
    files = [Path(name) for name in sys.argv[1:]]
    main(*files or (path_of("wsj", part, "mrg") for part in ("train", "test")))
