"""What all readers of records share: which columns hold the text and the ID."""

from collections.abc import Sequence
from typing import NamedTuple

from depparse.base.errors import DepparseError, quoted

_NAMES_SHOWN = 12


class Record(NamedTuple):
    line: int
    id: str
    text: str


def place_of(name: str, names: Sequence[str]) -> int | None:
    """The column with a name: exactly, or else in any letter case."""
    if name in names:
        return names.index(name)
    folded = [each.strip("\ufeff \t\xa0").casefold() for each in names]
    return folded.index(name.strip().casefold()) if name.strip().casefold() in folded else None


def listed(names: Sequence[str]) -> str:
    return ", ".join(map(quoted, names[:_NAMES_SHOWN])) + ", …" * (len(names) > _NAMES_SHOWN)


class Columns(NamedTuple):
    """The names that the user gave, if any."""

    text: str | None = None
    id: str | None = None

    @property
    def text_name(self) -> str:
        return self.text or "text"

    def places(self, names: Sequence[str], source: str | None) -> tuple[int, int | None]:
        text, id = place_of(self.text_name, names), place_of(self.id or "id", names)
        if text is None:
            raise self.missing(names, source)
        if id is None and self.id:
            raise _missing(self.id, names, "name one with --id-column", source)
        return text, id

    def missing(self, names: Sequence[str], source: str | None, or_: str = "") -> DepparseError:
        advice = f"name the one that holds the text with --text-column{or_}"
        return _missing(self.text_name, names, advice, source)


def _missing(name: str, names: Sequence[str], advice: str, source: str | None) -> DepparseError:
    message = f"no column is named {quoted(name)}, among {listed(names)}; {advice}"
    return DepparseError(message, source)
