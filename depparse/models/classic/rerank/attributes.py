"""Features of grammatical functions, and of attributes with their values (section 2).

Candidates have neither, so an arc gets its likeliest relation, and a word the FEATS that it most
often had with its tag. All of this is part of the model format.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Self

from depparse.base.arrays import Array
from depparse.base.stored import State, Stored
from depparse.data.sentence import BLANK, Sentence

MAX_ATTRIBUTES, LONGEST_ENDING = 6, 4
BY_FUNCTION = (
    "relation argument",
    "relation tag head_tag side distance",
    "relation head_word",
    "relation inner_relation head_tag side",
    "relation head_relation tag",
    "relation word head_relation",
    "functions tag",
    "functions word",
    "functions relation tag",
)
# For each attribute. The last shows agreement.
BY_ATTRIBUTE = (
    "value_# tag head_tag side",
    "value_# relation",
    "value_# head_value_# tag head_tag",
)


def _keys(form: str, tag: int) -> list[str]:
    """Most specific first."""
    form = form.lower()
    return [f"{tag}={form}", *(f"{tag}-{form[-size:]}" for size in range(LONGEST_ENDING, 0, -1))]


class Attributes:
    def __init__(self, names: list[str], usual: dict[str, str]) -> None:
        """`usual` has the FEATS of a word or an ending under a tag."""
        self.names, self.usual = names, usual

    @classmethod
    def count(cls, sentences: Sequence[Sentence], tags: Array) -> Self:
        words = (pair for each in sentences for pair in zip(each.forms, each.feats, strict=True))
        seen = Counter(zip(words, tags.tolist(), strict=True))
        attributes = Counter(
            entry.partition("=")[0]
            for (_, feats), _ in seen
            for entry in feats.split("|")
            if "=" in entry
        )
        votes: dict[str, Counter[str]] = defaultdict(Counter)
        for ((form, feats), tag), count in seen.items() if attributes else ():
            for place, key in enumerate(_keys(form, tag)):
                votes[key][feats] += 1 if place else count
        usual = {key: each.most_common(1)[0][0] for key, each in votes.items()}
        return cls([name for name, _ in attributes.most_common(MAX_ATTRIBUTES)], usual)

    @property
    def templates(self) -> list[str]:
        return [each.replace("#", str(k)) for k in range(len(self.names)) for each in BY_ATTRIBUTE]

    def values(self, form: str, tag: int) -> list[str]:
        """Each attribute with its value, or with none."""
        feats = next(filter(None, map(self.usual.get, _keys(form, tag))), BLANK)
        own = {entry.partition("=")[0]: entry for entry in feats.split("|")}
        return [own.get(name, name) for name in self.names]

    def state(self) -> State:
        return {"names": self.names, "keys": list(self.usual), "feats": list(self.usual.values())}

    @classmethod
    def restore(cls, stored: Stored) -> Self:
        usual = dict(zip(stored.strings("keys"), stored.strings("feats"), strict=True))
        return cls(stored.strings("names")[:MAX_ATTRIBUTES], usual)
