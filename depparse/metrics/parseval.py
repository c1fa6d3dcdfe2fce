"""PARSEVAL, as evalb computes it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import Any, NamedTuple

from depparse.base.errors import DepparseError, counted, quoted
from depparse.base.progress import log
from depparse.data.phrases import TRACE, WRAPPERS, Tree, escaped, unescaped
from depparse.data.sentence import Sentence
from depparse.io.files.decoding import read_text
from depparse.io.files.lines import numbered_lines
from depparse.io.files.location import Location, source_name
from depparse.metrics.comparison import percentage, precision_recall

HEIGHTS = range(2, 13)


@dataclass
class EvalbParameters:
    """The defaults are those of evalb's COLLINS.prm."""

    cutoff: int = 40
    labelled: bool = True
    deleted: set[str] = field(default_factory=lambda: {"TOP", TRACE, ",", ":", "``", "''", "."})
    not_in_length: set[str] = field(default_factory=lambda: {TRACE})
    same_labels: dict[str, str] = field(default_factory=lambda: {"PRT": "ADVP"})
    same_words: dict[str, str] = field(default_factory=dict)

    @classmethod
    def read(cls, path: Location | None) -> "EvalbParameters":
        if path is None:
            return cls()
        settings, source = (
            cls(deleted=set(), not_in_length=set(), same_labels={}),
            source_name(path),
        )
        for number, line in chain.from_iterable(numbered_lines(read_text(path), source)):
            match line.lstrip("\ufeff").split():
                case [] | ["DEBUG" | "MAX_ERROR", _]:
                    pass
                case [first, *_] if first.startswith("#"):
                    pass
                case ["CUTOFF_LEN", size] if size.isdecimal():
                    settings.cutoff = int(size[:9])
                case ["LABELED", "0" | "1" as flag]:
                    settings.labelled = flag == "1"
                case ["DELETE_LABEL", label]:
                    settings.deleted.add(label)
                case ["DELETE_LABEL_FOR_LENGTH", label]:
                    settings.not_in_length.add(label)
                case ["EQ_LABEL" | "EQ_WORD" as key, one, other]:
                    same = settings.same_labels if key == "EQ_LABEL" else settings.same_words
                    old, new = same.get(other, other), same.get(one, one)
                    same.update(
                        {name: new for name in (other, *same) if same.get(name, name) == old}
                    )
                case _:
                    message = f"{quoted(line)} is no evalb parameter that is known here; remove it"
                    raise DepparseError(message, source, number)
        return settings


class _Bracket(NamedTuple):
    label: str
    start: int
    stop: int
    height: float  # the mean length of the paths down to its words


class _Bracketing:
    def __init__(self, trees: Sequence[Tree], settings: EvalbParameters) -> None:
        self.settings, self.length = settings, 0
        self.text = [unescaped(word) for tree in trees for word in tree.words()]
        self.words: list[str] = []
        self.tags: list[str] = []
        self.brackets: list[_Bracket] = []
        for tree in trees:
            self._add(tree._replace(label="TOP") if tree.label in WRAPPERS else tree)

    def _add(self, node: Tree) -> int:
        """Return the summed lengths of the paths to its words."""
        settings, start = self.settings, len(self.words)
        label, kept = (
            settings.same_labels.get(node.category, node.category),
            node.category not in settings.deleted,
        )
        if node.word is not None:
            self.length += node.label not in settings.not_in_length
            if kept:
                word = escaped(node.word)
                self.words.append(unescaped(settings.same_words.get(word, word)))
                self.tags.append(label)
            return int(kept)
        paths = sum(map(self._add, node.phrases))
        size = len(self.words) - start
        if size and kept:
            name = label if settings.labelled else ""
            self.brackets.append(_Bracket(name, start, start + size, 1 + paths / size))
        return paths + size

    def spans(self, height: float = float("inf")) -> Counter[tuple[str, int, int]]:
        return Counter(bracket[:3] for bracket in self.brackets if bracket.height <= height)


