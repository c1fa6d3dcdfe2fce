"""Copies of a parsed sentence as people type it in messages, with the analysis carried over."""

import unicodedata
from random import Random

from depparse.data.sentence import Sentence
from scripts.recipes.editing import part_of, with_word
from scripts.recipes.portuguese.checking import INTERJECTIONS

_SHORTENED = dict(
    pair.split(":")
    for pair in """
    você:vc vocês:vcs que:q porque:pq também:tb não:n muito:mt hoje:hj tudo:td quando:qdo para:pra
    está:tá estou:tô estava:tava estão:tão mesmo:msm depois:dps ninguém:ngm comigo:cmg agora:agr
    """.split()
)
_SHORTENING, _UNACCENTED = 0.6, 0.2  # the shares of the words, and of the sentences


def _unaccented(form: str) -> str:
    """But "é" stays, which would be "e"."""
    letters = unicodedata.normalize("NFD", form)
    return (
        "".join(each for each in letters if each.isascii())
        if form.isalpha() and len(form) > 1
        else form
    )


def as_typed(sentence: Sentence, random: Random) -> Sentence:
    """In lower case, with no full stop, and with some common words shortened."""
    has_stop = (
        sentence.forms[-1] == "." and sentence.heads[-1] and len(sentence) not in sentence.heads
    )
    copy = part_of(sentence, sentence[:-1] if has_stop else list(sentence))
    drops_accents = random.random() < _UNACCENTED
    for word in copy:
        form = word.form.lower()
        form = _SHORTENED.get(form, form) if random.random() < _SHORTENING else form
        word.form = (_unaccented(form) or form) if drops_accents else form
    return copy


def with_interjection(sentence: Sentence, random: Random) -> Sentence:
    copy = with_word(sentence, 0, (",", "PUNCT", "_", "_", "punct"))
    if copy.upos[1] != "PROPN":
        copy.forms[1] = copy.forms[1].lower()
    interjection = random.choice(INTERJECTIONS).capitalize()
    copy = with_word(copy, 0, (interjection, "INTJ", "_", "_", "discourse"))
    copy.heads[1] = 1
    return copy
