"""Training options that belong to some kinds only, declared once for library and command line."""

import os
from dataclasses import dataclass
from typing import Any

from depparse.base.errors import OptionError
from depparse.io.files.location import check_location


@dataclass(frozen=True)
class Option:
    name: str
    type: type
    default: Any
    help: str
    choices: tuple[Any, ...] = ()
    bounds: tuple[float, float] | None = None
    names_file: bool = False

    @property
    def flag(self) -> str:
        return "--" + self.name.replace("_", "-")

    def checked(self, value: Any) -> Any:
        if value is None:
            return self.default
        if self.names_file:
            check_location(value)
        if self.choices and value not in self.choices:
            choices = ", ".join(map(str, self.choices))
            raise OptionError(f"{self.flag} cannot be {value!r}; choose from {choices}")
        if self.bounds:
            low, high = self.bounds
            if not (isinstance(value, int | float) and low <= value <= high):
                raise OptionError(f"{self.flag} cannot be {value!r}; give {low:g} to {high:g}")
        return os.fspath(value) if self.type is str else self.type(value)
