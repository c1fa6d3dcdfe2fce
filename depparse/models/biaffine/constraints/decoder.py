"""Relabelling the sentences whose likeliest tags and labels break the corpus's constraints."""

from functools import partial

import numpy as np

from depparse.base.arrays import Array, offsets
from depparse.base.compiled import kernel
from depparse.base.memo import Memo
from depparse.base.strings import Strings
from depparse.data.sentence import BLANK
from depparse.data.vocabulary import Vocabulary
from depparse.lemmas.examples import AUXILIARY
from depparse.lemmas.lemmatizer import Lemmatizer
from depparse.models.biaffine.constraints.search import Choice, Costs, best_labelling, violations
from depparse.models.biaffine.constraints.tables import COPULA, LabelConstraints, categories_of
from depparse.models.biaffine.inventory import FORBIDDEN_PENALTY, ClassInventory

# The weight of tags against labels. UPOS and FEATS each give a score to what is nearly one choice.
TAG_WEIGHT = 0.3
# Few constraints are known for the categories with features, which would make them an easy escape.
SPECIAL_COST = 8.0


@kernel
def _category_maxima(logits: Array, first: int, category_of: Array, best: Array) -> None:
    """best[word, category] = the greatest logit of its classes, which start at column `first`."""
    for word in range(len(logits)):
        row, own = logits[word][first:], best[word]
        for k in range(len(category_of)):
            if row[k] > own[category_of[k]]:
                own[category_of[k]] = row[k]


class ConstrainedLabelDecoder:
    def __init__(
        self, constraints: LabelConstraints, inventory: ClassInventory, lemmatizer: Lemmatizer
    ) -> None:
        self.constraints, self.inventory, self.lemmatizer = constraints, inventory, lemmatizer
        # The column whose classes tell a word's category.
        self.column = "feats" if inventory.classes["feats"] else "upos"
        self.span, self.row = inventory.spans[self.column], 2 * (self.column == "feats")
        names = Vocabulary(dict.fromkeys(categories_of(inventory)))
        self.category_of = names.encode(categories_of(inventory))
        self.upos = [name.partition(" ")[0] for name in names.values]
        self.upos_ids = inventory.classes["upos"].encode(self.upos, unknown=0)
        self.is_special = np.array([" " in name for name in names.values])
        self.is_auxiliary = np.array(self.upos) == AUXILIARY
        self.copula = inventory.classes["deprel"].ids.get(COPULA, -1)
        self._wrong_tables = Memo(self._check_lists).__getitem__

    def _check_lists(self, word: tuple[str, int, int]) -> list[int]:
        """Which of a word's category (0) and label (1) its lemma is not listed for."""
        form, category, label = word
        lemma = self.lemmatizer.lemma(form, self.upos[category], BLANK, BLANK)
        lists = (
            self.constraints.auxiliaries if self.is_auxiliary[category] else [],
            self.constraints.copulas if label == self.copula else [],
        )
        return [table for table, lemmas in enumerate(lists) if lemmas and lemma not in lemmas]

    def _unlisted(self, forms: Strings | list[str], chosen: Array) -> list[Choice]:
        words = np.flatnonzero(self.is_auxiliary[chosen[0]] | (chosen[1] == self.copula))
        return [
            (table, word, choices[table])
            for word, *choices in zip(words.tolist(), *chosen[:, words].tolist(), strict=True)
            for table in self._wrong_tables((forms[word], choices[0], choices[1]))
        ]

    def enforce(
        self,
        forms: Strings,
        heads: Array,
        lengths: Array,
        logits: tuple[Array, Array],
        best: tuple[Array, Array],
    ) -> None:
        """Change the `best` tag classes and labels, which `logits` gave, where they must."""
        (tag_logits, label_logits), (tags, labels) = logits, best
        bounds, root = offsets(lengths), label_logits.shape[1]
        parents = np.where(heads > 0, np.repeat(bounds[:-1], lengths) + heads - 1, -1)
        chosen = np.stack([self.category_of[tags[self.row]], np.where(heads > 0, labels, root)])
        broken = violations(self.constraints, parents, chosen) > 0
        broken[[word for _, word, _ in self._unlisted(forms, chosen)]] = True
        if not broken.any():
            return
        sentences = np.logical_or.reduceat(broken, bounds[:-1])
        words = np.flatnonzero(sentences.repeat(lengths))
        costs = self._costs(tag_logits[words], label_logits[words], heads[words], chosen[0, words])
        for start, length in zip(offsets(lengths[sentences]), lengths[sentences], strict=False):
            own = slice(words[start], words[start] + length)
            chosen[:, own] = best_labelling(
                self.constraints,
                Costs(*(table[start : start + length] for table in costs)),
                heads[own] - 1,
                partial(self._unlisted, forms.pick(own)),
            )
        labels[words] = chosen[1, words] % root
        changed = np.flatnonzero(chosen[0] != self.category_of[tags[self.row]])
        allowed = tag_logits[changed]
        allowed[:, self.span] -= (
            FORBIDDEN_PENALTY / 2 * (self.category_of != chosen[0, changed, None])
        )
        tags[:, changed] = self.inventory.best_classes(allowed)

    def _costs(self, tags: Array, labels: Array, heads: Array, categories: Array) -> Costs:
        scores = np.full((len(tags), len(self.upos)), -np.inf, np.float32)
        _category_maxima(tags, self.span.start, self.category_of, scores)
        scores = scores + tags[:, self.upos_ids]
        # The tagger's own choice, which also heeded XPOS, costs least.
        own = np.arange(len(scores)), categories
        by_category = np.maximum(TAG_WEIGHT * (scores[own][:, None] - scores), 0.01).astype(float)
        by_category[:, self.is_special] += SPECIAL_COST
        by_category[own] = 0
        by_label = np.full((len(heads), labels.shape[1] + 1), np.inf)
        by_label[heads > 0, :-1] = (labels.max(axis=1, keepdims=True) - labels)[heads > 0]
        by_label[heads == 0, -1] = 0
        return Costs(by_category, by_label)
