"""Relabelling the sentences whose likeliest tags and labels break the corpus's constraints."""

from typing import NamedTuple

import numpy as np

from depparse.base.arrays import Array, offsets
from depparse.base.compiled import helper, kernel
from depparse.base.string_tables import find_all, string_index
from depparse.base.strings import Categorical, Strings
from depparse.data.vocabulary import Vocabulary
from depparse.lemmas.examples import AUXILIARY
from depparse.lemmas.lemmatizer import Lemmatizer
from depparse.models.biaffine.constraints.search import (
    VIOLATION_COST,
    Rules,
    Search,
    best_branch,
    index_children,
    sibling_conflict,
)
from depparse.models.biaffine.constraints.tables import COPULA, LabelConstraints, categories_of
from depparse.models.biaffine.inventory import FORBIDDEN_PENALTY, ClassInventory

# The weight of tags against labels. UPOS and FEATS each give a score to what is nearly one choice.
TAG_WEIGHT = 0.3
# Few constraints are known for the categories with features, which would make them an easy escape.
SPECIAL_COST = 8.0
_LEAST_COST = 0.01  # of any category but the tagger's own choice, which also heeded XPOS
# A word may be barred from being an auxiliary or a copula, by its lemma. These are bits.
_NO_AUXILIARY, _NO_COPULA = 1, 2


class _Categories(NamedTuple):
    first_class: int  # where the logits of the classes that tell a word's category start
    of_class: Array
    upos: Array  # [category]: its column among the logits
    is_special: Array
    is_auxiliary: Array
    copula: int  # the label, or -1


class _Trees(NamedTuple):
    bounds: Array  # [sentence]
    heads: Array  # [word]
    tag_logits: Array  # [word, class]
    label_logits: Array
    first_categories: Array  # [word]: the tagger's own choice
    bars: Array  # [word]


@helper
def _is_lawful(rules: Rules, search: Search, words: int, categories: Array, labels: Array) -> bool:
    parents, barred = search.tree[0], search.barred
    for word in range(words):
        parent, label = parents[word], labels[word]
        if rules.unary[np.int64(0 <= parent < word), categories[word], label] or (
            parent >= 0 and rules.head_child[categories[parent], labels[parent], label]
        ):
            return False
    return sibling_conflict(rules.siblings, search.tree, words, labels, barred)[0] < 0


@helper
def _set_costs(
    categories: _Categories, trees: _Trees, word: int, by_category: Array, by_label: Array
) -> None:
    """A category's score is the greatest logit of its classes, plus that of its UPOS."""
    tags, labels, root = trees.tag_logits[word], trees.label_logits[word], len(by_label) - 1
    for category in range(len(by_category)):
        by_category[category] = -np.inf
    for k in range(len(categories.of_class)):
        category = categories.of_class[k]
        by_category[category] = max(by_category[category], tags[categories.first_class + k])
    own = trees.first_categories[word]
    own_score = by_category[own] + tags[categories.upos[own]]
    for category in range(len(by_category)):
        cost = TAG_WEIGHT * (own_score - by_category[category] - tags[categories.upos[category]])
        cost = max(cost, _LEAST_COST) + SPECIAL_COST * categories.is_special[category]
        is_barred = categories.is_auxiliary[category] and trees.bars[word] & _NO_AUXILIARY > 0
        by_category[category] = (0.0 if category == own else cost) + VIOLATION_COST * is_barred
    best = labels[0]
    for label in range(root):
        best = max(best, labels[label])
    for label in range(root):
        is_barred = label == categories.copula and trees.bars[word] & _NO_COPULA > 0
        by_label[label] = best - labels[label] + VIOLATION_COST * is_barred
        by_label[label] = by_label[label] if trees.heads[word] else np.inf
    by_label[root] = np.inf if trees.heads[word] else 0.0


