"""Copies of a parsed sentence in styles that treebanks lack, with the analysis carried over."""

from random import Random

from depparse.data.sentence import Sentence
from scripts.recipes.editing import capitalised, part_of, with_word

_ARTICLES = ("a", "an", "the")
_SMALL_IN_TITLES = ("ADP", "CCONJ", "DET", "PART")
HEADLINE_WORDS = 16
_IN_TITLE_CASE = 0.55
# What the core of a clause leaves out, at any depth.
_INESSENTIAL = ("appos", "acl", "parataxis", "punct", "discourse", "advmod", "dislocated", "list")
_CORE_WORDS = range(4, 14)


def _without(sentence: Sentence, unwanted: set[int]) -> Sentence:
    """A copy that lacks those of these words that are leaves."""
    kept = [w for w in sentence if w.id not in unwanted or w.id in sentence.heads or not w.head]
    return part_of(sentence, kept)


def _articles(sentence: Sentence) -> set[int]:
    return {w.id for w in sentence if w.deprel == "det" and w.form.lower() in _ARTICLES}


def telegraphic(sentence: Sentence) -> Sentence:
    """Without articles, as in recipes, notes and pleadings."""
    return _without(sentence, _articles(sentence))


def headline(sentence: Sentence, random: Random) -> Sentence:
    """With no full stop, often with no articles, and in title case or not."""
    unwanted = _articles(sentence) if random.random() < 0.6 else set()
    copy = _without(sentence, unwanted | ({len(sentence)} if sentence.forms[-1] == "." else set()))
    for word in copy if random.random() < _IN_TITLE_CASE else ():
        if word.upos not in _SMALL_IN_TITLES and word.form != "n't":
            word.form = capitalised(word.form)
    return copy


def core_clause(sentence: Sentence) -> Sentence | None:
    """The main clause from its subject on, without its asides. Short sentences are otherwise mostly
    conversation, in which a noun is seldom the subject, and seldom has a prepositional phrase."""
    root = sentence[sentence.heads.index(0)]
    subjects = [w for w in root.children if w.deprel.startswith("nsubj") and w.upos != "PRON"]
    if root.upos != "VERB" or not subjects or subjects[0].id > root.id:
        return None
    unwanted = {
        each.id
        for word in sentence
        if (word.deprel.startswith(_INESSENTIAL) and word.form not in ("-", "not", "n't"))
        or (word.head == root.id and word.id < subjects[0].id)
        for each in word.subtree
    }
    kept = [word for word in sentence if word.id not in unwanted]
    if len(kept) not in _CORE_WORDS or len(kept) > len(sentence) - 3:
        return None
    copy = part_of(sentence, kept)
    return with_word(copy, len(copy), (".", "PUNCT", ".", "_", "punct"))


def news_headline(clause: Sentence, random: Random) -> Sentence:
    """As `headline`, and with no auxiliaries before a passive main verb, unless one is a modal."""
    auxiliaries = [w for w in clause[clause.heads.index(0)].children if w.upos == "AUX"]
    is_dropped = "aux:pass" in [w.deprel for w in auxiliaries] and "MD" not in clause.xpos
    return headline(_without(clause, {w.id for w in auxiliaries if is_dropped}), random)


def restyled(sentence: Sentence, random: Random) -> Sentence:
    """The sentence itself, most of the time."""
    root = sentence.heads.index(0)
    draw = random.random()
    if draw < (0.3 if "Mood=Imp" in sentence.feats[root] else 0.04):
        return telegraphic(sentence)
    if draw > 0.93 and len(sentence) <= HEADLINE_WORDS and sentence.upos[root] == "VERB":
        return headline(sentence, random)
    return sentence
