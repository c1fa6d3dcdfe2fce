"""Trees for the rules to work on."""

import random

from depparse import Sentence
from depparse.data.sentence import Multiword

FEATURES = {
    "rel": "PronType=Rel",
    "neg": "Polarity=Neg",
    "fin": "VerbForm=Fin",
    "part": "VerbForm=Part",
    "loc": "Case=Loc",
}


def tree(spec):
    """From `form/TAG/head/label` for each word, and perhaps `/feature`."""
    rows = [word.split("/") for word in spec.split()]
    made = Sentence(row[0] for row in rows)
    for word, (_, tag, head, label, *feature) in zip(made, rows, strict=True):
        word.upos, word.head, word.deprel = tag, int(head), label
        word.feats = FEATURES[feature[0]] if feature else "_"
    return made


LABELS = """
    nsubj nsubj nsubj:pass nsubj:outer csubj obj obj iobj obl obl xcomp xcomp ccomp conj conj conj
    cc acl acl:relcl advcl advcl:relcl advmod amod appos aux cop cop case mark det nmod nmod:poss
    compound fixed expl punct punct parataxis
""".split()
FORMS = [*'()“”",?', "not", "or", "and", "if", "only", "of", "X", "3", "&", "a b"]


def random_tree(seed):
    """Of any shape, and with labels and tags that need make no sense."""
    draw = random.Random(seed)
    made = Sentence(draw.choices(FORMS, k=draw.randint(1, 12)))
    order = draw.sample(list(made), len(made))
    for place, word in enumerate(order):
        word.head = order[draw.randrange(place) // draw.randint(1, 2)].id if place else 0
        word.deprel = draw.choice(LABELS) if place else "root"
        is_mark = word.form in '()“”",?'
        word.upos = "PUNCT" if is_mark else draw.choice("NOUN PROPN VERB VERB ADJ ADP ADV".split())
        word.feats = draw.choice(["_", *FEATURES.values()])
    if len(made) > 2 and draw.random() < 0.3:
        made.multiwords = [Multiword(2, 3, draw.choice(["fused", "".join(made.forms[1:3])]))]
    made.identify(seed)
    return made
