"""What plain text shows about a language's words: abbreviations, letter case and dialogue tags."""

from dataclasses import dataclass, fields
from typing import Self

from depparse.base.stored import State, Stored, require

# An abbreviation's role. It never ends a sentence (Mr.); may (Inc.); does before any capital
# (etc.); or is an ordinary word except before a number (No.).
LEADING, PLAIN, CLOSING, NUMBERED = ROLES = "leading", "plain", "closing", "numbered"
# With this many lower-case words known, a short unknown word is probably an abbreviation.
AMPLE_VOCABULARY = 10_000

# Each field of `CorpusStatistics`, in order, with its key in a model file.
_STORED_AS = {
    "abbreviations": "abbreviations",
    "lowercase_words": "small",
    "sentence_starters": "openers",
    "non_final_words": "dangling",
    "dialogue_verbs": "speech_verbs",
    "capital_words": "capital_words",
}


@dataclass(frozen=True)
class CorpusStatistics:
    abbreviations: dict[str, str]  # each without its period, with its role
    # The rest hold words in lower case.
    lowercase_words: frozenset[str]  # written without a capital inside a sentence
    sentence_starters: frozenset[str]  # with a capital, these all but surely open a sentence
    non_final_words: frozenset[str]  # these hardly ever end one
    dialogue_verbs: frozenset[str]
    capital_words: frozenset[str]  # single capitals that are words, not initials

    def is_ordinary(self, word: str) -> bool:
        return word in self.lowercase_words and word not in self.abbreviations

    def is_capitalised(self, word: str) -> bool:
        """Whether it has a capital that it would not have inside a sentence."""
        return word.istitle() and word.lower() in self.lowercase_words

    @property
    def is_ample(self) -> bool:
        """Whether so many words are known that a short unknown one is hardly a word."""
        return len(self.lowercase_words) >= AMPLE_VOCABULARY

    def role(self, word: str) -> str | None:
        """As it is listed, or with the capital that it gets at the start of a sentence."""
        find = self.abbreviations.get
        return find(word) or (find(word.lower()) if len(word) > 1 and word.istitle() else None)

    def role_in_other_case(self, word: str) -> str | None:
        """For a word that is listed only in another letter case, and so may be another word."""
        find, lower = self.abbreviations.get, word.lower()
        if len(word) < 2 or self.role(word) or not (word.isupper() or word.islower()):
            return None
        return find(lower) or find(word.capitalize())

    def __or__(self, other: "CorpusStatistics") -> "CorpusStatistics":
        return CorpusStatistics(
            *(getattr(self, f.name) | getattr(other, f.name) for f in fields(self))
        )

    def state(self) -> State:
        lists = {key: sorted(getattr(self, name)) for name, key in _STORED_AS.items()}
        return lists | {"roles": [self.abbreviations[word] for word in lists["abbreviations"]]}

    @classmethod
    def restore(cls, stored: Stored) -> Self:
        words, *sets = map(stored.strings, _STORED_AS.values())
        roles = stored.strings("roles")
        require(set(roles) <= set(ROLES), "an abbreviation's role is unknown")
        return cls(dict(zip(words, roles, strict=True)), *map(frozenset, sets))
