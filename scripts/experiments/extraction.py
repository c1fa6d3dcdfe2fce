"""Enhanced graphs on EWT's test set, and triples on CaRB (Bhardwaj et al. 2019)."""

import subprocess
import sys
from pathlib import Path

import depparse
from depparse.base.table import table
from depparse.data.sentence import raw_text
from scripts.common.treebanks import BUILD, path_of, sentences_of
from scripts.experiments.accuracy import official_scores
from scripts.experiments.english_scores import invalid_share


def graph_scores(parser: depparse.Parser) -> str:
    gold, output, rows = sentences_of("en_ewt", "test"), BUILD / "enhanced.conllu", []
    for title, parses in {
        "Gold trees": parser.parse(gold, keep="all", enhanced=True),
        "Raw text": parser.parse(raw_text(gold), enhanced=True),
    }.items():
        depparse.write(parses, output)
        scores = official_scores(path_of("en_ewt", "test"), output)
        rows.append([title, scores["LAS"], scores["ELAS"], scores["EULAS"], invalid_share(output)])
    return table(["From", "LAS", "ELAS", "EULAS", "Invalid sentences, %"], rows, markdown=True)


def carb_scores(parser: depparse.Parser, gold: Path, scorer: Path) -> str:
    """Each line of both files has a tokenized sentence, a predicate, a subject and an object."""
    texts = dict.fromkeys(line.partition("\t")[0] for line in gold.read_text("utf-8").splitlines())
    lines = [
        f"{text}\t{each.predicate}\t{each.subject}\t{each.object}\n"
        for text, parse in zip(texts, parser.parse(map(str.split, texts)), strict=True)
        for each in depparse.triples(parse, embedded=True)
    ]
    (output := BUILD / "carb.tsv").write_text("".join(lines), "utf-8")
    return subprocess.check_output([sys.executable, scorer, gold, output], text=True)


def main(*carb: str) -> None:
    """Any arguments are a file of CaRB's gold triples and a script that scores against it."""
    BUILD.mkdir(exist_ok=True)
    print(graph_scores(parser := depparse.load()))
    if carb:
        print(f"\nCaRB: {carb_scores(parser, *map(Path, carb))}")


if __name__ == "__main__":
    main(*sys.argv[1:])
