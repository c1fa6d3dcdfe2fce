"""Each model family's peak memory, as a whole process, on sentences of 150 words."""

from itertools import islice
from random import Random

import depparse
from depparse.base.table import table
from scripts.common.measure import DEPPARSE, measure
from scripts.common.treebanks import BUILD, path_of, sentences_of

WORDS = 150
# Each kind's treebank and options. The reranker's memory does not depend on its folds.
MODELS = {
    "neural": ("en_ewt", []),
    **dict.fromkeys(("a", "b", "c"), ("en_ewt", [])),
    "rerank": ("wsj", ["--folds", "2"]),
    "treegram": ("wsj", []),
    "tesniere": ("la_perseus", []),
}


def main() -> None:
    (folder := BUILD / "memory").mkdir(parents=True, exist_ok=True)
    random, rows = Random(0), []
    # A word that was never seen may have any of many tags.
    unknown = ["".join(random.choices("aeioubdgklmnrst", k=6)) for _ in range(WORDS)]
    for kind, (name, options) in MODELS.items():
        model = "en" if kind == "neural" else folder / f"{kind}.depparse"
        if kind != "neural":
            corpus = path_of(name, "train", "mrg" if kind == "treegram" else "conll")
            measure([*DEPPARSE, "train", "-q", corpus, "--kind", kind, *options, "-o", model])
        real = list(
            islice((form for each in sentences_of(name, "test") for form in each.forms), WORDS)
        )
        depparse.load(model).parse([real[:9]])  # this fills the cache of compiled kernels
        row: list[object] = [f"`{kind}`, {name}"]
        for forms in (real, unknown):
            depparse.write([depparse.Sentence(forms)], words := folder / "words.conllu")
            row.append(measure([*DEPPARSE, "parse", "-q", "-m", model, words], cores=1).megabytes)
        rows.append(row)
    print(table(["Peak MB", "Words of the test set", "Unknown words"], rows, markdown=True))


if __name__ == "__main__":
    main()
