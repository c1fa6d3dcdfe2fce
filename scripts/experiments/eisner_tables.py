"""Tables 1 and 2 of Eisner (1996) on the WSJ split, beside the paper's figures."""

import sys
from typing import Any

import depparse
from depparse.base.table import table
from scripts.common.treebanks import sentences_of, words_only

SYSTEMS = {"a": "A", "b": "B", "c": "C", "c-prime": "C'", "x": "X", "baseline": "Baseline"}
CLASSES = {
    "all": "All tokens",
    "non_punctuation": "Non-punctuation",
    "nouns": "Nouns",
    "lexical_verbs": "Lexical verbs",
}
# One figure for each class above.
PAPER = {
    "tagging": {
        "a": (90.2, 88.9, 90.1, 74.6),
        "b": (90.9, 89.8, 89.8, 75.9),
        "c": (90.8, 89.6, 90.2, 73.3),
        "c-prime": (90.5, 89.3, 90.4, 75.8),
        "x": (91.0, 89.8, 90.0, 73.3),
        "baseline": (79.8, 77.1, 86.2, 67.5),
    },
    "attachment": {
        "a": (75.9, 75.0, 75.7, 66.5),
        "b": (72.8, 75.4, 71.8, 63.1),
        "c": (78.1, 79.2, 77.2, 71.0),
        "c-prime": (66.6, 68.8, 55.9, 46.9),
        "baseline": (47.3, 51.1, 29.8, 21.0),
    },
}


def main(part: str = "test") -> None:
    training, gold = sentences_of("wsj", "train"), sentences_of("wsj", part)

    def scores(kind: str, **options: Any) -> Any:
        parser = depparse.train(training, kind=kind, **options)
        return depparse.evaluate(gold, parser.parse(words_only(gold)))["classes"]

    results = {kind: scores(kind) for kind in SYSTEMS}
    for measure, paper in PAPER.items():
        rows = [
            [title, *(f"{results[k][name][measure]:.1f} ({paper[k][row]})" for k in paper)]
            for row, (name, title) in enumerate(CLASSES.items())
        ]
        header = [f"{measure.capitalize()} (paper)", *map(SYSTEMS.__getitem__, paper)]
        print(table(header, rows, markdown=True), end="\n\n", flush=True)

    pilot = {
        kind: scores(kind, smoothing="pilot", **({"ngram": 2} if kind in "abx" else {}))["all"]
        for kind in SYSTEMS
        if kind != "baseline"
    }
    figures = [
        [measure.capitalize(), *(pilot[k][measure] if k in paper else None for k in pilot)]
        for measure, paper in PAPER.items()
    ]
    print(table(["Pilot's settings", *map(SYSTEMS.__getitem__, pilot)], figures, 1, markdown=True))


if __name__ == "__main__":
    main(*sys.argv[1:])
