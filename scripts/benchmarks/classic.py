"""Whole processes on one core: training and parsing with `rerank`, `treegram` and `tesniere`."""

import depparse
from depparse.base.table import table
from scripts.common.measure import DEPPARSE, measure
from scripts.common.treebanks import BUILD, path_of, sentences_of, words_only

# Each kind's treebank, and the longest test sentences to parse.
RUNS = {"rerank": ("wsj", 40), "treegram": ("wsj", 40), "tesniere": ("la_perseus", 20)}


def main() -> None:
    BUILD.mkdir(exist_ok=True)
    rows: list[list[object]] = []
    for kind, (name, longest) in RUNS.items():
        model, words = BUILD / f"{kind}.depparse", BUILD / f"{kind}.conllu"
        test = words_only([each for each in sentences_of(name, "test") if len(each) <= longest])
        depparse.write(test, words)
        corpus = path_of(name, "train", "mrg" if kind == "treegram" else "conll")
        training = measure([*DEPPARSE, "train", "-q", corpus, "--kind", kind, "-o", model], cores=1)
        depparse.load(model).parse(test[:1])  # this fills the cache of compiled kernels
        parsing = measure([*DEPPARSE, "parse", "-q", "-m", model, words], cores=1)
        title = f"`{kind}`, {name}, up to {longest} words"
        rows.append([title, *training, len(test) / parsing.seconds, parsing.megabytes])
    header = ["", "Training, s", "Peak MB", "Sentences a second", "Peak MB"]
    print(table(header, rows, 1, markdown=True))


if __name__ == "__main__":
    main()
