"""A lexicon from lists of forms and lemmas that have no tags. A word's forms show its class."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from heapq import nlargest
from itertools import chain
from math import prod

from depparse.io.lexicon import Entry
from scripts.recipes.adapted.language import tagged
from scripts.recipes.adapted.word_lists import frequencies

Paradigms = dict[str, list[str]]  # the forms of each lemma
# Each pattern here is sought at the end of a lemma and a form, with a space between them.
IS_LEMMA, ANY_FORM = r"^(\S+) \1", ""
_TELLING_FORMS, _RAREST = 4, 1e-8
_WORD = re.compile(r"[^\W\d_]+(?:[-'][^\W\d_]+)*")


@dataclass(frozen=True)
class WordClass:
    tag: str  # a UPOS, and any features of the whole word
    sign: str  # a word is of the class if any of its forms fits this
    # The features of a form, by the first pattern that fits. It is of another class if none does.
    inflections: Mapping[str, str]
    # A list with one lemma for each form gives some of a word's regular forms to another word.
    # These make them again: a lemma's ending, and those that may take its place.
    regular: Mapping[str, str] = field(default_factory=dict)
    is_default: bool = False  # if so, it also has each word that no earlier class has

    def has(self, lemma: str, forms: Iterable[str]) -> bool:
        sign = re.compile(f"(?:{self.sign})$")
        return any(sign.search(f"{lemma} {form}") for form in forms)

    def regular_forms(self, lemma: str) -> Iterator[str]:
        for old, endings in self.regular.items():
            if found := re.search(f"(?:{old})$", lemma):
                yield from (lemma[: found.start()] + new for new in endings.split("/"))

    def entries(self, lemma: str, forms: Iterable[str]) -> Iterator[Entry]:
        upos, *own = self.tag.split("|")
        for form in dict.fromkeys(forms):
            for pattern, features in self.inflections.items():
                if re.search(f"(?:{pattern})$", f"{lemma} {form}"):
                    yield tagged(form, lemma, upos, *own, *features.split("|"))
                    break


def paradigms_in(*lists: Iterable[tuple[str, str]]) -> Paradigms:
    """From pairs of a form and a lemma. A form in capitals is kept only if its lemma is a name."""
    forms = defaultdict[str, dict[str, None]](dict)
    for form, lemma in chain(*lists):
        forms[lemma][form] = None
    return {
        lemma: [
            form
            for form in {lemma: None} | own
            if _WORD.fullmatch(form) and form[0].isupper() == lemma[0].isupper()
        ]
        for lemma, own in forms.items()
        if _WORD.fullmatch(lemma)
    }


def commonest(paradigms: Paradigms, language: str, size: int) -> Paradigms:
    """The commonest words first, up to so many forms. Then come the shortest of those never met."""
    of_form = frequencies(language)

    def rank(lemma: str) -> tuple[float, int]:
        """A word's commonest form may be another word's too, so it counts for little."""
        first, *others = sorted((of_form.get(x.lower(), 0) for x in paradigms[lemma]), reverse=True)
        return -(first / 10 + sum(others)), len(lemma)

    total = 0
    ranked = sorted(paradigms, key=rank)
    return {x: paradigms[x] for x in ranked if (total := total + len(paradigms[x])) <= size}


def classified(paradigms: Paradigms, classes: Sequence[WordClass], language: str) -> list[Entry]:
    """The commoner words first. One may be of several classes, and a form of none is tagged X."""
    listed, of_form = set(chain.from_iterable(paradigms.values())), frequencies(language)
    words, others = list[list[Entry]](), list[Entry]()
    for lemma, forms in paradigms.items():
        placed = set[str]()
        for each in classes if lemma.islower() else ():
            if each.has(lemma, forms) or (each.is_default and not placed):
                regular = filter(listed.__contains__, each.regular_forms(lemma))
                words.append(list(each.entries(lemma, chain(forms, regular))))
                placed.update(entry.form for entry in words[-1])
        tag = "X" if lemma.islower() else "PROPN"
        others += (tagged(form, lemma, tag) for form in forms if form not in placed)

    def usage(word: list[Entry]) -> float:
        """By the product of its commonest forms' frequencies, as rivals share some of those."""
        uses = nlargest(_TELLING_FORMS, (of_form.get(entry.form, 0) for entry in word))
        return prod(1 + each / _RAREST for each in uses)

    return [*chain.from_iterable(sorted(words, key=usage, reverse=True)), *others]
