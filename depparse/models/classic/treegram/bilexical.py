"""How much likelier an arc between two head words is than the T-grams alone would make it.

The chains and weights are part of the model format.
"""

from collections.abc import Sequence
from typing import Self

import numpy as np

from depparse.base.arrays import Array, offsets
from depparse.base.stored import State, Stored
from depparse.data.sentence import Sentence
from depparse.data.vocabulary import Vocabulary
from depparse.models.classic.counting.backoff import Backoff, Level, Schema
from depparse.models.classic.counting.counts import Fields
from depparse.models.classic.counting.lexical_model import LexicalModel

SCHEMAS = {
    # P(child's word | its tag, head), over the lexicon's P(word | tag).
    "word": Schema("word", Level("tag head_tag side", 6), Level("tag head_word side", 4)),
    # P(child's tag and side | head's word), over the same given the head's tag alone.
    "by_tag": Schema("placed_tag", Level("head_tag", 1)),
    "by_word": Schema("placed_tag", Level("head_tag head_word", 5)),
    # P(how far apart they are, and whether a comma lies between | both).
    "reach": Schema(
        "reach",
        Level("side", 1),
        Level("side tag head_tag", 2),
        Level("side word tag head_tag + side tag head_word head_tag", 6),
    ),
    # P(the commonest tag of a word beside the child | the arc), over its share of all words.
    **{
        name: Schema(name, Level("tag", 4), Level("tag head_tag side", 6), Level("word tag", 6))
        for name in ("before", "after")
    },
}
# Chosen on held-out trees. They are under one, as T-grams already say some of this.
WEIGHTS = {"word": 0.6, "by_word": 0.8, "reach": 0.3, "before": 0.35, "after": 0.35}
_DISTANCES = np.array([1, 2, 3, 4, 6, 10])
# The distances that share each class; the last is taken to hold ten.
_WIDTHS = np.diff(_DISTANCES, prepend=0, append=20)


def _fields(
    forms: Sequence[str], lexicon: LexicalModel, head: Array, child: Array
) -> dict[str, Array]:
    """`head` and `child` are pairs of a position and a tag."""
    commas = np.cumsum([form in (",", ";", ":", "--") for form in forms])
    words = lexicon.encode(forms)
    distinct, places = np.unique(words, return_inverse=True)
    usual = (lexicon.emissions(distinct) * lexicon.tag_counts).argmax(axis=1)[places]
    # What stands beyond either end of a sentence counts as its final stop would.
    usual = np.append(usual, usual[-1])
    low, high = np.minimum(head[0], child[0]), np.maximum(head[0], child[0])
    side, distance = (child[0] > head[0]) * 1, _DISTANCES.searchsorted(high - low)
    return {
        **{"head_word": words[head[0]], "head_tag": head[1], "side": side},
        **{"word": words[child[0]], "tag": child[1], "placed_tag": 2 * child[1] + side},
        **{"before": usual[child[0] - 1], "after": usual[child[0] + 1]},
        "reach": 2 * distance + (commas[np.maximum(high - 1, low)] > commas[low]),
    }


class BilexicalModel:
    def __init__(self, lexicon: LexicalModel, tables: dict[str, Backoff]) -> None:
        self.lexicon, self.tables = lexicon, tables
        sizes = {"placed_tag": 2 * len(lexicon.tag_counts), "reach": 2 * len(_WIDTHS)}
        for table in tables.values():
            table.set_sizes(sizes)

    @classmethod
    def count(
        cls, sentences: Sequence[Sentence], tags: Vocabulary[str], lexicon: LexicalModel
    ) -> Self:
        """The sentences' heads are those that the model's own rules find."""
        forms = [form for sentence in sentences for form in sentence.forms]
        tag_ids = tags.encode(tag for sentence in sentences for tag in sentence.xpos)
        lengths = list(map(len, sentences))
        heads = np.array([head for sentence in sentences for head in sentence.heads])
        child = np.flatnonzero(heads)
        head = (heads - 1 + offsets(lengths)[:-1].repeat(lengths))[child]
        ends = (np.array([each, tag_ids[each]]) for each in (head, child))
        events = _fields(forms, lexicon, *ends)
        return cls(lexicon, {name: Backoff.count(x, events, False) for name, x in SCHEMAS.items()})

    def factors(self, forms: Sequence[str], position: Array, tag: Array) -> Fields:
        """Log-ratios, each as [head, child] over some readings."""
        words, readings = self.lexicon.encode(forms), np.array([position, tag])
        fields, tables = (
            _fields(forms, self.lexicon, readings[:, :, None], readings[:, None]),
            self.tables,
        )
        lexical = np.maximum(self.lexicon.emissions(words)[position, tag], 1e-30)
        by_tag = tables["by_tag"].probability(fields)
        shares = self.lexicon.tag_counts / self.lexicon.tag_counts.sum()
        bases = {"word": lexical, "by_word": by_tag}
        bases |= {name: shares[fields[name]] for name in ("before", "after")}
        ratios = {x: tables[x].log_probability(fields, p) - np.log(p) for x, p in bases.items()}
        reach = tables["reach"].log_probability(fields) - np.log(_WIDTHS[fields["reach"] // 2])
        return ratios | {"reach": reach}

    def scores(self, forms: Sequence[str], position: Array, tag: Array) -> Array:
        factors = self.factors(forms, position, tag)
        return np.sum([weight * factors[name] for name, weight in WEIGHTS.items()], axis=0)

    def state(self) -> State:
        return {name: table.state() for name, table in self.tables.items()}

    @classmethod
    def restore(cls, stored: Stored, lexicon: LexicalModel) -> Self:
        parts = ((name, schema, stored.part(name)) for name, schema in SCHEMAS.items())
        return cls(lexicon, {name: Backoff.restore(x, part, False) for name, x, part in parts})
