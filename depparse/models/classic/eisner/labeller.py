"""Labels for the links of a finished tree. The paper's links have none."""

from collections.abc import Sequence

import numpy as np

from depparse.base.arrays import Array
from depparse.base.stored import State, Stored, require
from depparse.chart.scores import LEFT, RIGHT
from depparse.data.sentence import BLANK, Sentence
from depparse.data.vocabulary import Vocabulary, root_label
from depparse.models.classic.counting.backoff import Backoff
from depparse.models.classic.counting.counts import Fields
from depparse.models.classic.eisner.events import distance_class, select
from depparse.models.classic.eisner.schemas import SCHEMAS


class ArcLabeller:
    def __init__(self, root: str, names: Vocabulary[str], table: Backoff) -> None:
        self.root, self.names, self.table = root, names, table
        table.set_sizes({"relation": len(names)})

    @classmethod
    def count(cls, sentences: Sequence[Sentence], links: Fields) -> "ArcLabeller | None":
        """None if the treebank labels no link."""
        words = [pair for each in sentences for pair in zip(each.deprels, each.heads, strict=True)]
        root = root_label(sentences)
        labels = [label if head and label != root else BLANK for label, head in words]
        names = Vocabulary.by_frequency(label for label in labels if label != BLANK)
        if not names:
            return None
        relation = names.encode(labels)[links["index"]]
        events = select({**links, "relation": relation}, relation >= 0)
        return cls(root, names, Backoff.count(SCHEMAS["relation"], events, pilot=False))

    def probabilities(self, words: Array, tags: Array, heads: Array) -> Array:
        """[relation, ..., word], for one tree or many."""
        offset = np.arange(1, len(words) + 1) - heads
        fields = {
            "word": words,
            "tag": tags,
            "head_word": words[heads - 1],
            "head_tag": np.take_along_axis(tags, heads - 1, -1),
            "side": np.where(offset > 0, RIGHT, LEFT),
            "distance": distance_class(offset),
            "relation": np.arange(len(self.names)).reshape(-1, *[1] * heads.ndim),
        }
        return self.table.probability(fields)

    def label(self, words: Array, tags: Array, heads: Array) -> tuple[list[str], Array]:
        """Each link's likeliest label, and its probability."""
        probabilities = self.probabilities(words, tags, heads)
        labels = self.names.decode(probabilities.argmax(axis=0))
        labels[heads.argmin()] = self.root
        return labels, np.where(heads == 0, 1, probabilities.max(axis=0))

    def state(self) -> State:
        return {"names": [self.root, *self.names.values], "table": self.table.state()}

    @classmethod
    def restore(cls, stored: Stored) -> "ArcLabeller":
        root, *names = stored.strings("names")
        require(names, "there are no relations")
        table = Backoff.restore(SCHEMAS["relation"], stored.part("table"), pilot=False)
        return cls(root, Vocabulary(names), table)
