"""The word classes of Eisner's tables, decided by the gold tags."""

from collections.abc import Mapping, Sequence
from fnmatch import fnmatchcase

import numpy as np

from depparse.base.arrays import Array
from depparse.data.sentence import BLANK
from depparse.metrics.alignment import WordSequence
from depparse.metrics.comparison import Comparison, base_labels, percentage

# A class's name, and shell patterns for its tags.
ClassDefinitions = Mapping[str, Sequence[str]]

_PUNCTUATION = ("PUNCT", ".", ",", ":", "``", "''", "-LRB-", "-RRB-", "(", ")", "HYPH", "NFP")
_NOUNS = ("NOUN", "PROPN", "NN", "NNS", "NNP", "NNPS")
_PENN_VERBS = ("VB", "VBD", "VBG", "VBN", "VBP", "VBZ")
_BE = frozenset(["be", "am", "is", "are", "was", "were", "been", "being", "'m", "'s", "'re", "ai"])
_HAVE_DO = frozenset(["have", "has", "had", "having", "'ve", "'d", "do", "does", "did"])


def _penn_auxiliaries(gold: WordSequence, tags: list[str]) -> Array:
    """Penn tags do not mark them: any form of be, and have or do beside another verb."""
    governs_verb = {
        head
        for word, head in enumerate(gold.heads)
        if 0 <= head < word
        and tags[word] in ("VB", "VBN", "VBD")
        and not any(tag in ("TO", "CC", ",") or tag in _PENN_VERBS for tag in tags[head + 1 : word])
    }
    labels = base_labels(gold)
    forms = (form.lower().replace("’", "'") for form in gold.forms)
    return np.array(
        [
            form in _BE
            or labels[k] in ("aux", "auxpass")
            or (form in _HAVE_DO and k in governs_verb)
            for k, form in enumerate(forms)
        ],
        bool,
    )


def word_classes(gold: WordSequence, defined: ClassDefinitions) -> dict[str, Array]:
    """Which gold words are in each class. A definition replaces the built-in one of its name."""
    upos, xpos = gold.column("upos"), gold.column("xpos")
    tags = [fine if coarse == BLANK else coarse for coarse, fine in zip(upos, xpos, strict=True)]

    def matching(patterns: Sequence[str], *columns: list[str]) -> Array:
        hits = {
            tag
            for tag in set().union(*columns)
            if any(tag == pattern or fnmatchcase(tag, pattern) for pattern in patterns)
        }
        return np.array([not hits.isdisjoint(row) for row in zip(*columns, strict=True)], bool)

    own = {name: matching(patterns, upos, xpos) for name, patterns in defined.items()}
    penn_verbs = matching(_PENN_VERBS, tags) & ~_penn_auxiliaries(gold, tags)
    return {
        "all": np.ones(len(gold), bool),
        "non_punctuation": ~own.pop("punctuation", matching(_PUNCTUATION, tags)),
        "nouns": matching(_NOUNS, tags),
        "lexical_verbs": matching(["VERB"], tags) | penn_verbs,
    } | own


def class_scores(comparison: Comparison, defined: ClassDefinitions) -> dict[str, dict[str, float]]:
    return {
        name: {
            "tokens": int(members.sum()),
            "tagging": percentage(comparison.tagged[members].sum(), members.sum()),
            "attachment": percentage(comparison.attached[members].sum(), members.sum()),
        }
        for name, members in word_classes(comparison.gold, defined).items()
    }
