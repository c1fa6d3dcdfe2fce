"""Checking the teacher's features, and the treebank's lemmas, against the lexicon.

A small treebank of news has hardly any second person or imperative, so its teacher cannot give
them. The silver data gets them here, and `Build.supplement` takes them into the student.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable
from itertools import chain

from depparse.data.sentence import BLANK, Sentence, Word, features_in
from depparse.io.lexicon import Entry

_CONJUGATION = ("Mood", "Number", "Person", "Tense", "VerbForm", "Gender")
_CHECKED = {"VERB": "VERB", "AUX": "VERB", "PRON": "PRON", "DET": "DET"}  # as the lexicon has each
# The lexicon's tags whose lemmas a word may have. A participle may be tagged as an adjective.
_SOURCES_OF_LEMMA = {"VERB": ("VERB",), "NOUN": ("NOUN", "ADJ"), "ADJ": ("ADJ", "VERB")}

_ONLY_FINITE = {"VerbForm": "Fin"}  # a reading that has no features to give

_Features = dict[str, str]


def feats_of(features: _Features) -> str:
    """UD sorts them without regard to letter case."""
    return "|".join(f"{name}={features[name]}" for name in sorted(features, key=str.lower)) or BLANK


def _is_finite(features: _Features) -> bool:
    return features.get("VerbForm") == "Fin"


def _is_missed_verb(word: Word, readings: list[str]) -> bool:
    """Whether the tag or the label says that the teacher took a verb for something else."""
    if word.deprel in ("aux", "cop"):
        return word.upos != "AUX"
    may_address = any("Mood=Ind" in each and "Person=2" in each for each in readings)
    is_misplaced = word.upos == "VERB" and word.deprel in ("nsubj", "det")
    return may_address and (is_misplaced or word.upos in ("INTJ", "PRON", "SCONJ", "X"))


def _is_command(verb: Word, sentence: Sentence, needs_subject: bool) -> bool | None:
    """What the tree says of a finite verb, as its form may be a statement's too. None if unsure."""
    clause = verb.parent if verb.parent and verb.deprel.startswith(("aux", "cop")) else verb
    if sentence.forms[-1] == "?" or any("subj" in each.deprel for each in clause.children):
        return False
    if clause.head:
        return None
    has_enclitic = any(each.first == verb.id for each in sentence.multiwords)
    is_exclaimed = verb.id == 1 and sentence.forms[-1] == "!"
    return needs_subject or has_enclitic or is_exclaimed or None


def _in_mood(readings: list[_Features], is_command: bool | None) -> list[_Features]:
    """A polite command is in the third person, and may have a subject."""

    def fits(reading: _Features) -> bool:
        is_imperative = reading.get("Mood") == "Imp"
        return is_imperative == is_command or (is_imperative and reading.get("Person") == "3")

    return readings if is_command is None else list(filter(fits, readings)) or readings


class FeatureChecker:
    def __init__(
        self, entries: Iterable[Entry], interjections: Collection[str], needs_subject: bool = False
    ) -> None:
        self.interjections, self.needs_subject = interjections, needs_subject
        self.tags = defaultdict[str, list[str]](list)
        for form, _, tag in entries:
            self.tags[form].append(tag)

    def correct(self, sentence: Sentence) -> bool:
        """In place. False if a tag is so wrong that the tree cannot be trusted."""
        edges = ["PUNCT", *sentence.upos, "PUNCT"]
        for word in sentence:
            stands_apart = edges[word.id - 1] == "PUNCT" and edges[word.id + 1] in (
                "PUNCT",
                "PROPN",
            )
            if stands_apart and word.form.lower() in self.interjections:
                word.upos, word.xpos, word.feats = "INTJ", BLANK, BLANK
                word.deprel = "discourse" if word.head else word.deprel
                if any(child.upos not in ("PUNCT", "PROPN") for child in word.children):
                    return False
        return all(self._correct(word, sentence) for word in sentence)

    def _correct(self, word: Word, sentence: Sentence) -> bool:
        tags = [tag.partition("|") for tag in self.tags.get(word.form.lower(), ())]
        upos, own = _CHECKED.get(word.upos), word.features
        readings = [features_in(feats) for name, _, feats in tags if name == upos and "=" in feats]
        is_only_finite = bool(tags) and all("VerbForm=Fin" in feats for _, _, feats in tags)
        if word.upos in ("NOUN", "PROPN") and is_only_finite:
            may_be_name = word.id > 1 and not word.form.islower()
            return may_be_name or any(each.deprel in ("det", "case") for each in word.children)
        if is_only_finite and upos != "VERB" and "VerbForm=Fin" not in "".join(sentence.feats):
            return False
        is_listed_verb = any(name == "VERB" for name, _, _ in tags)
        if upos == "VERB" and not is_listed_verb and word.form.lower() in self.interjections:
            word.upos, word.xpos, word.feats = "INTJ", BLANK, BLANK  # as in "Merci pour tout"
            return not word.head
        if _is_missed_verb(word, [feats for _, _, feats in tags]):
            return False
        if upos == "VERB":
            is_checked = _is_finite(own) or is_only_finite
            readings = [each for each in readings if is_checked and _is_finite(each)]
            readings = _in_mood(readings, _is_command(word, sentence, self.needs_subject))
        if readings and readings != [_ONLY_FINITE]:
            best = max(readings, key=lambda each: len(each.items() & own.items()))
            if upos == "VERB":
                if (best.get("Mood") == "Imp") != (own.get("Mood") == "Imp") or not _is_finite(own):
                    word.xpos = BLANK  # which may name the mood too
                kept = own.items() if _is_finite(own) else ()
                own = {name: value for name, value in kept if name not in _CONJUGATION}
            word.feats = feats_of(own | best)
        return True


def with_listed_lemmas(corpus: list[Sentence], entries: Iterable[Entry]) -> list[Sentence]:
    """In place. Some treebanks' lemmas came from a program, which made up a few, as `nacir`."""
    listed = defaultdict[tuple[str, str], list[str]](list)
    for form, lemma, tag in entries:
        listed[form, tag.partition("|")[0]].append(lemma)
    for word in chain.from_iterable(corpus):
        form, sources = word.form.lower(), _SOURCES_OF_LEMMA.get(word.upos, ())
        allowed = [lemma for upos in sources for lemma in listed.get((form, upos), ())]
        is_made_up = word.lemma != BLANK and word.lemma.lower() not in map(str.lower, allowed)
        if sources and (form, word.upos) in listed and is_made_up:
            word.lemma = allowed[0]
    return corpus
