"""The rules that a corpus keeps: what it never does, though it had every chance to."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from depparse.base.arrays import Array
from depparse.base.stored import State, Stored
from depparse.corpus.sentence import BLANK, Sentence
from depparse.models.graph_based.inventory import Labels
from depparse.models.graph_based.lemmas.examples import AUXILIARY, TYPO
from depparse.models.vocabulary import Vocabulary

# A combination is ruled out if chance alone would have made it this often, and the corpus has it
# at under this share of that rate. The share allows for slips in annotation.
LEAST_EXPECTED, SLIPS = 3.0, 0.002
# The features that change which relations a word can take part in.
_SYNTACTIC = ("ExtPos=", "Typo=")
# Universal Dependencies gives each language a closed list of copulas, and one of auxiliaries.
COPULA = "cop"
_OPEN_SHARE = 0.005  # of a list's words that may have a lemma seen only once
_LEAST_LISTED = 100
_FEWEST_CHILDREN = 0.1  # a word, for a kind of word that takes children at all
MOST_CELLS = 4_000_000


def category_of(upos: str, feats: str) -> str:
    return " ".join([upos, *(each for each in feats.split("|") if each.startswith(_SYNTACTIC))])


def _stands_for(category: str) -> str:
    upos, _, external = category.partition(" ExtPos=")
    return (external or upos).partition(" ")[0]


def categories_of(labels: Labels) -> list[str]:
    """The category of each FEATS class, or of each UPOS if there are none."""
    pairs = [name.split(" ", 1) for name in labels.classes["feats"].values]
    pairs = pairs or [[upos, BLANK] for upos in labels.classes["upos"].values]
    return [category_of(*pair) for pair in pairs]


def _never(seen: Array, expected: Array) -> Array:
    return (expected >= LEAST_EXPECTED) & (seen <= SLIPS * expected)


def _never_together(counts: Array) -> Array:
    """For a table of counts, beside what its rows and columns would give if independent."""
    return _never(counts, np.outer(counts.sum(axis=1), counts.sum(axis=0)) / max(counts.sum(), 1))


def _counted(shape: tuple[int, ...], *columns: Array) -> Array:
    known = np.all([column >= 0 for column in columns], axis=0)
    cells = np.ravel_multi_index([column[known] for column in columns], shape)
    return np.bincount(cells, minlength=int(np.prod(shape))).reshape(shape)


def _closed_list(lemmas: Counter[str]) -> list[str]:
    """Empty if new lemmas keep turning up."""
    lemmas = Counter({lemma: count for lemma, count in lemmas.items() if lemma != BLANK})
    rare = sum(count == 1 for count in lemmas.values())
    closed = lemmas.total() >= _LEAST_LISTED and rare <= _OPEN_SHARE * lemmas.total()
    return sorted(lemmas) if closed else []


def _relaxed(forbidden: Array, counts: Array) -> Array:
    """Allow each cell that was seen. If it was part of a wholly forbidden line of the table, the
    constraint did not depend on that axis, so the whole line is allowed."""
    forbidden, seen = forbidden > 0, counts > 0
    allowed = seen.copy()
    for axis in range(seen.ndim):
        allowed |= forbidden.all(axis, keepdims=True) & seen.any(axis, keepdims=True)
    return (forbidden & ~allowed).astype(np.int8)


def _relations(labels: Labels) -> Vocabulary[str]:
    return Vocabulary([*labels.classes["deprel"].values, labels.root])


def _categories(labels: Labels) -> Vocabulary[str]:
    return Vocabulary(dict.fromkeys(categories_of(labels)))


def _lemma_counts(sentences: Sequence[Sentence]) -> defaultdict[str, Counter[str]]:
    """The lemmas of each dependency label, and those of auxiliaries."""
    lemmas: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for word in (word for sentence in sentences for word in sentence if TYPO not in word.feats):
        for name in {word.deprel} | ({word.upos} & {AUXILIARY}):
            lemmas[name][word.lemma] += 1
    return lemmas


class _Links(NamedTuple):
    """A corpus's words and links as numbers, with -1 for what has no class."""

    category: Array
    relation: Array
    child: Array
    head: Array
    kinds: int
    size: int

    @classmethod
    def of(cls, sentences: Sequence[Sentence], labels: Labels) -> Self:
        relations, categories = _relations(labels), _categories(labels)
        words = [word for sentence in sentences for word in sentence]
        step = np.array([word.head - word.id if word.head else 0 for word in words])
        return cls(
            categories.encode(category_of(word.upos, word.feats) for word in words),
            relations.encode(word.deprel for word in words),
            np.flatnonzero(step),
            np.flatnonzero(step) + step[step != 0],
            len(categories),
            len(relations),
        )

    def own_counts(self) -> Array:
        head_is_left = np.zeros_like(self.relation)
        head_is_left[self.child] = self.head < self.child
        return _counted((2, self.kinds, self.size), head_is_left, self.category, self.relation)

    def below_counts(self) -> Array:
        upper = self.category[self.head], self.relation[self.head]
        return _counted((self.kinds, self.size, self.size), *upper, self.relation[self.child])

    def child_counts(self) -> Array:
        """[word, label]"""
        shape = len(self.relation), self.size
        return _counted(shape, self.head, self.relation[self.child]).astype(np.float32)

    def beside_counts(self) -> Array:
        children = self.child_counts()
        return children.T @ children - np.diag(children.sum(axis=0))

    def own(self, plain: Array) -> Array:
        """A category too rare to show a rule keeps those of the `plain` one that it stands for."""
        counts = _counted((self.kinds, self.size), self.category, self.relation)
        never = _never_together(counts)
        never |= never[plain] & (counts == 0) & (plain >= 0)[:, None]
        sides = _counted((2, self.size), (self.head < self.child) + 0, self.relation[self.child])
        return never | _never_together(sides)[:, None]

    def below(self) -> Array:
        size, lower, triples = self.size, self.relation[self.child], self.below_counts()
        # Function words have too few children to show a rule, so count the words themselves.
        shares = _counted((size,), lower) / max(len(lower), 1)
        if_heads = np.outer(_counted((size,), self.relation), shares) * _FEWEST_CHILDREN
        return (
            _never_together(triples.reshape(-1, size)).reshape(triples.shape)
            | _never_together(triples.sum(axis=1))[:, None]
            | _never_together(triples.sum(axis=0))
            | _never(triples.sum(axis=0), if_heads)
        )

    def beside(self) -> Array:
        children = self.child_counts()
        totals, heads = children.sum(axis=0), max(children.any(axis=1).sum(), 1)
        return _never(self.beside_counts(), np.outer(totals, totals) / heads)


