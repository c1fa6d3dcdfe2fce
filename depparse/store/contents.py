"""All that a model file holds, and saving and restoring it."""

from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np

from depparse.base.arrays import Array
from depparse.base.stored import State, Stored
from depparse.data.fingerprints import NO_FINGERPRINTS
from depparse.extraction.cues import NO_CUES, Cues
from depparse.extraction.markers import CaseLabels
from depparse.io.files.location import Location
from depparse.models.kinds import KINDS
from depparse.models.protocol import Model
from depparse.segment.language import LanguageProfile
from depparse.segment.normalization import Normalizer
from depparse.segment.tokenizers import restore_tokenizer
from depparse.segment.tokens import Tokenizer
from depparse.store.archive import FORMAT_VERSION, reporting_damage, write_archive
from depparse.store.loading import (
    SUMMARY_PARTS,
    checked_about,
    checked_kind,
    described,
    locate,
    restored_profile,
    state_of,
)
from depparse.store.overrides import Overrides


@dataclass(eq=False, repr=False)
class ModelContents:
    kind: str
    model: Model
    tokenizer: Tokenizer
    normalizer: Normalizer
    about: State  # its language, source, licence and scores, as far as they are known
    profile: LanguageProfile | None = None
    format_version: int = FORMAT_VERSION  # of the file that it came from
    overrides: Overrides = field(default_factory=Overrides)
    case_labels: CaseLabels = field(default_factory=CaseLabels)
    cues: Cues = NO_CUES
    fingerprints: Array = field(default_factory=NO_FINGERPRINTS.copy)  # of its training sentences

    @classmethod
    def load(cls, path: Location = "en") -> Self:
        """Open a model by its file, language or treebank; by default, the bundled English one."""
        file, _ = locate(path)
        state = state_of(file)
        with reporting_damage(file):
            return cls.restore(state)

    def save(self, path: Location) -> None:
        state = self.state()
        summary = {name: state[name] for name in SUMMARY_PARTS if name in state}
        write_archive(path, state | {"summary": summary | {"details": self.details(saved=True)}})

    def details(self, saved: bool = False) -> dict[str, Any]:
        names = self.overrides.state()["names"] if saved else [x.name for x in self.overrides.files]
        return self.model.describe() | ({"overrides": names} if names else {})

    def info(self) -> dict[str, Any]:
        return described(self.kind, self.format_version, self.about, self.details())

    def state(self) -> State:
        optional = {
            "profile": self.profile and self.profile.state(),
            "overrides": self.overrides.files and self.overrides.state(),
            "case_labels": self.case_labels.state(),
            "cues": self.cues.state(),
        }
        return {
            "kind": self.kind,
            "about": self.about,
            "tokenizer": self.tokenizer.state(),
            "spelling": self.normalizer.state(),
            "model": self.model.state(),
            **{name: part for name, part in optional.items() if part},
            "fingerprints": self.fingerprints,
        }

    @classmethod
    def restore(cls, state: State) -> Self:
        stored = Stored({"cues": {}, "fingerprints": NO_FINGERPRINTS} | state)
        kind = checked_kind(stored)
        return cls(
            kind,
            KINDS[kind].model_class().restore(kind, stored.part("model")),
            restore_tokenizer(stored.part("tokenizer")),
            Normalizer.restore(stored.part("spelling")),
            checked_about(stored),
            restored_profile(stored),
            state.get("format_version", FORMAT_VERSION),
            Overrides.restore(stored.part("overrides")) if "overrides" in stored else Overrides(),
            CaseLabels.restore(stored.part("case_labels"))
            if "case_labels" in stored
            else CaseLabels(),
            Cues.restore(stored.part("cues")),
            stored.array("fingerprints", np.int32, [None]),
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return self.restore, (self.state(),)
