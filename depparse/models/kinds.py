"""The registry of kinds. Listing them imports no model, and so no numba."""

import pkgutil
from dataclasses import dataclass
from typing import Any

from depparse.base.errors import OptionError
from depparse.models.eisner import options as eisner
from depparse.models.options import Option
from depparse.models.protocol import Model


@dataclass(frozen=True)
class Kind:
    summary: str
    class_path: str
    options: tuple[Option, ...]
    needs_trees: bool = True

    def model_class(self) -> type[Model]:
        model_class: type[Model] = pkgutil.resolve_name(f"depparse.models.{self.class_path}")
        return model_class


_EISNER = "eisner.model:EisnerModel"
KINDS = {
    "a": Kind("Eisner's model A: lexical affinities", _EISNER, eisner.WITH_NGRAMS),
    "b": Kind("Eisner's model B: selectional preferences", _EISNER, eisner.WITH_NGRAMS),
    "c": Kind("Eisner's model C: recursive generation", _EISNER, eisner.GENERATIVE),
    "c-prime": Kind("Eisner's model C': C without lexical links", _EISNER, eisner.GENERATIVE),
    "x": Kind("Eisner's model X: an n-gram tagger", _EISNER, eisner.WITH_NGRAMS, needs_trees=False),
    "baseline": Kind("Eisner's baseline: commonest tag and link", _EISNER, eisner.BASELINE),
}
DEFAULT_KIND = "c"


def kinds_with(option: Option) -> list[str]:
    return [name for name, kind in KINDS.items() if option in kind.options]


def all_options() -> dict[str, Option]:
    return {option.name: option for kind in KINDS.values() for option in kind.options}


def checked_options(kind: str, given: dict[str, Any]) -> dict[str, Any]:
    """A value for each of a kind's options. Another kind's options are refused."""
    if kind not in KINDS:
        raise OptionError(f"unknown kind {kind!r}; choose from {', '.join(KINDS)}")
    for name in given:
        option = all_options().get(name)
        if option is None:
            raise OptionError(f"unknown option {name!r}; see `depparse train --help`")
        if option not in KINDS[kind].options:
            owners = ", ".join(kinds_with(option))
            raise OptionError(f"{option.flag} does not apply to kind {kind}; it is for {owners}")
    return {option.name: option.checked(given.get(option.name)) for option in KINDS[kind].options}
