"""Words that are spelled like contractions, such as "consigo" (I manage) and "pelo" (fur).

Bosque has them almost only as contractions, so a tokenizer that learns from it splits them.
"""

import re

from depparse.data.sentence import Multiword, Sentence

_BEFORE_A_VERB = "eu tu não nunca já ainda me te lhe".split()
_BEFORE_A_NOUN = "o os do dos no ao meu teu seu meus teus seus de com sem".split()
# Each with the words after which it is one word.
HOMOGRAPHS = {
    **dict.fromkeys(("consigo", "deste", "desse", "desses"), _BEFORE_A_VERB),
    **dict.fromkeys(("pelo", "pelos"), _BEFORE_A_NOUN),
}


def _is_one_word(before: str, form: str, after: str) -> bool:
    """For three tokens in lower case."""
    if form == "consigo" and re.fullmatch(r"\w*(?:[aeiô]r|[áêi]-l[oa]s?)", after):
        return True
    # "pelo menos" is a contraction anywhere.
    return before in HOMOGRAPHS.get(form, ()) and after not in ("menos", "mais", "modo", "jeito")


def with_homographs_whole(sentence: Sentence) -> Sentence:
    """A copy of its words, tokens and spacing."""
    multiwords = {each.first - 1: each for each in sentence.multiwords}
    forms, misc, kept = list[str](), list[str](), list[Multiword]()
    tokens = list(sentence.tokens())
    padded = ["", *(each.form.lower() for each in tokens), ""]
    for place, (_, start, stop, _) in enumerate(tokens):
        token = multiwords.get(start)
        if token and _is_one_word(*padded[place : place + 3]):
            forms.append(token.form)
            misc.append(token.misc)
            continue
        if token:
            kept.append(token._replace(first=len(forms) + 1, last=len(forms) + stop - start))
        forms += sentence.forms[start:stop]
        misc += sentence.misc[start:stop]
    whole = Sentence(forms)
    whole.misc, whole.multiwords = misc, kept
    return whole
