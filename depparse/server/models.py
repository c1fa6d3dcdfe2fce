"""The models on offer. A request picks among these by name, and so can never name a file."""

import threading
from collections.abc import Sequence
from pathlib import Path

from depparse.base.errors import DepparseError, OptionError, quoted
from depparse.base.progress import log
from depparse.models.kinds import KINDS
from depparse.pipeline.pipeline import Pipeline
from depparse.store.catalogue.languages import in_ud
from depparse.store.installed import BUNDLED, bundled_path, installed
from depparse.store.loading import about_and_profile, locate


class ServedModel:
    """A model that is opened when it is first asked for."""

    def __init__(self, name: str, file: Path, overrides: str | None = None) -> None:
        self.name, self.file = name, file
        self.about, self.profile = about_and_profile(file)
        self.kind = KINDS[self.about["kind"]]
        # A fault in the overrides is for the user to see at the start.
        self._pipeline = Pipeline.load(file).with_overrides(overrides) if overrides else None
        self._opening = threading.Lock()

    def pipeline(self) -> Pipeline:
        with self._opening:
            if self._pipeline is None:
                try:
                    self._pipeline = Pipeline.load(self.file)
                except DepparseError as error:
                    log.error("%s", error)  # the path is not for the client to see
                    raise RuntimeError from error
            return self._pipeline

    def fact(self, name: str) -> str:
        return str(self.about.get(name, "")).lower().replace(" ", "_").partition("@")[0]


class Models:
    def __init__(self, given: Sequence[str], overrides: str | None = None) -> None:
        """The first of those `given` is the default; with none, English is. The overrides apply to
        those models alone."""
        self.by_name: dict[str, ServedModel] = {}
        for file in dict.fromkeys(locate(each)[0] for each in given or ["en"]):
            if file.stem in self.by_name:
                raise OptionError(f"two models are named {quoted(file.stem)}; rename one file")
            self.by_name[file.stem] = ServedModel(file.stem, file, overrides)
        self.has_named = bool(given)
        self.given = list(self.by_name.values())
        for name, file in ({code: bundled_path(code) for code in BUNDLED} | installed()).items():
            try:
                self.by_name[name] = self.by_name.get(name) or ServedModel(name, file)
            except DepparseError as error:
                log.warning("%s", error)

    def find(self, name: str | None) -> ServedModel:
        """By its name, treebank or language; or as UDPipe names one, `english-ewt-ud-2.15`."""
        if not name:
            return self.given[0]
        if name in self.by_name:
            return self.by_name[name]
        language, treebank, *_ = f"{name}-".lower().replace(" ", "_").split("-")
        language = in_ud(language)
        facts = ("treebank", "language", "language_name")
        fitting = [
            each for each in self.by_name.values() if language and language in map(each.fact, facts)
        ]
        if not fitting:
            raise DepparseError(
                f"there is no model {quoted(name)}; choose from {', '.join(self.by_name)}"
            )
        return max(fitting, key=lambda each: each.fact("treebank").partition("_")[2] == treebank)