def paired_trees(gold: list[Sentence], predicted: list[Sentence]) -> list[list[Tree]]:
    """The predicted trees for each gold one. As in evalb, a line may have none or several."""
    one_a_line = all(each.line_of() == number for number, each in enumerate(gold, 1))
    lines = [each.line_of() or 0 for each in predicted]
    by_line: list[list[Tree]] = [[] for _ in gold]
    irregular = len(predicted) != len(gold) or len(set(lines)) < len(lines)
    if irregular and one_a_line and lines and 0 < min(lines) <= max(lines) <= len(gold):
        for line, each in zip(lines, predicted, strict=True):
            by_line[line - 1] += filter(None, [each.tree])
        return by_line
    if len(predicted) != len(gold):
        message = f"there are {counted(len(predicted), 'tree')} for the gold's {len(gold):,}"
        source = predicted[0].source if predicted else None
        raise DepparseError(f"{message}; compare parses of the same sentences", source)
    return [[each.tree] if each.tree else [] for each in predicted]


def _tally(gold: _Bracketing, predicted: _Bracketing) -> Counter[Any]:
    tally: Counter[Any] = Counter(sentences=1)
    if not predicted.words or predicted.words != gold.words:
        tally.update(["errors" if predicted.words else "skipped"])
        tally["mistagged"] = predicted.text == gold.text
        return tally
    matched = (gold.spans() & predicted.spans()).total()
    crossing = sum(
        any(a < c < b < d or c < a < d < b for _, a, b, _ in gold.brackets)
        for _, c, d, _ in predicted.brackets
    )
    tally.update(
        valid=1,
        matched=matched,
        gold=len(gold.brackets),
        predicted=len(predicted.brackets),
        complete=matched == len(gold.brackets) == len(predicted.brackets),
        crossing=crossing,
        none_crossing=crossing == 0,
        two_crossing=crossing <= 2,
        words=len(gold.words),
        tagged=sum(map(str.__eq__, gold.tags, predicted.tags)),
    )
    for height in HEIGHTS:
        low, high = gold.spans(height), predicted.spans(height)
        tally.update(
            {(height, k): spans.total() for k, spans in enumerate((low & high, low, high))}
        )
    return tally


def _summary(tally: Counter[Any]) -> dict[str, Any]:
    valid = tally["valid"]
    return {
        **precision_recall(tally["matched"], tally["gold"], tally["predicted"]),
        "crossing": tally["crossing"] / valid if valid else 0.0,
        "no_crossing": percentage(tally["none_crossing"], valid),
        "two_or_less_crossing": percentage(tally["two_crossing"], valid),
        "complete_match": percentage(tally["complete"], valid),
        "tagging": percentage(tally["tagged"], tally["words"]),
        **{name: tally[name] for name in ("sentences", "errors", "skipped", "valid")},
        "f1_by_height": {
            str(height): precision_recall(*(tally[height, k] for k in range(3)))["f1"]
            for height in HEIGHTS
        },
    }


def parseval(
    gold: list[Sentence], predicted: list[list[Tree]], settings: EvalbParameters
) -> dict[str, Any]:
    """As evalb does, leave out and count the sentences with no parse or with other words."""
    everything, short, first_error = Counter[Any](), Counter[Any](), None
    for sentence, trees in zip(gold, predicted, strict=True):
        truth = _Bracketing([sentence.tree] if sentence.tree else [], settings)
        tally = _tally(truth, _Bracketing(trees, settings))
        everything.update(tally)
        short.update(tally if truth.length <= settings.cutoff else ())
        if tally["errors"] and first_error is None:
            first_error = sentence
    if first_error is not None:
        problem = "the prediction has other words or punctuation tags here"
        if not (everything["valid"] or everything["mistagged"]):
            raise first_error.error(f"{problem}; compare parses of the same sentences")
        log.warning(
            "%s; left out %s",
            first_error.error(problem),
            counted(everything["errors"], "such sentence"),
        )
    return {"all": _summary(everything), f"up_to_{settings.cutoff}": _summary(short)}
