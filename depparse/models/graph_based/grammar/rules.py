"""The rules that a corpus keeps: what it never does, though it had every chance to."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from depparse.base.arrays import Array
from depparse.base.stored import State, Stored
from depparse.corpus.sentence import BLANK, Sentence
from depparse.models.graph_based.labels import Labels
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


def _closed_list(lemmas: Counter[str], inherited: list[str]) -> list[str]:
    """Empty if new lemmas keep turning up."""
    lemmas = Counter({lemma: count for lemma, count in lemmas.items() if lemma != BLANK})
    rare = sum(count == 1 for count in lemmas.values())
    closed = lemmas.total() >= _LEAST_LISTED and rare <= _OPEN_SHARE * lemmas.total()
    return sorted({*lemmas, *inherited}) if closed or inherited else []


class _Links(NamedTuple):
    """A corpus's words and links as numbers, with -1 for what has no class."""

    category: Array
    relation: Array
    child: Array
    head: Array
    kinds: int
    size: int

    def own(self, plain: Array) -> Array:
        """A category too rare to show a rule keeps those of the `plain` one that it stands for."""
        counts = _counted((self.kinds, self.size), self.category, self.relation)
        never = _never_together(counts)
        never |= never[plain] & (counts == 0) & (plain >= 0)[:, None]
        sides = _counted((2, self.size), (self.head < self.child) + 0, self.relation[self.child])
        return never | _never_together(sides)[:, None]

    def below(self) -> Array:
        size, lower = self.size, self.relation[self.child]
        upper = self.category[self.head], self.relation[self.head]
        triples = _counted((self.kinds, size, size), *upper, lower)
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
        shape = len(self.relation), self.size
        children = _counted(shape, self.head, self.relation[self.child]).astype(np.float32)
        totals, heads = children.sum(axis=0), max(children.any(axis=1).sum(), 1)
        return _never(children.T @ children - np.diag(totals), np.outer(totals, totals) / heads)


class Rules(NamedTuple):
    """Each table has 1 for what is ruled out. The last relation is the root's."""

    own: Array  # [whether its head is to the left, a word's category, its relation]
    below: Array  # [a head's category, its relation, its child's relation]
    beside: Array  # [a relation, that of another child of the same head]
    auxiliaries: list[str]
    copulas: list[str]
    without_lemma: list[str]  # relations

    @classmethod
    def learn(
        cls, sentences: Sequence[Sentence], labels: Labels, old: "Rules | None" = None
    ) -> Self:
        """The `old` rules are those of a model that is being adapted. Its lists only grow."""
        relations = Vocabulary([*labels.classes["deprel"].values, labels.root])
        categories = Vocabulary(dict.fromkeys(categories_of(labels)))
        words = [word for sentence in sentences for word in sentence]
        step = np.array([word.head - word.id if word.head else 0 for word in words])
        links = _Links(
            categories.encode(category_of(word.upos, word.feats) for word in words),
            relations.encode(word.deprel for word in words),
            np.flatnonzero(step),
            np.flatnonzero(step) + step[step != 0],
            len(categories),
            len(relations),
        )
        lemmas = {name: Counter[str]() for name in (AUXILIARY, COPULA, *relations.values)}
        for word in words:
            if TYPO not in word.feats:
                for name in {word.upos, word.deprel} & lemmas.keys():
                    lemmas[name][word.lemma] += 1
        lemmatised = sum(word.lemma == BLANK for word in words) < 0.01 * len(words)
        return cls(
            links.own(categories.encode(map(_stands_for, categories.values))).astype(np.int8),
            links.below().astype(np.int8),
            links.beside().astype(np.int8),
            _closed_list(lemmas[AUXILIARY], old.auxiliaries if old else []),
            _closed_list(lemmas[COPULA], old.copulas if old else []),
            [name for name in relations.values if lemmatised and list(lemmas[name]) == [BLANK]],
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
