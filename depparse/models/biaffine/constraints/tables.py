"""Label constraints: the combinations that a corpus never has, though chance would produce them.

A word's *category* is its UPOS, together with any feature that changes its syntax.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from depparse.base.arrays import Array
from depparse.base.stored import State, Stored
from depparse.data.sentence import BLANK, Sentence
from depparse.data.vocabulary import Vocabulary
from depparse.lemmas.examples import AUXILIARY, TYPO
from depparse.models.biaffine.inventory import ClassInventory

# A combination is forbidden if chance alone would have made it this often, and the corpus has it
# at under this share of that rate. The share allows for slips in annotation.
MIN_EXPECTED, ANNOTATION_ERROR_RATE = 3.0, 0.002
# The features that change which labels a word can take part in.
_SYNTACTIC = ("ExtPos=", "Typo=")
# Universal Dependencies gives each language a closed list of copulas, and one of auxiliaries.
COPULA = "cop"
_OPEN_SHARE = 0.005  # of a list's words that may have a lemma seen only once
_MIN_LISTED = 100  # words, to show that a list is closed
_MIN_CHILDREN = 0.1  # per word, for a label whose words take children at all
_MAX_BLANK_LEMMAS = 0.01  # as a share of the words, in a corpus that counts as lemmatized
MAX_CELLS = 4_000_000
# The key in a model file for each field of `LabelConstraints`.
_STORED_KEYS = ("own", "below", "beside", "auxiliaries", "copulas", "without_lemma")


def category_of(upos: str, feats: str) -> str:
    return " ".join([upos, *(each for each in feats.split("|") if each.startswith(_SYNTACTIC))])


def _external_upos(category: str) -> str:
    upos, _, external = category.partition(" ExtPos=")
    return (external or upos).partition(" ")[0]


def categories_of(inventory: ClassInventory) -> list[str]:
    """The category of each FEATS class, or of each UPOS if there are none."""
    pairs = [name.split(" ", 1) for name in inventory.classes["feats"].values]
    pairs = pairs or [[upos, BLANK] for upos in inventory.classes["upos"].values]
    return [category_of(*pair) for pair in pairs]


def _never(seen: Array, expected: Array) -> Array:
    return (expected >= MIN_EXPECTED) & (seen <= ANNOTATION_ERROR_RATE * expected)


def _never_together(counts: Array) -> Array:
    """Compare a table of counts with what independent rows and columns would give."""
    return _never(counts, np.outer(counts.sum(axis=1), counts.sum(axis=0)) / max(counts.sum(), 1))


def _counted(shape: tuple[int, ...], *columns: Array) -> Array:
    known = np.all([column >= 0 for column in columns], axis=0)
    cells = np.ravel_multi_index([column[known] for column in columns], shape)
    return np.bincount(cells, minlength=int(np.prod(shape))).reshape(shape)


def _closed_list(lemmas: Counter[str]) -> list[str]:
    """Empty if new lemmas keep turning up."""
    lemmas = Counter({lemma: count for lemma, count in lemmas.items() if lemma != BLANK})
    rare = sum(count == 1 for count in lemmas.values())
    closed = lemmas.total() >= _MIN_LISTED and rare <= _OPEN_SHARE * lemmas.total()
    return sorted(lemmas) if closed else []


def _relaxed(forbidden: Array, counts: Array) -> Array:
    """Allow each cell that was seen. If it was part of a wholly forbidden line of the table, the
    constraint did not depend on that axis, so the whole line is allowed."""
    forbidden, seen = forbidden > 0, counts > 0
    allowed = seen.copy()
    for axis in range(seen.ndim):
        allowed |= forbidden.all(axis, keepdims=True) & seen.any(axis, keepdims=True)
    return (forbidden & ~allowed).astype(np.int8)


def _labels(inventory: ClassInventory) -> Vocabulary[str]:
    return Vocabulary([*inventory.classes["deprel"].values, inventory.root])


def _categories(inventory: ClassInventory) -> Vocabulary[str]:
    return Vocabulary(dict.fromkeys(categories_of(inventory)))


def _lemma_counts(sentences: Sequence[Sentence]) -> defaultdict[str, Counter[str]]:
    """The lemmas of each dependency label, and those of auxiliaries."""
    lemmas: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for word in (word for sentence in sentences for word in sentence if TYPO not in word.feats):
        for name in {word.deprel} | ({word.upos} & {AUXILIARY}):
            lemmas[name][word.lemma] += 1
    return lemmas


class _Arcs(NamedTuple):
    """A corpus's words and arcs as numbers, with -1 for what has no class."""

    category: Array
    label: Array
    child: Array
    head: Array
    category_count: int
    label_count: int

    @classmethod
    def of(cls, sentences: Sequence[Sentence], inventory: ClassInventory) -> Self:
        labels, categories = _labels(inventory), _categories(inventory)
        words = [word for sentence in sentences for word in sentence]
        step = np.array([word.head - word.id if word.head else 0 for word in words])
        return cls(
            categories.encode(category_of(word.upos, word.feats) for word in words),
            labels.encode(word.deprel for word in words),
            np.flatnonzero(step),
            np.flatnonzero(step) + step[step != 0],
            len(categories),
            len(labels),
        )

    def unary_counts(self) -> Array:
        head_is_left = np.zeros_like(self.label)
        head_is_left[self.child] = self.head < self.child
        return _counted(
            (2, self.category_count, self.label_count), head_is_left, self.category, self.label
        )

    def head_child_counts(self) -> Array:
        upper = self.category[self.head], self.label[self.head]
        return _counted(
            (self.category_count, self.label_count, self.label_count),
            *upper,
            self.label[self.child],
        )

    def child_counts(self) -> Array:
        """[word, label]"""
        shape = len(self.label), self.label_count
        return _counted(shape, self.head, self.label[self.child]).astype(np.float32)

    def sibling_counts(self) -> Array:
        children = self.child_counts()
        return children.T @ children - np.diag(children.sum(axis=0))

    def unary(self, plain: Array) -> Array:
        """A category that is too rare to show constraints keeps those of its `plain` UPOS."""
        counts = _counted((self.category_count, self.label_count), self.category, self.label)
        never = _never_together(counts)
        never |= never[plain] & (counts == 0) & (plain >= 0)[:, None]
        sides = _counted(
            (2, self.label_count), (self.head < self.child) + 0, self.label[self.child]
        )
        return never | _never_together(sides)[:, None]

    def head_child(self) -> Array:
        label_count, lower, triples = (
            self.label_count,
            self.label[self.child],
            self.head_child_counts(),
        )
        # Function words have too few children to show a constraint, so count the words themselves.
        shares = _counted((label_count,), lower) / max(len(lower), 1)
        if_heads = np.outer(_counted((label_count,), self.label), shares) * _MIN_CHILDREN
        return (
            _never_together(triples.reshape(-1, label_count)).reshape(triples.shape)
            | _never_together(triples.sum(axis=1))[:, None]
            | _never_together(triples.sum(axis=0))
            | _never(triples.sum(axis=0), if_heads)
        )

    def siblings(self) -> Array:
        children = self.child_counts()
        totals, heads = children.sum(axis=0), max(children.any(axis=1).sum(), 1)
        return _never(self.sibling_counts(), np.outer(totals, totals) / heads)


