"""How many errors `depparse check` finds, of those that were put into a treebank at random."""

import csv
import subprocess
from collections.abc import Sequence
from io import StringIO
from random import Random

import depparse
from depparse.base.table import table
from depparse.data.sentence import Sentence, Word
from depparse.io.files.destination import make_folder
from scripts.common.measure import DEPPARSE, Stopwatch
from scripts.common.treebanks import BUILD, sentences_of

SPOILT_SHARE = 0.01
COLUMNS = "upos", "deprel", "head"

Spoilt = dict[tuple[str | None, int], str]  # the column, by the IDs of a sentence and a word


def _other_values(
    word: Word, sentence: Sentence, column: str, known: list[str]
) -> Sequence[object]:
    if column == "head":  # the result is still a tree
        return [x.id for x in sentence if x not in word.subtree and x.id != word.head]
    return [each for each in known if each not in (getattr(word, column), "root")]


def spoil(corpus: list[Sentence], random: Random) -> Spoilt:
    """In place. A tag or a label becomes any other of the corpus's."""
    known = {name: sorted({x for each in corpus for x in each.column(name)}) for name in COLUMNS}
    words = [(word, sentence) for sentence in corpus for word in sentence]
    spoilt: Spoilt = {}
    for word, sentence in random.sample(words, len(words)):
        column = random.choice(COLUMNS)
        others = _other_values(word, sentence, column, known[column])
        if others and (word.head or column == "upos"):
            setattr(word, column, random.choice(others))
            spoilt[sentence.comment("sent_id"), word.id] = column
        if len(spoilt) >= SPOILT_SHARE * len(words):
            break
    return spoilt


def found_share(spoilt: Spoilt, output: str, column: str | None = None) -> float:
    """Of the spoilt words, those among twice as many first rows."""
    rows = list(csv.DictReader(StringIO(output), delimiter="\t"))[: 2 * len(spoilt)]
    listed = {(row["sentence_id"], int(row["id"])) for row in rows}
    wanted = [word for word, own in spoilt.items() if column in (None, own)]
    return len(listed.intersection(wanted)) / len(wanted)


def _row(name: str, corpus: list[Sentence], *options: str) -> list[object]:
    spoilt, path = spoil(corpus, Random(1)), BUILD / "checking" / "spoilt.conllu"
    make_folder(path.parent)
    depparse.write(corpus, path)
    with Stopwatch() as watch:
        output = subprocess.check_output([*DEPPARSE, "check", path, *options], encoding="utf-8")
    shares = (100 * found_share(spoilt, output, column) for column in (None, *COLUMNS))
    return [name, len(spoilt), *shares, round(watch.seconds)]


def main() -> None:
    rows = [
        _row("EWT dev, `-m en`", sentences_of("en_ewt", "dev"), "-m", "en"),
        _row("300 sentences of Wolof, 5 folds", sentences_of("wo_wtb", "train")[:300]),
    ]
    header = ["Found, %", "Spoilt words", "All", "Tags", "Labels", "Heads", "Seconds"]
    print(table(header, rows, 0, markdown=True))


if __name__ == "__main__":
    main()
