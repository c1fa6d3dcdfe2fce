"""The Portuguese lexicon, from the Natura project's Hunspell dictionary.

Its entries and suffix rules describe each form, as in `P=1,N=s,T=p`. A tag here is a UPOS, followed
by any FEATS as Bosque has them.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from depparse.io.lexicon import Entry
from scripts.recipes.packages import Package, member_of

_PACKAGE = Package(
    "dictionary-pt-pt",
    "dictionary-pt-pt-2.0.0.tgz",
    "91dfb9749a4221dcdd7a7dd9a0270ed1cf878fe5f93c65599a789dbfda2ced5c",
    is_from_npm=True,
)
_INFLECTING = "paefkbgXYZK"  # the flags of plurals, feminines and conjugations
_DERIVING = "mHcCMnDvdit"  # those of commoner derivations, such as -mente and -ção
_UPOS = {
    "v": ["VERB"],
    "nc": ["NOUN"],
    "adj": ["ADJ"],
    "a_nc": ["ADJ", "NOUN"],
    "adv": ["ADV"],
    "in": ["INTJ"],
    "np": ["PROPN"],
}
_TENSES = {
    "p": "Mood=Ind Tense=Pres VerbForm=Fin",
    "pp": "Mood=Ind Tense=Past VerbForm=Fin",
    "pi": "Mood=Ind Tense=Imp VerbForm=Fin",
    "pmp": "Mood=Ind Tense=Pqp VerbForm=Fin",
    "f": "Mood=Ind Tense=Fut VerbForm=Fin",
    "c": "Mood=Cnd VerbForm=Fin",
    "pc": "Mood=Sub Tense=Pres VerbForm=Fin",
    "pic": "Mood=Sub Tense=Imp VerbForm=Fin",
    "fc": "Mood=Sub Tense=Fut VerbForm=Fin",
    "i": "Mood=Imp VerbForm=Fin",
    "ip": "VerbForm=Inf",
    "inf": "VerbForm=Inf",
    "g": "VerbForm=Ger",
    "ppa": "VerbForm=Part",
}
_FEATURES = {
    "N": {"s": "Number=Sing", "p": "Number=Plur"},
    "G": {"m": "Gender=Masc", "f": "Gender=Fem"},
}
# The infinitive before "lo", as in "vendê-lo".
BEFORE_LO = {"ar": "á", "er": "ê", "ir": "i", "or": "ô", "ôr": "ô"}

_Description = dict[str, str]


class _Suffix(NamedTuple):
    removed: str
    added: str
    condition: re.Pattern[str]
    description: _Description

    def applies_to(self, stem: str) -> bool:
        return stem.endswith(self.removed) and bool(self.condition.search(stem))

    def apply(self, stem: str) -> str:
        return stem.removesuffix(self.removed) + self.added


def _described(text: str) -> _Description:
    return dict(re.findall(r"(\w+)=([\w-]+)", text))


def _lines(name: str) -> list[str]:
    return member_of(_PACKAGE, f"package/index.{name}").decode().splitlines()


def _suffixes() -> dict[str, list[_Suffix]]:
    rules = defaultdict(list)
    for cells in map(str.split, _lines("aff")):
        if cells[:1] == ["SFX"] and len(cells) == 6:
            _, flag, removed, added, condition, description = cells
            removed, added = removed.strip("0"), added.strip("0")
            rules[flag].append(
                _Suffix(removed, added, re.compile(f"{condition}$"), _described(description))
            )
    return rules


def _forms() -> Iterator[tuple[str, str, _Description]]:
    """Forms with their lemmas. Those of irregular verbs come first, as these are the commoner."""
    suffixes = _suffixes()
    rows = [line.split("\t")[:2] for line in _lines("dic") if "\t" in line]
    for spelling, text in sorted(rows, key=lambda row: "$" not in row[1]):
        (word, _, flags), description = spelling.partition("/"), _described(text)
        is_inflected = description.get("CAT") == "v" or text.endswith("$N=p]")
        lemma = text.split("$")[1] if "$" in text and is_inflected else None
        # The spelling before the agreement of 1990 is that of much of the treebank.
        older = description.get("PREAO90") if "$" not in text else None
        for stem in filter(None, (word, older)):
            yield stem, lemma or stem, description
            for flag in filter((_INFLECTING + _DERIVING).__contains__, flags):
                rules = [each for each in suffixes[flag] if each.applies_to(stem)]
                # The first form of a derivation is its singular.
                own_lemma = rules[0].apply(stem) if rules and flag in _DERIVING else lemma or stem
                for rule in rules:
                    yield rule.apply(stem), own_lemma, description | rule.description


def _verb_features(description: _Description) -> Iterator[list[str]]:
    tense, number = description.get("T", ""), description.get("N")
    features = _TENSES.get(tense, "").split()
    features += (
        values[description[key]]
        for key, values in _FEATURES.items()
        if description.get(key) in values
    )
    for person in description.get("P", "").split("_") if features else ():
        # Bosque has a polite command as a subjunctive, and these others are too rare to list.
        is_unlisted = (tense == "i" and person != "2") or (tense == "pmp" and person != "3")
        if not is_unlisted and (person, number) != ("2", "p"):
            yield sorted(features + [f"Person={person}"] * bool(person))


def _entries_of(form: str, lemma: str, description: _Description) -> Iterator[Entry]:
    for upos in _UPOS.get(description.get("CAT", ""), ["X"]):
        if upos == "VERB":
            for features in _verb_features(description):
                yield Entry(form, lemma, "|".join([upos, *features]))
            if description.get("T") == "fc" and form.startswith(lemma) and form != lemma:
                yield from _entries_of(form, lemma, description | {"T": "ip"})
            if description.get("T") == "inf" and form[-2:] in BEFORE_LO:
                yield Entry(form[:-2] + BEFORE_LO[form[-2:]], lemma, "VERB|VerbForm=Inf")
        elif upos == "PROPN":  # a name is looked up in lower case, as people often type it
            yield Entry(form.lower(), form, upos)
        elif upos == "NOUN" and description.get("G") == "f" and form != lemma:
            # A feminine noun is its own lemma, unlike an adjective.
            is_of_masculine = re.search("(a|ã)s?$", form) and not lemma.endswith(("a", "ã"))
            yield Entry(form, form.removesuffix("s") if is_of_masculine else lemma, "NOUN|Fem")
        else:
            is_feminine = description.get("G") == "f" and upos in ("NOUN", "ADJ")
            yield Entry(form, lemma, upos + "|Fem" * is_feminine)


def entries() -> list[Entry]:
    found = (entry for each in _forms() if " " not in each[0] for entry in _entries_of(*each))
    return list(dict.fromkeys(found))
