"""The phrases without which a clause would say more than its text does.

They are its conditions, its sources, its hedges, and whatever might be one of those.
"""

from depparse.extraction import coordination
from depparse.extraction.syntax import SUBJECTS, Syntax

_MARKERS = ("mark", "case", "aux", "cop")
_COMPLEMENTS = ("obj", "ccomp", "xcomp", "cop")
_AROUND_A_REPORT = (",", "(", "-", "--", "–", "—", '"', "”", "»", "、")


def has_qualifying_word(syntax: Syntax, word: int) -> bool:
    """It, its marker or the two together are such as "perhaps", "if" or "по данным"."""
    markers, listed = syntax.dependents(word, _MARKERS), syntax.cues.qualifying
    return syntax.is_cue(word, listed) or any(
        syntax.is_cue(marker, listed)
        or f"{syntax.forms[marker]} {syntax.forms[word]}".lower() in listed
        for marker in markers
    )


def _is_circumstance(syntax: Syntax, clause: int) -> bool:
    """Whether the main clause holds without this adverbial one."""
    if not syntax.cues.factual or has_qualifying_word(syntax, clause):
        return False
    if markers := syntax.dependents(clause, ("mark", "case")):
        return all(syntax.is_cue(word, syntax.cues.factual) for word in markers)
    if syntax.feature(clause, "Mood") in ("Cnd", "Des"):  # "if" is an ending, as in Turkish
        return False
    # A bare participle, and not "had she known", "when it rains" or "seeing that it rains".
    adverbs = syntax.dependents(clause, ("advmod",))
    is_introduced = any(syntax.has_feature(word, "PronType=Int") for word in adverbs)
    return not (is_introduced or syntax.dependent(clause, (*SUBJECTS, "expl", "ccomp")))


def _is_reporting(syntax: Syntax, word: int) -> bool:
    """For parataxis, as in "It fell, police said": a verb that lacks what it reports."""
    if syntax.upos[word] != "VERB" or syntax.dependent(word, ("ccomp", "xcomp")):
        return False
    words = syntax.subtree(word)
    edges = (min(words) - 1, min(words), max(words), max(words) + 1)
    marks = {syntax.forms[each] for each in edges if each in syntax.words}
    if marks.isdisjoint(_AROUND_A_REPORT) or not syntax.dependent(word, SUBJECTS):
        return False
    # "he told reporters" has an object, but "we loved it" reports nothing.
    has_object = syntax.dependent(word, ("obj",))
    is_inside = max(words) < max(syntax.dependents(syntax.heads[word], _COMPLEMENTS), default=0)
    return not has_object or (is_inside and word > min(syntax.children[syntax.heads[word]]))


def is_qualifier(syntax: Syntax, word: int) -> bool:
    head = syntax.heads[word]
    match syntax.relations[word]:
        case "advcl":
            return not (syntax.is_relative_clause(word) or _is_circumstance(syntax, word))
        case "advmod":
            is_fronted = word < min(syntax.dependents(head, SUBJECTS), default=0)
            return (
                has_qualifying_word(syntax, word)
                or syntax.is_cue(word, syntax.cues.collective)
                or bool(syntax.dependent(word, ("advcl",)))  # as long as it rains
                or (is_fronted and not syntax.cues.qualifying)
            )
        case "obl" | "discourse" | "nmod" | "dep":
            return has_qualifying_word(syntax, word)
        case "parataxis":
            is_hedge = not syntax.dependent(word, SUBJECTS) and has_qualifying_word(syntax, word)
            return is_hedge or _is_reporting(syntax, word)
        case "conj":  # under a conjunction that may mean "or"
            is_known = coordination.is_additive(syntax, head)
            return not (is_known or coordination.is_disjunction(syntax, head))
    return False


def _own(syntax: Syntax, clause: int) -> list[int]:
    return [word for word in syntax.children[clause] if is_qualifier(syntax, word)]


def qualifiers_of(syntax: Syntax, clause: int) -> list[int]:
    """Its own, and those that it shares with the clauses that it is coordinated with."""
    found, first = _own(syntax, clause), clause
    if syntax.relations[clause] == "conj" and syntax.heads[clause]:
        first = syntax.heads[clause]
        shared = qualifiers_of(syntax, first)
        found += [w for w in shared if syntax.relations[w] != "conj" and not first < w < clause]
    # In "sells eggs and buys milk if it rains", the condition may be that of both.
    for later in syntax.dependents(first, ("conj",)):
        if later > clause and not syntax.dependent(later, SUBJECTS):
            found += [
                word
                for word in _own(syntax, later)
                if word > later
                and (has_qualifying_word(syntax, word) or syntax.relations[word] == "parataxis")
            ]
    return found
