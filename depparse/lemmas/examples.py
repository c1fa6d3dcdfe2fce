"""Which of a treebank's words the lemmatizer is trained on."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from depparse.data.sentence import BLANK, Sentence, misc_value
from depparse.lemmas.edit_script import JOINER
from depparse.lemmas.particles import lemmas_without_particles
from depparse.segment.urls import MAIL

NAME, AUXILIARY = "PROPN", "AUX"
TYPO = "Typo=Yes"
_NAME_SHARE = 0.8  # of an XPOS tag's words that are proper nouns, for it to be a tag of names
_SHORTENED = re.compile(r"(?:^|\|)(?:Abbr=Yes|Style=(?:Expr|Vrnc|Slng|Coll))")


class Example(NamedTuple):
    form: str
    upos: str
    morph_tag: str
    lemma: str

    @property
    def shortened(self) -> bool:
        """As *u* for *you*, or *sooo*: true of this word, and of no other."""
        is_abbreviation = self.form.endswith(".") and len(self.lemma) > len(self.form)
        return is_abbreviation or bool(_SHORTENED.search(self.morph_tag))


def morph_tag_of(xpos: str, feats: str) -> str:
    """The tag that tells most about a word's inflection."""
    return xpos if feats == BLANK else feats


def name_tags(sentences: Sequence[Sentence], least: int) -> frozenset[str]:
    """The XPOS tags of names. Any word in a title may have one, and its lemma keeps its capital."""
    pairs = Counter(pair for each in sentences for pair in zip(each.xpos, each.upos, strict=True))
    totals = Counter(xpos for each in sentences for xpos in each.xpos)
    common = (xpos for xpos, count in totals.items() if xpos != BLANK and count >= least)
    return frozenset(xpos for xpos in common if pairs[xpos, NAME] > _NAME_SHARE * totals[xpos])


def examples_in(
    sentences: Sequence[Sentence], names: frozenset[str], particle_joiner: str | None
) -> Iterator[tuple[Sentence, int, Example]]:
    """Misspelt words and pieces of broken ones are left out, as their lemmas are other words'."""
    for sentence in sentences:
        broken = set()
        if "goeswith" in sentence.deprels:
            pieces = [word for word in sentence if word.deprel == "goeswith"]
            broken = {id for word in pieces for id in (word.id, word.head)}
        lemmas = lemmas_without_particles(sentence, particle_joiner)
        columns = sentence.forms, sentence.upos, sentence.xpos, sentence.feats, lemmas
        for index, (form, upos, xpos, feats, lemma) in enumerate(zip(*columns, strict=True)):
            if lemma == BLANK or index + 1 in broken or JOINER in form + lemma:
                continue
            example = Example(
                form, NAME if xpos in names else upos, morph_tag_of(xpos, feats), lemma
            )
            corrected = misc_value(sentence.misc[index], "CorrectForm") and not example.shortened
            if not (corrected or TYPO in feats or MAIL.search(form + lemma)):
                yield sentence, index, example
