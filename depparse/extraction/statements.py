"""The subjects, predicates and objects of a sentence's clauses, from its enhanced graph."""

from collections.abc import Iterator
from typing import NamedTuple

from depparse.extraction import coordination
from depparse.extraction.arguments import Part, argument, arguments
from depparse.extraction.enhanced import Graph
from depparse.extraction.objects import IMPLIED_COPULA, predications
from depparse.extraction.predicates import copula_of, is_verbless
from depparse.extraction.syntax import ROOT, SUBJECTS, Syntax

# A clause of these kinds may get its subject from elsewhere.
_OPEN_CLAUSES = ("conj", "xcomp", "acl", "advcl")
_NAMING_TAGS = ("NOUN", "PROPN")


class Statement(NamedTuple):
    subject: Part
    predicate: Part
    object: Part
    clause: int  # its head, or the word that is in apposition
    is_outer: bool = False  # whether that clause is the object, as in "The aim is to win"


def statements(syntax: Syntax) -> Iterator[Statement]:
    graph = Graph(syntax)
    with_subjects = {
        head
        for head, relation in zip(syntax.heads, syntax.relations, strict=True)
        if relation in SUBJECTS
    }
    for word, relation in enumerate(syntax.relations):
        may_have_subject = relation in _OPEN_CLAUSES or word in with_subjects
        if (
            may_have_subject
            and word
            and syntax.children[word]
            and (subjects := _subjects(graph, word))
        ):
            yield from _of_clause(graph, word, subjects)
        if relation == "appos" or (relation == "nmod" and syntax.labels[word] == "nmod:desc"):
            yield from _of_apposition(syntax, word)


def _of_apposition(syntax: Syntax, word: int) -> Iterator[Statement]:
    head, tag = syntax.heads[word], syntax.upos[word]
    if syntax.upos[head] not in _NAMING_TAGS or tag not in _NAMING_TAGS:
        return
    # Brackets hold all kinds of remarks, but a name in them is mostly another name for the head.
    # Outside them, a bare name after a name says where it is, as in "Austin, Texas".
    if syntax.forms[min(syntax.subtree(word))] in ("(", "-LRB-", "（"):
        is_remark = tag != "PROPN"
    else:
        has_determiner = syntax.dependent(word, ("det", "nmod", "compound"))
        is_remark = word > head and tag == syntax.upos[head] == "PROPN" and not has_determiner
    is_title = syntax.lemma(word).rstrip(".") in syntax.cues.titles
    if not (is_remark or is_title or syntax.is_negated(word)):
        for each in arguments(syntax, [word, *syntax.dependents(word, ("conj",))], ROOT):
            yield Statement(argument(syntax, head, word), IMPLIED_COPULA, each, word)


def _of_clause(graph: Graph, clause: int, subjects: list[int]) -> Iterator[Statement]:
    syntax = graph.syntax
    if coordination.is_elliptical(syntax, clause):
        return
    outer = [word for word in subjects if syntax.labels[word].endswith(":outer")]
    if outer and (copula := syntax.dependent(clause, ("cop",))):
        yield _of_outer_subject(syntax, outer[0], copula)
    inner = [word for word in subjects if word not in outer]
    may_split = len(inner) > 1 and not coordination.is_collective(syntax, clause)
    own = arguments(syntax, inner, clause, may_split)
    is_denied = any(syntax.is_negated(each.head) for each in own)
    for predicate, object in predications(graph, clause, [], is_denied) if own else ():
        for subject in own:
            if subject.head != object.head:
                yield Statement(subject, predicate, object, clause)


def _of_outer_subject(syntax: Syntax, subject: int, copula: int) -> Statement:
    """In "The aim is not to win", the whole clause is the object."""
    clause = syntax.heads[copula]
    last = copula + (copula + 1 < clause and copula + 1 in syntax.negative_words)
    siblings = syntax.dependents(clause, ("aux", "advmod", "cop"))
    words = [word for word in siblings if word == copula or subject < word <= last]
    rest = [word for word in syntax.subtree(clause) if word > last]
    parts = argument(syntax, subject, clause), Part(copula, words), Part(clause, rest)
    return Statement(*parts, clause, is_outer=True)


def _subjects(graph: Graph, clause: int) -> list[int]:
    syntax = graph.syntax
    head, relation = syntax.heads[clause], syntax.relations[clause]
    # "She refused to sign it" does not say that she signed it, so that is one predicate.
    for governor, label in graph.heads(clause).items():
        if label == "xcomp" and not graph.dependents(governor, ("obj", "iobj")):
            return []
    has_verb = syntax.upos[clause] in ("VERB", "AUX") or copula_of(syntax, clause)
    if not (has_verb or syntax.dependent(clause, SUBJECTS) or is_verbless(syntax, clause)):
        return []  # "made him happy" is one statement
    if subjects := graph.dependents(clause, SUBJECTS):
        return subjects
    # A bare participle is about the noun that it modifies, or the subject of the main clause.
    has_marker = syntax.dependent(clause, ("mark", "case", "expl"))
    if syntax.upos[clause] != "VERB" or has_marker or not head:
        return []
    is_participle = syntax.feature(clause, "VerbForm") in ("Part", "Ger")
    if relation not in ("acl", "advcl") or not is_participle:
        return []
    return [head] if relation == "acl" else graph.dependents(head, ("nsubj",))
