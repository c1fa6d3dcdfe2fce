"""Showing a model its input as its corpus would spell it. The output keeps the user's spelling."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import Self

import numpy as np

from depparse.base.stored import State, Stored
from depparse.base.strings import Strings
from depparse.corpus.phrases import PENN_BRACKETS
from depparse.corpus.sentence import Sentence, is_joined
from depparse.segment.characters import INVISIBLE, NARROW, UNSPACED

_PENN_QUOTES = {"“": "``", "„": "``", "”": "''", "‘": "`", "—": "--", "–": "--"}
# What may stand for a mark that a corpus lacks: the first that it has, or else the first.
_PLAIN = {
    **{"“": ('"', "«", "「"), "”": ('"', "»", "」"), "„": ('"', "«"), "…": ("...",)},
    **{"‘": ("'",), "’": ("'",), "«": ("“", '"'), "»": ("”", '"')},
    **{"—": ("–", "--", "-"), "–": ("—", "--", "-"), "―": ("—", "–", "--", "-")},
}


class Spelling:
    def __init__(self, substitutes: dict[str, str]) -> None:
        """`substitutes` maps characters that the corpus does not use to what it uses instead."""
        self.substitutes = substitutes
        # On many keyboards the acute accent is easier to find than the apostrophe.
        self.table = str.maketrans({"´": substitutes.get("’", "’")} | substitutes)
        self.directed_quotes = substitutes.get("“") == "``"

    @classmethod
    def of(cls, sentences: Sequence[Sentence], inherited: "Spelling | None" = None) -> Self:
        """A model that is fine-tuned knows more characters than its new corpus shows."""
        counts = Counter(form for sentence in sentences for form in sentence.forms)
        characters = set("".join(counts))
        substitutes = {
            old: next((new for new in others if counts[new]), others[0])
            for old, others in _PLAIN.items()
            if old not in characters
        }
        if re.search(f"[{UNSPACED}]", "".join(form for form, _ in counts.most_common(20))):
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

    def respelt(self, sentence: Sentence) -> list[str]:
        forms = sentence.forms
        joined = "".join(forms)
        if not joined.isascii() and INVISIBLE.search(joined):
            forms = [INVISIBLE.sub("", form) or form for form in forms]
        if "´" in joined or not self.substitutes.keys().isdisjoint(joined):
            forms = [form.translate(self.table) for form in forms]
        if self.directed_quotes and '"' in forms:
            forms, inside = forms[:], False
            for k in (k for k, form in enumerate(forms) if form == '"'):
                leans_left = k == len(forms) - 1 or (k > 0 and is_joined(sentence.misc[k - 1]))
                leans_right = k == 0 or is_joined(sentence.misc[k])
                inside = not inside if leans_left == leans_right else leans_right
                forms[k] = "``" if inside else "''"
        return forms

    def respelt_in_bulk(self, forms: Strings) -> Strings | None:
        """For words with no invisible characters; None if their sentences must be looked at."""
        if self.directed_quotes:
            return None
        if not np.isin(forms.codes, list(self.table), kind="table").any():
            return forms
        return Strings.of([form.translate(self.table) for form in forms.values])

    @staticmethod
    def own_lemmas(
        written: Sequence[str], shown: Sequence[str], lemmas: Sequence[str]
    ) -> list[str]:
        """A sign or number that is its own lemma stays as the user wrote it."""
        return [
            form if lemma == seen != form and not any(map(str.isalpha, seen)) else lemma
            for form, seen, lemma in zip(written, shown, lemmas, strict=True)
        ]

    def state(self) -> State:
        return {"characters": list(self.substitutes), "substitutes": [*self.substitutes.values()]}

    @classmethod
    def restore(cls, stored: Stored) -> Self:
        pairs = zip(stored.strings("characters"), stored.strings("substitutes"), strict=True)
        return cls({old: new for old, new in pairs if new})
