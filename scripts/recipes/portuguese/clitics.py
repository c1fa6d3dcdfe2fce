"""Sentences that show the tokenizer each pronoun after a verb, and inside one.

Bosque has a few dozen of them inside, as in "far-se-á" for "fará se", and some never at all.
"""

import re
from collections.abc import Iterator
from itertools import cycle
from random import Random

from depparse.data.sentence import NO_SPACE, Multiword, Sentence, Word
from scripts.recipes.portuguese.lexicon import BEFORE_LO

_INDIRECT = "me te se nos vos lhe lhes".split()
_AFTER_R = "lo la los las".split()
_ENDINGS = "ei ás á emos ão ia ias íamos iam".split()  # of the future and the conditional
_AFTER_A_VERB = [*_INDIRECT, *"o a os as mo ma to ta lho lha".split()]
_EXAMPLES = 4  # of each token's ending


def _with_clitic(sentence: Sentence, verb: Word, token: str, form: str, clitic: str) -> Sentence:
    """Only the columns that the tokenizer learns from are filled."""
    place = verb.id - 1
    copy = Sentence([*sentence.forms[:place], form, clitic, *sentence.forms[verb.id :]])
    copy.upos = [*sentence.upos[: verb.id], "PRON", *sentence.upos[verb.id :]]
    copy.misc = [*sentence.misc[:place], "_", "_", *sentence.misc[verb.id :]]
    copy.multiwords = sorted(
        [
            Multiword(verb.id, verb.id + 1, token, NO_SPACE if NO_SPACE in verb.misc else "_"),
            *(
                each._replace(first=each.first + 1, last=each.last + 1)
                if each.first > verb.id
                else each
                for each in sentence.multiwords
            ),
        ]
    )
    return copy


def with_clitics(corpus: list[Sentence]) -> Iterator[Sentence]:
    verbs = [
        (sentence, word)
        for sentence in corpus
        for word in sentence
        if len(sentence) <= 20
        and word.upos == "VERB"
        and "VerbForm=Fin" in word.feats
        and word.form.islower()
        and re.fullmatch(r"\w\w+(?<!z)[aei]r", word.lemma)
        and not any(each.first <= word.id <= each.last for each in sentence.multiwords)
    ]
    Random(0).shuffle(verbs)
    by_ending = {
        each: cycle([x for x in verbs if x[1].lemma.endswith(each)]) for each in ("ar", "er", "ir")
    }
    for _ in range(_EXAMPLES):
        for conjugation, examples in by_ending.items():
            for clitic in (*_INDIRECT, *_AFTER_R):
                for ending, (sentence, verb) in zip(_ENDINGS, examples, strict=False):
                    stem = (
                        verb.lemma[:-2] + BEFORE_LO[conjugation]
                        if clitic in _AFTER_R
                        else verb.lemma
                    )
                    yield _with_clitic(
                        sentence, verb, f"{stem}-{clitic}-{ending}", verb.lemma + ending, clitic
                    )
            for clitic, (sentence, verb) in zip(_AFTER_A_VERB, examples, strict=False):
                yield _with_clitic(sentence, verb, f"{verb.form}-{clitic}", verb.form, clitic)
