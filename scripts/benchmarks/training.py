"""Default training on two million words, as a whole process on two cores."""

from depparse.base.table import table
from scripts.common.measure import DEPPARSE, measure
from scripts.common.treebanks import BUILD, path_of, sentences_of

COPIES = 10


def main() -> None:
    BUILD.mkdir(exist_ok=True)
    corpus = [*[path_of("en_ewt", "train")] * COPIES, "--dev", path_of("en_ewt", "dev")]
    cost = measure(
        [*DEPPARSE, "train", *corpus, "--jobs", 2, "-o", BUILD / "large.depparse"], cores=2
    )
    words = COPIES * sum(map(len, sentences_of("en_ewt", "train")))
    row = [f"EWT, {COPIES} times", words, cost.seconds / 60, cost.megabytes]
    print(table(["Corpus", "Words", "Minutes", "Peak MB"], [row], 1, markdown=True))


if __name__ == "__main__":
    main()
