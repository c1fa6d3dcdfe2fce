"""How people write Portuguese in messages."""

from random import Random

from depparse.data.sentence import Sentence
from scripts.recipes.editing import with_word
from scripts.recipes.portuguese.checking import INTERJECTIONS
from scripts.recipes.typing_habits import pairs_in

SHORTENED = pairs_in("""
    você:vc vocês:vcs que:q porque:pq também:tb não:n muito:mt hoje:hj tudo:td quando:qdo para:pra
    está:tá estou:tô estava:tava estão:tão mesmo:msm depois:dps ninguém:ngm comigo:cmg agora:agr
""")
UNACCENTED = 0.2  # the share of the typed sentences


def with_interjection(sentence: Sentence, random: Random) -> Sentence:
    copy = with_word(sentence, 0, (",", "PUNCT", "_", "_", "punct"))
    if copy.upos[1] != "PROPN":
        copy.forms[1] = copy.forms[1].lower()
    interjection = random.choice(INTERJECTIONS).capitalize()
    copy = with_word(copy, 0, (interjection, "INTJ", "_", "_", "discourse"))
    copy.heads[1] = 1
    return copy
