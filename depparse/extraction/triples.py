"""Triples of a subject, a predicate and an object."""

import math
from dataclasses import dataclass
from itertools import groupby

from depparse.data.sentence import Sentence, misc_value
from depparse.extraction.assertion import context_of, is_asserted, is_in_asserted_place
from depparse.extraction.cues import NO_CUES, Cues
from depparse.extraction.phrase import Phrase, Wording
from depparse.extraction.qualifiers import has_qualifying_word, qualifiers_of
from depparse.extraction.statements import Statement, statements
from depparse.extraction.syntax import Syntax


@dataclass(frozen=True, slots=True)
class Triple:
    """`confidence` is None unless the sentence was parsed with probabilities. `context` is empty
    if the sentence asserts the triple, and otherwise has the words around its clause."""

    subject: Phrase
    predicate: Phrase
    object: Phrase
    negated: bool
    passive: bool
    confidence: float | None
    context: str = ""


def triples(sentence: Sentence, *, embedded: bool = False) -> list[Triple]:
    """What a parsed sentence asserts, in the order of its clauses.

    `embedded` adds what it only reports, supposes, denies or asks.
    """
    return triples_with(sentence._cues or NO_CUES, sentence, embedded)


def triples_with(cues: Cues, sentence: Sentence, embedded: bool = False) -> list[Triple]:
    if sentence.is_unparsed:
        return []
    syntax = Syntax.of(sentence, cues)
    if not (stated := list(statements(syntax))):
        return []
    wording, found = Wording(sentence, syntax.upos), {}
    for (clause, is_outer), group in groupby(stated, lambda each: (each.clause, each.is_outer)):
        holds = (is_in_asserted_place if is_outer else is_asserted)(syntax, wording, clause)
        if holds or embedded:
            context = "" if holds else context_of(syntax, wording, clause)
            for each in (_triple(syntax, wording, each, context) for each in group):
                found[each.subject._ids, each.predicate._ids, each.object._ids] = each
    return list(found.values())


def _triple(syntax: Syntax, wording: Wording, statement: Statement, context: str) -> Triple:
    subject, predicate, object, *_ = statement
    spans = wording.span(subject.head, subject.words), wording.span(object.head, object.words)
    if not predicate.head and subject.head == syntax.heads[statement.clause]:  # an apposition
        confidence = _confidence(wording.sentence, syntax, subject.head, object.head)
        phrases = wording.phrase(subject.head, spans[0]), wording.phrase(object.head, spans[1])
        copula = _implied_copula(wording, [])
        return Triple(phrases[0], copula, phrases[1], False, False, confidence, context)
    # A token that cannot be divided stays with the object's head, as Portuguese "dele" does.
    token = wording.fused.get(object.head)
    taken = {*spans[1], *(range(token.first, token.last + 1) if token else ())} - {predicate.head}
    words = [word for word in predicate.words if word not in taken]
    negative = syntax.negative_words and syntax.negative_words & {*spans[0], *spans[1], *words}
    words, span = _qualified(syntax, wording, statement, spans[0], words, spans[1])
    verb = predicate.head or object.head
    return Triple(
        wording.phrase(subject.head, spans[0]),
        wording.phrase(predicate.head, words)
        if predicate.head
        else _implied_copula(wording, words),
        wording.phrase(object.head, span),
        bool(negative) and _is_negated(syntax, statement, negative),
        syntax.is_passive(verb),
        _confidence(wording.sentence, syntax, subject.head, verb, object.head),
        context,
    )


def _qualified(
    syntax: Syntax,
    wording: Wording,
    statement: Statement,
    subject: range,
    predicate: list[int],
    object: range,
) -> tuple[list[int], range]:
    """The predicate's words and the object's, with the clause's qualifiers.

    One that follows the object extends it, as any adverbial clause there does. Any other goes
    before the predicate.
    """
    # Through a chain such as "tried to sell", each verb may have some.
    chain = syntax.ancestors(statement.predicate.head)
    verbs = chain[: chain.index(statement.clause) + 1] if statement.clause in chain else []
    heads = {word for verb in {statement.clause, *verbs} for word in qualifiers_of(syntax, verb)}
    hedges = syntax.dependents(statement.object.head, ("advmod",))  # possibly on Monday
    heads.update(word for word in hedges if has_qualifying_word(syntax, word))
    opening: list[int] = []
    adverbial = (w for w in syntax.dependents(statement.clause, ("advcl",)) if w > object[-1])
    for head in sorted(heads.union(w for w in adverbial if not syntax.is_relative_clause(w))):
        if head in subject or head in predicate or head in object:
            continue
        span, others = wording.span(head, syntax.subtree(head)), {*subject, *predicate}
        between = range(object.stop, span.start)
        is_apart = any(word in others or syntax.relations[word] == "conj" for word in between)
        if head > object[-1] and not is_apart and others.isdisjoint(span):
            extended = wording.span(statement.object.head, range(object.start, span.stop))
            if head in extended:
                object = extended
                continue
        if head not in heads:
            continue
        has_comma = syntax.forms[span.stop : span.stop + 1] in ([","], ["、"])
        words = range(span.start, span.stop + has_comma)
        opening += [word for word in words if word not in others and word not in object]
    return opening + predicate, object


def _is_negated(syntax: Syntax, statement: Statement, negative: set[int]) -> bool:
    """By a word of the predicate, or as in "no judge" and "nothing"; not inside another clause."""
    subject, predicate, object, *_ = statement
    candidates = [*predicate.words]
    for head in subject.head, object.head:
        is_clause = syntax.relations[head] in ("ccomp", "csubj", "advcl")
        if not is_clause and syntax.upos[head] != "VERB":
            candidates += head, *syntax.dependents(head, ("det", "advmod", "cc", "aux"))
            candidates += (x for x in syntax.children[head] if syntax.upos[x] == "CCONJ")
    return any(word in negative and syntax.relations[word] != "compound" for word in candidates)


def _implied_copula(wording: Wording, qualifiers: list[int]) -> Phrase:
    """The predicate of an apposition, or of a clause that has no verb."""
    sentence = Sentence(["be"])
    sentence.lemmas, sentence.upos = ["be"], ["AUX"]
    return Phrase(f"{wording.text_of(qualifiers)} be".lstrip(), sentence[0], None, None, ())


def _confidence(sentence: Sentence, syntax: Syntax, *heads: int) -> float | None:
    """The product of P(head) · P(label | head) over the basic arcs that connect these words."""
    if "HeadProb" not in sentence.misc[0]:
        return None
    paths = [set(syntax.ancestors(head)) for head in heads]
    words = sorted(set.union(*paths) - set.intersection(*paths))
    try:
        return math.prod(
            float(misc_value(sentence.misc[word - 1], key) or 1)
            for word in words
            for key in ("HeadProb", "DeprelProb")
        )
    except ValueError:  # another program's entries
        return None
