"""The lemmatizer in plain Python, which its kernels must agree with."""

import re
from collections import Counter

from depparse.base.characters import caseless
from depparse.lemmas import context
from depparse.lemmas.edit_script import BETWEEN, JOINER, EditScript
from depparse.lemmas.examples import AUXILIARY, NAME, TYPO, morph_tag_of
from depparse.lemmas.tables import ending_keys, word_keys
from depparse.lemmas.verbatim import CODE, GROUPED_NUMBER


def lemmas_in(model, sentence):
    parents = [head - 1 for head in sentence.heads]
    columns = {name: sentence.column(name) for name in ("upos", "xpos", "feats", "deprel")}
    for index, word in enumerate(sentence):
        governor = context._governor(sentence.forms, sentence.deprels, index, parents)
        keys = [context._governed_key(word.form, word.upos, governor)]
        keys += context._keys(sentence.forms, columns, index, parents)
        settled = next(filter(None, map(model.contexts.lemmas.get, keys)), None)
        yield settled or lemma(model, word.form, word.upos, word.xpos, word.feats)


def lemma(model, form, upos, xpos, feats):
    feats = "|".join(each for each in feats.split("|") if each != TYPO) or "_"
    upos, morph_tag = NAME if xpos in model.names else upos, morph_tag_of(xpos, feats)
    exact, lower, *loose = map(model.words.get, word_keys(form, upos, morph_tag, model.casing))
    if exact or lower:
        return exact or lower
    seen, listed = loose[0] or loose[1], model.lexicon.lemmas(form)
    fitting = model.lexicon.candidates(listed, f"{upos} {morph_tag}")
    if seen:
        other_word = fitting and seen not in fitting and any(seen in x for x in listed.values())
        return fitting[0] if other_word else seen
    if upos == AUXILIARY:
        keys = (key for key in model.words if re.match(f"{JOINER}[^{JOINER}]*{JOINER}AUX", key))
        auxiliaries = Counter(map(model.words.get, keys))
        if known := [x for each in listed.values() for x in each if x in auxiliaries]:
            return max(known, key=auxiliaries.get)
    if fitting := fitting or model.lexicon.candidates({} if form.isupper() else listed, upos):
        return fitting[0]
    if re.match(CODE, form) or (model.lexicon and form.isupper() and len(form) > 1 and not listed):
        return form
    if model.plain_numbers and re.fullmatch(GROUPED_NUMBER, form):
        return form.replace(",", "")
    is_compound = model.splits_compounds and form.isalpha() and not listed
    compound = is_compound and model.lexicon.compound_lemma(form, upos, morph_tag)
    return compound or guess(model, form, upos, morph_tag)


def guess(model, form, upos, morph_tag):
    def applied(joined):
        scripts = [EditScript(*each.split(JOINER)) for each in joined]
        if not (form.isupper() or form.istitle()) and form[1:] != form[1:].lower():
            scripts = [each._replace(case="keep") for each in scripts]
        return list(filter(None, (each.apply(form, model.casing) for each in scripts)))

    by_full_tag, by_upos = (
        [model.endings[key].split(BETWEEN) for key in reversed(keys) if key in model.endings]
        for keys in ending_keys(form, upos, morph_tag)
    )
    both = by_full_tag + by_upos
    guesses = applied([x[0] for x in both] + [x for scripts in both for x in scripts[1:]])
    for each in guesses:
        is_listed = each in model.lexicon.candidates(model.lexicon.lemmas(each), upos)
        if is_listed or f"{each} {upos}" in model.known:
            return each
    if guesses and caseless(guesses[0]) != caseless(form):
        for each in applied([x for scripts in by_full_tag for x in scripts]):
            if caseless(each) != caseless(form) and caseless(each) in model.text_words:
                return each
    return guesses[0] if guesses else form
