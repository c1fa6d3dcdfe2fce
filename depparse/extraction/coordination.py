"""Whether what is said of a coordination is said of each conjunct.

`first` is the first conjunct, on which the others depend.
"""

from depparse.extraction.syntax import Syntax


def _conjunctions(syntax: Syntax, first: int) -> list[int]:
    """But not that of the first conjunct, which may join it to something else."""
    conjuncts = syntax.dependents(first, ("conj",))
    return [word for each in conjuncts for word in syntax.dependents(each, ("cc",))]


def is_disjunction(syntax: Syntax, first: int) -> bool:
    return any(
        syntax.is_cue(word, syntax.cues.disjunctive) for word in _conjunctions(syntax, first)
    )


def is_additive(syntax: Syntax, first: int) -> bool:
    """As with "and", "but" and "nor", or with commas alone in a language that has such words."""
    cues = syntax.cues
    return bool(cues.additive) and all(
        word in syntax.negative_words
        or syntax.is_cue(word, cues.additive)
        or syntax.is_cue(word, cues.adversative)
        for word in _conjunctions(syntax, first)
    )


def is_distributive(syntax: Syntax, first: int) -> bool:
    """Whether each noun can stand for the whole, unlike in "between Mia and Tom"."""
    markers = syntax.dependents(first, ("case",))
    if any(syntax.is_cue(word, syntax.cues.collective) for word in markers):
        return False
    return is_additive(syntax, first)


def is_collective(syntax: Syntax, clause: int) -> bool:
    """As in "weigh 150 kilos together", "love each other" and "are a couple"."""
    if syntax.upos[clause] == "NOUN" and syntax.has_feature(clause, "Number=Sing"):
        return not syntax.dependent(clause, ("case",))
    verbs = clause, *syntax.dependents(clause, ("xcomp",))
    return any(
        syntax.has_feature(word, "PronType=Rcp") or syntax.is_cue(word, syntax.cues.collective)
        for verb in verbs
        for word in syntax.dependents(verb, ("advmod", "compound", "obj", "obl"))
    )


def is_contrasted(syntax: Syntax, conjunct: int) -> bool:
    conjunctions = syntax.dependents(conjunct, ("cc",))
    return any(syntax.is_cue(word, syntax.cues.adversative) for word in conjunctions)


def is_elliptical(syntax: Syntax, conjunct: int) -> bool:
    """As in "nor did the jury", where an auxiliary stands for the first conjunct's predicate."""
    if syntax.relations[conjunct] != "conj" or syntax.dependent(conjunct, ("aux",)):
        return False
    auxiliaries = syntax.dependents(syntax.heads[conjunct], ("aux", "cop"))
    is_inverted = conjunct - 1 in syntax.negative_words or syntax.upos[conjunct - 1] == "ADV"
    return is_inverted and syntax.lemma(conjunct) in map(syntax.lemma, auxiliaries)
