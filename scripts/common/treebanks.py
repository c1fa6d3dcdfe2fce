"""Where the experiments find their data."""

import os
from pathlib import Path

import depparse
from depparse.store.catalogue.fetch import fetch
from depparse.store.catalogue.treebanks import named

BUILD = Path("build")


def path_of(name: str, part: str, suffix: str = "conll") -> Path:
    """A treebank's `train`, `dev` or `test` file, which not every treebank has."""
    file = f"wsj-{part}.{suffix}" if name == "wsj" else f"{name}-ud-{part}.conllu"
    if given := os.environ.get("DEPPARSE_DATA"):
        return Path(given) / name / file
    return fetch(named(name), Path("data")) / file


def sentences_of(name: str, part: str) -> list[depparse.Sentence]:
    return list(depparse.read(path_of(name, part)))


def words_only(sentences: list[depparse.Sentence]) -> list[depparse.Sentence]:
    return [sentence.without_annotation() for sentence in sentences]
