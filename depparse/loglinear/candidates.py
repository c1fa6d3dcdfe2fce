"""Sets of candidate analyses, as one sparse matrix of feature values."""

import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import chain
from typing import Any

import numpy as np
from scipy import sparse

from depparse.base.arrays import Array, offsets
from depparse.base.errors import DepparseError, quoted
from depparse.io.files.decoding import read_text
from depparse.io.files.lines import numbered_lines
from depparse.io.files.location import Location, source_name

Record = Mapping[str, Any]

_LARGEST_VALUE = 1e12
_LONGEST_RECORD = 1 << 27


@dataclass
class Candidates:
    """Made by `Candidates.read` or `Candidates.from_records`."""

    values: sparse.csr_array  # [candidate, feature]
    sizes: Array  # how many candidates each set has
    correct: Array  # for each candidate
    names: list[str]  # of the features
    # Each feature's largest value, where `values` holds only differences within a set.
    largest: Array | None = None
    # Added to each candidate's score in training, so that it must lose by this much more.
    margins: Array | None = None

    @classmethod
    def read(cls, path: Location, *, encoding: str | None = None) -> "Candidates":
        """From a JSON Lines file with a set a line."""
        return cls.from_records(read_records(path, encoding))

    @classmethod
    def from_records(cls, records: Iterable[Record]) -> "Candidates":
        """From dictionaries like the lines of that file."""
        ids: dict[str, int] = {}
        columns, values, widths, sizes, correct = [], [], [], [], []
        for number, record in enumerate(records, 1):
            if problem := _problem_with(record):
                raise DepparseError(f"set {number}: {problem}")
            sizes.append(len(record["candidates"]))
            for candidate in record["candidates"]:
                features = candidate["features"]
                columns += [ids.setdefault(name, len(ids)) for name in features]
                values += features.values()
                widths.append(len(features))
                correct.append(bool(candidate.get("correct")))
        parts = np.array(values, float), np.array(columns, np.int64), offsets(widths)
        matrix = sparse.csr_array(parts, shape=(len(widths), len(ids)))
        return cls(matrix, np.array(sizes, np.int64), np.array(correct, bool), list(ids))

    def __len__(self) -> int:
        return len(self.sizes)

    def by_set(self, operation: np.ufunc, values: Array) -> Array:
        return operation.reduceat(values, offsets(self.sizes)[:-1])

    def spread(self, values: Array) -> Array:
        """Each set's value, for each of its candidates."""
        return np.repeat(values, self.sizes, axis=0)

    def membership(self, values: Array) -> sparse.csr_array:
        """[set, candidate], holding each candidate's value in the row of its set."""
        # Indices of the same width as the features', or a product would widen and copy those.
        width = self.values.indices.dtype
        return sparse.csr_array(
            (values, np.arange(len(values), dtype=width), offsets(self.sizes).astype(width))
        )

    def subset(self, chosen: Array) -> "Candidates":
        rows = self.spread(chosen)
        parts = self.values[rows], self.sizes[chosen], self.correct[rows], self.names
        return Candidates(
            *parts, self.largest, None if self.margins is None else self.margins[rows]
        )

    def informative(self) -> "Candidates":
        """The ambiguous sets that have a correct candidate. No other set is trained or scored."""
        chosen = (self.sizes > 1) & self.by_set(np.logical_or, self.correct)
        if not chosen.any():
            raise DepparseError('no set has both a "correct" candidate and another; mark some')
        return self if chosen.all() else self.subset(chosen)

    def scores(self, weights: Mapping[str, float]) -> Array:
        return self.values @ np.array([weights.get(name, 0.0) for name in self.names], float)

    def log_totals(self, scores: Array) -> Array:
        peaks = self.by_set(np.maximum, scores)
        return peaks + np.log(self.by_set(np.add, np.exp(scores - self.spread(peaks))))


def _problem_with(record: Any) -> str | None:
    candidates = record.get("candidates") if isinstance(record, Mapping) else None
    if not (candidates and isinstance(candidates, list)):
        return 'there is no list of "candidates"; give each set one or more'
    for candidate in candidates:
        features = candidate.get("features") if isinstance(candidate, Mapping) else None
        if not isinstance(features, Mapping):
            return 'a candidate has no "features"; give an object of names and numbers'
        if candidate.get("correct") not in (None, True, False):
            return '"correct" is neither true nor false; write one of them'
        for name, value in features.items():
            if not (
                isinstance(value, int | float | np.number)
                and abs(float(value) if isinstance(value, np.number) else value) <= _LARGEST_VALUE
            ):
                return f"the feature {quoted(str(name))} is not a number up to 1e12; correct it"
    return None


def read_records(path: Location, encoding: str | None) -> Iterator[Record]:
    source = source_name(path)
    lines = numbered_lines(read_text(path, encoding), source, _LONGEST_RECORD)
    for number, line in chain.from_iterable(lines):
        if not (line := line.lstrip("\ufeff").strip()):
            continue
        try:
            record = json.loads(line)
        except (ValueError, RecursionError) as error:
            message = (
                f"this is not JSON ({getattr(error, 'msg', 'too large')}); write an object a line"
            )
            raise DepparseError(message, source, number) from None
        if problem := _problem_with(record):
            raise DepparseError(problem, source, number)
        yield record
