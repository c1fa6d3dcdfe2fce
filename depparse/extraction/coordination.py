"""Whether what is said of a coordination is said of each conjunct.

`first` is the first conjunct, on which the others depend.
"""

from depparse.extraction.syntax import NOMINAL_TAGS, Syntax

_OF_A_BARE_WORD = ("advmod", "cc", "fixed", "punct")


def _conjunctions(syntax: Syntax, first: int) -> list[int]:
    """But not that of the first conjunct, which may join it to something else."""
    conjuncts = syntax.dependents(first, ("conj",))
    return [word for each in conjuncts for word in syntax.dependents(each, ("cc",))]


def _has_disjunctive_ending(syntax: Syntax, first: int) -> bool:
    conjuncts = first, *syntax.dependents(first, ("conj",))
    morphemes = (syntax.lemma(word).rpartition("+") for word in conjuncts[:-1])
    return any(stem and last in syntax.cues.disjunctive for stem, _, last in morphemes)


def is_disjunction(syntax: Syntax, first: int) -> bool:
    return _has_disjunctive_ending(syntax, first) or any(
        syntax.is_cue(word, syntax.cues.disjunctive) for word in _conjunctions(syntax, first)
    )


def is_additive(syntax: Syntax, first: int) -> bool:
    """As with "and", "but" and "nor", or with commas alone in a language that has such words."""
    cues = syntax.cues
    if not cues.additive or _has_disjunctive_ending(syntax, first):
        return False
    return all(
        word in syntax.negative_words
        or syntax.is_cue(word, cues.additive)
        or syntax.is_cue(word, cues.adversative)
        for word in _conjunctions(syntax, first)
    )


def _is_open_ended(syntax: Syntax, first: int) -> bool:
    """Whether a list of nouns ends in a word that names nothing, as "etc." and "so on" do."""
    last = max(syntax.dependents(first, ("conj",)), default=first)
    form = syntax.forms[last]
    is_shortened = form.islower() and ("." in form or syntax.has_feature(last, "Abbr=Yes"))
    is_bare = all(syntax.relations[word] in _OF_A_BARE_WORD for word in syntax.children[last])
    names_nothing = is_shortened or syntax.upos[last] in ("ADV", "CCONJ", "PART", "X")
    return syntax.upos[first] in NOMINAL_TAGS and is_bare and names_nothing


def is_distributive(syntax: Syntax, first: int) -> bool:
    """Whether each noun can stand for the whole, unlike in "between Mia and Tom"."""
    markers = syntax.dependents(first, ("case",))
    if any(syntax.is_cue(word, syntax.cues.collective) for word in markers):
        return False
    return is_additive(syntax, first) and not _is_open_ended(syntax, first)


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


def completes_correlative(syntax: Syntax, conjunct: int) -> bool:
    """As "eller" does in "varken … eller", where only the first conjunction is negative."""
    conjunctions, cues = syntax.dependents(conjunct, ("cc",)), syntax.cues
    return syntax.negative_words.isdisjoint(conjunctions) and not any(
        syntax.is_cue(word, cues.additive) or syntax.is_cue(word, cues.adversative)
        for word in conjunctions
    )


def is_elliptical(syntax: Syntax, conjunct: int) -> bool:
    """As in "nor did the jury", where an auxiliary stands for the first conjunct's predicate."""
    if syntax.relations[conjunct] != "conj" or syntax.dependent(conjunct, ("aux",)):
        return False
    auxiliaries = syntax.dependents(syntax.heads[conjunct], ("aux", "cop"))
    is_inverted = conjunct - 1 in syntax.negative_words or syntax.upos[conjunct - 1] == "ADV"
    return is_inverted and syntax.lemma(conjunct) in map(syntax.lemma, auxiliaries)
