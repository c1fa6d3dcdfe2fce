"""A batch of sentences as arrays: the one type that passes between the stages of parsing."""

import copy
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, groupby, pairwise
from numbers import Integral
from typing import Any, cast

import numpy as np

from depparse.base.arrays import Array, offsets, run_indices
from depparse.base.errors import DepparseError
from depparse.base.strings import Categorical, Strings
from depparse.data.metadata import Metadata, Outline
from depparse.data.sentence import (
    BATCH_WORDS,
    BLANK,
    TEXT_COLUMNS,
    Place,
    Sentence,
    batched_by_words,
    comment_value,
    has_whole_tree,
    misc_value,
)

UNKNOWN = -1  # as a head or a character offset
NOWHERE = Place("", 0, 0)


@dataclass
class Batch:
    """The words of all its sentences, end to end. Iterating over it makes `Sentence` objects."""

    # For each word.
    columns: dict[str, Strings]  # by their names in TEXT_COLUMNS; one that is absent is blank
    heads: Array
    starts: Array  # where its token lies in the text
    ends: Array
    # For each sentence.
    bounds: Array  # its first word, with one more entry for the end of the last
    metadata: Sequence[Metadata]
    # For each word, further entries of MISC by their keys. A table reads these without parsing.
    misc_entries: dict[str, Categorical] = field(default_factory=dict)

    @classmethod
    def of(cls, sentences: Sequence[Sentence]) -> "Batch":
        bounds = offsets(list(map(len, sentences)))

        def cells(attribute: str) -> list[Any]:
            lists = (getattr(each, attribute) or [None] * len(each) for each in sentences)
            joined = list(chain.from_iterable(lists))
            if len(joined) != bounds[-1]:
                raise DepparseError(f"a sentence's {attribute} and forms differ in number")
            return joined

        return cls(
            {name: _text_column(cells(attribute)) for name, attribute in TEXT_COLUMNS.items()},
            number_column(cells("heads")),
            number_column(cells("starts")),
            number_column(cells("ends")),
            bounds,
            list(map(Metadata.of, sentences)),
        )

    @classmethod
    def interleaved(cls, parts: Sequence["Batch"]) -> "Batch":
        """The sentences of batches that each have some documents, in the documents' order."""
        names = {name for part in parts for name in ("misc", *part.columns)}
        heads, starts, ends, lengths = (
            np.concatenate([getattr(part, name) for part in parts])
            for name in ("heads", "starts", "ends", "lengths")
        )
        columns = {x: Strings.concatenated([part.column(x) for part in parts]) for x in names}
        metadata = [own for part in parts for own in part.metadata]
        whole = cls(columns, heads, starts, ends, offsets(lengths), metadata)
        return whole.select(np.argsort([place.number for place in whole.places()], kind="stable"))

    def __len__(self) -> int:
        return len(self.metadata)

    def __iter__(self) -> Iterator[Sentence]:
        columns: dict[str, list[Any]] = {
            attribute: self.column(name).values
            if name in self.columns or name == "misc"
            else [BLANK] * len(self.forms)
            for name, attribute in TEXT_COLUMNS.items()
        }
        columns["heads"] = number_list(self.heads)
        columns["starts"], columns["ends"] = number_list(self.starts), number_list(self.ends)
        for words, own in zip(self.slices(), map(Metadata.of, self.metadata), strict=True):
            sentence = Sentence(()) if own.original is None else copy.copy(own.original)
            vars(sentence).update({name: cells[words] for name, cells in columns.items()})
            if sentence.starts.count(None) == len(sentence):  # type: ignore[arg-type]
                sentence.starts, sentence.ends = [], []
            sentence.comments, sentence.multiwords = own.comments, own.multiwords
            sentence.source, sentence.lines, sentence.place = own.source, own.lines, own.place
            sentence.empty_nodes, sentence.tree = own.empty_nodes, own.tree
            yield sentence

    @property
    def forms(self) -> Strings:
        return self.columns["form"]

    @property
    def lengths(self) -> Array:
        return self.bounds[1:] - self.bounds[:-1]

    def slices(self) -> list[slice]:
        """Each sentence's words."""
        return [slice(first, stop) for first, stop in pairwise(self.bounds.tolist())]

    def word_ids(self) -> Array:
        return np.arange(len(self.forms)) - self.bounds[:-1].repeat(self.lengths) + 1

    def column(self, name: str) -> Strings:
        column = self.columns.get(name) or Categorical.repeated(BLANK, len(self.forms))
        if name == "misc":
            for key, values in self.misc_entries.items():
                entries = Strings.of([f"{key}={value}" for value in values.names.values])
                column = merge_misc(column, Categorical(entries, values.ids))
        return column

    def has(self, name: str) -> bool:
        """Whether any word has a value in a text column."""
        return name in self.columns and not self.columns[name].equal_to(BLANK).all()

    @property
    def outline(self) -> Outline | None:
        """Its metadata, if that is still in the columns that segmentation gave it."""
        metadata = self.metadata
        return metadata if isinstance(metadata, Outline) and metadata.made is None else None

    def places(self) -> list[Place]:
        """Each sentence's, or NOWHERE."""
        if outline := self.outline:
            firsts = pairwise([*(run.first for run in outline.runs), len(self)])
            runs = zip(outline.runs, firsts, strict=True)
            return [place for run, (first, stop) in runs for place in [run.place] * (stop - first)]
        return [own.place or NOWHERE for own in self.metadata]

    def surfaces(self) -> Strings:
        """Each word's form, or its multiword token's, or nothing for the rest of that token."""
        replacements = {
            start + word - 1: form * (word == first)
            for start, own in zip(self.bounds.tolist(), self.metadata, strict=False)
            for first, last, form, *_ in own.multiwords
            for word in range(first, last + 1)
        }
        return self.forms.replaced(list(replacements), list(replacements.values()))

    def joined_tokens(self, sentences: list[int]) -> list[str]:
        """As `Sentence.joined_tokens`, for those with these indices."""
        return (
            [each.joined_tokens() for each in self.select(np.array(sentences))] if sentences else []
        )

    def add_text(self) -> None:
        """Give a `# text` to each sentence that has none."""
        texts = (comment_value(own.comments, "text") for own in self.metadata)
        lacking = [index for index, text in enumerate(texts) if text is None]
        for index, text in zip(lacking, self.joined_tokens(lacking), strict=True):
            self.metadata[index].comments.append(f"# text = {text}")

    def has_whole_trees(self) -> bool:
        """Whether every word has a head and a label."""
        return not (self.heads == UNKNOWN).any() and not self.column("deprel").equal_to(BLANK).any()

    def misc_values(self, key: str) -> Categorical:
        """Each word's value for a key of MISC, or "" if it has none."""
        if key in self.misc_entries:
            return self.misc_entries[key]
        return Categorical.of([misc_value(misc, key) or "" for misc in self.column("misc").values])

    def has_projective_heads(self) -> Array:
        """For each word: whether its sentence has CoNLL-X's PHEAD and PDEPREL as DEPS and MISC."""
        if "deps" not in self.columns:
            return np.zeros(len(self.forms), bool)
        lengths = self.lengths
        first_cells = self.columns["deps"].pick(self.bounds[:-1][lengths > 0])
        is_number = np.array([cell.isdecimal() for cell in first_cells], bool)
        return is_number.repeat(lengths[lengths > 0])

    def select(self, sentences: Array) -> "Batch":
        """A copy of the sentences with these indices, which may repeat."""
        words = run_indices(self.bounds, sentences)
        return replace(
            self,
            columns={name: column.taken(words) for name, column in self.columns.items()},
            heads=self.heads[words],
            starts=self.starts[words],
            ends=self.ends[words],
            bounds=offsets(self.lengths[sentences]),
            metadata=[Metadata.of(self.metadata[index]) for index in sentences.tolist()],
            misc_entries={key: values.taken(words) for key, values in self.misc_entries.items()},
        )

    def split(self, words: int) -> Iterator["Batch"]:
        """Smaller batches, each of which ends with the sentence that brings it to this size."""
        first = 0
        while first < len(self):
            stop = min(int(self.bounds.searchsorted(self.bounds[first] + words)), len(self))
            yield self.select(np.arange(first, stop))
            first = stop


