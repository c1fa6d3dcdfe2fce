"""The objects of a clause, each with the predicate that goes with it."""

from collections.abc import Iterator

from depparse.extraction import coordination
from depparse.extraction.arguments import Part, argument, arguments
from depparse.extraction.enhanced import Graph
from depparse.extraction.predicates import (
    copula_of,
    has_own_subject,
    is_verbless,
    predicate_words,
)
from depparse.extraction.qualifiers import is_qualifier
from depparse.extraction.syntax import ROOT, Syntax

# The most words of an object that can go into a predicate, as in "sold the house to".
_MAX_INCORPORATED_WORDS = 10

Predication = tuple[Part, Part]  # a predicate and an object
IMPLIED_COPULA = Part(ROOT, [])


def predications(
    graph: Graph, clause: int, governing: list[int], is_denied: bool
) -> Iterator[Predication]:
    """`governing` are the words of any verbs that it completes, as in "tried to sell"."""
    syntax = graph.syntax
    words = sorted(governing + predicate_words(syntax, clause))
    if copula := copula_of(syntax, clause):
        if syntax.upos[clause] != "ADP":  # unlike in "the town that I have been to"
            yield _of_copula(graph, clause, Part(copula, words))
    elif is_verbless(syntax, clause):
        yield from _of_verbless(syntax, clause)
    else:
        is_denied = is_denied or _has_negation(syntax, clause, words)
        yield from _Verb(graph, Part(clause, words), is_denied).predications()


def _has_negation(syntax: Syntax, verb: int, predicate: list[int]) -> bool:
    """In the predicate, or in a phrase such as "in no case" that may negate the whole clause."""
    if not syntax.negative_words:
        return False
    obliques = map(syntax.is_negated, syntax.dependents(verb, ("obl",)))
    return not syntax.negative_words.isdisjoint(predicate) or any(obliques)


def _of_copula(graph: Graph, head: int, predicate: Part) -> Predication:
    syntax, conjuncts = graph.syntax, graph.syntax.dependents(head, ("conj",))
    is_one_phrase = (
        bool(conjuncts)
        and coordination.is_disjunction(syntax, head)
        and not syntax.is_negated(head)
        and not any(has_own_subject(syntax, each) for each in conjuncts)
    )
    words = argument(syntax, head, head, with_conjuncts=is_one_phrase).words
    marker = _case_marker(syntax, graph.marked_word(syntax.heads[head], head))
    return (
        Part(predicate.head, sorted(predicate.words + marker)),
        Part(head, [word for word in words if word not in predicate.words]),
    )


def _of_verbless(syntax: Syntax, head: int) -> Iterator[Predication]:
    """The object is all that is said of the subject, with its negation and its auxiliaries."""
    first = head if has_own_subject(syntax, head) else syntax.heads[head]
    conjuncts = syntax.dependents(first, ("conj",))
    sharing = [x for x in conjuncts if is_verbless(syntax, x) and not has_own_subject(syntax, x)]
    # A negation may reach the later conjuncts.
    is_one_phrase = not coordination.is_distributive(syntax, first) or (
        syntax.is_negated(first) and not all(coordination.is_contrasted(syntax, x) for x in sharing)
    )
    if head == first or not is_one_phrase:
        more = syntax.dependents(head, ("aux", "case")) + sharing * is_one_phrase
        more += syntax.negative_words.intersection(syntax.dependents(head, ("cc",)))
        words = argument(syntax, head, head).words
        yield IMPLIED_COPULA, Part(head, words + [w for each in more for w in syntax.subtree(each)])


def _case_marker(syntax: Syntax, word: int) -> list[int]:
    if not word or syntax.upos[word] == "ADP":  # a stranded preposition
        return [word] if word else []
    markers = syntax.dependents(word, ("case",))
    # An adverb before the preposition goes with it, as in "not in Rome" and "only in Rome".
    if markers and not syntax.dependent(word, ("cop",)):
        is_shared = syntax.dependent(word, ("conj",)) and not syntax.is_negated(word)
        adverbs = () if is_shared else syntax.dependents(word, ("advmod",))
        markers += [each for each in adverbs if each < markers[0] < word]
    return sorted(each for marker in markers for each in syntax.subtree(marker))


