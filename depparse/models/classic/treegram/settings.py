"""The settings that the Tree-gram model's options amount to."""

from typing import Any, NamedTuple


class Settings(NamedTuple):
    preset: str = "smoothed"
    depth: int = 5
    pre_head: int = 2
    markov: bool = True
    branching: int = 5
    open_sites: int = 4
    words: int = 3
    frequency: int = 5
    beam: float = 9.0
    bilexical: bool = True
    proper: bool = False

    @classmethod
    def of(cls, options: dict[str, Any]) -> "Settings":
        """Options that are not given take their preset's value."""
        given = {name: options[name] for name in cls._fields if options.get(name) is not None}
        return cls(**_PRESETS[options["preset"]] | given)

    @property
    def smoothed(self) -> bool:
        return self.preset == "smoothed"

    @property
    def plain(self) -> bool:
        return self.preset == "pcfg"

    def first_pass(self) -> "Settings":
        return self._replace(depth=1, pre_head=0, markov=False)


_PRESETS: dict[str, dict[str, Any]] = {
    "smoothed": {},
    "paper": {"bilexical": False, "proper": True},
    "pcfg": {"depth": 1, "pre_head": 0, "markov": False, "bilexical": False, "proper": True},
}