class Rules(NamedTuple):
    """Each table has 1 for what is ruled out. The last relation is the root's."""

    own: Array  # [whether its head is to the left, a word's category, its relation]
    below: Array  # [a head's category, its relation, its child's relation]
    beside: Array  # [a relation, that of another child of the same head]
    auxiliaries: list[str]
    copulas: list[str]
    without_lemma: list[str]  # relations

    @classmethod
    def learn(cls, sentences: Sequence[Sentence], labels: Labels) -> Self:
        links, categories = _Links.of(sentences, labels), _categories(labels)
        lemmas = _lemma_counts(sentences)
        blank = sum(sentence.lemmas.count(BLANK) for sentence in sentences)
        lemmatised = _relations(labels).values if blank < 0.01 * len(links.relation) else []
        return cls(
            links.own(categories.encode(map(_stands_for, categories.values))).astype(np.int8),
            links.below().astype(np.int8),
            links.beside().astype(np.int8),
            _closed_list(lemmas[AUXILIARY]),
            _closed_list(lemmas[COPULA]),
            [name for name in lemmatised if list(lemmas[name]) == [BLANK]],
        )

    def relaxed(self, old: Labels, sentences: Sequence[Sentence], labels: Labels) -> "Rules":
        """These constraints over the `old` classes, less those that the sentences break.

        They are too few to show new constraints, so the classes that `labels` adds have none.
        """
        links, lemmas = _Links.of(sentences, labels), _lemma_counts(sentences)
        categories = _categories(labels).encode(_categories(old).values)
        relations = np.append(np.arange(len(old.classes["deprel"])), links.size - 1)

        def relaxed_table(forbidden: Array, counts: Array, *axes: Array) -> Array:
            table, cells = np.zeros(counts.shape, np.int8), np.ix_(*axes)
            # A category is gone only if the old model had no FEATS, and the new one has.
            if (categories >= 0).all():
                table[cells] = _relaxed(forbidden, counts[cells])
            return table

        def extended(listed: list[str], name: str) -> list[str]:
            return listed and sorted({*listed, *lemmas[name]} - {BLANK})

        return Rules(
            relaxed_table(self.own, links.own_counts(), np.arange(2), categories, relations),
            relaxed_table(self.below, links.below_counts(), categories, relations, relations),
            relaxed_table(self.beside, links.beside_counts(), relations, relations),
            extended(self.auxiliaries, AUXILIARY),
            extended(self.copulas, COPULA),
            [name for name in self.without_lemma if lemmas[name].keys() <= {BLANK}],
        )

    def state(self) -> State:
        return self._asdict()

    @classmethod
    def restore(cls, stored: Stored, labels: Labels) -> Self:
        size, kinds = len(labels.classes["deprel"]) + 1, len(set(categories_of(labels)))
        return cls(
            stored.array("own", np.int8, [2, kinds, size], (0, 2)),
            stored.array("below", np.int8, [kinds, size, size], (0, 2)),
            stored.array("beside", np.int8, [size, size], (0, 2)),
            *map(stored.strings, cls._fields[3:]),
        )


def can_learn(labels: Labels) -> bool:
    """Rules need tags and relations, and not so many of them that the tables would be huge."""
    size, kinds = len(labels.classes["deprel"]), len(set(categories_of(labels)))
    return bool(labels.classes["upos"]) and 0 < kinds * size * size <= MOST_CELLS
