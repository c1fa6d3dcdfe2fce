"""Treebanks in which the lemma of a verb includes its separated particle, as `op_bellen` does."""

from collections import Counter
from collections.abc import Iterable

from depparse.base.stored import Stored, require
from depparse.data.sentence import BLANK, Sentence

PARTICLE_LABEL = "compound:prt"
_MARKS = "_", "#", "+"
# So many separated verbs, and this share of them, must have one joiner.
_FEWEST_VERBS, _AGREEMENT = 10, 0.7


def particles_in(sentence: Sentence) -> dict[int, str]:
    """By the place of each verb, its last particle in lower case. One that the next word depends
    on begins an idiom, and does not count."""
    if PARTICLE_LABEL not in sentence.deprels:
        return {}
    return {
        word.head - 1: word.form.lower()
        for word in sentence
        if word.deprel == PARTICLE_LABEL and word.head and sentence.upos[word.head - 1] == "VERB"
        if sentence.heads[word.id : word.id + 1] != [word.id]
    }


def _joiner(form: str, lemma: str, particle: str) -> str | None:
    if not lemma.startswith(particle) or lemma == particle:
        return None
    if (following := lemma[len(particle)]) in _MARKS:
        return following
    return None if form.lower().startswith(particle) else ""


def particle_joiner(sentences: Iterable[Sentence], inherited: str | None) -> str | None:
    """What stands between the particle and the verb in a lemma; None if it has the verb alone."""
    joiners = Counter(
        _joiner(sentence.forms[verb], sentence.lemmas[verb], particle)
        for sentence in sentences
        for verb, particle in particles_in(sentence).items()
        if sentence.lemmas[verb] != BLANK
    )
    if joiners.total() < _FEWEST_VERBS:
        return inherited
    ((joiner, count),) = joiners.most_common(1)
    return joiner if count >= _AGREEMENT * joiners.total() else None


def lemmas_without_particles(sentence: Sentence, joiner: str | None) -> list[str]:
    """A verb whose lemma does not begin with its particle has no lemma to learn from."""
    lemmas = list(sentence.lemmas)
    for verb, particle in () if joiner is None else particles_in(sentence).items():
        before, found, rest = lemmas[verb].partition(f"{particle}{joiner}")
        lemmas[verb] = rest if found and rest and not before else BLANK
    return lemmas


def stored_joiner(stored: Stored) -> str | None:
    joiner = stored.value("particle_joiner", str) if "particle_joiner" in stored else None
    require(joiner in (None, "", *_MARKS), "the joiner of particles is not known")
    return joiner
