"""A word list from outside the treebank. Its tags are matched to the treebank's by shared words."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import groupby
from typing import Self

import numpy as np

from depparse.base.arrays import Array
from depparse.base.memo import Memo
from depparse.base.stored import State, Stored, require
from depparse.data.vocabulary import Vocabulary
from depparse.io.lexicon import Entry
from depparse.lemmas.edit_script import JOINER, EditScript
from depparse.lemmas.examples import Example
from depparse.segment.urls import MAIL

_BETWEEN_READINGS = "\x1e"
# A lexicon's tag stands for a treebank's if their lemmas agree on this share of shared words.
AGREEMENT = 0.75
_UPOS_OF = {"N": "NOUN", "V": "VERB", "A": "ADJ", "ADJECTIVE": "ADJ", "ADVERB": "ADV"}


def _reading(entry: Entry) -> str:
    script = EditScript.between(entry.form, entry.lemma)
    if script.apply(entry.form) != entry.lemma:  # they share nothing
        script = EditScript("", "", entry.lemma, "", "")
    return JOINER.join((entry.tag, *script))


def _upos_named_by(tag: str) -> str:
    name = tag.upper().replace("|", ";").replace(".", ";").partition(";")[0]
    return _UPOS_OF.get(name, name)


def _parse(pattern: str) -> list[tuple[EditScript, list[str]]]:
    """In the lexicon's order, with neighbours that share a script as one."""
    readings = (each.split(JOINER) for each in pattern.split(_BETWEEN_READINGS) if each)
    runs = groupby(readings, key=lambda fields: EditScript(*fields[1:]))
    return [(script, [fields[0] for fields in run]) for script, run in runs]


def _tags_of(pattern: str) -> str:
    return " ".join(sorted({tag for _, tags in _parsed[pattern] for tag in tags}))


_parsed, _tags_in = Memo(_parse), Memo(_tags_of)


class Lexicon:
    def __init__(
        self, forms: list[str], pattern_of: Array, patterns: list[str], matches: dict[str, str]
    ) -> None:
        """`forms` are sorted. Each has a pattern that many share: its tags, each with a script.

        `matches` lists the tags that stand for a UPOS, or a UPOS and morph_tag, best first.
        """
        self.forms, self.pattern_of, self.patterns = forms, pattern_of, patterns
        self.matches = matches

    @classmethod
    def of(
        cls, entries: Iterable[Entry], examples: Iterable[Example], inherited: "Lexicon"
    ) -> Self:
        readings: dict[str, dict[str, None]] = defaultdict(dict)
        for entry in entries:
            if not MAIL.search(entry.form + entry.lemma):
                readings[entry.form.replace("’", "'")][_reading(entry)] = None
        for form in inherited.forms:
            readings[form] |= dict.fromkeys(inherited._pattern(form).split(_BETWEEN_READINGS))
        forms, patterns = sorted(readings), Vocabulary[str]([])
        ids = [patterns.add(_BETWEEN_READINGS.join(readings[form])) for form in forms]
        lexicon = cls(forms, np.array(ids, np.int32), patterns.values, {})
        if forms:
            lexicon.matches = lexicon._matches(examples) | inherited.matches
        return lexicon

    def _matches(self, examples: Iterable[Example]) -> dict[str, str]:
        # For each of the treebank's tags: how often each of ours (agrees, or not).
        votes: dict[str, Counter[tuple[str, bool]]] = defaultdict(Counter)
        for form, upos, morph_tag, lemma in examples:
            lemmas = self.lemmas(form)
            for key in (f"{upos} {morph_tag}", upos):
                votes[key].update((tag, lemma in lemmas[tag]) for tag in lemmas)
        readings = (r for pattern in self.patterns for r in pattern.split(_BETWEEN_READINGS))
        tags = dict.fromkeys(reading.partition(JOINER)[0] for reading in readings)
        matches = {}
        for key, counts in votes.items():
            agreed = [(tag, count) for (tag, agrees), count in counts.most_common() if agrees]
            # Tags that are seldom shared are those of other words, spelt the same.
            least = agreed[0][1] / (3 if " " in key else 8) if agreed else 0
            fitting = [
                tag
                for tag, count in agreed
                if count >= max(least, 2, AGREEMENT * (count + counts[tag, False]))
            ]
            named = [
                t for t in tags if _upos_named_by(t) == key and counts[t, False] <= counts[t, True]
            ]
            if found := named + fitting:
                matches[key] = JOINER.join(dict.fromkeys(found))
        return matches

    def __len__(self) -> int:
        return len(self.forms)

    @cached_property
    def _patterns_by_form(self) -> dict[str, str]:
        patterns = map(self.patterns.__getitem__, self.pattern_of.tolist())
        return dict(zip(self.forms, patterns, strict=True))

    def _pattern(self, form: str) -> str:
        return self._patterns_by_form.get(form, "")

    def lemmas(self, form: str) -> dict[str, list[str]]:
        """By tag, for the form as it is written and then in lower case."""
        form, lower = form.replace("’", "'"), form.lower().replace("’", "'")
        found: dict[str, list[str]] = {}
        for spelling in (form,) if form == lower else (form, lower):
            for script, tags in _parsed[self._pattern(spelling)]:
                lemma = (script.case and script.apply(spelling)) or script.new_prefix
                for tag in tags:
                    found.setdefault(tag, []).append(lemma)
        return found

    def word_class(self, word: str) -> str:
        """The tags that a word in lower case may have."""
        return _tags_in[self._pattern(word)]

    def candidates(self, lemmas: dict[str, list[str]], key: str) -> list[str]:
        """Of a form's `lemmas`, those under the best tag that stands for `key`."""
        if lemmas and key in self.matches:
            for tag in self.matches[key].split(JOINER):
                if tag in lemmas:
                    return lemmas[tag]
        return []

    def homographs(self, upos: str) -> Iterator[tuple[str, dict[str, str]]]:
        """The forms that are several words of one UPOS, each with its lemma by morph_tag."""
        keys = (key.partition(" ") for key in self.matches)
        best = {
            d: self.matches[f"{u} {d}"].partition(JOINER)[0] for u, _, d in keys if d and u == upos
        }
        for form, pattern in zip(self.forms, self.pattern_of.tolist(), strict=True):
            if len(_parsed[self.patterns[pattern]]) > 1:
                lemmas = self.lemmas(form)
                found = {
                    morph_tag: lemmas[tag][0] for morph_tag, tag in best.items() if tag in lemmas
                }
                if len(set(found.values())) > 1:
                    yield form, found

    def state(self) -> State:
        return {
            "forms": self.forms,
            "pattern_of": self.pattern_of,
            "patterns": self.patterns,
            "keys": list(self.matches),
            "matches": list(self.matches.values()),
        }

    @classmethod
    def restore(cls, stored: Stored) -> Self:
        forms, patterns = stored.strings("forms"), stored.strings("patterns")
        for pattern in patterns:
            whole = pattern.count(JOINER) == 5 * (1 + pattern.count(_BETWEEN_READINGS))
            require(whole, "a lexicon entry is malformed")
        pattern_of = stored.array("pattern_of", np.int32, [len(forms)], (0, len(patterns)))
        matches = dict(zip(stored.strings("keys"), stored.strings("matches"), strict=True))
        return cls(forms, pattern_of, patterns, matches)


NO_LEXICON = Lexicon([], np.zeros(0, np.int32), [], {})
