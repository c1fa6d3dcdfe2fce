"""What `train --init en` gains on a new corpus, and what it costs on EWT.

The arguments are files of general English text, to rehearse on.
"""

import sys
from random import Random

import depparse
from depparse.base.table import table
from depparse.data.sentence import raw_text
from scripts.common.measure import DEPPARSE, measure
from scripts.common.treebanks import BUILD, sentences_of, words_only
from scripts.experiments.accuracy import official_scores

FOLDER = BUILD / "fine-tuning"


def las(parser: depparse.Parser, gold: list[depparse.Sentence], raw: bool = False) -> float:
    parses = parser.parse(raw_text(gold) if raw else words_only(gold))
    depparse.write(gold, FOLDER / "gold.conllu")
    depparse.write(parses, FOLDER / "parses.conllu")
    return official_scores(FOLDER / "gold.conllu", FOLDER / "parses.conllu")["LAS"]


def main(text: list[str]) -> None:
    FOLDER.mkdir(parents=True, exist_ok=True)
    start, ewt = depparse.load("en"), sentences_of("en_ewt", "test")
    gum = sentences_of("en_gum_open", "test")
    # At random, since the file's first 600 sentences parse "what is" unlike the rest of Atis.
    atis = Random(0).sample(sentences_of("en_atis", "train"), 200), sentences_of("en_atis", "test")
    own_parses = start.parse(raw_text(sentences_of("en_gum_open", "dev")[:30]))[:10]
    runs = [
        ("Ten of the model's own parses", own_parses, None, []),
        ("200 sentences of GUM", gum[:200], gum[200:500], []),
        ("200 sentences of Atis", *atis, []),
        *([("The same, with `--text`", *atis, ["--text", *text])] if text else []),
    ]
    rows = [["None", None, None, las(start, ewt), las(start, ewt, raw=True), None]]
    corpus_file, model = FOLDER / "corpus.conllu", FOLDER / "model.depparse"
    for title, corpus, test, options in runs:
        depparse.write(corpus, corpus_file)
        command = [*DEPPARSE, "train", corpus_file, "--init=en", "-o", model, *options]
        seconds, tuned = measure(command, cores=1).seconds, depparse.load(model)
        own = [las(parser, test) if test else None for parser in (start, tuned)]
        rows.append([title, *own, las(tuned, ewt), las(tuned, ewt, raw=True), round(seconds)])
    header = ["Corpus", "Its LAS before", "After", "EWT", "EWT, raw text", "Seconds"]
    print(table(header, rows, markdown=True))


if __name__ == "__main__":
    main(sys.argv[1:])
