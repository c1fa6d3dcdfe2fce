"""Finding and opening a model."""

import os
from pathlib import Path

from depparse.base.errors import DepparseError
from depparse.corpus.source import Location
from depparse.pipeline.archive import read_archive, reporting_damage
from depparse.pipeline.parser import Parser, restore_parser

DEFAULT_MODEL = "model.depparse"


def locate(model: Location | None) -> tuple[Path, str]:
    """The file that a model's name stands for, and how to tell the user which it is."""
    if model is not None:
        return Path(model), os.fspath(model)
    if named := os.environ.get("DEPPARSE_MODEL"):
        path, description = locate(named)
        return path, f"{description} (from DEPPARSE_MODEL)"
    if Path(DEFAULT_MODEL).exists():
        return Path(DEFAULT_MODEL), f"./{DEFAULT_MODEL}"
    raise DepparseError("there is no model here; train one, or name one with -m")


def load(path: Location) -> Parser:
    """Open a model file."""
    state = read_archive(path)
    with reporting_damage(path):
        return restore_parser(state)
