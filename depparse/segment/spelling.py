"""Showing a model its input as its corpus would spell it. The output keeps the user's spelling."""

from collections import Counter
from collections.abc import Sequence
from typing import Self

from depparse.base.stored import State, Stored
from depparse.base.strings import Strings
from depparse.corpus.phrases import PENN_BRACKETS
from depparse.corpus.sentence import Sentence, is_joined
from depparse.segment.characters import INVISIBLE

_PENN_QUOTES = {"“": "``", "„": "``", "”": "''", "‘": "`", "—": "--", "–": "--"}
_PLAIN = {"“": '"', "”": '"', "„": '"', "‘": "'", "’": "'", "…": "..."}


class Spelling:
    def __init__(self, substitutes: dict[str, str]) -> None:
        """`substitutes` maps characters that the corpus does not use to what it uses instead."""
        self.substitutes = substitutes
        self.table = str.maketrans(substitutes)
        self.directed_quotes = substitutes.get("“") == "``"

    @classmethod
    def of(cls, sentences: Sequence[Sentence]) -> Self:
        counts = Counter(form for sentence in sentences for form in sentence.forms)
        characters = set("".join(counts))
        substitutes = {old: new for old, new in _PLAIN.items() if old not in characters}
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
        if not self.substitutes.keys().isdisjoint(joined):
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
        if not any((forms.codes == ord(character)).any() for character in self.substitutes):
            return forms
        return Strings.of([form.translate(self.table) for form in forms.values])

    def state(self) -> State:
        return {"characters": list(self.substitutes), "substitutes": [*self.substitutes.values()]}

    @classmethod
    def restore(cls, stored: Stored) -> Self:
        pairs = zip(stored.strings("characters"), stored.strings("substitutes"), strict=True)
        return cls({old: new for old, new in pairs if new})
