"""The training options of the Tree-gram model, and the settings that they amount to."""

from typing import Any, NamedTuple

from depparse.models.options import Option

OPTIONS = (
    Option(
        "preset",
        str,
        "smoothed",
        "paper has the paper's bounds and no smoothing; pcfg is a plain treebank grammar.",
        choices=("smoothed", "paper", "pcfg"),
    ),
    Option("depth", int, None, "The greatest depth d of a T-gram.", bounds=(1, 8)),
    Option("pre_head", int, None, "The order of the pre-heads.", choices=(0, 1, 2)),
    Option("markov", bool, None, "Condition dependents on the previous one."),
    Option("bilexical", bool, None, "Also score the dependencies between head words."),
    Option("proper", bool, None, "Have each context's weights sum to one."),
    Option("branching", int, None, "The most children b of a T-gram's node.", bounds=(1, 20)),
    Option("open_sites", int, None, "The most open sites n in a T-gram.", bounds=(1, 8)),
    Option("words", int, None, "The most words w in a T-gram.", bounds=(1, 8)),
    Option("frequency", int, None, "The least frequency f of a T-gram.", bounds=(1, 1e6)),
    Option(
        "beam",
        float,
        None,
        "The first pass keeps what is within this log-probability of its best.",
        bounds=(0.1, 1e3),
    ),
    Option(
        "head_rules",
        str,
        None,
        "A file of head and complement rules to use in place of Collins's.",
        names_file=True,
    ),
)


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
