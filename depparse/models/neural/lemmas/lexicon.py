"""A word list from outside the treebank. Its tags are matched to the treebank's by shared words."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import Self

import numpy as np

from depparse.base.arrays import Array
from depparse.base.stored import State, Stored, require
from depparse.corpus.lexicon import Entry
from depparse.models.neural.lemmas.examples import Example
from depparse.models.neural.lemmas.script import JOINER, Script
from depparse.models.vocabulary import Vocabulary
from depparse.segment.characters import MAIL

_BETWEEN_READINGS = "\x1e"
# A lexicon's tag stands for a treebank's if their lemmas agree on this share of shared words.
AGREEMENT = 0.75
_UPOS_OF = {"N": "NOUN", "V": "VERB", "A": "ADJ", "ADJECTIVE": "ADJ", "ADVERB": "ADV"}


def _reading(entry: Entry) -> str:
    script = Script.between(entry.form, entry.lemma)
    if script.apply(entry.form) != entry.lemma:  # they share nothing
        script = Script("", "", entry.lemma, "", "")
    return JOINER.join((entry.tag, *script))


def _upos_named_by(tag: str) -> str:
    name = tag.upper().replace("|", ";").replace(".", ";").partition(";")[0]
    return _UPOS_OF.get(name, name)


class Lexicon:
    def __init__(
        self, forms: list[str], pattern_of: Array, patterns: list[str], matches: dict[str, str]
    ) -> None:
        """`forms` are sorted. Each has a pattern that many share: its tags, each with a script.

        `matches` lists the tags that stand for a UPOS, or a UPOS and detail, best first.
        """
        self.forms, self.pattern_of, self.patterns = forms, pattern_of, patterns
        self.matches = matches

    @classmethod
    def of(
        cls, entries: Iterable[Entry], examples: Iterable[Example], inherited: "Lexicon | None"
    ) -> Self:
        readings: dict[str, dict[str, None]] = defaultdict(dict)
        for entry in entries:
            if not MAIL.search(entry.form + entry.lemma):
                readings[entry.form.replace("’", "'")][_reading(entry)] = None
        for form in inherited.forms if inherited else ():
            readings[form] |= dict.fromkeys(inherited._readings(form) if inherited else ())
        forms, patterns = sorted(readings), Vocabulary[str]([])
        ids = [patterns.add(_BETWEEN_READINGS.join(readings[form])) for form in forms]
        lexicon = cls(forms, np.array(ids, np.int32), patterns.values, {})
        if forms:
            lexicon.matches = lexicon._matches(examples) | (inherited.matches if inherited else {})
        return lexicon

    def _matches(self, examples: Iterable[Example]) -> dict[str, str]:
        # For each of the treebank's tags: how often each of ours (agrees, or not).
        votes: dict[str, Counter[tuple[str, bool]]] = defaultdict(Counter)
        for form, upos, detail, lemma in examples:
            lemmas = self.lemmas(form)
            for key in (f"{upos} {detail}", upos):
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

    def _readings(self, form: str) -> list[str]:
        place = bisect_left(self.forms, form)
        if self.forms[place : place + 1] != [form]:
            return []
        return self.patterns[self.pattern_of[place]].split(_BETWEEN_READINGS)

    def lemmas(self, form: str) -> dict[str, list[str]]:
        """By tag, for the form as it is written and then in lower case."""
        form, found = form.replace("’", "'"), defaultdict(list)
        for spelling in dict.fromkeys((form, form.lower())):
            for reading in self._readings(spelling):
                tag, *fields = reading.split(JOINER)
                script = Script(*fields)
                found[tag].append((script.case and script.apply(spelling)) or script.new_prefix)
        return found

    def word_class(self, word: str) -> str:
        """The tags that a word in lower case may have."""
        return " ".join(sorted({each.partition(JOINER)[0] for each in self._readings(word)}))

    def candidates(self, lemmas: dict[str, list[str]], key: str) -> list[str]:
        """Of a form's `lemmas`, those under the best tag that stands for `key`."""
        tags = self.matches[key].split(JOINER) if key in self.matches else []
        return next((lemmas[tag] for tag in tags if tag in lemmas), [])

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
