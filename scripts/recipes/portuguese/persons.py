"""Copies of a parsed sentence in the first or second person.

The teacher is surest of the third. In the first person many verbs look like nouns, as "almoço"
does, and it has hardly seen the second.
"""

from collections.abc import Iterable
from random import Random

from depparse.data.sentence import Sentence, Word
from depparse.io.lexicon import Entry
from scripts.recipes.editing import capitalised, part_of

_THIRD_PERSON = ("você", "ele", "ela")
_PRONOUNS = {1: ("eu", "me"), 2: ("tu", "te")}  # as a subject, and as a reflexive
_WITHOUT_SUBJECT = 0.5  # the share of the copies


class Persons:
    def __init__(self, entries: Iterable[Entry]) -> None:
        self.lemma_of: dict[tuple[str, str], str] = {}
        self.form_of: dict[tuple[str, str], str] = {}
        for form, lemma, tag in entries:
            if "Number=Sing|Person" in tag:
                feats = tag.removeprefix("VERB|")
                self.lemma_of.setdefault((form, feats), lemma)
                self.form_of.setdefault((lemma, feats), form)

    def _conjugate(self, verb: Word, person: int) -> bool:
        form, feats = verb.form.lower(), verb.feats.replace("Person=3", f"Person={person}")
        is_future_subjunctive = "Mood=Sub" in feats and "Tense=Fut" in feats
        lemma = self.lemma_of.get((form, verb.feats), form if is_future_subjunctive else "")
        if new_form := self.form_of.get((lemma, feats)):
            verb.form, verb.feats = new_form, feats
        return bool(new_form)

    def _change_clause(self, head: Word, person: int) -> bool:
        """Its finite verb and reflexive, and those of any conjuncts that share its subject."""
        children = head.children
        for word in children:
            if word.form.lower() == "se" and word.upos == "PRON":
                word.form = _PRONOUNS[person][1]
                word.feats = f"Case=Acc|Number=Sing|Person={person}|PronType=Prs"
        verbs = [head, *(each for each in children if each.deprel.startswith(("aux", "cop")))]
        finite = [each for each in verbs if "VerbForm=Fin" in each.feats]
        conjuncts = [
            each
            for each in children
            if each.deprel == "conj" and "VerbForm=Fin" in each.feats and not _subjects(each)
        ]
        return (
            len(finite) == 1
            and self._conjugate(finite[0], person)
            and all(self._change_clause(each, person) for each in conjuncts)
        )

    def in_person(self, sentence: Sentence, person: int, random: Random) -> Sentence | None:
        """With each subject that is the same pronoun as the first such changed, if all can be."""
        copy = part_of(sentence, list(sentence))
        subjects = [x for word in copy for x in _subjects(word) if x.form.lower() in _THIRD_PERSON]
        subjects = [each for each in subjects if each.form.lower() == subjects[0].form.lower()]
        for word in subjects:
            if word.children or not (word.parent and self._change_clause(word.parent, person)):
                return None
            word.form = _PRONOUNS[person][0]
            word.feats = f"Case=Nom|Number=Sing|Person={person}|PronType=Prs"
        if random.random() < _WITHOUT_SUBJECT:
            copy = part_of(copy, [word for word in copy if word not in subjects], recase=False)
        copy.forms[0] = capitalised(copy.forms[0])
        return copy if subjects else None


def _subjects(head: Word) -> list[Word]:
    return [each for each in head.children if each.deprel.startswith("nsubj")]
