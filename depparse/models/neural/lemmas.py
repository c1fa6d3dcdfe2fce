"""Lemmas from a word list and, for unseen words, edit scripts chosen by tag and ending."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple, Self

from depparse.base.memo import Memo
from depparse.base.stored import State, Stored, require
from depparse.corpus.sentence import BLANK, Sentence

LONGEST_ENDING = 6
# Joins the parts of a key. No form can hold it, as text is split at it and cells are stripped.
_JOINER = "\x1f"


class Script(NamedTuple):
    """Recase a form, then replace a prefix and a suffix."""

    case: str  # a method of str, or "keep"
    old_prefix: str
    new_prefix: str
    old_suffix: str
    new_suffix: str

    @classmethod
    def between(cls, form: str, lemma: str) -> "Script":
        scripts = []
        for case in _CASES:
            cased = _recased(form, case)
            if cased == lemma:
                return cls(case, "", "", "", "")
            matcher = SequenceMatcher(None, cased[:100], lemma[:100], autojunk=False)
            start, at, size = matcher.find_longest_match()
            parts = cased[:start], lemma[:at], cased[start + size :], lemma[at + size :]
            scripts.append(cls(case, *parts))
        return min(scripts, key=lambda script: len("".join(script[1:])))

    def apply(self, form: str) -> str | None:
        cased = _recased(form, self.case)
        start, stop = len(self.old_prefix), len(cased) - len(self.old_suffix)
        if start < stop and cased.startswith(self.old_prefix) and cased.endswith(self.old_suffix):
            return (self.new_prefix + cased[start:stop] + self.new_suffix).strip()
        return None


_CASES = ("lower", "keep", "capitalize")


def _recased(form: str, case: str) -> str:
    if case == "keep":
        return form
    # Python lowers Turkish İ to two characters.
    form = form.replace("İ", "i")
    return form.lower() if case == "lower" else form.capitalize()


def _word_keys(form: str, upos: str, detail: str) -> list[str]:
    """Most specific first."""
    form = form.replace("’", "'")
    lower = _JOINER + form.lower()
    parts = (form, upos, detail), (lower, upos, detail), (form, upos), (lower, upos)
    return list(map(_JOINER.join, parts))


def _ending_keys(form: str, upos: str, detail: str) -> Iterator[list[str]]:
    """For the full tag and then for UPOS alone, keys from the shortest ending to the longest."""
    lower = form.lower()
    case = "a" if form == lower else "A" if form[1:] == lower[1:] else "AA"
    endings = [lower[len(lower) - size :] for size in range(min(len(lower), LONGEST_ENDING) + 1)]
    for tag in (f"{upos} {detail}", upos):
        yield [f"{tag}{_JOINER}{case}{_JOINER}{ending}" for ending in endings]


def _detail(xpos: str, feats: str) -> str:
    return xpos if feats == BLANK else feats


class Lemmatizer:
    def __init__(self, words: dict[str, str], endings: dict[str, str]) -> None:
        """`words` maps keys to lemmas, and `endings` to scripts with their fields joined."""
        self.words, self.endings = words, endings
        self.known = frozenset(words.values())
        self._memo = Memo[tuple[str, ...], str](lambda word: self.lemma(*word))

    @classmethod
    def train(cls, sentences: Sequence[Sentence], inherited: "Lemmatizer | None") -> Self:
        seen = Counter(
            (form, upos, _detail(xpos, feats), lemma)
            for s in sentences
            for form, upos, xpos, feats, lemma in zip(
                s.forms, s.upos, s.xpos, s.feats, s.lemmas, strict=True
            )
            if lemma != BLANK and _JOINER not in form + lemma
        )
        lemmas: dict[str, Counter[str]] = defaultdict(Counter)
        scripts: dict[str, Counter[str]] = defaultdict(Counter)
        shorter: dict[str, str] = {}
        for (form, upos, detail, lemma), count in seen.items():
            for key in _word_keys(form, upos, detail):
                lemmas[key][lemma] += count
            script = _JOINER.join(Script.between(form, lemma))
            for keys in _ending_keys(form, upos, detail):
                shorter.update(zip(keys[1:], keys, strict=False))
                for key in keys:
                    scripts[key][script] += 1
        words, endings = (
            {key: votes.most_common(1)[0][0] for key, votes in table.items()}
            for table in (lemmas, scripts)
        )
        # An entry is needless where the look-up would go on to find the same.
        needed = {}
        for form, upos, detail, _ in seen:
            found = None
            for key in reversed(_word_keys(form, upos, detail)):
                if words[key] != found:
                    found = needed[key] = words[key]
        endings = {k: s for k, s in endings.items() if s != endings.get(shorter.get(k, ""))}
        if inherited:
            return cls(inherited.words | needed, inherited.endings | endings)
        return cls(needed, endings)

    def lemmas(self, *columns: Sequence[str]) -> list[str]:
        """As `lemma`, for whole columns."""
        return list(map(self._memo.__getitem__, zip(*columns, strict=True)))

    def lemma(self, form: str, upos: str, xpos: str, feats: str) -> str:
        detail = _detail(xpos, feats)
        for key in _word_keys(form, upos, detail):
            if key in self.words:
                return self.words[key]
        scripts = [
            Script(*self.endings[key].split(_JOINER))
            for keys in _ending_keys(form, upos, detail)
            for key in reversed(keys)
            if key in self.endings
        ]
        guesses = [guess for script in scripts if (guess := script.apply(form))] or [form]
        return next((guess for guess in guesses if guess in self.known), guesses[0])

    def state(self) -> State:
        return {
            "words": list(self.words),
            "lemmas": list(self.words.values()),
            "endings": list(self.endings),
            "scripts": list(self.endings.values()),
        }

    @classmethod
    def restore(cls, stored: Stored) -> Self:
        words = dict(zip(stored.strings("words"), stored.strings("lemmas"), strict=True))
        endings = dict(zip(stored.strings("endings"), stored.strings("scripts"), strict=True))
        require(all(s.count(_JOINER) == 4 for s in endings.values()), "an edit script is malformed")
        return cls(words, endings)
