"""Indonesian. Its lexicon is the roots of simplemma's word list, with their regular affixes.

The treebank's lemma is a root: `beli` for `membeli`, `dibeli` and `pembelian`.
"""

import re
from collections.abc import Iterator

from depparse.extraction.cues import Cues
from depparse.io.lexicon import Entry
from depparse.segment.statistics import CLOSING, LEADING, NUMBERED, PLAIN
from scripts.recipes.adapted.enclitics import Spelling, Words
from scripts.recipes.adapted.language import Language, tagged
from scripts.recipes.adapted.word_lists import frequencies, simplemma_table, spacy_table
from scripts.recipes.social_media import Tags

# The nasal of meN- and peN-, by how the root starts. It may take the place of that sound.
_NASALS = {
    "^p(?=[aeiou])": "m",
    "^t(?=[aeiou])": "n",
    "^s(?=[aeiou])": "ny",
    "^k(?=[aeiou])": "ng",
    "^(?=[bfvp])": "m",
    "^(?=[cdjzst])": "n",
    "^(?=[aeioughk])": "ng",
}
# With the root at {0}, and at {1} after a nasal.
_AFFIXES = {
    "VERB|Voice=Act": "me{1} me{1}kan me{1}i memper{0} memper{0}kan memper{0}i ber{0} ber{0}kan",
    "VERB|Voice=Pass": "di{0} di{0}kan di{0}i diper{0} diper{0}kan diper{0}i ter{0} ter{0}kan",
    "VERB": "{0}kan {0}i ber{0}an",
    "NOUN": "{0}an pe{1} pe{1}an per{0}an ke{0}an",
    "NOUN|Number=Plur": "{0}-{0}",
}
_CLITICS = "ku", "mu", "lah", "kah"
_AFFIXED = re.compile(r"(me|di|ber|ter|pe|ke|se)\w{4}|\w+(an|nya|ku|mu|lah|kah|pun)$")
_SHORTEST_ROOT = 3


def _nasalized(root: str) -> str:
    start = next((each for each in _NASALS if re.match(each, root)), None)
    return re.sub(start, _NASALS[start], root, count=1) if start else root


def _entries() -> Iterator[Entry]:
    """A form that two roots may give is the commoner one's, unless the list says otherwise."""
    listed, of_form = simplemma_table("id"), frequencies("id")
    lemmas = {*listed.values(), *spacy_table("id_lemma_lookup").values()}
    lemmas |= {form for form in of_form if not _AFFIXED.match(form)} - set(listed)
    usable = (x for x in lemmas if x.isalpha() and x.islower() and listed.get(x, x) == x)
    roots = dict.fromkeys(sorted(usable, key=lambda root: (-of_form.get(root, 0), root)))
    yield from (tagged(root, root, "ROOT") for root in roots)
    known, taken = set(listed.values()), set(roots)
    for root in (each for each in roots if len(each) >= _SHORTEST_ROOT):
        for tag, patterns in _AFFIXES.items():
            for form in patterns.format(root, _nasalized(root)).split():
                is_plausible = root in known or form in of_form
                if is_plausible and form not in taken and listed.get(form, root) == root:
                    taken.add(form)
                    yield Entry(form, root, tag)
    for form, lemma in listed.items():
        if form.islower() and form not in taken and not form.endswith(("nya", *_CLITICS)):
            yield tagged(form, lemma, "X")


def _joined(entry: Entry, cluster: Words) -> tuple[str, str] | None:
    return (entry.form + cluster[0], entry.form) if len(entry.form) >= _SHORTEST_ROOT else None


INDONESIAN = Language(
    code="id",
    treebanks=("id_gsd", "id_csui"),
    credit=(
        "Trained on parts of UD Indonesian-GSD and CSUI, by Ryan McDonald, Septina Dian Larasati, "
        "Ika Alfina and others, and on model-labelled text from Wikipedia, Tatoeba, Common Voice "
        "and news. Its lexicon is from the word lists of simplemma and spaCy"
    ),
    example="Perusahaan Denmark merancang jembatan itu. Ani dan Budi tidak membeli rumah.",
    lexicon=_entries,
    function_words="""
        AUX adalah adalah
        AUX ialah ialah
        AUX telah telah
        ADP setelah setelah
        ADV malah malah
        PRON|Number=Sing|Person=1|PronType=Prs aku aku ku
        PRON|Number=Sing|Person=2|Polite=Infm|PronType=Prs kamu kamu mu
    """,
    abbreviations={
        LEADING: "Bpk Bp Sdr Sdri Ny Tn Dr dr Drs Dra Prof Ir Hj H Jl Jln Kec Kab Kel Yth PT a.n",
        PLAIN: "Rp Tbk S.H S.E S.Pd M.Si Ph.D tgl telp Jr Ltd Inc",
        CLOSING: "dll dsb dst dkk",
        NUMBERED: "No no hal hlm",
    },
    cues=Cues.of(
        additive="dan & serta maupun lalu",
        adversative="tetapi tapi namun melainkan sedangkan",
        disjunctive="atau ataupun dan/atau /",
        collective="antara bersama saling masing-masing berturut-turut",
        factual="""
            karena sebab meski meskipun walau walaupun setelah sesudah sebelum ketika saat sejak
            sambil sehingga agar supaya untuk dengan tanpa
            """,
        qualifying="""
            jika kalau bila apabila jikalau seandainya andai asalkan kecuali menurut mungkin
            barangkali konon katanya sepertinya tampaknya semoga jarang kadang kadang-kadang
            biasanya terkadang umumnya sebaiknya hampir nyaris
            """,
        interrogative="kah apakah",
        negative="tidak tak bukan belum jangan nggak gak enggak tiada",
        idioms="tidak+hanya bukan+hanya tak+hanya bukan+saja",
        verbless="ADJ NOUN NUM PRON PROPN",
        titles="pak bapak bpk bu ibu tuan nyonya dr prof dokter profesor",
    ),
    interjections="halo hai hei wah aduh oh ah eh ayo yuk haha wkwk ok oke makasih",
    shortened="""
        yang:yg tidak:gak dengan:dgn sudah:udah saja:aja untuk:utk tetapi:tapi karena:krn juga:jg
        belum:blm saya:sy kalau:kalo
    """,
    enclitics=Spelling(tuple((each,) for each in _CLITICS), _joined, 0, hosts=("",)),
    fixed_lemmas="meminta:minta diminta:minta",
    spliced_copies=3,
    social_media_tags=Tags("Z--", "X--"),
)