@kernel
def _relabel(
    rules: Rules,
    categories: _Categories,
    trees: _Trees,
    is_first_pass: bool,
    is_due: Array,
    search: Search,
    chosen: Array,
    suspects: Array,
) -> int:
    """Changes `chosen[category or label, word]` for the sentences that have a word that `is_due`
    and, in the first pass, for the unlawful ones. Returns how many `suspects` it lists: the words
    that are then auxiliaries or copulas, in each sentence that it looked at."""
    count = 0
    for sentence in range(len(trees.bounds) - 1):
        first, stop, is_wanted = trees.bounds[sentence], trees.bounds[sentence + 1], False
        words = stop - first
        for word in range(first, stop):
            search.tree[0, word - first] = trees.heads[word] - 1
            is_wanted |= is_due[word]
        if not (is_wanted or is_first_pass):
            continue
        index_children(search.tree, words)
        own_categories, own_labels = chosen[0][first:stop], chosen[1][first:stop]
        if is_wanted or not _is_lawful(rules, search, words, own_categories, own_labels):
            for k in range(words):
                _set_costs(categories, trees, first + k, search.categories[k], search.labels[k])
            best = search.chosen[best_branch(rules, search, words)]
            for k in range(words):
                own_categories[k], own_labels[k] = best[0, k], best[1, k]
        for word in range(first, stop):
            if categories.is_auxiliary[chosen[0, word]] or chosen[1, word] == categories.copula:
                suspects[count], count = word, count + 1
    return count


class ConstrainedLabelDecoder:
    def __init__(
        self, constraints: LabelConstraints, inventory: ClassInventory, lemmatizer: Lemmatizer
    ) -> None:
        self.inventory, self.lemmatizer = inventory, lemmatizer
        self.rules = Rules(constraints.unary, constraints.head_child, constraints.siblings)
        # The column whose classes tell a word's category.
        column = "feats" if inventory.classes["feats"] else "upos"
        self.span, self.row = inventory.spans[column], 2 * (column == "feats")
        names = Vocabulary(dict.fromkeys(categories_of(inventory)))
        self.upos = Strings.of([name.partition(" ")[0] for name in names.values])
        self.categories = _Categories(
            self.span.start,
            names.encode(categories_of(inventory)),
            inventory.classes["upos"].encode(self.upos.values, unknown=0),
            np.array([" " in name for name in names.values]),
            np.array(self.upos.values) == AUXILIARY,
            inventory.classes["deprel"].ids.get(COPULA, -1),
        )
        # The bars of a word by its lemma's place in `lemmas`, and of any other word at the end.
        lists = {_NO_AUXILIARY: constraints.auxiliaries, _NO_COPULA: constraints.copulas}
        lemmas = list(dict.fromkeys(constraints.auxiliaries + constraints.copulas))
        self.lemmas = string_index(lemmas)
        self.bars = np.array(
            [
                sum(bar for bar, own in lists.items() if own and x not in own)
                for x in (*lemmas, None)
            ]
        )

    def _broken_bars(self, forms: Strings, categories: Array, labels: Array) -> Array:
        """Which of the words' choices their lemmas are not listed for."""
        lemmas = self.lemmatizer.lemmas(forms, None, {"upos": Categorical(self.upos, categories)})
        is_auxiliary, is_copula = (
            self.categories.is_auxiliary[categories],
            labels == self.categories.copula,
        )
        return self.bars[find_all(self.lemmas, lemmas)] & (is_auxiliary + _NO_COPULA * is_copula)

    def enforce(
        self,
        forms: Strings,
        heads: Array,
        lengths: Array,
        logits: tuple[Array, Array],
        best: tuple[Array, Array],
    ) -> None:
        """Change the `best` tag classes and labels, which `logits` gave, where they must.

        Few words are ever taken for auxiliaries or copulas, so lemmas are checked only afterwards,
        and a sentence is searched again if one fails.
        """
        (tags, labels), root = best, logits[1].shape[1]
        first = self.categories.of_class[tags[self.row]]
        chosen, bars = np.array([first, np.where(heads, labels, root)]), np.zeros(len(heads), int)
        trees = _Trees(offsets(lengths), heads, *logits, first, bars)
        search = Search.sized(lengths.max(), len(self.upos), root + 1)
        is_first_pass, is_due, suspects = True, np.zeros(len(heads), bool), np.empty_like(bars)
        while count := _relabel(
            self.rules, self.categories, trees, is_first_pass, is_due, search, chosen, suspects
        ):
            words = suspects[:count]
            new = self._broken_bars(forms.taken(words), *chosen[:, words]) & ~bars[words]
            if not new.any():
                break
            bars[words] |= new
            is_first_pass, is_due[:], is_due[words] = False, False, new
        np.remainder(chosen[1], root, out=labels)
        if len(changed := (chosen[0] != first).nonzero()[0]):
            allowed = logits[0][changed]
            is_other = self.categories.of_class != chosen[0, changed, None]
            allowed[:, self.span] -= FORBIDDEN_PENALTY / 2 * is_other
            tags[:, changed] = self.inventory.best_classes(allowed)