class _Verb:
    def __init__(self, graph: Graph, predicate: Part, is_denied: bool) -> None:
        self.graph, self.syntax, self.verb = graph, graph.syntax, predicate.head
        self.predicate, self.is_denied = predicate, is_denied

    def predications(self) -> list[Predication]:
        direct, indirect = self._complements("obj"), self._complements("iobj")
        if heads := self.graph.dependents(self.verb, ("ccomp",)):  # "told me", "that it was ready"
            clauses = arguments(self.syntax, heads, self.verb, may_split=False)
            return [(self._incorporating(direct + indirect), part) for part in clauses]
        if apart := self._complements_apart_from(direct + indirect):
            found = [(self._incorporating(direct + indirect), part) for part in apart]
        elif direct or indirect:
            found = [
                self._of_object(part, indirect if direct else []) for part in direct or indirect
            ]
        else:
            found = [each for part in self._complements("xcomp") for each in self._through(part)]
        if not (self.is_denied and found) and not self.syntax.dependent(self.verb, ("xcomp",)):
            found += self._of_obliques(indirect + direct)
        elif not self.is_denied and self.syntax.is_passive(self.verb):
            found += self._of_obliques(self._complements("xcomp"))
        last_clause = max(self.syntax.dependents(self.verb, ("advcl",)), default=0)
        if not found and last_clause > self.verb and last_clause not in self.predicate.words:
            found.append((self.predicate, Part(last_clause, self.syntax.subtree(last_clause))))
        return found

    def _complements(self, relation: str) -> list[Part]:
        heads = self.graph.dependents(self.verb, (relation,))
        if not heads:
            return []
        may_split = not (self.is_denied or coordination.is_collective(self.syntax, self.verb))
        return arguments(self.syntax, heads, self.verb, may_split)

    def _complements_apart_from(self, objects: list[Part]) -> list[Part]:
        """The `xcomp`s, if neither the predicate nor an object can take them in, as in "ci ha
        detto di non andare"."""
        syntax, verb = self.syntax, self.verb
        complement = syntax.dependent(verb, ("xcomp",))
        if not (complement and objects) or any(x.head not in syntax.subtree(verb) for x in objects):
            return []
        last = max(part.head for part in objects)
        own = {*syntax.subtree(complement), *(word for part in objects for word in part.words)}
        are_together = all(w in own or syntax.upos[w] == "PUNCT" for w in range(last, complement))
        return [] if verb < last and are_together else self._complements("xcomp")

    def _of_object(self, part: Part, others: list[Part]) -> Predication:
        """The predicate takes in what precedes the object, as in "made clear" and "falou ao"."""
        between = [each for each in self._complements("xcomp") if self.verb < each.head < part.head]
        marker = _case_marker(self.syntax, self.graph.marked_word(self.verb, part.head))
        prepositions = [word for word in marker if word < self.syntax.heads[word]]
        return self._incorporating(others + between, prepositions), self._completed(part)

    def _through(self, complement: Part) -> list[Predication]:
        """The objects of an `xcomp` if it has any, or else the `xcomp` itself as the object."""
        head, found = complement.head, []
        if self.syntax.upos[head] == "VERB" or copula_of(self.syntax, head):
            found = list(predications(self.graph, head, self.predicate.words, self.is_denied))
        return found or [(self.predicate, self._completed(complement))]

    def _completed(self, part: Part) -> Part:
        """With the words that it cannot do without. Under negation that is all that follows it, as
        "did not sign it on Monday" does not mean "did not sign it"."""
        needed = ("xcomp", "obl", "advmod", "advcl") if self.is_denied else ("xcomp",)
        words = part.words
        for word in self.syntax.dependents(self.verb, needed):
            if word > part.head > self.verb:
                words = words + self.syntax.subtree(word)
        return Part(part.head, words)

    def _incorporating(self, objects: list[Part], marker: list[int] | None = None) -> Part:
        """The predicate with these objects in it, and with a case marker on the outside."""
        if not (objects or marker):
            return self.predicate
        syntax, words = self.syntax, set[int]()
        for part in objects:  # conjuncts that were split come together again
            conjunctions = (
                syntax.dependents(part.head, ("cc", "punct"))
                if syntax.relations[part.head] == "conj"
                else []
            )
            own_marker = _case_marker(syntax, self.graph.marked_word(self.verb, part.head))
            words.update(part.words, own_marker, conjunctions)
        inner, marker = sorted(words.difference(self.predicate.words)), marker or []
        # Where markers follow their nouns, objects precede their verbs.
        if marker and syntax.heads[marker[0]] < marker[0] < self.verb:
            return Part(self.verb, [*marker, *inner, *self.predicate.words])
        if marker:
            return Part(self.verb, [*self.predicate.words, *inner, *marker])
        return Part(self.verb, sorted([*self.predicate.words, *inner]))

    def _of_obliques(self, objects: list[Part]) -> Iterator[Predication]:
        syntax, verb = self.syntax, self.verb
        if sum(len(part.words) for part in objects) > _MAX_INCORPORATED_WORDS:
            return
        # Not "at least", nor a preposition whose object is elsewhere.
        obliques = [
            part
            for part in self._complements("obl")
            if syntax.upos[part.head] not in ("ADJ", "ADP")
            and part.head not in self.predicate.words
            and not is_qualifier(syntax, part.head)
        ]
        if self.is_denied and obliques:  # the nearest, which is completed with the others
            obliques = [min(obliques, key=lambda part: (part.head < verb, abs(part.head - verb)))]
        for part in obliques:
            marker = _case_marker(syntax, self.graph.marked_word(verb, part.head))
            if marker or syntax.heads[part.head] == verb:
                yield self._incorporating(objects, marker), self._completed(part)
