"""How honest and how useful the bundled model's probabilities are, on EWT test."""

import numpy as np

import depparse
from depparse.base.arrays import Array
from depparse.base.table import table
from scripts.common.treebanks import sentences_of, words_only

BINS = 10


def column(sentences: list[depparse.Sentence], name: str) -> Array:
    return np.array([cell for sentence in sentences for cell in sentence.column(name)])


def stated(sentences: list[depparse.Sentence], key: str) -> Array:
    entries = (word.misc.partition(f"{key}=")[2] for sentence in sentences for word in sentence)
    return np.array([float(entry.partition("|")[0]) for entry in entries])


def calibration_error(probabilities: Array, right: Array) -> float:
    bins = np.minimum((probabilities * BINS).astype(int), BINS - 1)
    return 100 * float(np.abs(np.bincount(bins, probabilities - right)).sum()) / len(right)


def head_calibration_error(parser: depparse.Parser, gold: list[depparse.Sentence]) -> float:
    parses = parser.parse(words_only(gold), confidence=True)
    right = column(parses, "head") == column(gold, "head")
    return calibration_error(stated(parses, "HeadProb"), right)


def main() -> None:
    parser, gold = depparse.load(), sentences_of("en_ewt", "test")
    parses = parser.parse(words_only(gold), confidence=True)
    right = {
        name: column(parses, name) == column(gold, name) for name in ("head", "deprel", "upos")
    }
    heads, attached = stated(parses, "HeadProb"), right["head"]
    rows: list[list[object]] = [
        [
            "DeprelProb, where the head is right",
            calibration_error(stated(parses, "DeprelProb")[attached], right["deprel"][attached]),
        ],
        ["TagProb", calibration_error(stated(parses, "TagProb"), right["upos"])],
    ]
    wolof = depparse.train(sentences_of("wo_wtb", "train")[:200], jobs=1)
    small = head_calibration_error(wolof, sentences_of("wo_wtb", "test"))
    rows.append(["HeadProb, from 200 sentences of `wo_wtb`", small])
    print(table(["", "Expected calibration error, %"], rows, markdown=True), end="\n\n")

    rows = [
        [
            str(floor),
            100 * float((heads >= floor).mean()),
            100 * float(attached[heads >= floor].mean()),
        ]
        for floor in (0, 0.5, 0.7, 0.9, 0.95, 0.99)
    ]
    print(
        table(["HeadProb at least", "Coverage, %", "Heads right, %"], rows, 1, markdown=True),
        end="\n\n",
    )

    partial = [sentence.copy() for sentence in gold]
    for sentence in partial:
        sentence.heads[1::2] = [None] * (len(sentence) // 2)
    given = np.not_equal(column(partial, "head"), None)  # type: ignore[call-overload]
    rows = []
    for title, keep in (
        ("Nothing", []),
        ("Every second head", ["head"]),
        ("All tags", ["upos", "xpos", "feats"]),
    ):
        agree = column(parser.parse(partial, keep=keep), "head") == column(gold, "head")
        rows.append([title, 100 * float(agree[given].mean()), 100 * float(agree[~given].mean())])
    print(
        table(
            ["Kept", "Odd words' heads right, %", "Even words' heads right, %"], rows, markdown=True
        )
    )


if __name__ == "__main__":
    main()
