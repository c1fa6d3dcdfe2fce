"""The grammatical relations between a sentence's content words, as a word sketch has them."""

from collections.abc import Iterator

from depparse.data.tags import FUNCTIONAL_RELATIONS
from depparse.extraction.syntax import NOMINAL_TAGS, ROOT, Syntax

INVERSE, NEGATED = "_of", ":neg"
_LEFT_OUT = FUNCTIONAL_RELATIONS | {
    "punct",
    "root",
    "dep",
    "expl",
    "fixed",
    "goeswith",
    "reparandum",
}
_MARKED = ("obl", "nmod", "advcl", "acl")  # whose labels take in a preposition or a conjunction


def _marker(syntax: Syntax, word: int) -> str:
    if not (marker := syntax.dependent(word, ("case", "mark"))):
        return ""
    rest = syntax.dependents(marker, ("fixed",))
    return (
        "_".join(syntax.forms[x].lower() for x in (marker, *rest)) if rest else syntax.lemma(marker)
    )


def _label(syntax: Syntax, word: int) -> str:
    label, relation = syntax.labels[word], syntax.relations[word]
    takes_marker = relation in _MARKED and not label.endswith((":poss", ":relcl"))
    return f"{relation}:{marker}" if takes_marker and (marker := _marker(syntax, word)) else label


def _subject(syntax: Syntax, word: int) -> int:
    """Its own, or its first conjunct's. A relative pronoun stands for its noun."""
    subject = syntax.dependent(word, ("nsubj",))
    if not subject and syntax.relations[word] == "conj":
        return _subject(syntax, syntax.heads[word])
    is_relative = syntax.is_relative_clause(word) and syntax.has_feature(subject, "PronType=Rel")
    return syntax.heads[word] if is_relative else subject


def described_by(syntax: Syntax, adjective: int) -> tuple[int, bool]:
    """The noun that an adjective is said of, or ROOT; and whether that is denied."""
    head, relation = syntax.heads[adjective], syntax.relations[adjective]
    is_negated = syntax.is_negated(adjective)
    if relation == "amod":  # as in "not a good phone", too
        return head, is_negated or syntax.is_negated(head)
    if syntax.dependent(adjective, ("nsubj",)):
        subject = _subject(syntax, adjective)
        return subject, is_negated or syntax.is_negated(subject)
    if relation == "xcomp":  # "it looks good", and "I found it good"
        noun = syntax.dependent(head, ("obj",)) or _subject(syntax, head)
        return noun, is_negated or syntax.is_negated(head)
    if relation == "conj" and syntax.upos[head] == "ADJ":
        noun, is_first_negated = described_by(syntax, head)
        # A negation reaches over "or", but not over "and" or "but".
        conjunctions = (syntax.dependent(x, ("cc",)) for x in syntax.dependents(head, ("conj",)))
        is_either = any(syntax.is_cue(x, syntax.cues.disjunctive) for x in conjunctions if x)
        return noun, is_negated or (is_first_negated and is_either)
    return _subject(syntax, head) if relation == "conj" else ROOT, is_negated


def _with_conjuncts(syntax: Syntax, word: int) -> list[int]:
    own = (
        x for x in syntax.dependents(word, ("conj",)) if not syntax.dependent(x, ("nsubj", "cop"))
    )
    return [word, *own]


def collocations(syntax: Syntax) -> Iterator[tuple[int, str, int]]:
    """Each as a head, a label and a dependent. An adjective is the `amod` of what it describes."""
    for word in syntax.words:
        head, relation = syntax.heads[word], syntax.relations[word]
        if syntax.upos[word] == "ADJ":
            noun, is_negated = described_by(syntax, word)
            is_predicate = noun != head
            for each in (
                _with_conjuncts(syntax, noun) if is_predicate and relation != "conj" else [noun]
            ):
                if each and (syntax.upos[each] in NOMINAL_TAGS or relation == "amod"):
                    yield each, "amod" + NEGATED * is_negated, word
        is_described = (
            relation == "nsubj" and syntax.upos[head] == "ADJ" and syntax.upos[word] in NOMINAL_TAGS
        )
        is_attribute = relation == "amod" and syntax.upos[word] == "ADJ"
        is_negation = relation == "advmod" and word in syntax.negative_words
        if not head or relation in _LEFT_OUT or is_described or is_attribute or is_negation:
            continue
        if relation == "conj":
            yield head, relation, word
            continue
        suffix = NEGATED * (syntax.upos[head] in ("VERB", "ADJ") and syntax.is_negated(head))
        for each in _with_conjuncts(syntax, word) if syntax.upos[word] in NOMINAL_TAGS else [word]:
            has_own_marker = relation in _MARKED and each != word and _marker(syntax, each)
            label = f"{relation}:{has_own_marker}" if has_own_marker else _label(syntax, word)
            yield head, label + suffix, each
