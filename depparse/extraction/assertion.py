"""Whether a sentence asserts a clause, going by the structure around the clause.

It asserts its main clauses, their conjuncts, and their relative clauses and appositions. It asserts
nothing that is inside a complement, an adverbial clause, a question, a command or a quotation.
"""

import unicodedata

from depparse.base.characters import STATEMENT_END, pattern
from depparse.base.memo import Memo
from depparse.extraction import coordination
from depparse.extraction.phrase import Wording
from depparse.extraction.predicates import copula_of, is_verbless
from depparse.extraction.qualifiers import has_qualifying_word, qualifiers_of
from depparse.extraction.relative_clauses import relative_pronoun
from depparse.extraction.syntax import SUBJECTS, Syntax

_COMPLEMENTS = ("ccomp", "xcomp", "csubj")
# Only with these relations can a word that has a subject head an asserted clause.
_OF_ASSERTED_CLAUSES = ("root", "conj", "parataxis", "list", "acl", "advcl")
_QUANTIFYING = ("PronType=Neg", "PronType=Ind", "PronType=Tot")
_GAP = "…"


def _has_question_mark(form: str) -> bool:
    names = (unicodedata.name(character, "") for character in form)
    return any("QUESTION" in name or "INTERROBANG" in name for name in names)


_is_question_mark = Memo(_has_question_mark).__getitem__


def is_asserted(syntax: Syntax, wording: Wording, clause: int) -> bool:
    """`clause` may also be the word that is in apposition."""
    if _has_outer_subject(syntax, clause) or _is_alternative(syntax, clause):
        return False
    return is_in_asserted_place(syntax, wording, clause)


def is_in_asserted_place(syntax: Syntax, wording: Wording, word: int) -> bool:
    subject = syntax.dependent(word, SUBJECTS) or syntax.heads[word] or word
    if wording.are_quoted(word, subject):
        return False
    return not any(_is_embedded(syntax, each) for each in syntax.ancestors(word))


def _has_outer_subject(syntax: Syntax, word: int) -> bool:
    return any(map(syntax.is_outer_copula, syntax.dependents(word, ("cop",))))


def _is_embedded(syntax: Syntax, word: int) -> bool:
    """Whether nothing is asserted in this word's subtree."""
    head, relation = syntax.heads[word], syntax.relations[word]
    if relation in _COMPLEMENTS or _is_question(syntax, word) or _is_command(syntax, word):
        return True
    if relation not in _OF_ASSERTED_CLAUSES and syntax.dependent(word, SUBJECTS):
        return True
    # In "The rumour is that Ann stole it", all that follows the copula is a complement.
    if _has_outer_subject(syntax, head) and word > syntax.dependent(head, ("cop",)):
        return True
    match relation:
        case "advcl":
            return not syntax.is_relative_clause(word)
        case "acl":
            return not _is_relative(syntax, word) or _is_nonspecific(syntax, word)
        case "parataxis":
            return _is_introduced(syntax, word) or _is_subordinated(syntax, word)
        case "conj" if _is_clause(syntax, word):
            return _is_subordinated(syntax, word) or not (
                coordination.is_additive(syntax, head) or coordination.is_disjunction(syntax, head)
            )
    return not head and _is_subordinated(syntax, word)


def _is_clause(syntax: Syntax, word: int) -> bool:
    return syntax.upos[word] == "VERB" or bool(
        syntax.dependent(word, SUBJECTS) or copula_of(syntax, word)
    )


def _is_subordinated(syntax: Syntax, word: int) -> bool:
    """For what is attached as a main clause, as a fragment such as "If Ann sold it." is."""
    if _has_outer_subject(syntax, word):
        return False
    cues = syntax.cues
    return any(
        not (syntax.is_cue(marker, cues.factual) or syntax.is_cue(marker, cues.adversative))
        if marker < word
        else syntax.is_cue(marker, cues.qualifying) and not syntax.is_in_idiom(marker)
        for marker in syntax.dependents(word, ("mark",))
    )


def _is_command(syntax: Syntax, word: int) -> bool:
    words = word, *syntax.dependents(word, ("aux", "cop"))
    return any(syntax.has_feature(each, "Mood=Imp") for each in words)


