"""A word list from outside the treebank. Its tags are matched to the treebank's by shared words."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from random import Random
from typing import Self

from depparse.base.automaton import ABSENT, Automaton
from depparse.base.character_table import table_for
from depparse.base.characters import Casing
from depparse.base.memo import Memo
from depparse.base.packed import PackedStrings
from depparse.base.stored import State, Stored, require
from depparse.base.string_tables import StringMap
from depparse.data.vocabulary import Vocabulary
from depparse.io.lexicon import Entry
from depparse.lemmas.edit_script import BETWEEN, JOINER, EditScript
from depparse.lemmas.examples import NAME, Example
from depparse.lemmas.readings import MODIFIER_TAG, SHORTEST_HEAD, SHORTEST_MODIFIER, LexiconArrays
from depparse.segment.urls import MAIL

# A lexicon's tag stands for a treebank's if their lemmas agree on this share of shared words.
AGREEMENT = 0.75
_FEWEST_COMPOUNDS = 30
_SHORT_FORM = 3  # such words are too often irregular to learn from
_UPOS_OF = {"N": "NOUN", "V": "VERB", "A": "ADJ", "ADJECTIVE": "ADJ", "ADVERB": "ADV"}


def _reading(entry: Entry, casing: Casing) -> str:
    script = EditScript.between(entry.form, entry.lemma, casing)
    if script.apply(entry.form, casing) != entry.lemma:  # they share nothing
        script = EditScript("", "", entry.lemma, "", "")
    return JOINER.join((entry.tag, *script))


def _upos_named_by(tag: str) -> str:
    name = tag.upper().replace("|", ";").replace(".", ";").partition(";")[0]
    return _UPOS_OF.get(name, name)


def _parse(pattern: str) -> list[tuple[EditScript, list[str]]]:
    """In the lexicon's order, with neighbours that share a script as one."""
    readings = (each.split(JOINER) for each in pattern.split(BETWEEN) if each)
    runs = groupby(readings, key=lambda fields: EditScript(*fields[1:]))
    return [(script, [fields[0] for fields in run]) for script, run in runs]


_parsed = Memo(_parse)


