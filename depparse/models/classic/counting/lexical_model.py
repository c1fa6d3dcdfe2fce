"""P(word | tag), for seen and unseen words.

Words are told apart in lower case, with all digits alike; capitals are generated separately.
A tag generates a word that it was seen with, or else a spelling class and then a member of that
class. Each class has one extra member that stands for all its unseen words.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from depparse.base.arrays import Array
from depparse.base.stored import State, Stored, require
from depparse.data.vocabulary import Vocabulary

RARE = 5  # words seen no more often than this show how unseen ones are spelt
MIN_CLASS = 3
SUFFIX_LETTERS = 4
CLASS_PRIOR = 8.0
UNSEEN_SHARE = 0.5  # of a class's probability
NOVELTY = 1.0
CASES = 4

_DIGITS = re.compile(r"\d")


def word_key(form: str) -> str:
    return _DIGITS.sub("0", form.lower())


def case_of(form: str) -> int:
    """0: no capital; 1: the first letter only; 2: all; 3: another mix."""
    if form == form.lower():
        return 0
    if form[1:] == form[1:].lower():
        return 1
    return 2 if form.isupper() else 3


def opens_sentence(forms: Sequence[str]) -> list[bool]:
    """Where a capital says little: at the first word, and after an opening quote or a colon."""
    flags, opening = [], True
    for form in forms:
        flags.append(opening)
        opening = form in ("``", "“", ":") or (opening and not form[:1].isalnum())
    return flags


def case_fields(*sentences: Sequence[str]) -> dict[str, Array]:
    """Each word's `case`, and whether it is at an `opening`."""
    return {
        "case": np.array([case_of(form) for forms in sentences for form in forms]),
        "opening": np.array(
            [flag for forms in sentences for flag in opens_sentence(forms)], np.int64
        ),
    }


def _spellings(key: str) -> Iterator[str]:
    """A word's spelling classes, each a refinement of the one before."""
    holds = {"a": any(map(str.isalpha, key)), "0": "0" in key, "-": "-" in key}
    shape = "".join(sign for sign, is_there in holds.items() if is_there) + " "
    yield ""
    for letters in range(min(SUFFIX_LETTERS, len(key) - 1) + 1):
        yield shape + key[len(key) - letters :]


class LexicalModel:
    def __init__(self, words: Vocabulary[str], counts: Array) -> None:
        """`counts[word, tag]` is how often a word had a tag."""
        self.words, self.counts = words, counts
        self.tag_counts = counts.sum(0)
        rare = np.flatnonzero(counts.sum(1) <= RARE).tolist()
        chains = [list(_spellings(words.values[word])) for word in rare]
        sizes = Counter(spelling for chain in chains for spelling in chain)
        common = [spelling for spelling, size in sizes.items() if size >= MIN_CLASS]
        self.classes = Vocabulary(common or [""])
        self.word_class = np.array([self._class_of(key) for key in words.values], np.int64)
        self.members = np.bincount(self.word_class, minlength=len(self.classes))

        # P(tag | class) is interpolated down the chain of classes; Bayes' rule turns it round.
        seen = np.zeros((len(self.classes), counts.shape[1]))
        parents = np.zeros(len(self.classes), np.int64)
        for word, chain in zip(rare, chains, strict=True):
            ids = [self.classes.ids[spelling] for spelling in chain if spelling in self.classes.ids]
            seen[ids] += counts[word] > 0
            parents[ids[1:]] = ids[:-1]
        tag_given_class = np.empty_like(seen)
        tag_given_class[0] = (seen[0] + 0.01) / (seen[0] + 0.01).sum()
        for number in range(1, len(seen)):
            pooled = seen[number] + CLASS_PRIOR * tag_given_class[parents[number]]
            tag_given_class[number] = pooled / pooled.sum()
        joint = tag_given_class * (self.members[:, None] + 1)
        self.class_given_tag = joint / joint.sum(0)
        # The probability of a word new to a tag is that of a word seen once with it.
        self.novelty = NOVELTY * ((counts == 1).sum(0) + 0.1)

    @classmethod
    def count(cls, forms: Sequence[str], tags: Array, tag_count: int) -> "LexicalModel":
        keys = [word_key(form) for form in forms]
        words = Vocabulary.by_frequency(keys)
        counts = np.zeros((len(words), tag_count), np.int32)
        np.add.at(counts, (words.encode(keys), tags), 1)
        return cls(words, counts)

    def __len__(self) -> int:
        """The number of word IDs: the seen words, then one for each spelling class."""
        return len(self.words) + len(self.classes)

    def _class_of(self, key: str) -> int:
        ids = self.classes.ids
        return max(ids.get(spelling, 0) for spelling in _spellings(key))

    def encode(self, forms: Sequence[str]) -> Array:
        ids, unseen = self.words.ids, len(self.words)
        keys = map(word_key, forms)
        return np.array(
            [ids[k] if k in ids else unseen + self._class_of(k) for k in keys], np.int64
        )

    def times_seen(self, words: Array) -> Array:
        """How often each word had each tag in training."""
        counts: Array = self.counts.take(words, 0, mode="clip") * (words < len(self.words))[:, None]
        return counts

    def emissions(self, words: Array) -> Array:
        """P(word | tag) as [word, tag]."""
        known = words < len(self.words)
        spelling = np.where(known, self.word_class[words * known], words - len(self.words))
        members = self.members[spelling]
        unseen_share = np.where(members > 0, UNSEEN_SHARE, 1.0)
        share = np.where(known, (1 - unseen_share) / np.maximum(members, 1), unseen_share)
        by_spelling = self.class_given_tag[spelling] * share[:, None]
        seen = self.times_seen(words)
        probabilities: Array = (seen + self.novelty * by_spelling) / (
            self.tag_counts + self.novelty
        )
        return probabilities

    def state(self) -> State:
        return {"words": self.words.values, "counts": self.counts}

    @classmethod
    def restore(cls, stored: Stored, tag_count: int) -> "LexicalModel":
        words = Vocabulary(stored.strings("words"))
        counts = stored.array("counts", np.int32, [len(words), tag_count], (0, 2**31))
        require(len(words) and counts.sum(0).all(), "a tag has no words")
        return cls(words, counts)
