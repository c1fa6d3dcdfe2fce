"""Base noun phrases: nouns with their modifiers, but no clause or prepositional phrase."""

from depparse.data.sentence import Sentence
from depparse.extraction.phrase import Phrase, Wording
from depparse.extraction.syntax import NOMINAL_TAGS, Syntax

_MODIFIERS = ("det", "amod", "compound", "nummod", "flat", "fixed", "clf", "goeswith")
_PREMODIFIERS = ("nmod:poss", "nmod:desc")
# What a modifier that follows its noun brings with it, as in "uma mulher muito bem preparada".
_OF_A_POSTMODIFIER = (*_MODIFIERS, "advmod", "conj", "cc")
_OF_AN_ADJECTIVE = ("advmod", "aux", "cop", "punct")
_OUTSIDE = ("nsubj", "csubj", "cop", "case", "mark")


def noun_phrases(sentence: Sentence) -> list[Phrase]:
    """The base noun phrases of a parsed sentence, in order. No two overlap."""
    if sentence.is_unparsed:
        return []
    syntax = Syntax.of(sentence)
    wording = Wording(sentence, syntax.upos)
    return [wording.phrase(head, span) for head, span in noun_phrase_spans(syntax, wording)]


def noun_phrase_spans(syntax: Syntax, wording: Wording) -> list[tuple[int, range]]:
    """The head and the words of each."""
    spans, is_taken = [], [False] * (len(syntax.forms) + 1)
    is_taken[0] = is_taken[-1] = True
    for head in syntax.subtree(0):  # from the top down, so that a phrase takes in those below it
        if (
            syntax.upos[head] not in NOMINAL_TAGS
            or is_taken[head]
            or syntax.relations[head] == "fixed"
        ):
            continue
        first = head
        while not is_taken[first - 1]:
            first -= 1
        last = is_taken.index(True, head) - 1
        span = wording.span(head, _members(syntax, head), range(first, last + 1))
        is_taken[span.start : span.stop] = [True] * len(span)
        spans.append((head, span))
    return sorted(spans, key=lambda each: each[0])


def _members(syntax: Syntax, head: int) -> list[int]:
    """Whatever stands between a noun and its first modifier is part of the phrase too."""
    first, following = head, list[int]()
    for child in syntax.children[head]:
        if child > head:
            following += (
                [child] if _is_modifier(syntax, child) and not syntax.is_set_off(child) else []
            )
        elif _is_modifier(syntax, child):
            first = min(first, *syntax.subtree(child))
        elif syntax.relations[child] in _OUTSIDE:
            first = head
    for word in following:
        following += syntax.dependents(word, _OF_A_POSTMODIFIER)
    return [*range(first, head + 1), *following]


def _is_modifier(syntax: Syntax, word: int) -> bool:
    relation = syntax.relations[word]
    if relation == "acl":  # as a Japanese adjective is, or a Portuguese participle
        is_adjectival = syntax.upos[word] == "ADJ" or syntax.has_feature(word, "VerbForm=Part")
        is_bare = all(syntax.relations[each] in _OF_AN_ADJECTIVE for each in syntax.children[word])
        return is_adjectival and is_bare and not syntax.is_relative_clause(word)
    if relation == "nmod":
        return word < syntax.heads[word] and syntax.labels[word] in _PREMODIFIERS
    return relation in _MODIFIERS
