"""The bundled models other than English, on the raw text of their test sets.

The arguments are folders that have a folder for each treebank.
"""

import sys
from pathlib import Path

import depparse
from depparse.base.table import table
from depparse.data.sentence import raw_text
from depparse.store.installed import BUNDLED, bundled_path
from scripts.common.treebanks import BUILD, file_among
from scripts.experiments.accuracy import official_scores, output_path
from scripts.experiments.english_scores import METRICS, invalid_share


def figures(code: str, folders: list[Path]) -> dict[str, float]:
    parser = depparse.load(code)
    name = str(parser.info()["treebank"])
    sentences = list(depparse.read(file_among(folders, name, "test")))
    # The scorer reads no compressed file.
    gold, output = BUILD / f"{name}-gold.conllu", output_path(name, True)
    depparse.write(sentences, gold)
    depparse.write(parser.parse(raw_text(sentences)), output)
    scores = official_scores(gold, output)
    return {metric: scores[metric] for metric in METRICS} | {
        "Invalid sentences, %": invalid_share(output, code, level=3),
        "MB": bundled_path(code).stat().st_size / 1e6,
    }


def main(*folders: str) -> None:
    BUILD.mkdir(exist_ok=True)
    results = {code: figures(code, list(map(Path, folders))) for code in BUNDLED if code != "en"}
    rows = [[f"`{code}`", *each.values()] for code, each in results.items()]
    print(table(["", *results["pt"]], rows, markdown=True))


if __name__ == "__main__":
    main(*sys.argv[1:])
