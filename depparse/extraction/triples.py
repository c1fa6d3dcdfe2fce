"""Triples of a subject, a predicate and an object."""

import math
from dataclasses import dataclass

from depparse.corpus.sentence import Sentence, misc_value
from depparse.extraction.phrase import Phrase, Wording
from depparse.extraction.statements import Statement, statements
from depparse.extraction.syntax import Syntax


@dataclass(frozen=True, slots=True)
class Triple:
    """`confidence` is None unless the sentence was parsed with probabilities."""

    subject: Phrase
    predicate: Phrase
    object: Phrase
    negated: bool
    passive: bool
    confidence: float | None


def triples(sentence: Sentence) -> list[Triple]:
    """What a parsed sentence states, in the order of its clauses."""
    syntax = Syntax.of(sentence)
    if not (stated := list(statements(syntax))):
        return []
    wording = Wording(sentence, syntax.upos)
    found = (_triple(syntax, wording, each) for each in stated)
    return list({(x.subject._ids, x.predicate._ids, x.object._ids): x for x in found}.values())


def _triple(syntax: Syntax, wording: Wording, statement: Statement) -> Triple:
    subject, predicate, object = statement
    spans = wording.span(subject.head, subject.words), wording.span(object.head, object.words)
    phrases = wording.phrase(subject.head, spans[0]), wording.phrase(object.head, spans[1])
    if predicate is None:
        confidence = _confidence(wording.sentence, syntax, subject.head, object.head)
        return Triple(phrases[0], _implied_copula(), phrases[1], False, False, confidence)
    # A token that cannot be divided stays with the object's head, as Portuguese "dele" does.
    token = wording.fused.get(object.head)
    taken = {*spans[1], *(range(token.first, token.last + 1) if token else ())} - {predicate.head}
    words = [word for word in predicate.words if word not in taken]
    negative = syntax.negative_words and syntax.negative_words & {*spans[0], *spans[1], *words}
    return Triple(
        phrases[0],
        wording.phrase(predicate.head, words),
        phrases[1],
        bool(negative) and _is_negated(syntax, statement, negative),
        syntax.is_passive(predicate.head),
        _confidence(wording.sentence, syntax, subject.head, predicate.head, object.head),
    )


def _is_negated(syntax: Syntax, statement: Statement, negative: set[int]) -> bool:
    """By a word of the predicate, or as in "no judge" and "nothing"; not inside another clause."""
    subject, predicate, object = statement
    candidates = [*predicate.words] if predicate else []
    for head in subject.head, object.head:
        is_clause = syntax.relations[head] in ("ccomp", "csubj", "advcl")
        if not is_clause and syntax.upos[head] != "VERB":
            candidates += head, *syntax.dependents(head, ("det", "advmod", "cc"))
    return any(word in negative and syntax.relations[word] != "compound" for word in candidates)


def _implied_copula() -> Phrase:
    """The predicate of an apposition, which has no verb."""
    sentence = Sentence(["be"])
    sentence.lemmas, sentence.upos = ["be"], ["AUX"]
    return Phrase("be", sentence[0], None, None, ())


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
