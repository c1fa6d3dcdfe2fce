"""The bundled English model on both treebanks, beside default training on EWT alone."""

import sys
from pathlib import Path

import depparse
from depparse.base.table import table
from depparse.store.installed import bundled_path
from scripts.common.treebanks import sentences_of
from scripts.common.validator import invalid_ids
from scripts.experiments.accuracy import output_path, scores_of
from scripts.experiments.confidence import head_calibration_error
from scripts.experiments.train_default import model_path

TREEBANKS = {"en_ewt": "EWT", "en_gum_open": "GUM"}
METRICS = ("Words", "Sentences", "UPOS", "UFeats", "Lemmas", "UAS", "LAS")


def invalid_share(path: Path, language: str = "en", level: int = 5) -> float:
    """The percentage of sentences in which the UD validator finds an error."""
    return 100 * len(invalid_ids(path, language, level)) / sum(1 for _ in depparse.read(path))


def figures(parser: depparse.Parser, name: str, part: str) -> list[float]:
    raw = scores_of(parser, name, True, part)
    return [
        *(raw[metric] for metric in METRICS),
        invalid_share(output_path(name, True)),
        scores_of(parser, name, False, part)["LAS"],
        head_calibration_error(parser, sentences_of(name, part)),
    ]


def main(part: str = "test") -> None:
    models = {"Bundled": bundled_path("en"), "EWT alone": model_path("en_ewt")}
    columns = {
        f"{model}, on {title}": figures(depparse.load(path), name, part)
        for model, path in models.items()
        for name, title in TREEBANKS.items()
    }
    titles = [*METRICS, "Invalid sentences, %", "LAS, gold tokens", "HeadProb error, gold tokens"]
    rows = [list(row) for row in zip(titles, *columns.values(), strict=True)]
    print(table(["", *columns], rows, markdown=True))


if __name__ == "__main__":
    main(*sys.argv[1:])
