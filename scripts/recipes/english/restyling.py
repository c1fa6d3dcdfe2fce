"""Copies of a parsed sentence in styles that treebanks lack, with the analysis carried over."""

from collections.abc import Sequence
from random import Random

from depparse.corpus.sentence import Sentence, Word

_ARTICLES = ("a", "an", "the")
_SMALL_IN_TITLES = ("ADP", "CCONJ", "DET", "PART")
_COPIED = ("upos", "xpos", "feats", "deprel")
HEADLINE_WORDS = 16


def subtree_span(sentence: Sentence, id: int) -> tuple[int, int]:
    """As a slice of the sentence's words."""
    ids = [id]
    for above in ids:
        ids += (child for child, head in enumerate(sentence.heads, 1) if head == above)
    return min(ids) - 1, max(ids)


def part_of(sentence: Sentence, kept: Sequence[Word]) -> Sentence:
    """A copy of some words. One whose head is not among them becomes a root."""
    new_id = {word.id: number for number, word in enumerate(kept, 1)}
    copy = Sentence(word.form for word in kept)
    for name in _COPIED:
        copy.column(name)[:] = [getattr(word, name) for word in kept]
    for new, old in zip(copy, kept, strict=True):
        new.head = new_id.get(old.head or 0, 0)
        new.deprel = old.deprel if new.head else "root"
    if sentence.forms[0][0].isupper():
        copy.forms[0] = _capitalised(copy.forms[0])
    return copy


def _without(sentence: Sentence, unwanted: set[int]) -> Sentence:
    """A copy that lacks those of these words that are leaves."""
    kept = [w for w in sentence if w.id not in unwanted or w.id in sentence.heads or not w.head]
    return part_of(sentence, kept)


def _capitalised(form: str) -> str:
    return form[0].upper() + form[1:]


def _articles(sentence: Sentence) -> set[int]:
    return {w.id for w in sentence if w.deprel == "det" and w.form.lower() in _ARTICLES}


def telegraphic(sentence: Sentence) -> Sentence:
    """Without articles, as in recipes, notes and pleadings."""
    return _without(sentence, _articles(sentence))


def headline(sentence: Sentence, random: Random) -> Sentence:
    """In title case with no full stop, and often with no articles."""
    unwanted = _articles(sentence) if random.random() < 0.6 else set()
    copy = _without(sentence, unwanted | ({len(sentence)} if sentence.forms[-1] == "." else set()))
    for word in copy:
        if word.upos not in _SMALL_IN_TITLES and word.form != "n't":
            word.form = _capitalised(word.form)
    return copy


def restyled(sentence: Sentence, random: Random) -> Sentence:
    """The sentence itself, most of the time."""
    root = sentence.heads.index(0)
    draw = random.random()
    if draw < (0.3 if "Mood=Imp" in sentence.feats[root] else 0.04):
        return telegraphic(sentence)
    if draw > 0.93 and len(sentence) <= HEADLINE_WORDS and sentence.upos[root] == "VERB":
        return headline(sentence, random)
    return sentence