def _is_question(syntax: Syntax, word: int) -> bool:
    for child in syntax.dependents(word, ("punct", "mark", "discourse", "aux", "advmod")):
        is_particle = syntax.is_cue(child, syntax.cues.interrogative)
        if _is_question_mark(syntax.forms[child]) or (
            is_particle and not syntax.is_in_idiom(child)
        ):
            return True
    if syntax.heads[word]:
        return False
    # People leave out the mark, and parsers attach it to the last clause.
    last = syntax.forms[-1]
    if _is_question_mark(last):
        return True
    is_inverted = syntax.heads[1] == word and syntax.relations[1] in ("aux", "cop")
    is_inverted &= 1 < syntax.dependent(word, SUBJECTS) < word
    asks = syntax.has_feature(1, "PronType=Int") and word in (1, *syntax.ancestors(1)[1:3])
    is_open = syntax.upos[-1] != "PUNCT"
    return is_inverted or (asks and is_open and syntax.relations[syntax.heads[1]] != "advcl")


def _is_relative(syntax: Syntax, clause: int) -> bool:
    """And not a noun's complement, as in "the claim that Ann stole it" and "a plan to sell it"."""
    if relative_pronoun(syntax, clause):
        return True
    if syntax.is_relative_clause(clause):  # which is mislabelled if it has a marker and no gap
        return not (syntax.dependent(clause, ("mark",)) and syntax.dependent(clause, ("obj",)))
    is_infinitive = syntax.has_feature(clause, "VerbForm=Inf")
    return not (is_infinitive or syntax.dependent(clause, ("mark", "case", *SUBJECTS)))


def _is_nonspecific(syntax: Syntax, clause: int) -> bool:
    """Whether a relative clause is about no one in particular, as in "anyone who steals" and "did
    not meet a man who steals"."""
    noun = syntax.heads[clause]
    if syntax.is_set_off(clause) or syntax.upos[noun] == "PROPN":
        return False
    words = noun, *syntax.dependents(noun, ("det",))
    is_quantified = any(syntax.has_feature(word, each) for word in words for each in _QUANTIFYING)
    if is_quantified or syntax.upos[noun] == "PRON" or syntax.is_negated(noun):
        return True
    if any(syntax.has_feature(word, "Definite=Def") for word in words):
        return False
    above = (word for word in syntax.ancestors(noun) if _is_clause(syntax, word))
    main = next(above, 0)
    subjects = syntax.dependents(main, SUBJECTS)
    conditions = (has_qualifying_word(syntax, word) for word in qualifiers_of(syntax, main))
    return bool(main) and (any(map(syntax.is_negated, (main, *subjects))) or any(conditions))


def _is_introduced(syntax: Syntax, clause: int) -> bool:
    """For parataxis, as in "Police: Ann stole it" and "He said, Ann stole it"."""
    head = syntax.heads[clause]
    if clause < head or syntax.dependent(head, ("obj", "ccomp", "xcomp", "cop")):
        return False
    first = min(syntax.subtree(clause))
    marks = {syntax.forms[first - 1], syntax.forms[first]}
    return bool(marks & {":", "："}) or (syntax.upos[head] == "VERB" and ";" not in marks)


def _is_alternative(syntax: Syntax, clause: int) -> bool:
    """Neither verb of "will sign or read it" is asserted, though both of "will not" are denied."""
    first = syntax.heads[clause] if syntax.relations[clause] == "conj" else clause
    if not first or syntax.relations[clause] == "appos":
        return False
    if not coordination.is_disjunction(syntax, first):
        return False
    conjuncts = syntax.dependents(first, ("conj",))
    if any(syntax.dependent(each, SUBJECTS) for each in conjuncts):
        return True
    # As in "is red or green".
    is_one_phrase = clause == first and (copula_of(syntax, first) or is_verbless(syntax, first))
    return not (is_one_phrase or syntax.is_negated(first))


def context_of(syntax: Syntax, wording: Wording, clause: int) -> str:
    """The sentence, with an ellipsis in the place of a clause that it does not assert."""
    outer = syntax.dependent(clause, ("cop",)) if _has_outer_subject(syntax, clause) else 0
    own = {clause}
    for child in syntax.children[clause]:
        relation = syntax.relations[child]
        if child > outer and relation not in ("conj", "parataxis", "cc", "mark", "punct"):
            own.update(syntax.subtree(child))
    first, last = min(own), max(own)
    before, after = (
        wording.text_of(words) for words in (range(1, first), range(last + 1, len(syntax.forms)))
    )
    if pattern(STATEMENT_END).fullmatch(after):
        after = ""
    opening = before + wording.gaps[first - 1] if before else ""
    return opening + _GAP + (wording.gaps[last] + after if after else "")
