"""Train a language's network on its treebank, on one core; resumable."""

import logging
import sys
from pathlib import Path
from typing import NamedTuple

from depparse.base.progress import log
from depparse.corpus.sentence import Sentence
from depparse.models.kinds import checked_options
from depparse.models.neural.network.shape import Shape
from depparse.models.neural.training.hyperparameters import Hyperparameters
from depparse.models.neural.training.plan import Plan
from depparse.models.neural.training.trainer import Trainer
from depparse.models.protocol import Training
from depparse.pipeline.archive import write_archive
from depparse.pipeline.checkpoint import CheckpointFile
from scripts.common.treebanks import BUILD, sentences_of

FOLDER = BUILD / "languages"
WIDTH, EPOCHS, HELD_OUT = 160, 44, 250


class Source(NamedTuple):
    treebank: str
    features: int  # as many embeddings as keep the file under 8 MB
    lexicon: Path | None = None


SOURCES = {"pt": Source("pt_bosque", 30_000), "ja": Source("ja_gsd", 20_000, FOLDER / "unidic.tsv")}


def corpus_and_dev(code: str) -> tuple[list[Sentence], list[Sentence]]:
    """Most of the dev set is learned from too. The rest picks the epoch and calibrates."""
    train, dev = (sentences_of(SOURCES[code].treebank, part) for part in ("train", "dev"))
    return train + dev[:-HELD_OUT], dev[-HELD_OUT:]


def main(code: str) -> None:
    logging.basicConfig(format="%(message)s")
    log.setLevel(logging.INFO)
    FOLDER.mkdir(parents=True, exist_ok=True)
    source, (corpus, dev) = SOURCES[code], corpus_and_dev(code)
    options = {"width": WIDTH, "lexicon": source.lexicon, "resume": True}
    training = Training("neural", corpus, dev, 1, 1, checked_options("neural", options))
    training.checkpoint = CheckpointFile(checkpoint := FOLDER / f"{code}.checkpoint")
    hyperparameters = Hyperparameters.for_corpus(sum(map(len, corpus)), EPOCHS)._replace(
        features=source.features, shape=Shape.of_width(WIDTH)
    )
    model = Trainer(training, Plan.of(training)._replace(hyperparameters=hyperparameters)).run()
    write_archive(FOLDER / f"{code}.network", {"model": model.state()})
    checkpoint.unlink()


if __name__ == "__main__":
    main(sys.argv[1])
