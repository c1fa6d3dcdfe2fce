"""Showing a model its input as its corpus would spell it. The output keeps the user's spelling."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Self

import numpy as np

from depparse.base.characters import INVISIBLES, NARROW, UNSPACED, pattern
from depparse.base.stored import State, Stored
from depparse.base.strings import Strings
from depparse.data.batch import Batch
from depparse.data.phrases import PENN_BRACKETS
from depparse.data.sentence import Sentence, is_joined
from depparse.segment.cleaning import without_invisibles

_PENN_QUOTES = {"“": "``", "„": "``", "”": "''", "‘": "`", "—": "--", "–": "--"}
# What may stand for a mark that a corpus lacks: the first that it has, or else the first.
_PLAIN = {
    **{"“": ('"', "«", "「"), "”": ('"', "»", "」"), "„": ('"', "«"), "…": ("...",)},
    **{"‘": ("'",), "’": ("'",), "«": ("“", '"'), "»": ("”", '"')},
    **{"—": ("–", "--", "-"), "–": ("—", "--", "-"), "―": ("—", "–", "--", "-")},
}


class Normalizer:
    def __init__(self, substitutes: dict[str, str]) -> None:
        """`substitutes` maps characters that the corpus does not use to what it uses instead."""
        self.substitutes = substitutes
        # On many keyboards the acute accent is easier to find than the apostrophe.
        self.table = str.maketrans({"´": substitutes.get("’", "’")} | substitutes)
        self.directed_quotes = substitutes.get("“") == "``"
        self._replaced_characters = "".join(map(chr, self.table)) + '"' * self.directed_quotes

    @classmethod
    def of(cls, sentences: Sequence[Sentence], inherited: "Normalizer | None" = None) -> Self:
        """A model that is fine-tuned knows more characters than its new corpus shows."""
        counts = Counter(form for sentence in sentences for form in sentence.forms)
        characters = set("".join(counts))
        substitutes = {
            old: next((new for new in others if counts[new]), others[0])
            for old, others in _PLAIN.items()
            if old not in characters
        }
        if pattern(UNSPACED).search("".join(form for form, _ in counts.most_common(20))):
            widths = [(chr(wide), chr(narrow)) for wide, narrow in NARROW.items()]
            for old, new in (*widths, *(pair[::-1] for pair in widths)):
                if old not in characters and new in characters:
                    substitutes[old] = new
        if inherited:
            known = inherited.substitutes.items()
            substitutes = {old: new for old, new in known if old not in characters}
        if counts["``"] > counts['"'] + counts["“"]:
            substitutes |= _PENN_QUOTES
        if counts["-LRB-"] > counts["("]:
            substitutes |= PENN_BRACKETS
        return cls(substitutes)

    def normalize(self, batch: Batch) -> Strings:
        """The forms that the model is to see."""
        forms = batch.forms
        if len(words := forms.containing(self._replaced_characters + INVISIBLES)):
            normalized = [
                without_invisibles(form).translate(self.table) for form in forms.pick(words)
            ]
            forms = forms.replaced(words, normalized)
        return _with_directed_quotes(forms, batch) if self.directed_quotes else forms

    def restore_lemmas(self, written: Strings, normalized: Strings, lemmas: Strings) -> Strings:
        """A sign or number that is its own lemma stays as the user wrote it."""
        words = written.containing(self._replaced_characters)
        cells = zip(
            words.tolist(), *(x.pick(words) for x in (written, normalized, lemmas)), strict=True
        )
        restored = {
            word: without_invisibles(form)
            for word, form, seen, lemma in cells
            if lemma == seen and not any(map(str.isalpha, seen))
        }
        return lemmas.replaced(list(restored), list(restored.values()))

    def state(self) -> State:
        return {"characters": list(self.substitutes), "substitutes": [*self.substitutes.values()]}

    @classmethod
    def restore(cls, stored: Stored) -> Self:
        pairs = zip(stored.strings("characters"), stored.strings("substitutes"), strict=True)
        return cls({old: new for old, new in pairs if new})


def _with_directed_quotes(forms: Strings, batch: Batch) -> Strings:
    """Turn straight quotes into the Penn Treebank's opening and closing ones.

    A quote opens if it touches only the next word, and closes if it touches only the one before.
    Otherwise the quotes of a sentence alternate.
    """
    quotes, misc = np.flatnonzero(forms.equal_to('"')), batch.column("misc")
    sentences = batch.bounds.searchsorted(quotes, "right") - 1
    directed, is_open = [], defaultdict[int, bool](bool)
    for word, sentence in zip(quotes.tolist(), sentences.tolist(), strict=True):
        is_first, is_last = word == batch.bounds[sentence], word + 1 == batch.bounds[sentence + 1]
        leans_left = is_last or (not is_first and is_joined(misc[word - 1]))
        leans_right = is_first or is_joined(misc[word])
        is_open[sentence] = not is_open[sentence] if leans_left == leans_right else leans_right
        directed.append("``" if is_open[sentence] else "''")
    return forms.replaced(quotes, directed)
