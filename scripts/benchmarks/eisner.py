"""Model C's training time, speed and memory on one core, and what its tag beam costs."""

import depparse
from depparse.base.table import table
from scripts.common.measure import DEPPARSE, Stopwatch, measure
from scripts.common.treebanks import BUILD, path_of, sentences_of, words_only

# The longest sentences whose chart holds all 45 tags for every word.
EXACT_UP_TO = 18


def main() -> None:
    BUILD.mkdir(exist_ok=True)
    model, longest_file = BUILD / "wsj-c.depparse", BUILD / "longest.conllu"
    training, dev = sentences_of("wsj", "train"), sentences_of("wsj", "dev")
    test = words_only(sentences_of("wsj", "test"))
    longest = max(training + dev + test, key=len)
    depparse.write([longest], longest_file)

    train = [*DEPPARSE, "train", "-q", "--kind", "c", path_of("wsj", "train"), "-o", model]
    parse = [*DEPPARSE, "parse", "-q", "-m", model, longest_file]
    # The first round fills the cache of compiled kernels.
    costs = [(measure(train, cores=1), measure(parse, cores=1)) for _ in range(2)][-1]
    parser = depparse.load(model)
    parser.parse(words_only(dev))
    with Stopwatch() as watch:
        parser.parse(test)
    rows: list[list[object]] = [
        ["Training, whole process, seconds", costs[0].seconds],
        ["Parsing the test split, words a second", round(sum(map(len, test)) / watch.seconds)],
        [f"The {len(longest)}-word sentence, whole process, seconds", costs[1].seconds],
        ["The same, peak MB", costs[1].megabytes],
    ]
    print(table(["Model C", ""], rows, 1, markdown=True), end="\n\n", flush=True)

    short = [sentence for sentence in dev if len(sentence) <= EXACT_UP_TO]
    rows, exact = [], None
    for beam in (0, 0.001, 0.01, 0.1):
        parser = depparse.train(training, kind="c", tag_beam=beam)
        with Stopwatch() as watch:
            parses = parser.parse(words_only(short))
        exact = exact or parses
        same = sum(a == b for a, b in zip(parses, exact, strict=True))
        scores = depparse.evaluate(short, parses)["classes"]["all"]
        speed = round(scores["tokens"] / watch.seconds)
        rows.append(
            [str(beam), f"{same} of {len(short)}", scores["tagging"], scores["attachment"], speed]
        )
    header = ["--tag-beam", "Same parse as exact", "Tagging", "Attachment", "Words a second"]
    print(table(header, rows, markdown=True))


if __name__ == "__main__":
    main()
