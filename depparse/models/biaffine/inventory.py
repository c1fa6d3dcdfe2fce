"""The classes that the network chooses among: UPOS, XPOS, FEATS and dependency labels."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Self

import numpy as np

from depparse.base.arrays import Array, offsets
from depparse.base.compiled import kernel
from depparse.base.progress import log
from depparse.base.stored import State, Stored, require
from depparse.base.strings import Categorical, Strings
from depparse.data.sentence import BLANK, Sentence
from depparse.data.vocabulary import Vocabulary, root_label
from depparse.models.biaffine.logits import argmax, log_softmax
from depparse.models.prediction import Annotation

MAX_CLASSES = 1_500
FORBIDDEN_PENALTY = 1e4
TAG_COLUMNS = ("upos", "xpos", "feats")


def class_names(sentence: Sentence, column: str) -> list[str]:
    """Each word's class, or BLANK for none. FEATS classes include UPOS, so that the two agree."""
    if column == "feats":
        pairs = zip(sentence.upos, sentence.feats, strict=True)
        return [BLANK if upos == feats == BLANK else f"{upos} {feats}" for upos, feats in pairs]
    if column == "deprel":
        arcs = zip(sentence.deprels, sentence.heads, strict=True)
        return [label if head else BLANK for label, head in arcs]
    return sentence.column(column)


def _commonest(column: str, names: Iterable[str], inherited: list[str]) -> list[str]:
    counts = Counter(names)
    del counts[BLANK]
    if len(counts) > MAX_CLASSES:
        message = "%s has %s distinct values; only the commonest %s will be predicted"
        log.warning(message, column.upper(), f"{len(counts):,}", f"{MAX_CLASSES:,}")
    return list(dict.fromkeys(inherited + [name for name, _ in counts.most_common(MAX_CLASSES)]))


@kernel
def _best_classes(
    logits: Array,
    cuts: tuple[int, int, int],
    pairs: Array,
    upos_of_feats: Array,
    compatibility: Array,
    totals: Array,
    best: Array,
) -> None:
    """`best[column, word]`. The three columns of `logits` end at `cuts`."""
    for word in range(len(logits)):
        row = logits[word]
        xpos, feats = row[cuts[0] : cuts[1]], row[cuts[1] : cuts[2]]
        if compatibility.size and len(feats):
            # Nearly always, each column's own best is compatible with the others.
            best[0, word], best[1, word] = argmax(row[: cuts[0]]), argmax(xpos)
            best[2, word] = argmax(feats)
            is_agreed = upos_of_feats[best[2, word]] == best[0, word]
            if is_agreed and compatibility[best[0, word], best[1, word]] > 0:
                continue
        # Each UPOS with its best XPOS; then the best FEATS class with those of its UPOS.
        for upos in range(len(totals)):
            totals[upos] = -np.inf if len(pairs) else 0
        for k in range(len(pairs)):
            totals[pairs[k, 0]] = max(totals[pairs[k, 0]], xpos[pairs[k, 1]])
        chosen = 0
        for upos in range(cuts[0]):
            totals[upos] += row[upos]
            chosen = upos if totals[upos] > totals[chosen] else chosen
        top, best[1, word], best[2, word] = np.float32(-np.inf), 0, 0
        for k in range(cuts[2] - cuts[1]):
            if feats[k] + totals[upos_of_feats[k]] > top:
                top, best[2, word], chosen = (
                    feats[k] + totals[upos_of_feats[k]],
                    k,
                    upos_of_feats[k],
                )
        top, best[0, word] = np.float32(-np.inf), chosen
        for k in range(len(pairs)):
            if pairs[k, 0] == chosen and xpos[pairs[k, 1]] > top:
                top, best[1, word] = xpos[pairs[k, 1]], pairs[k, 1]