class LabelConstraints(NamedTuple):
    """Each table has 1 for what is forbidden. The last label is the root's."""

    unary: Array  # [whether its head is to the left, a word's category, its label]
    head_child: Array  # [a head's category, its label, its child's label]
    siblings: Array  # [a label, that of another child of the same head]
    auxiliaries: list[str]
    copulas: list[str]
    without_lemma: list[str]  # labels

    @classmethod
    def learn(cls, sentences: Sequence[Sentence], inventory: ClassInventory) -> Self:
        arcs, categories = _Arcs.of(sentences, inventory), _categories(inventory)
        lemmas = _lemma_counts(sentences)
        blank = sum(sentence.lemmas.count(BLANK) for sentence in sentences)
        lemmatised = (
            _labels(inventory).values if blank < _MAX_BLANK_LEMMAS * len(arcs.label) else []
        )
        return cls(
            arcs.unary(categories.encode(map(_external_upos, categories.values))).astype(np.int8),
            arcs.head_child().astype(np.int8),
            arcs.siblings().astype(np.int8),
            _closed_list(lemmas[AUXILIARY]),
            _closed_list(lemmas[COPULA]),
            [name for name in lemmatised if list(lemmas[name]) == [BLANK]],
        )

    def relaxed(
        self, old: ClassInventory, sentences: Sequence[Sentence], inventory: ClassInventory
    ) -> "LabelConstraints":
        """These constraints over the `old` classes, less those that the sentences break.

        They are too few to show new constraints, so the classes that `inventory` adds have none.
        """
        arcs, lemmas = _Arcs.of(sentences, inventory), _lemma_counts(sentences)
        categories = _categories(inventory).encode(_categories(old).values)
        labels = np.append(np.arange(len(old.classes["deprel"])), arcs.label_count - 1)

        def relaxed_table(forbidden: Array, counts: Array, *axes: Array) -> Array:
            table, cells = np.zeros(counts.shape, np.int8), np.ix_(*axes)
            # A category is gone only if the old model had no FEATS, and the new one has.
            if (categories >= 0).all():
                table[cells] = _relaxed(forbidden, counts[cells])
            return table

        def extended(listed: list[str], name: str) -> list[str]:
            return listed and sorted({*listed, *lemmas[name]} - {BLANK})

        return LabelConstraints(
            relaxed_table(self.unary, arcs.unary_counts(), np.arange(2), categories, labels),
            relaxed_table(self.head_child, arcs.head_child_counts(), categories, labels, labels),
            relaxed_table(self.siblings, arcs.sibling_counts(), labels, labels),
            extended(self.auxiliaries, AUXILIARY),
            extended(self.copulas, COPULA),
            [name for name in self.without_lemma if lemmas[name].keys() <= {BLANK}],
        )

    def state(self) -> State:
        return dict(zip(_STORED_KEYS, self, strict=True))

    @classmethod
    def restore(cls, stored: Stored, inventory: ClassInventory) -> Self:
        label_count, category_count = (
            len(inventory.classes["deprel"]) + 1,
            len(set(categories_of(inventory))),
        )
        return cls(
            stored.array("own", np.int8, [2, category_count, label_count], (0, 2)),
            stored.array("below", np.int8, [category_count, label_count, label_count], (0, 2)),
            stored.array("beside", np.int8, [label_count, label_count], (0, 2)),
            *map(stored.strings, _STORED_KEYS[3:]),
        )


def can_learn(inventory: ClassInventory) -> bool:
    """Constraints need tags and labels, and not so many of them that the tables would be huge."""
    label_count, category_count = (
        len(inventory.classes["deprel"]),
        len(set(categories_of(inventory))),
    )
    return (
        bool(inventory.classes["upos"])
        and 0 < category_count * label_count * label_count <= MAX_CELLS
    )
