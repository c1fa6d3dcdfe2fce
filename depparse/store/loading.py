"""Finding a model's file, and reading its state or just what it says of itself."""

import os
from pathlib import Path
from typing import Any

from depparse.base.errors import DepparseError
from depparse.base.stored import State, Stored, require
from depparse.base.version import VERSION
from depparse.io.files.location import Location, check_location
from depparse.models.kinds import KINDS
from depparse.segment.language import LanguageProfile
from depparse.store.archive import read_archive, reporting_damage
from depparse.store.installed import AUTO, by_name
from depparse.store.migrations import migrated, migrated_summary

DEFAULT_MODEL = "model.depparse"
SUMMARY_PARTS = "kind", "about", "profile", "cues", "case_labels"  # of a model's state


def locate(model: Location) -> tuple[Path, str]:
    """The file that a model's name stands for, and how to tell the user which it is."""
    check_location(model)
    is_file = os.access(model, os.F_OK) and not Path(model).is_dir()
    found = by_name(model) if isinstance(model, str) and (model == "en" or not is_file) else None
    return found or (Path(model), os.fspath(model))


def locate_default(model: Location | None) -> tuple[Path | None, str]:
    """As `locate`, with the commands' defaults. There is no file for `auto`."""
    automatic = None, "the model of each document's language"
    if model is not None:
        return automatic if model == AUTO else locate(model)
    if named := os.environ.get("DEPPARSE_MODEL"):
        path, description = locate_default(named)
        return path, f"{description} (from DEPPARSE_MODEL)"
    if os.access(DEFAULT_MODEL, os.F_OK):
        notice = "because it is in this folder; for the bundled models, give `-m auto`"
        return Path(DEFAULT_MODEL), f"./{DEFAULT_MODEL}, {notice}"
    return automatic


def state_of(file: Path, summary: bool = False) -> State:
    """With `summary`, it may have only the SUMMARY_PARTS."""
    state = read_archive(file, summary=summary)
    if "checkpoint" in state and "kind" not in state:
        message = "this is a checkpoint of unfinished training, not a model"
        raise DepparseError(f"{message}; repeat that `depparse train` with --resume", str(file))
    with reporting_damage(file):
        return migrated_summary(state) if summary else migrated(state)


def described(kind: str, format_version: int, about: State, details: State) -> dict[str, Any]:
    """What `depparse info` says of a model."""
    facts = {"kind": kind, "description": KINDS[kind].summary, "format_version": format_version}
    facts |= about | details
    if "decoder" in details:  # which the networks have
        from depparse.models.biaffine.int8.microkernel import microkernel_in_use  # imports numba

        facts["tile"] = microkernel_in_use()
    return facts


def stored_info(file: Path) -> dict[str, Any] | None:
    """`described`, from the summary alone; None if the file has none."""
    state = state_of(file, summary=True)
    with reporting_damage(file):
        if "details" not in (stored := Stored(state)):
            return None
        parts = checked_about(stored), stored.value("details", dict)
        return described(checked_kind(stored), state["format_version"], *parts)


def about(file: Path) -> dict[str, Any]:
    """A model's kind, language, source and scores, without making it ready to parse."""
    return about_and_profile(file)[0]


def about_and_profile(file: Path) -> tuple[dict[str, Any], LanguageProfile | None]:
    state = state_of(file, summary=True)
    with reporting_damage(file):
        stored = Stored(state)
        return checked_about(stored) | {"kind": checked_kind(stored)}, restored_profile(stored)


def checked_about(stored: Stored) -> State:
    about = stored.value("about", dict)
    plain = all(isinstance(fact, str | int) for name, fact in about.items() if name != "scores")
    scores = about.get("scores", {}).values()
    require(plain and all(isinstance(score, float) for score in scores), "about is not plain")
    return about


def restored_profile(stored: Stored) -> LanguageProfile | None:
    return LanguageProfile.restore(stored.part("profile")) if "profile" in stored else None


def checked_kind(stored: Stored) -> str:
    kind: str = stored.value("kind", str)
    require(kind in KINDS, f"depparse {VERSION} has no kind {kind!r}")
    return kind
