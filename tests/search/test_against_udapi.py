"""Requests on a real treebank, each against a count that udapi's trees give."""

import pytest
from udapi import Document


def kids(word, *labels):
    return [each for each in word.children if each.deprel in labels]


def is_inner(word):
    return not word.parent.is_root()


# For each request: how many matches a word has as its first node.
REQUESTS = {
    "V -[aux:pass]-> A; V -[obl:agent]-> G": lambda w: (
        len(kids(w, "aux:pass")) * len(kids(w, "obl:agent"))
    ),
    "V [lemma=give]; V -[iobj]-> R": lambda w: (w.lemma == "give") * len(kids(w, "iobj")),
    "V [upos=VERB] without { V -[1=nsubj]-> S }": lambda w: (
        w.upos == "VERB" and all(x.udeprel != "nsubj" for x in w.children)
    ),
    "N [upos=NOUN] with { N -[amod]-> A }": lambda w: w.upos == "NOUN" and bool(kids(w, "amod")),
    "N -[amod]-> A; N -[amod]-> B": lambda w: len(kids(w, "amod")) * (len(kids(w, "amod")) - 1),
    "V -[nsubj]-> S; V << S": lambda w: sum(x.ord > w.ord for x in kids(w, "nsubj")),
    "D [upos=DET]; N [upos=NOUN]; D < N": lambda w: bool(
        w.upos == "DET" and w.next_node and w.next_node.upos == "NOUN"
    ),
    "X [Tense<>Past, VerbForm=Fin|Part]": lambda w: (
        w.feats["Tense"] not in ("", "Past") and w.feats["VerbForm"] in ("Fin", "Part")
    ),
    "X [upos=PRON, !Person]": lambda w: w.upos == "PRON" and not w.feats["Person"],
    'X [form=re".*ing", upos=NOUN] | [form=/the.?/i]': lambda w: (
        (w.form.endswith("ing") and w.upos == "NOUN")
        or (w.form.lower().startswith("the") and len(w.form) < 5)
    ),
    "X [SpaceAfter=No, upos<>PUNCT]": lambda w: w.misc["SpaceAfter"] == "No" and w.upos != "PUNCT",
    "H -[^punct|det]-> X; H [upos=ADJ]": lambda w: (
        (w.upos == "ADJ") * (len(w.children) - len(kids(w, "punct", "det")))
    ),
    'H -[re".*comp"]-> X': lambda w: len(kids(w, "xcomp", "ccomp")),
    "H -[1=obl, 2=*]-> X": lambda w: sum(x.deprel.startswith("obl:") for x in w.children),
    "V [upos=VERB]; P [PronType=Rel]; V ->> P": lambda w: (
        (w.upos == "VERB") * sum(x.feats["PronType"] == "Rel" for x in w.descendants)
    ),
    "H -[obj]-> X; length(H,X) > 3": lambda w: sum(abs(x.ord - w.ord) > 3 for x in kids(w, "obj")),
    "H -> X; delta(H,X) = -2": lambda w: sum(x.ord - w.ord == -2 for x in w.children),
    "X -[conj]-> Y; X.upos <> Y.upos": lambda w: sum(x.upos != w.upos for x in kids(w, "conj")),
    "X [upos=NOUN] without { * -> X }": lambda w: w.upos == "NOUN" and not is_inner(w),
    "X [deprel=root] global { is_not_projective }": lambda w: (
        not is_inner(w) and any(x.is_nonprojective() for x in w.descendants)
    ),
    "X [upos=INTJ]; meta.sent_id = /reviews.*/": lambda w: (
        w.upos == "INTJ" and w.root.sent_id.startswith("reviews")
    ),
}


@pytest.mark.filterwarnings("ignore::ResourceWarning")
def test_counts_agree(run, treebanks):
    path = treebanks / "en_ewt/en_ewt-ud-train.conllu"
    words = list(Document(str(path)).nodes)
    for request, count in REQUESTS.items():
        assert int(run("search", request, path, "--count").stdout) == sum(map(count, words)) > 0, (
            request
        )
