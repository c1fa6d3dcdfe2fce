"""Finding and opening a model."""

import json
import os
from dataclasses import replace
from pathlib import Path
from typing import Any

from depparse.base.errors import DepparseError
from depparse.base.stored import State, Stored
from depparse.corpus.files.source import Location, check_location
from depparse.extraction.cues import Cues
from depparse.extraction.markers import CaseLabels
from depparse.models.kinds import KINDS
from depparse.pipeline.archive import read_archive, reporting_damage
from depparse.pipeline.checkpoint import is_checkpoint
from depparse.pipeline.installed import BUNDLED, bundled_path, by_name
from depparse.pipeline.pipeline import Pipeline, checked_about, checked_kind, restored_profile
from depparse.segment.language import LanguageProfile

DEFAULT_MODEL = "model.depparse"


def locate(model: Location) -> tuple[Path, str]:
    """The file that a model's name stands for, and how to tell the user which it is."""
    check_location(model)
    is_file = os.access(model, os.F_OK) and not Path(model).is_dir()
    found = by_name(model) if isinstance(model, str) and (model == "en" or not is_file) else None
    return found or (Path(model), os.fspath(model))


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


def _state(file: Path) -> State:
    state = read_archive(file)
    if is_checkpoint(state):
        message = "this is a checkpoint of unfinished training, not a model"
        raise DepparseError(f"{message}; repeat that `depparse train` with --resume", str(file))
    return _with_english_facts(state)


def with_bundled_words(pipeline: Pipeline) -> Pipeline:
    """A model of a bundled language gets the cues and case labels that it lacks from that model."""
    if pipeline.cues or (language := pipeline.about.get("language")) not in BUNDLED:
        return pipeline
    bundled = Stored(read_archive(bundled_path(language)))
    case_labels = pipeline.case_labels
    if not case_labels.attested and "case_labels" in bundled:
        case_labels = CaseLabels.restore(bundled.part("case_labels"))
    return replace(pipeline, cues=Cues.restore(bundled.part("cues")), case_labels=case_labels)


def _with_english_facts(state: State) -> State:
    """The English model of release 0.2 kept its language, scores and common words in a file beside
    it. They still belong to any copy of that model, which is known by the size of its corpus."""
    own = state.get("about")
    if not isinstance(own, dict) or "model_labelled_words" not in own or "language" in own:
        return state
    facts = json.loads(bundled_path("en").with_suffix(".json").read_bytes())
    if any(own.get(key) != value for key, value in facts["describes"].items()):
        return state
    return state | {"about": own | facts["about"], **facts["parts"]}


def about(file: Path) -> dict[str, Any]:
    """A model's kind, language, source and scores, without making it ready to parse."""
    return about_and_profile(file)[0]


def about_and_profile(file: Path) -> tuple[dict[str, Any], LanguageProfile | None]:
    state = _state(file)
    with reporting_damage(file):
        stored = Stored(state)
        return checked_about(stored) | {"kind": checked_kind(stored)}, restored_profile(stored)


def load_pipeline(path: Location = "en") -> Pipeline:
    """Open a model by its file, language or treebank; by default, the bundled English one."""
    file, _ = locate(path)
    state = _state(file)
    with reporting_damage(file):
        kind = checked_kind(Stored(state))
    KINDS[kind].check_installed()  # a missing extra is no damage
    with reporting_damage(file):
        pipeline = Pipeline.restore(state)
    # Before format 4, the cues of the bundled languages were in the code.
    return with_bundled_words(pipeline) if pipeline.format_version < 4 else pipeline
