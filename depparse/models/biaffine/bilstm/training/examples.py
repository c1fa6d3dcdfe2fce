"""Training sentences as arrays, and the noise that each epoch adds to them."""

from collections import Counter
from collections.abc import Sequence
from itertools import chain

import numpy as np

from depparse.base.arrays import Array, offsets
from depparse.base.strings import Categorical
from depparse.data.sentence import Sentence
from depparse.data.vocabulary import Vocabulary
from depparse.models.biaffine.augmentation import (
    LOWER_CASED,
    UNPUNCTUATED,
    UPPER_CASED,
    ends_in_removable_punctuation,
)
from depparse.models.biaffine.bilstm.network.features import (
    LEXICAL_SLOTS,
    FeatureVocabulary,
    normalised,
)
from depparse.models.biaffine.bilstm.training.auxiliary_tasks import (
    AUXILIARY_TASKS,
    auxiliary_classes,
)
from depparse.models.biaffine.bilstm.training.float_network import Minibatch
from depparse.models.biaffine.inventory import TAG_COLUMNS, ClassInventory
from depparse.models.biaffine.tree_loss import gold_heads, is_exact

# The share of sentences in which some tags are given as input, as `parse --keep` gives them.
WITH_TAGS = 0.08
# In such a sentence, the probability that each of the tag columns is given.
_GIVEN_COLUMN_RATES = [0.8, 0.5, 0.5]
FEATURE_DROPOUT = 0.1
# Word dropout: a word seen n times passes for unseen with probability RARE_DROPOUT / (1 + n).
RARE_DROPOUT = 0.6
_LEXICAL_SLOT_RATES = [1, 0.5, 0.5, 0.5]  # it then loses each of LEXICAL_SLOTS with these
# Sentences are batched by their length times a random factor with this deviation in its log.
LENGTH_JITTER = 0.3


def _tag_classes(sentences: Sequence[Sentence], inventory: ClassInventory) -> Array:
    """[word, column]. A blank FEATS says "no features" only in a source that has some."""
    classes = np.column_stack([inventory.gold_classes(sentences, name) for name in TAG_COLUMNS])
    if not any(sentence.has("feats") for sentence in sentences):
        classes[:, TAG_COLUMNS.index("feats")] = -1
    return classes


class Examples:
    def __init__(
        self,
        sources: Sequence[Sequence[Sentence]],
        features: FeatureVocabulary,
        inventory: ClassInventory,
        projective: bool,
        augment: bool,
        auxiliary_tasks: bool = True,
    ) -> None:
        """The sentences are numbered through all the `sources`, such as gold and silver."""
        self.augment, sentences = augment, list(chain.from_iterable(sources))
        self.lengths = np.array(list(map(len, sentences)))
        self.starts = offsets(self.lengths)
        forms = [form for sentence in sentences for form in sentence.forms]
        types = Vocabulary(dict.fromkeys(forms))
        self.type_of_word = types.encode(forms)
        # [casing, type, slot]
        self.features = np.stack(
            [features.of(list(map(recase, types.values))) for recase in (str, str.lower, str.upper)]
        )
        counts = Counter(map(normalised, forms))
        self.frequency = np.array([counts[normalised(form)] for form in types.values])

        self.tags = np.concatenate([_tag_classes(source, inventory) for source in sources])
        self.given = features.of_given(
            {
                name: Categorical.of([tag for each in sentences for tag in each.column(name)])
                for name in TAG_COLUMNS
            }
        )
        self.auxiliary_classes = np.full((len(forms), len(AUXILIARY_TASKS)), -1)
        if auxiliary_tasks:
            self.auxiliary_classes = auxiliary_classes(sentences)
        self.labels = inventory.gold_classes(sentences, "deprel")
        self.heads = gold_heads(sentences)
        self.exact = np.array([is_exact(each, projective) for each in sentences])
        self.ends_in_removable_punctuation = np.array(
            list(map(ends_in_removable_punctuation, sentences))
        )

    def batches(self, chosen: Array, words: int, random: np.random.Generator) -> list[Array]:
        """The chosen sentences in groups of like length, in random order."""
        jitter = np.exp(LENGTH_JITTER * random.standard_normal(len(chosen)))
        order = chosen[np.argsort(self.lengths[chosen] * jitter)]
        filled = np.cumsum(self.lengths[order])
        count = max(1, round(filled[-1] / words))
        groups = np.split(order, np.searchsorted(filled, np.arange(1, count) * filled[-1] / count))
        return [groups[k] for k in random.permutation(count) if len(groups[k])]

    def batch(self, chosen: Array, random: np.random.Generator) -> Minibatch:
        count, lengths = len(chosen), self.lengths[chosen]
        casing = np.zeros(count, np.int64)
        if self.augment:
            shares = [1 - LOWER_CASED - UPPER_CASED, LOWER_CASED, UPPER_CASED]
            casing = random.choice(3, count, p=shares)
            lengths = lengths - (
                self.ends_in_removable_punctuation[chosen] & (random.random(count) < UNPUNCTUATED)
            )
        words = np.arange(lengths.sum()) + np.repeat(
            self.starts[chosen] - offsets(lengths)[:-1], lengths
        )
        types = self.type_of_word[words]
        features = self.features[casing.repeat(lengths), types]
        dropped = random.random(features.shape) < FEATURE_DROPOUT
        # A rare word often passes for unseen, so that the network learns to do without the form.
        unseen = random.random(len(words)) < RARE_DROPOUT / (1 + self.frequency[types])
        dropped[:, LEXICAL_SLOTS] |= unseen[:, None] & (
            random.random((len(words), len(LEXICAL_SLOTS))) < _LEXICAL_SLOT_RATES
        )
        features[dropped] = -1

        columns = random.random((count, len(TAG_COLUMNS))) < _GIVEN_COLUMN_RATES
        coverage = np.minimum(1, 2 * random.random(count)) * (random.random(count) < WITH_TAGS)
        covered = random.random(len(words)) < coverage.repeat(lengths)
        shown = columns.repeat(lengths, axis=0) & covered[:, None]
        features = np.hstack([features, np.where(shown, self.given[words], np.int32(-1))])
        return Minibatch(
            lengths,
            features,
            self.tags[words],
            self.heads[words],
            self.labels[words],
            self.auxiliary_classes[words],
            self.exact[chosen],
        )
