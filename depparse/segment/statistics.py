"""What plain text shows about a language's words, such as which are abbreviations."""

from collections.abc import Set
from dataclasses import dataclass, field, fields
from typing import Self

from depparse.base.packed import PackedSet
from depparse.base.stored import State, Stored, require
from depparse.base.word_set import WordSet

# An abbreviation's role. It never ends a sentence (Mr.); may (Inc.); does before any capital
# (etc.); or is an ordinary word except before a number (No.).
LEADING, PLAIN, CLOSING, NUMBERED = ROLES = "leading", "plain", "closing", "numbered"
# An entry of a hyphen and so many letters is the end of any compound, as -str is of Goethestr.
ENDING_LETTERS = 3


@dataclass(frozen=True)
class CorpusStatistics:
    """Every set holds words as `caseless` gives them."""

    abbreviations: dict[str, str] = field(default_factory=dict)  # without the period, to its role
    common_words: Set[str] = frozenset()  # written without a capital inside a sentence
    sentence_starters: frozenset[str] = frozenset()  # with any capital, these open a sentence
    non_final_words: frozenset[str] = frozenset()  # these hardly ever end one
    dialogue_verbs: frozenset[str] = frozenset()
    capital_words: frozenset[str] = frozenset()  # single capitals that are words, not initials
    compound_openers: frozenset[str] = frozenset()  # these often come before a hyphen
    conjunctions: frozenset[str] = frozenset()  # these follow a suspended hyphen: pre- and post-war
    words: WordSet = field(default_factory=WordSet.of)  # all that were seen with no period after
    truncations: WordSet = field(default_factory=WordSet.of)  # no words, but the starts of some

    def role(self, word: str) -> str | None:
        """As it is listed, or with the capital of a sentence's start, or else by its ending."""
        find = self.abbreviations.get
        listed = find(word) or (find(word.lower()) if len(word) > 1 and word.istitle() else None)
        return listed or (find("-" + word[-ENDING_LETTERS:]) if word[:-ENDING_LETTERS] else None)

    def __or__(self, other: "CorpusStatistics") -> "CorpusStatistics":
        return CorpusStatistics(
            *(getattr(self, f.name) | getattr(other, f.name) for f in fields(self))
        )

    def state(self) -> State:
        parts = {each.name: getattr(self, each.name) for each in fields(self)}
        state = {k: x.state() if isinstance(x, WordSet) else sorted(x) for k, x in parts.items()}
        return state | {"roles": [self.abbreviations[word] for word in state["abbreviations"]]}

    @classmethod
    def restore(cls, stored: Stored) -> Self:
        roles = stored.strings("roles")
        require(set(roles) <= set(ROLES), "an abbreviation's role is unknown")
        parts: State = {
            each.name: WordSet.restore(stored.part(each.name))
            if each.type is WordSet
            else frozenset(stored.strings(each.name))
            for each in fields(cls)[1:]
        }
        parts["common_words"] = PackedSet(parts["common_words"])
        return cls(dict(zip(stored.strings("abbreviations"), roles, strict=True)), **parts)
