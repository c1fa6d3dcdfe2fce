"""Checking the teacher's tags against the lexicon, where the treebank taught it too little.

Bosque is news, and has hardly any verb in the second person, or any interjection.
"""

from collections import defaultdict
from collections.abc import Iterable

from depparse.data.sentence import BLANK, Sentence, Word
from depparse.io.lexicon import Entry

INTERJECTIONS = (
    "olá oi alô adeus tchau ah oh ai ui ei eh uau ufa opa eita nossa puxa hein hum".split()
)
_AMBIGUOUS = ("nossa", "puxa", "ei", "adeus")  # which are interjections only before punctuation
_SECOND_PERSON = {"tu": "Nom", "te": "Acc"}  # each with its usual case
_INFLECTION = ("Mood", "Number", "Person", "Tense", "VerbForm", "Gender")


class TagChecker:
    def __init__(self, entries: Iterable[Entry]) -> None:
        self.verb_readings, self.other_words = defaultdict[str, list[set[str]]](list), set[str]()
        for form, _, tag in entries:
            upos, *features = tag.split("|")
            if upos == "VERB":
                self.verb_readings[form].append(set(features))
            else:
                self.other_words.add(form)

    def corrected(self, sentence: Sentence) -> Sentence | None:
        """None if a tag is so wrong that the tree cannot be trusted."""
        return sentence if all(self._correct(sentence, word) for word in sentence) else None

    def _correct(self, sentence: Sentence, word: Word) -> bool:
        form = word.form.lower()
        if form in INTERJECTIONS:
            return _make_interjection(sentence, word)
        if form in _SECOND_PERSON:
            case = "Dat" if word.deprel == "iobj" and form == "te" else _SECOND_PERSON[form]
            word.feats = f"Case={case}|Number=Sing|Person=2|PronType=Prs"
            return word.upos == "PRON"
        if not (readings := self.verb_readings.get(form)):
            return True
        if word.upos not in ("VERB", "AUX"):
            is_finite = all("VerbForm=Fin" in each for each in readings)
            may_be_name = word.id > 1 and word.form != form
            has_article = any(child.deprel == "det" for child in word.children)
            return may_be_name or has_article or form in self.other_words or not is_finite
        own = {each for each in word.feats.split("|") if each.startswith(_INFLECTION)}
        # Bosque leaves some features out, and gives an infinitive the person of its subject.
        # A regular future subjunctive is spelled like the infinitive, and is not listed apart.
        is_like_infinitive = "VerbForm=Inf" in own or {"Mood=Sub", "Tense=Fut"} <= own
        is_possible = any(own <= each for each in readings) or (
            is_like_infinitive and {"VerbForm=Inf"} in readings
        )
        # The lexicon has irregular participles as adjectives.
        if own and not is_possible and "VerbForm=Part" not in own:
            word.feats = "|".join(sorted(max(readings, key=lambda each: len(each & own))))
        return True


def _make_interjection(sentence: Sentence, word: Word) -> bool:
    stands_apart = all(each.upos == "PUNCT" for each in sentence[word.id : word.id + 1])
    if word.form.lower() in _AMBIGUOUS and not (stands_apart and word.id == 1):
        return True
    word.upos, word.feats = "INTJ", BLANK
    if word.head:
        word.deprel = "discourse"
    # It may head a name that is called, but no clause.
    for child in word.children:
        if child.upos == "PROPN":
            child.deprel = "vocative"
        elif child.upos != "PUNCT":
            return False
    return not word.parent or word.parent.head == 0
