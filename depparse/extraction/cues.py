"""The few words of a language that change what a clause asserts, and that UD cannot mark.

A model stores them, and gets them from its recipe. Wherever a rule could go either way, the list
has the words that allow a statement to be split or shortened. So an unknown word, or an empty list,
gives the safe reading, in which the statement stays whole.
"""

from dataclasses import dataclass, fields
from typing import Self

from depparse.base.stored import State, Stored

Words = frozenset[str]


def is_listed(lemma: str, upos: str, listed: Words) -> bool:
    return lemma in listed or f"{lemma}/{upos}" in listed


@dataclass(frozen=True)
class Cues:
    """Each entry is a lemma or a form in lower case. Those of several words have spaces. A word
    that has other senses may be limited to one UPOS, as `om/SCONJ` is."""

    # Conjunctions under which each conjunct holds by itself (and), and the contrasting ones (but).
    additive: Words = frozenset()
    adversative: Words = frozenset()
    disjunctive: Words = frozenset()  # or; also the last morpheme of a lemma, as in 차+나
    # With these, what is said of a group is not said of each member: together, between.
    collective: Words = frozenset()
    # Markers of an adverbial clause without which the main clause still holds: because, after.
    factual: Words = frozenset()
    # These make a phrase a condition, a source or a hedge: if, according to, perhaps.
    qualifying: Words = frozenset()
    interrogative: Words = frozenset()  # particles that make a question
    negative: Words = frozenset()
    negative_endings: Words = frozenset()  # of a word that was not split: n't
    negative_stems: Words = frozenset()  # of a predicate whose lemma keeps its endings: 않+았+다
    # Sequences of lemmas in which a negative word negates nothing: not only.
    idioms: Words = frozenset()
    verbless: Words = frozenset()  # the UPOS tags that can be predicated with no copula
    existential: Words = frozenset()  # words of those tags that say "there is": var
    titles: Words = frozenset()  # before a name, these say nothing about it: Mr

    def __bool__(self) -> bool:
        return any(vars(self).values())

    @classmethod
    def of(cls, **lists: str) -> Self:
        """From a string for each list, with `+` between the words of one entry."""
        return cls(
            **{
                name: frozenset(entry.replace("+", " ") for entry in entries.split())
                for name, entries in lists.items()
            }
        )

    def state(self) -> State:
        return {name: sorted(words) for name, words in vars(self).items() if words}

    @classmethod
    def restore(cls, stored: Stored) -> Self:
        names = (each.name for each in fields(cls) if each.name in stored)
        return cls(**{name: frozenset(stored.strings(name)) for name in names})


NO_CUES = Cues()
