"""Word segmentation as tagging, so that a transformer can teach it (Xue 2003).

A unit is a Han character, or a syllable where words hold spaces. Its XPOS is its place in its word.
"""

from itertools import accumulate

import regex

from depparse.data.sentence import BLANK, NO_SPACE, Sentence

ALONE, FIRST, MIDDLE, LAST = "SBME"
_UNIT = regex.compile(r"(\p{Han}|[^\p{Han} ]+)( ?)")


def in_units(sentence: Sentence) -> Sentence:
    """If it has a tree, a word's first unit takes the word's place there, and heads the others."""
    words = [_UNIT.findall(form) for form in sentence.forms]
    units = Sentence(form for word in words for form, _ in word)
    firsts = list(accumulate(map(len, words), initial=1))  # the ID of each word's first unit
    for word, parts, first in zip(sentence, words, firsts, strict=False):
        places = ALONE if len(parts) == 1 else FIRST + MIDDLE * (len(parts) - 2) + LAST
        for index, place, (_, space) in zip(
            range(first - 1, len(units)), places, parts, strict=False
        ):
            unit, is_first = units[index], place in (ALONE, FIRST)
            has_space = NO_SPACE not in word.misc if place in (ALONE, LAST) else bool(space)
            unit.misc = BLANK if has_space else NO_SPACE
            if word.head is not None:
                unit.upos, unit.xpos = word.upos, place
                unit.head = (word.head and firsts[word.head - 1]) if is_first else first
                unit.deprel = word.deprel if is_first else "dep"
    return units


def in_words(units: Sentence) -> Sentence:
    """The words that tagged units make, with their spacing and no annotation."""
    forms, misc = list[str](), list[str]()
    for unit in units:
        if forms and unit.xpos in (MIDDLE, LAST):
            forms[-1] += unit.form if misc[-1] == NO_SPACE else f" {unit.form}"
            misc.pop()
        else:
            forms.append(unit.form)
        misc.append(NO_SPACE if NO_SPACE in unit.misc else BLANK)
    words = Sentence(forms)
    words.misc = misc
    return words
