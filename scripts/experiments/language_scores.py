"""The bundled Portuguese and Japanese models on the raw text of their test sets."""

import depparse
from depparse.base.table import table
from depparse.pipeline.installed import bundled_path
from scripts.experiments.accuracy import scores_of
from scripts.experiments.english_scores import METRICS
from scripts.recipes.languages.network import SOURCES


def main() -> None:
    rows = []
    for code, source in SOURCES.items():
        scores = scores_of(depparse.load(code), source.treebank, True, "test")
        megabytes = bundled_path(code).stat().st_size / 1e6
        rows.append([f"`{code}`, {source.treebank}", *map(scores.get, METRICS), megabytes])
    print(table(["", *METRICS, "MB"], rows, markdown=True))


if __name__ == "__main__":
    main()