def unbatched(items: Iterable[Sentence | Batch]) -> Iterator[Sentence]:
    for item in items:
        if isinstance(item, Batch):
            yield from item
        else:
            yield item


def in_batches(items: Iterable[Sentence | Batch], words: int = BATCH_WORDS) -> Iterator[Batch]:
    """Runs of sentences become batches of about so many words, and batches stay as they are."""
    for are_batches, run in groupby(items, lambda item: isinstance(item, Batch)):
        if are_batches:
            yield from cast(Iterator[Batch], run)
        else:
            yield from map(Batch.of, batched_by_words(cast(Iterator[Sentence], run), words))


def is_parsed(given: Sentence | Batch) -> bool:
    """Whether every word has a head and a label."""
    return given.has_whole_trees() if isinstance(given, Batch) else has_whole_tree(given)


def merge_misc(old: Strings, new: Strings) -> Strings:
    """Two columns of MISC entries as one."""
    pairs = zip(old.values, new.values, strict=True)
    return Strings.of([b if a == BLANK else a if b == BLANK else f"{a}|{b}" for a, b in pairs])


def number_column(values: Iterable[int | None]) -> Array:
    """Heads or offsets as an array. A program may have put anything into a sentence's lists."""
    numbers = [
        value
        if type(value) is int or (value is not None and isinstance(value, Integral))
        else UNKNOWN
        for value in values
    ]
    return np.array(numbers, np.int64)


def number_list(column: Array) -> list[int | None]:
    return [None if value < 0 else value for value in column.tolist()]


def _text_column(cells: list[Any]) -> Strings:
    try:
        return Strings.of(cells)
    except TypeError:  # a program may have put anything into a sentence's lists
        return Strings.of([BLANK if cell is None else str(cell) for cell in cells])
