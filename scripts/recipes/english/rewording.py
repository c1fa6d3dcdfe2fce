"""Sentences whose verb looks like a noun, made from those in which it does not.

The teacher is surest of a verb in the past tense or after *to*. Put in the present, the imperative
or a question, the clause keeps its analysis.
"""

from collections.abc import Iterable
from random import Random

from depparse.corpus.lexicon import Entry
from depparse.corpus.sentence import Sentence, Word
from scripts.recipes.english.restyling import part_of, subtree_span

IMPERATIVE = "Mood=Imp|VerbForm=Fin"
_THIRD_SINGULAR = "Number=Sing|Person=3"
_QUESTION_WORDS = ("", "", "When", "Why", "How", "Where")
_LONGEST = 25


def _children(sentence: Sentence, word: Word) -> list[Word]:
    return [each for each in sentence if each.head == word.id]


def _with_word(sentence: Sentence, place: int, cells: tuple[str, str, str, str, str]) -> Sentence:
    """A copy with one more child of the root, given as form, UPOS, XPOS, FEATS and relation."""
    copy = Sentence([*sentence.forms[:place], cells[0], *sentence.forms[place:]])
    for name, cell in zip(("upos", "xpos", "feats", "deprel"), cells[1:], strict=True):
        copy.column(name)[:] = [
            *sentence.column(name)[:place],
            cell,
            *sentence.column(name)[place:],
        ]
    heads = [*sentence.heads[:place], sentence.heads.index(0) + 1, *sentence.heads[place:]]
    copy.heads = [head and head + (head > place) for head in heads]
    return copy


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
        return _with_word(copy, len(copy), (".", "PUNCT", ".", "_", "punct"))

    def as_question(self, sentence: Sentence, random: Random) -> Sentence | None:
        """From a short statement that begins with its subject."""
        root = sentence[sentence.heads.index(0)]
        children = _children(sentence, root)
        relations = [word.deprel for word in children]
        simple = relations[:1] == ["nsubj"] and {"conj", "parataxis"}.isdisjoint(relations)
        form = self._inflected(root, "VB") if root.xpos in ("VBD", "VBZ") else None
        if not (form and simple and sentence.forms[-1] == "." and 2 * len(sentence) < _LONGEST):
            return None
        copy = part_of(sentence, list(sentence))
        verb, first = copy[root.id - 1], copy[0]
        verb.form, verb.xpos, verb.feats, copy.forms[-1] = form, "VB", "VerbForm=Inf", "?"
        if not first.xpos.startswith("NNP") and first.form != "I":
            first.form = first.form.lower()
        feats = root.feats.replace("Tense=Past", random.choice(("Tense=Past", "Tense=Pres")))
        present = ("does", "VBZ") if _THIRD_SINGULAR in feats else ("do", "VBP")
        do, tag = ("did", "VBD") if "Past" in feats else present
        copy = _with_word(copy, 0, (do, "AUX", tag, feats, "aux"))
        if opening := random.choice(_QUESTION_WORDS):
            copy = _with_word(copy, 0, (opening, "ADV", "WRB", "PronType=Int", "advmod"))
        copy.forms[0] = copy.forms[0].capitalize()
        return copy
