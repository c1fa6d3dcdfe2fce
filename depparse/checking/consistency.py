"""How usual a cell is in its own treebank, beside the rest of its word's annotation.

A model that sees only the words doubts many right cells. A slip also disagrees with its neighbours.
"""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence

from depparse.checking.suspect import Suspect
from depparse.data.sentence import Sentence, Word

_FAR = 4  # words; longer arcs are alike
_PRIOR_WEIGHT = 1
# The weight of a model that was given, and of one from the other folds, which is mostly weaker.
GIVEN_SHARE, FOLD_SHARE = 2 / 3, 1 / 3


def _events(word: Word, column: str) -> Iterator[tuple[Hashable, Hashable]]:
    """Each context of a cell, with the value that it has there."""
    form, head = word.form.lower(), word.parent
    step = head.id - word.id if head else 0
    above = head.upos if head else None, step > 0
    if column == "head":
        yield ("arc", word.upos, word.deprel), (*above, min(abs(step), _FAR))
        return
    contexts = {
        "upos": (form, word.xpos, word.deprel),
        "xpos": (form, word.upos),
        "deprel": (form, (word.upos, *above)),
    }
    for context in enumerate(contexts[column]):
        yield context, getattr(word, column)


class Consistency:
    def __init__(self, treebank: Sequence[Sentence], column: str) -> None:
        events = [x for sentence in treebank for word in sentence for x in _events(word, column)]
        self.column, self.total, self.events = column, len(events), Counter(events)
        self.contexts = Counter(context for context, _ in events)
        self.values = Counter(value for _, value in events)

    def probability(self, word: Word) -> float:
        """The geometric mean of P(value | context), estimated with this word left out."""
        events, product = list(_events(word, self.column)), 1.0
        for context, value in events:
            others = self.events[context, value] - 1
            prior = _PRIOR_WEIGHT * self.values[value] / self.total
            product *= (others + prior) / (self.contexts[context] - 1 + _PRIOR_WEIGHT)
        return float(product ** (1 / len(events)))


def pooled(
    suspects: Sequence[Suspect], treebank: Sequence[Sentence], share: float
) -> Iterator[Suspect]:
    """With the weighted geometric mean of the model's probability and the treebank's."""
    tables = {column: Consistency(treebank, column) for column in {x.column for x in suspects}}
    for each in suspects:
        own = tables[each.column].probability(each.sentence[each.word])
        yield each._replace(probability=each.probability**share * own ** (1 - share))
