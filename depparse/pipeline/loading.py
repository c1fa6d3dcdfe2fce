"""Finding and opening a model."""

import os
from pathlib import Path

from depparse.corpus.files.source import Location, check_location
from depparse.pipeline.archive import read_archive, reporting_damage
from depparse.pipeline.parser import Parser, restore_parser

DEFAULT_MODEL = "model.depparse"
BUNDLED = Path(__file__).parent.parent / "bundled" / "en.depparse"


def locate(model: Location) -> tuple[Path, str]:
    """The file that a model's name stands for, and how to tell the user which it is."""
    check_location(model)
    if model == "en":
        return BUNDLED, "the bundled English model"
    return Path(model), os.fspath(model)


def locate_default(model: Location | None) -> tuple[Path, str]:
    """As `locate`, with the commands' defaults."""
    if model is not None:
        return locate(model)
    if named := os.environ.get("DEPPARSE_MODEL"):
        path, description = locate(named)
        return path, f"{description} (from DEPPARSE_MODEL)"
    if os.access(DEFAULT_MODEL, os.F_OK):
        notice = "because it is in this folder; for the bundled English model, give `-m en`"
        return Path(DEFAULT_MODEL), f"./{DEFAULT_MODEL}, {notice}"
    return locate("en")


def load(path: Location = "en") -> Parser:
    """Open a model file; by default, the bundled English model."""
    file, _ = locate(path)
    state = read_archive(file)
    with reporting_damage(file):
        return restore_parser(state)
