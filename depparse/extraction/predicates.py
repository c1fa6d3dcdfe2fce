"""The words of a predicate."""

from depparse.extraction import coordination
from depparse.extraction.negation import PREDICATE_TAGS
from depparse.extraction.syntax import ROOT, SUBJECTS, Syntax

_AUXILIARIES = ("aux", "cop")
_OF_A_VERB = ("cop", "obj", "ccomp", "xcomp", "expl")
_PARTS_OF_A_VERB = ("compound", "fixed", "goeswith")


def has_own_subject(syntax: Syntax, word: int) -> bool:
    return syntax.relations[word] != "conj" or bool(syntax.dependent(word, SUBJECTS))


def copula_of(syntax: Syntax, word: int) -> int:
    """The copula, if the word is itself what is predicated, as "cold" is in "It was cold".

    A later conjunct may have that of the first.
    """
    if syntax.upos[word] in ("VERB", "AUX"):
        return ROOT
    if copulas := syntax.dependents(word, ("cop",)):
        return copulas[-1]
    return ROOT if has_own_subject(syntax, word) else copula_of(syntax, syntax.heads[word])


def is_verbless(syntax: Syntax, word: int) -> bool:
    """Whether it is predicated with no copula, as in "Отель чистый" and "房间很干净"."""
    cues = syntax.cues
    if syntax.upos[word] not in cues.verbless or syntax.dependent(word, _OF_A_VERB):
        return False
    if syntax.relations[word] == "acl" or syntax.lemma(word).partition("+")[0] in cues.existential:
        return False
    if not has_own_subject(syntax, word):
        return is_verbless(syntax, syntax.heads[word])
    return len(syntax.dependents(word, SUBJECTS)) == 1


def predicate_words(syntax: Syntax, head: int) -> list[int]:
    """In order: the verb or copula, with its auxiliaries, particles, negation and adverbs."""
    verb = copula_of(syntax, head) or head
    subject = max((w for w in syntax.dependents(head, SUBJECTS) if w < head), default=ROOT)
    words = [verb]
    for word in syntax.children[head]:
        if _is_in_predicate(syntax, word, subject, verb):
            words += syntax.subtree(word)
    words = [each for each in words if syntax.relations[each] != "punct"]
    inherited = [] if has_own_subject(syntax, head) else _inherited(syntax, head)
    # An idiom that begins in the predicate or right after it is whole, as in 読まなくてはいけない.
    idioms = (
        each for each in syntax.idioms if each[0] in words or verb < each[0] == max(words) + 1
    )
    return sorted({verb, *words, *inherited}.union(*idioms))


def _is_in_predicate(syntax: Syntax, word: int, subject: int, verb: int) -> bool:
    head, relation = syntax.heads[word], syntax.relations[word]
    if relation in _AUXILIARIES:  # but not the copula of an outer subject
        return not syntax.is_outer_copula(word)
    if relation in _PARTS_OF_A_VERB:
        return verb == head
    if relation == "flat":  # a Korean auxiliary, as in 읽지 않았다
        return syntax.upos[head] in PREDICATE_TAGS and syntax.upos[word] in PREDICATE_TAGS
    if relation == "expl":  # a reflexive, but not the "there" of "there is"
        return syntax.labels[word] != "expl" or syntax.has_feature(word, "Case=Acc")
    if relation == "obl" or (relation == "det" and verb == head):
        # As in "At no time did she sell it", and the Vietnamese "chưa bao giờ".
        return word < verb and syntax.is_negated(word)
    if relation not in ("advmod", "mark", "cc"):
        return False
    if not syntax.negative_words.isdisjoint((word, *syntax.children[word])):
        return True
    if relation == "mark":  # the "to" of an infinitive, or the て of 読んで and されている
        if word < head:
            return syntax.relations[head] == "xcomp"
        continued = (syntax.upos[each] == "VERB" for each in syntax.children[word])
        is_inside = any(each > word for each in syntax.dependents(head, _AUXILIARIES))
        return word == head + 1 or is_inside or any(continued)
    if (
        relation == "cc"
        or syntax.has_feature(word, "PronType=Int")
        or syntax.has_feature(word, "PronType=Rel")
    ):
        return False
    is_after_subject = word > subject if subject else syntax.relations[head] in ("conj", "xcomp")
    return (
        is_after_subject and word < verb and syntax.upos[word + 1] != "PUNCT"
    ) or word - 1 == verb == head


def _inherited(syntax: Syntax, conjunct: int) -> list[int]:
    """In "did not sign or read it", "read" has the auxiliary and the negation of "sign"."""
    first, own = syntax.heads[conjunct], syntax.dependents(conjunct, _AUXILIARIES)
    if not first:
        return []
    is_finite = any(syntax.has_feature(each, "VerbForm=Fin") for each in (conjunct, *own))
    # Where verbs do not inflect, each heads a whole clause unless it lacks the first's auxiliary.
    is_whole = syntax.upos[conjunct] == "VERB" and not syntax.feature(conjunct, "VerbForm")
    is_whole &= bool(own) or not syntax.dependent(first, _AUXILIARIES)
    is_in_scope = not (is_finite or is_whole) or (
        coordination.is_disjunction(syntax, first) and not own
    )
    own_labels = {syntax.labels[word] for word in own}

    def is_shared(word: int) -> bool:
        relation = syntax.relations[word]
        if word in syntax.negative_words:
            if relation == "cc":
                return coordination.completes_correlative(syntax, conjunct)
            return is_in_scope and not coordination.is_contrasted(syntax, conjunct)
        is_lacking = not is_finite and syntax.labels[word] not in own_labels
        fits = syntax.labels[word] != "aux:pass" or not syntax.has_feature(conjunct, "VerbForm=Inf")
        return is_lacking and fits and relation in (*_AUXILIARIES, "mark")

    return [word for word in predicate_words(syntax, first) if word != first and is_shared(word)]
