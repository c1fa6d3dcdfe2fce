"""What all readers of records share: which columns hold the text and the ID."""

from collections.abc import Sequence
from typing import NamedTuple

from depparse.base.errors import DepparseError, quoted

# In order of preference. `doc_id` is the name in our own tables and in R's text packages.
ID_NAMES = ("id", "doc_id")
_NAMES_SHOWN = 12


class Record(NamedTuple):
    line: int  # or the row, in a binary format
    number: int  # from 1, counting the rows that pandas counts
    id: str
    text: str
    carried: tuple[str, ...] = ()  # its cells in `Columns.carried`
    part: str = ""  # its sheet, if several are read


def _folded(name: str) -> str:
    return "_".join(name.replace("\ufeff", "").split()).casefold()


def place_of(name: str, names: Sequence[str]) -> int | None:
    """The column with a name: exactly, or else in any letter case and with spaces for `_`."""
    if name in names:
        return names.index(name)
    folded = list(map(_folded, names))
    return folded.index(_folded(name)) if _folded(name) in folded else None


def listed(names: Sequence[str]) -> str:
    return ", ".join(map(quoted, names[:_NAMES_SHOWN])) + ", …" * (len(names) > _NAMES_SHOWN)


class Columns(NamedTuple):
    """The names that the user gave, if any."""

    text: str | None = None
    id: str | None = None
    carried: tuple[str, ...] = ()

    @property
    def text_name(self) -> str:
        return self.text or "text"

    @property
    def id_names(self) -> tuple[str, ...]:
        return (self.id,) if self.id else ID_NAMES

    def places(self, names: Sequence[str], source: str | None) -> tuple[int, int | None]:
        text = place_of(self.text_name, names)
        if text is None:
            raise self.missing(names, source)
        if len(twins := [k for k, name in enumerate(names, 1) if name == names[text]]) > 1:
            problem = (
                f"columns {' and '.join(map(str, twins))} are both named {quoted(names[text])}"
            )
            advice = "rename one, or give --text-column the number of the one to read"
            raise DepparseError(f"{problem}; {advice}", source)
        return text, self.id_place(names, source)

    def id_place(self, names: Sequence[str], source: str | None) -> int | None:
        for name in self.id_names:
            if (place := place_of(name, names)) is not None:
                return place
        if self.id:
            raise _missing(self.id, names, "name one with --id-column", source)
        return None

    def carried_places(self, names: Sequence[str], source: str | None) -> list[int]:
        """A column may also be given by its number."""
        places = []
        for name in self.carried:
            place = place_of(name, names)
            if place is None and name.isdecimal() and len(name) < 9 and 0 < int(name) <= len(names):
                place = int(name) - 1
            if place is None:
                raise _missing(name, names, "only those can be carried", source)
            places.append(place)
        return places

    def missing(self, names: Sequence[str], source: str | None, or_: str = "") -> DepparseError:
        advice = f"name the one that holds the text with --text-column{or_}"
        return _missing(self.text_name, names, advice, source)


def _missing(name: str, names: Sequence[str], advice: str, source: str | None) -> DepparseError:
    message = f"no column is named {quoted(name)}, among {listed(names)}; {advice}"
    return DepparseError(message, source)
