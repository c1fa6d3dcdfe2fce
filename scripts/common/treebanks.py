"""Where the experiments find their data."""

import os
from collections.abc import Iterable
from pathlib import Path

import depparse
from depparse.store.catalogue.fetch import fetch
from depparse.store.catalogue.treebanks import named

BUILD = Path("build")
HELD_OUT_EVERY = 14


def path_of(name: str, part: str, suffix: str = "conll") -> Path:
    """A treebank's `train`, `dev` or `test` file, which not every treebank has.

    Under DEPPARSE_DATA, a file such as de_gsd-train.conllu.xz stands in for the official one.
    """
    file = f"wsj-{part}.{suffix}" if name == "wsj" else f"{name}-ud-{part}.conllu"
    if given := os.environ.get("DEPPARSE_DATA"):
        official = Path(given) / name / file
        return (
            official
            if official.exists()
            else min(official.parent.glob(f"*-{part}.conllu*"), default=official)
        )
    return fetch(named(name), Path("data")) / file


def sentences_of(name: str, part: str) -> list[depparse.Sentence]:
    return list(depparse.read(path_of(name, part)))


def words_only(sentences: list[depparse.Sentence]) -> list[depparse.Sentence]:
    return [sentence.without_annotation() for sentence in sentences]


def training_files(folder: Path) -> list[Path]:
    """Those of a folder that has a folder for each treebank. They may be compressed."""
    return sorted(folder.glob("*/*-train.conllu*"))


def split_off_dev(training_file: Path) -> tuple[list[depparse.Sentence], list[depparse.Sentence]]:
    """A treebank's training and dev sentences. If it has no dev file, some are held out."""
    sentences = list(depparse.read(training_file))
    dev_file = training_file.with_name(training_file.name.replace("-train.", "-dev."))
    if dev_file.exists():
        return sentences, list(depparse.read(dev_file))
    dev = sentences[::HELD_OUT_EVERY]
    del sentences[::HELD_OUT_EVERY]
    return sentences, dev


def file_among(folders: Iterable[Path], name: str, part: str) -> Path:
    """As `path_of`, unless one of these folders of treebanks has it."""
    found = (file for folder in folders for file in sorted(folder.glob(f"{name}/*-{part}.conllu*")))
    return next(found, None) or path_of(name, part)