@dataclass
class Lexicon:
    """Each form has a pattern that many share: its tags, each with an edit script."""

    forms: Automaton  # to their patterns
    patterns: list[str] | PackedStrings
    size: int
    matches: dict[str, str]  # the tags that stand for a UPOS, or for one with a tag, best first
    casing: Casing

    @classmethod
    def of(
        cls,
        entries: Iterable[Entry],
        examples: Iterable[Example],
        inherited: "Lexicon",
        casing: Casing,
    ) -> Self:
        readings: dict[str, dict[str, None]] = defaultdict(dict)
        for entry in entries:
            if not MAIL.search(entry.form + entry.lemma):
                readings[entry.form.replace("’", "'")][_reading(entry, casing)] = None
        if readings:
            for form, pattern in inherited.forms.items():
                readings[form] |= dict.fromkeys(inherited.patterns[pattern].split(BETWEEN))
            of_form = {form: BETWEEN.join(each) for form, each in readings.items()}
            patterns = Vocabulary.by_frequency(of_form.values())
            forms = Automaton.of({form: patterns.ids[each] for form, each in of_form.items()})
            lexicon = cls(forms, patterns.values, len(readings), {}, casing)
        else:
            lexicon = cls(inherited.forms, inherited.patterns, inherited.size, {}, casing)
        if lexicon:
            lexicon.matches = lexicon._matches(examples) | inherited.matches
        return lexicon

    def _matches(self, examples: Iterable[Example]) -> dict[str, str]:
        # For each of the treebank's tags: how often each of ours (agrees, or not).
        votes: dict[str, Counter[tuple[str, bool]]] = defaultdict(Counter)
        for form, upos, morph_tag, lemma in examples:
            lemmas = self.lemmas(form)
            for key in (f"{upos} {morph_tag}", upos):
                votes[key].update((tag, lemma in lemmas[tag]) for tag in lemmas)
        readings = (r for pattern in self.patterns for r in pattern.split(BETWEEN))
        tags = dict.fromkeys(reading.partition(JOINER)[0] for reading in readings)
        matches = {MODIFIER_TAG: MODIFIER_TAG} if MODIFIER_TAG in tags else {}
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
        return self.size

    @cached_property
    def arrays(self) -> LexiconArrays:
        patterns, matches = StringMap.listing(self.patterns), StringMap.of(self.matches)
        table_for(patterns.codes)
        return LexiconArrays(self.forms.arrays, patterns, matches, self.casing.has_dotless_i)

    @cached_property
    def longest(self) -> int:
        """The length of the longest pattern."""
        return self.arrays.patterns.longest

    def _pattern(self, form: str) -> str:
        return "" if (pattern := self.forms.get(form)) == ABSENT else self.patterns[pattern]

    def lemmas(self, form: str) -> dict[str, list[str]]:
        """By tag, for the form as it is written and then in lower case."""
        form, lower = form.replace("’", "'"), self.casing.lower(form).replace("’", "'")
        found: dict[str, list[str]] = {}
        for spelling in (form,) if form == lower else (form, lower):
            for script, tags in _parsed[self._pattern(spelling)]:
                lemma = (script.case and script.apply(spelling, self.casing)) or script.new_prefix
                for tag in tags:
                    found.setdefault(tag, []).append(lemma)
        return found

    def candidates(self, lemmas: dict[str, list[str]], key: str) -> list[str]:
        """Of a form's `lemmas`, those under the best tag that stands for `key`."""
        if lemmas and key in self.matches:
            for tag in self.matches[key].split(JOINER):
                if tag in lemmas:
                    return lemmas[tag]
        return []

    def compound_lemma(self, form: str, upos: str, morph_tag: str) -> str | None:
        """For a word that is not listed, by its longest last part that is."""
        if upos == NAME:  # Oberhausen is no form of Oberhaus
            return None
        for cut in range(SHORTEST_MODIFIER, len(form) - SHORTEST_HEAD + 1):
            listed = self.lemmas(self.casing.lower(form[cut:]))
            for head in self.candidates(listed, f"{upos} {morph_tag}") or self.candidates(
                listed, upos
            ):
                whole = self.casing.lower(form[:cut] + head)
                return whole if head == self.casing.lower(head) else self.casing.capitalize(whole)
        return None

    def explains_compounds(self, examples: Iterable[Example]) -> bool:
        """Whether the unlisted words of a corpus inflect as their last parts do."""
        unlisted = (each for each in examples if each.form.isalpha() and not self.lemmas(each.form))
        found = [(self.compound_lemma(*each[:3]), each) for each in unlisted]
        changed = [(x, each) for x, each in found if x and x.lower() != each.form.lower()]
        right = sum(lemma == each.lemma for lemma, each in changed)
        return right >= max(_FEWEST_COMPOUNDS, AGREEMENT * len(changed))

    def homographs(self, upos: str) -> Iterator[tuple[str, dict[str, str]]]:
        """The forms that are several words of one UPOS, each with its lemma by morph_tag."""
        keys = (key.partition(" ") for key in self.matches)
        best = {
            d: self.matches[f"{u} {d}"].partition(JOINER)[0] for u, _, d in keys if d and u == upos
        }
        for form, pattern in self.forms.items():
            if len(_parsed[self.patterns[pattern]]) > 1:
                lemmas = self.lemmas(form)
                found = {
                    morph_tag: lemmas[tag][0] for morph_tag, tag in best.items() if tag in lemmas
                }
                if len(set(found.values())) > 1:
                    yield form, found

    def examples(self, most: int) -> Iterator[Example]:
        """Up to so many forms for each of the treebank's tags, with their lemmas."""
        forms = [form for form, _ in self.forms.items() if len(form) > _SHORT_FORM]
        Random(0).shuffle(forms)
        keys_by_tag: dict[str, list[list[str]]] = defaultdict(list)
        for key in (each for each in self.matches if " " in each):
            keys_by_tag[self.matches[key].partition(JOINER)[0]].append(key.split(" ", 1))
        room = dict.fromkeys(keys_by_tag, most)
        for form in forms:
            for script, tags in _parsed[self._pattern(form)]:
                for tag in filter(room.get, tags if script.case else ()):
                    room[tag] -= 1
                    for upos, morph_tag in keys_by_tag[tag]:
                        yield Example(
                            form, upos, morph_tag, script.apply(form, self.casing) or form
                        )

    def state(self) -> State:
        return {
            "forms": self.forms.state(),
            "patterns": list(self.patterns),
            "size": self.size,
            "keys": list(self.matches),
            "matches": list(self.matches.values()),
            "has_dotless_i": self.casing.has_dotless_i,
        }

    @classmethod
    def restore(cls, stored: Stored) -> Self:
        patterns, size = stored.strings("patterns"), stored.value("size", int)
        for pattern in patterns:
            whole = pattern.count(JOINER) == 5 * (1 + pattern.count(BETWEEN))
            require(whole, "a lexicon entry is malformed")
        require(size >= len(patterns) and bool(size) == bool(patterns), "a lexicon's size is wrong")
        forms = Automaton.restore(stored.part("forms"), len(patterns))
        matches = dict(zip(stored.strings("keys"), stored.strings("matches"), strict=True))
        casing = Casing(stored.value("has_dotless_i", bool))
        return cls(forms, PackedStrings(patterns), size, matches, casing)


NO_LEXICON = Lexicon(Automaton.of({}), [], 0, {}, Casing())
