"""The bundled Portuguese and Japanese models on the raw text of their test sets."""

import depparse
from depparse.base.table import table
from depparse.store.installed import bundled_path
from scripts.experiments.accuracy import scores_of
from scripts.experiments.english_scores import METRICS


def main() -> None:
    rows = []
    for code, treebank in (("pt", "pt_bosque"), ("ja", "ja_gsd")):
        scores = scores_of(depparse.load(code), treebank, True, "test")
        megabytes = bundled_path(code).stat().st_size / 1e6
        rows.append([f"`{code}`, {treebank}", *map(scores.get, METRICS), megabytes])
    print(table(["", *METRICS, "MB"], rows, markdown=True))


if __name__ == "__main__":
    main()
