"""The words of a subject or an object."""

from typing import NamedTuple

from depparse.extraction import coordination
from depparse.extraction.syntax import NOMINAL_TAGS, Syntax

# These belong to the clause of a copular head, and not to the phrase that it predicates.
_OF_A_CLAUSE = ("nsubj", "csubj", "cop", "aux", "expl", "mark", "dislocated", "vocative", "case")
_ASIDES = ("cc", "parataxis", "discourse", "list", "reparandum", "punct")
_OUTSIDE_A_PHRASE = frozenset((*_ASIDES, *_OF_A_CLAUSE))
_PARENTHETICAL = ("appos", "acl", "advcl")


class Part(NamedTuple):
    """A subject, predicate or object."""

    head: int
    words: list[int]  # a predicate has them in the order of reading


def arguments(syntax: Syntax, heads: list[int], clause: int, may_split: bool = True) -> list[Part]:
    """One for each head. But conjuncts that cannot stand alone make one together."""
    if len(heads) == 1:
        return [argument(syntax, heads[0], clause)]
    parts = []
    for word in heads:
        is_later = syntax.relations[word] == "conj" and syntax.heads[word] in heads
        first = syntax.heads[word] if is_later else word
        is_coordinated = any(each in heads for each in syntax.dependents(first, ("conj",)))
        if not is_coordinated or (may_split and _can_split(syntax, first)):
            parts.append(argument(syntax, word, clause))
        elif not is_later:
            parts.append(argument(syntax, word, clause, with_conjuncts=True))
    return parts


def _can_split(syntax: Syntax, first: int) -> bool:
    conjuncts = syntax.dependents(first, ("conj",))
    # In "cats and dogs of Rome", neither conjunct is whole without the last words.
    shared = [w for w in syntax.dependents(first, ("nmod", "acl", "amod")) if w > conjuncts[0]]
    is_negated = any(syntax.is_negated(each) for each in (first, *conjuncts))
    return coordination.is_distributive(syntax, first) and not shared and not is_negated


def argument(syntax: Syntax, head: int, clause: int, with_conjuncts: bool = False) -> Part:
    """The head's subtree, less its case marker, its asides, and any branch that holds `clause`."""
    branch, copula = syntax.ancestors(clause), syntax.dependent(head, ("cop",))
    is_clause = syntax.relations[head] in ("ccomp", "csubj", "xcomp") and head not in branch
    is_clause &= bool(copula) or syntax.upos[head] not in NOMINAL_TAGS
    words = [head]
    for child in syntax.children[head]:
        relation = syntax.relations[child]
        if relation == "conj" or syntax.labels[child] == "cc:preconj":
            is_kept = with_conjuncts
        elif is_clause:
            is_kept = relation not in _ASIDES
        elif relation == "cc" and head != clause and syntax.relations[head] != "conj":
            # The first "ni" of "ni … ni", but not "no obstante".
            is_negative = child in syntax.negative_words and not syntax.children[child]
            is_kept = with_conjuncts or is_negative
        elif relation in ("case", "mark") and syntax.relations[head] == "xcomp":
            is_kept = head != clause  # as in "gekleed als een bruid"
        elif copula and _modifies_clause(syntax, child, copula, is_predicated=head == clause):
            is_kept = False
        else:
            is_kept = relation not in _OUTSIDE_A_PHRASE and not (
                relation in _PARENTHETICAL and syntax.is_set_off(child)
            )
        if is_kept and child not in branch:
            words += syntax.subtree(child)
    return Part(head, words)


def _modifies_clause(syntax: Syntax, word: int, copula: int, is_predicated: bool) -> bool:
    """For a dependent of a copular head, as "Today" is in "Today it is very cold"."""
    head, relation = syntax.heads[word], syntax.relations[word]
    if copula < word < head and relation == "obl" and syntax.upos[word + 1] != "PUNCT":
        return False  # a measure, as in "is two metres high"
    if word < copula < head or (word < head and relation in ("advcl", "obl")):
        return True
    return not is_predicated and relation in ("advmod", "advcl", "obl")
