"""The lemmas and tags that overrides give to words, as annotation that a parse must keep."""

from dataclasses import replace

import numpy as np

from depparse.base.characters import INVISIBLES
from depparse.base.errors import quoted
from depparse.base.string_tables import find_all, string_index
from depparse.base.strings import Categorical, Strings
from depparse.data.sentence import BLANK, WORD_COLUMNS
from depparse.models.prediction import ModelInput
from depparse.models.protocol import Model
from depparse.segment.cleaning import without_invisibles
from depparse.store.overrides import WordEntry

_LISTED_TAGS = 20  # an error names all of a model's tags only if they are this few


def _comparable(column: str, value: str) -> str:
    """Features may be written in any order."""
    return "|".join(sorted(value.split("|"))) if column == "feats" else value


def _checked_values(column: str, entries: dict[str, WordEntry], model: Model) -> list[str]:
    """Each entry's value for a column, as the model spells it, or BLANK."""
    if column == "lemma":
        return [entry.cells.get(column, BLANK) for entry in entries.values()]
    tags = {_comparable(column, tag): tag for tag in model.tag_set(column)}
    for form, (cells, file) in entries.items():
        if column in cells and _comparable(column, cells[column]) not in tags:
            if not tags:
                usable = ["lemma", *(name for name in WORD_COLUMNS[1:] if model.tag_set(name))]
                problem = f"this model cannot be given {column}; give {' or '.join(usable)}"
            else:
                advice = f"choose from {', '.join(sorted(tags))}"
                advice = (
                    advice if len(tags) <= _LISTED_TAGS else "use one that it gives to other words"
                )
                problem = f"the model has no {column} {quoted(cells[column])}; {advice}"
            raise file.error("words", form, problem)
    values = (entry.cells.get(column) for entry in entries.values())
    return [tags[_comparable(column, value)] if value else BLANK for value in values]


class WordOverrides:
    def __init__(self, entries: dict[str, WordEntry], model: Model) -> None:
        # Entries are numbered from 1, and 0 stands for any other word.
        self._index = string_index(entries)
        self._columns = {
            column: Categorical.of([BLANK, *_checked_values(column, entries, model)])
            for column in WORD_COLUMNS
            if any(column in entry.cells for entry in entries.values())
        }

    def added_to(self, inputs: ModelInput, written: Strings) -> ModelInput:
        """`written` are the forms before normalization. An entry that contradicts what is already
        given for a word is not applied to that word."""
        marked = written.containing(INVISIBLES)
        visible = written.replaced(marked, list(map(without_invisibles, written.pick(marked))))
        numbers = find_all(self._index, visible) + 1
        for name in self._columns.keys() & inputs.given.keys():
            for word in np.flatnonzero((numbers > 0) & inputs.is_given(name)).tolist():
                if self._columns[name][numbers[word]] not in (BLANK, inputs.given[name][word]):
                    numbers[word] = 0
        given = dict(inputs.given)
        for name, values in self._columns.items():
            if (column := values.taken(numbers)).ids.any():
                given[name] = inputs.overlay(name, column) if name in given else column
        return replace(inputs, given=given)
