"""Sentences whose verb looks like a noun, made from those in which it does not.

The teacher is surest of a verb in the past tense or after *to*. Put in the present, the imperative
or a question, the clause keeps its analysis. Running text also has few questions about an object.
"""

from collections.abc import Iterable
from random import Random

from depparse.data.sentence import Sentence, Word
from depparse.io.lexicon import Entry
from scripts.recipes.editing import part_of, subtree_span, with_word

IMPERATIVE = "Mood=Imp|VerbForm=Fin"
_THIRD_SINGULAR = "Number=Sing|Person=3"
_QUESTION_WORDS = ("", "", "When", "Why", "How", "Where")
_INVERTIBLE = ("will", "would", "can", "could", "should", "has", "have", "is", "are", "was", "were")
_ABOUT_OBJECT = 0.7  # the share of questions that ask for the object, where there is one
_LONGEST = 25


def _children(sentence: Sentence, word: Word) -> list[Word]:
    return [each for each in sentence if each.head == word.id]


class Verbs:
    def __init__(self, entries: Iterable[Entry]) -> None:
        self.lemma_of: dict[tuple[str, str], str] = {}
        self.form_of: dict[tuple[str, str], str] = {}
        for form, lemma, tag in entries:
            self.lemma_of.setdefault((form, tag), lemma)
            self.form_of.setdefault((lemma, tag), form)

    def is_base(self, form: str) -> bool:
        return (form.lower(), "VB") in self.lemma_of

    def _inflected(self, word: Word, tag: str) -> str | None:
        lemma = self.lemma_of.get((word.form, word.xpos), "") if word.upos == "VERB" else ""
        return self.form_of.get((lemma, tag))

    def in_present(self, sentence: Sentence) -> Sentence | None:
        if "VBD" not in sentence.xpos or len(sentence) > _LONGEST:
            return None
        copy = part_of(sentence, list(sentence))
        for word in copy:
            if word.xpos == "VBD":
                singular = _THIRD_SINGULAR in word.feats
                if not (form := self._inflected(word, "VBZ" if singular else "VB")):
                    return None
                word.form, word.xpos = form, "VBZ" if singular else "VBP"
                word.feats = word.feats.replace("Tense=Past", "Tense=Pres")
        return copy

    def as_command(self, sentence: Sentence, random: Random) -> Sentence | None:
        """From one of its infinitives."""
        verbs = [word for word in sentence if word.xpos == "VB" and word.upos == "VERB"]
        if not verbs or not self.is_base((verb := random.choice(verbs)).form):
            return None
        words = sentence[verb.id - 1 : subtree_span(sentence, verb.id)[1]]
        while words[-1].upos == "PUNCT":
            words.pop()
        copy = part_of(sentence, words)
        joined = [word for word in _children(copy, copy[0]) if word.deprel == "conj"]
        if not 1 < len(copy) <= _LONGEST or copy.heads.count(0) > 1 or "," in copy.forms[1:2]:
            return None
        for word in (copy[0], *joined):
            word.feats = IMPERATIVE if word.xpos == "VB" else word.feats
        copy.forms[0] = copy.forms[0].capitalize()
        return with_word(copy, len(copy), (".", "PUNCT", ".", "_", "punct"))

    def _inverted(self, sentence: Sentence, random: Random) -> Sentence | None:
        """A yes-no question in lower case, from a short statement that begins with its subject."""
        root = sentence[sentence.heads.index(0)]
        children = _children(sentence, root)
        labels = [word.deprel for word in children]
        is_simple = labels[:1] == ["nsubj"] and {"conj", "parataxis"}.isdisjoint(labels)
        if not (is_simple and sentence.forms[-1] == "." and 2 * len(sentence) < _LONGEST):
            return None
        copy = part_of(sentence, list(sentence))
        copy.forms[-1], verb, first = "?", copy[root.id - 1], copy[0]
        if not first.xpos.startswith("NNP") and first.form != "I":
            first.form = first.form.lower()
        if labels[1:2] == ["aux"] and children[1].form in _INVERTIBLE:
            place = children[1].id - 1
            return part_of(copy, [copy[place], *copy[:place], *copy[place + 1 :]], recase=False)
        form = self._inflected(root, "VB") if root.xpos in ("VBD", "VBZ", "VBP") else None
        if not form:
            return None
        verb.form, verb.xpos, verb.feats = form, "VB", "VerbForm=Inf"
        feats = root.feats.replace("Tense=Past", random.choice(("Tense=Past", "Tense=Pres")))
        present = ("does", "VBZ") if _THIRD_SINGULAR in feats else ("do", "VBP")
        do, tag = ("did", "VBD") if "Past" in feats else present
        return with_word(copy, 0, (do, "AUX", tag, feats, "aux"))

    def as_question(self, sentence: Sentence, random: Random) -> Sentence | None:
        """About its object, if it has a simple one, and else about the whole of it."""
        if not (question := self._inverted(sentence, random)):
            return None
        if random.random() < _ABOUT_OBJECT and (fronted := _with_object_fronted(question, random)):
            question = fronted
        elif opening := random.choice(_QUESTION_WORDS):
            question = with_word(question, 0, (opening, "ADV", "WRB", "PronType=Int", "advmod"))
        question.forms[0] = question.forms[0].capitalize()
        return question


def _with_object_fronted(question: Sentence, random: Random) -> Sentence | None:
    """From `did Ann buy the red car?` to `which red car did Ann buy?` or `what did Ann buy?`"""
    root = question[question.heads.index(0)]
    objects = [w for w in _children(question, root) if w.deprel == "obj" and w.id > root.id]
    if not objects:
        return None
    noun, (start, stop) = objects[0], subtree_span(question, objects[0].id)
    rest, own = [*question[:start], *question[stop:]], _children(question, noun)
    determiners = [word for word in own if word.deprel in ("det", "nmod:poss")]
    if noun.upos == "NOUN" and determiners and not _children(question, determiners[0]):
        asking = determiners[0]
        asking.form, asking.deprel = random.choice(("which", "which", "what")), "det"
        asking.upos, asking.xpos, asking.feats = "DET", "WDT", "PronType=Int"
        modifiers = [w for w in own if w.deprel in ("amod", "compound") and w.id < noun.id]
        phrase = [asking, *(word for word in modifiers if not _children(question, word)), noun]
    else:
        is_person = noun.upos == "PROPN" or noun.form in ("him", "her", "them", "me", "us", "you")
        noun.form, phrase = "who" if is_person else "what", [noun]
        noun.upos, noun.xpos, noun.feats = "PRON", "WP", "PronType=Int"
    fronted = part_of(question, [*phrase, *rest], recase=False)
    return fronted if fronted.heads.count(0) == 1 else None
