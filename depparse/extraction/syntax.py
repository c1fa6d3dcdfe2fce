"""A basic tree of Universal Dependencies, in the form in which the rules ask about it.

A word is its ID. A label is the whole of DEPREL, and a relation is its universal part.
"""

from collections.abc import Container, Sequence
from functools import cached_property
from typing import Self

from depparse.base.errors import quoted
from depparse.base.memo import Memo
from depparse.data.checks import check_tree
from depparse.data.sentence import BLANK, Sentence, features_in, has_whole_tree
from depparse.data.tags import UNIVERSAL_RELATIONS, upos_of
from depparse.extraction.cues import NO_CUES, Cues, Words, is_listed
from depparse.extraction.negation import idiom_spans, negative_words

ROOT = 0  # also what a search gives when it finds no word
NOMINAL_TAGS = ("NOUN", "PROPN", "PRON")
SUBJECTS = ("nsubj", "csubj")

relation_of = Memo[str, str](lambda label: label.partition(":")[0]).__getitem__
_FEATURES = Memo(features_in)
_NEGATING = ("det", "advmod", "cc", "mark", "aux")  # the relations by which a word is negated
_SETTING_OFF = frozenset(", ; : ( [ -LRB- - -- – — （ 、".split())


def is_universal(label: str) -> bool:
    return relation_of(label) in UNIVERSAL_RELATIONS


def has_universal_tree(sentence: Sentence) -> bool:
    return has_whole_tree(sentence) and all(map(is_universal, set(sentence.deprels)))


def needs_universal_labels(problem: str) -> str:
    need = "enhanced dependencies, triples and phrases need the labels of Universal Dependencies 2"
    return f"{need}, but {problem}; use a model or treebank that has them"


class Syntax:
    """Each list is indexed by word ID, and so starts with an entry for the root node."""

    def __init__(
        self,
        forms: Sequence[str],
        lemmas: Sequence[str],
        upos: Sequence[str],
        feats: Sequence[str],
        heads: Sequence[int],
        labels: Sequence[str],
        cues: Cues = NO_CUES,
    ) -> None:
        self.cues = cues
        self.forms, self.lemmas = ["", *forms], ["", *lemmas]
        self.upos, self.feats = ["", *upos], ["", *feats]
        self.heads, self.labels = [ROOT, *heads], ["", *labels]
        self.relations = list(map(relation_of, self.labels))
        self.words = range(1, len(self.forms))
        self.children: list[list[int]] = [[] for _ in self.forms]
        for word, head in enumerate(heads, 1):
            self.children[head].append(word)

    @classmethod
    def of(cls, sentence: Sentence, cues: Cues = NO_CUES) -> Self:
        """Refuses a sentence that lacks a whole tree with UD's labels."""
        check_tree(sentence)
        heads = [head for head in sentence.heads if head is not None]
        if len(heads) < len(sentence):
            message = "this word has no head; parse the sentence first"
            raise sentence.error(message, sentence.heads.index(None))
        if not all(map(is_universal, set(sentence.deprels))):
            index = list(map(is_universal, sentence.deprels)).index(False)
            label = sentence.deprels[index]
            problem = "a word has none" if label == BLANK else f"{quoted(label)} is not one"
            raise sentence.error(needs_universal_labels(problem), index)
        upos = sentence.upos if sentence.has("upos") else list(map(upos_of, sentence.xpos))
        columns = sentence.forms, sentence.lemmas, upos, sentence.feats
        return cls(*columns, heads, sentence.deprels, cues)

    def lemma(self, word: int) -> str:
        """In lower case. The form stands in for a missing lemma."""
        return (self.forms if self.lemmas[word] == BLANK else self.lemmas)[word].lower()

    @cached_property
    def _lower_lemmas(self) -> list[str]:
        return list(map(self.lemma, range(len(self.forms))))

    @cached_property
    def idioms(self) -> list[range]:
        return idiom_spans(self._lower_lemmas, self.cues)

    def is_in_idiom(self, word: int) -> bool:
        return any(word in idiom for idiom in self.idioms)

    @cached_property
    def negative_words(self) -> set[int]:
        found = negative_words(self._lower_lemmas, self.upos, self.feats, self.cues)
        return found and found.difference(*self.idioms)

    def is_negated(self, word: int) -> bool:
        """Whether a word is negative or has a negative modifier, as in "no judge" or "not sign"."""
        negative = self.negative_words
        return bool(negative) and not negative.isdisjoint((word, *self.dependents(word, _NEGATING)))

    def is_cue(self, word: int, listed: Words) -> bool:
        """By its lemma or its form; or by all the forms of a fixed expression that it heads."""
        if self.children[word] and (rest := self.dependents(word, ("fixed",))):
            return " ".join(self.forms[each] for each in (word, *rest)).lower() in listed
        lemma, form = self._lower_lemmas[word], self.forms[word].lower()
        return form in listed or is_listed(lemma, self.upos[word], listed)

    def is_set_off(self, word: int) -> bool:
        """Whether it follows its head, after a comma, a dash or a bracket."""
        if word < self.heads[word]:
            return False
        first = min(self.subtree(word))
        marks = [each for each in (first - 1, first) if self.forms[each] in _SETTING_OFF]
        return bool(marks) and self.relations[word] not in ("flat", "compound", "fixed")

    def feature(self, word: int, name: str) -> str:
        """Its value, or else ""."""
        return _FEATURES[self.feats[word]].get(name, "")

    def has_feature(self, word: int, feature: str) -> bool:
        """`feature` is a name and one value, as in `PronType=Rel`."""
        name, _, value = feature.partition("=")
        return value in self.feats[word] and value in self.feature(word, name).split(",")

    def is_relative_clause(self, word: int) -> bool:
        return self.labels[word].endswith(":relcl")

    def is_outer_copula(self, word: int) -> bool:
        """As in "The aim is to win", where "aim" is the outer subject of "win"."""
        siblings = self.children[self.heads[word]]
        has_outer_subject = any(self.labels[each].endswith(":outer") for each in siblings)
        return has_outer_subject and word == self.dependent(self.heads[word], ("cop",))

    def is_passive(self, word: int) -> bool:
        for child in self.children[word]:
            if self.labels[child].endswith(":pass"):
                return True
        return self.has_feature(word, "Voice=Pass")

    def dependents(self, word: int, relations: Container[str]) -> list[int]:
        found = []
        for child in self.children[word]:  # a comprehension would take twice as long
            if self.relations[child] in relations:
                found.append(child)
        return found

    def dependent(self, word: int, relations: Container[str]) -> int:
        """The first of the `dependents`, or ROOT."""
        for child in self.children[word]:
            if self.relations[child] in relations:
                return child
        return ROOT

    def subtree(self, word: int) -> list[int]:
        """Each word comes after its head."""
        words = [word]
        for head in words:
            words += self.children[head]
        return words

    def ancestors(self, word: int) -> list[int]:
        """From the word itself up to the root word."""
        words = [word]
        while word := self.heads[word]:
            words.append(word)
        return words