class ClassInventory:
    def __init__(self, classes: dict[str, list[str]], root: str, compatibility: Array) -> None:
        """A column that the corpus lacks has no classes. `root` is the root's label.

        `compatibility[upos, xpos]` says which pairs the corpus has.
        """
        self.compatibility = compatibility
        # A UPOS that was seen with no XPOS may have any, as may all words if there is no UPOS.
        seen = compatibility if len(compatibility) else np.zeros((1, compatibility.shape[1]))
        self._pairs = np.argwhere((seen > 0) | ~seen.any(axis=1, keepdims=True)).copy(order="C")
        self.classes = {column: Vocabulary(names) for column, names in classes.items()}
        self.root = root
        bounds = offsets([len(classes[column]) for column in TAG_COLUMNS]).tolist()
        self.tag_count, self._cuts = bounds[-1], (bounds[1], bounds[2], bounds[3])
        self.spans = {column: slice(*bounds[k : k + 2]) for k, column in enumerate(TAG_COLUMNS)}
        pairs = [name.split(" ", 1) for name in classes["feats"]]
        self.feats = Vocabulary(feats for _, feats in pairs)
        self.upos_of_feats = self.classes["upos"].encode([upos for upos, _ in pairs], unknown=0)
        names = classes | {"feats": self.feats.values, "deprel": [*classes["deprel"], root]}
        self._names = {column: Strings.of(values) for column, values in names.items()}

    @classmethod
    def of(cls, sentences: Sequence[Sentence], inherited: "ClassInventory | None") -> Self:
        root = root_label(sentences, inherited.root if inherited else "root")
        classes = {}
        for column in (*TAG_COLUMNS, "deprel"):
            annotated = sentences if any(each.has(column) for each in sentences) else []
            names = (name for sentence in annotated for name in class_names(sentence, column))
            if column == "deprel":
                names = (name for name in names if name != root)
            known = inherited.classes[column].values if inherited else []
            classes[column] = _commonest(column, names, known)
        upos, xpos = Vocabulary(classes["upos"]), Vocabulary(classes["xpos"])
        # A value with no class lands in a spare last row or column.
        compatibility = np.zeros((len(upos) + 1, len(xpos) + 1), np.int8)
        for sentence in sentences:
            compatibility[upos.encode(sentence.upos), xpos.encode(sentence.xpos)] = 1
        if inherited:
            compatibility[tuple(map(slice, inherited.compatibility.shape))] |= (
                inherited.compatibility
            )
        return cls(classes, root, compatibility[:-1, :-1].copy())

    @property
    def tag_names(self) -> list[str]:
        """A distinct name for each of the tagger's outputs."""
        return [
            f"{column}={name}" for column in TAG_COLUMNS for name in self.classes[column].values
        ]

    def gold_classes(self, sentences: Iterable[Sentence], column: str) -> Array:
        """Each word's class in a column, or -1 for none."""
        names = (name for sentence in sentences for name in class_names(sentence, column))
        return self.classes[column].encode(names)

    @cached_property
    def _parts(self) -> list[list[str]]:
        return [name.replace(" ", "|", 1).split("|") for name in self.classes["feats"].values]

    @cached_property
    def part_names(self) -> Vocabulary[str]:
        """The UPOS tags and single features that several FEATS classes have."""
        return Vocabulary.by_frequency((part for each in self._parts for part in each), least=2)

    def shared_parts(self) -> Array:
        """[part, tagger's output]: which FEATS classes have each of the `part_names`.

        A class's weights are its own plus those of its parts, so rare classes learn from others.
        """
        parts, names = self._parts, self.part_names
        members = np.zeros((len(names), self.tag_count), np.float32)
        for output, each in enumerate(parts, self.spans["feats"].start):
            members[[names.ids[part] for part in each if part in names.ids], output] = 1
        return members

    def best_classes(self, logits: Array) -> Array:
        """[column, word]: the best summed score, among combinations that the corpus has."""
        best, totals = np.empty((3, len(logits)), np.int64), np.empty(self._cuts[0] + 1, np.float32)
        tables = self._pairs, self.upos_of_feats, self.compatibility
        _best_classes(np.ascontiguousarray(logits), self._cuts, *tables, totals, best)
        return best

    def best_tags(self, logits: Array) -> Annotation:
        return {
            name: each.values for name, each in self.tag_columns(self.best_classes(logits)).items()
        }

    def tag_columns(self, best: Array) -> dict[str, Categorical]:
        columns = zip(TAG_COLUMNS, best, strict=True)
        return {
            name: Categorical(self._names[name], ids) for name, ids in columns if self.classes[name]
        }

    def best_labels(self, logits: Array, heads: Array) -> list[str]:
        return self.label_column(logits.argmax(axis=1), heads).values

    def label_column(self, best: Array, heads: Array) -> Categorical:
        return Categorical(
            self._names["deprel"], np.where(heads > 0, best, len(self.classes["deprel"]))
        )

    @property
    def main_tag(self) -> str | None:
        """The column whose probability is reported as the tag's."""
        return next((column for column in ("upos", "xpos") if self.classes[column]), None)

    def tag_probabilities(self, logits: Array, chosen: list[str], temperature: float) -> Array:
        column = str(self.main_tag)
        probabilities = np.exp(log_softmax(logits[:, self.spans[column]] / temperature))
        return probabilities[np.arange(len(chosen)), self.classes[column].encode(chosen)]

    def forbid_others(self, logits: Array, given: Mapping[str, Strings]) -> None:
        """Rule out the classes that contradict given tags, unless that would leave none."""
        if not given:
            return
        upos_of_feats = [name.split(" ", 1)[0] for name in self.classes["feats"].values]
        # The given column, the column whose classes it constrains, and each class's value for it.
        for source, column, values in (
            ("upos", "upos", self.classes["upos"].values),
            ("xpos", "xpos", self.classes["xpos"].values),
            ("upos", "feats", upos_of_feats),
            ("feats", "feats", self.feats.values),
        ):
            if source in given:
                tags = given[source].categorical()
                distinct = np.array(tags.names.values)[:, None]
                agrees = (np.array(values, str) == distinct) & (distinct != BLANK)
                penalties = np.float32(FORBIDDEN_PENALTY) * (
                    ~agrees & agrees.any(axis=1, keepdims=True)
                )
                words = np.flatnonzero(penalties.any(axis=1)[tags.ids])
                logits[words, self.spans[column]] -= penalties[tags.ids[words]]

    def state(self) -> State:
        return {column: names.values for column, names in self.classes.items()} | {
            "root": [self.root],
            "accord": self.compatibility,
        }

    @classmethod
    def restore(cls, stored: Stored) -> Self:
        classes = {column: stored.strings(column) for column in (*TAG_COLUMNS, "deprel")}
        require(
            all(len(names) <= 20 * MAX_CLASSES for names in classes.values()), "too many classes"
        )
        compatibility = stored.array(
            "accord", np.int8, [len(classes["upos"]), len(classes["xpos"])]
        )
        return cls(classes, stored.strings("root")[0], compatibility)
