"""Romanian. Its lexicon is from the word lists of simplemma and spaCy.

People write ș and ț with a cedilla too, or leave all the marks out.
"""

from collections.abc import Iterator
from itertools import chain, pairwise

from depparse.data.sentence import BLANK, Sentence, Word
from depparse.extraction.cues import Cues
from depparse.io.lexicon import Entry
from depparse.segment.statistics import CLOSING, LEADING, NUMBERED, PLAIN
from scripts.recipes.adapted.language import Language, tagged
from scripts.recipes.adapted.paradigms import (
    ANY_FORM,
    IS_LEMMA,
    WordClass,
    classified,
    commonest,
    paradigms_in,
)
from scripts.recipes.adapted.respelling import Respelling
from scripts.recipes.adapted.word_lists import frequencies, simplemma_table, spacy_table
from scripts.recipes.social_media import Tags

_FORMS = 280_000
_WITH_COMMA, _WITH_CEDILLA = str.maketrans("şţŞŢ", "șțȘȚ"), str.maketrans("șțȘȚ", "şţŞŢ")
_UNMARKED = str.maketrans("ăâîșțĂÂÎȘȚ", "aaistAAIST")
_ENCLITICS = "-mi -mă -ți -ţi -te -l -ne -vă -le -i".split()
_VERB = WordClass(
    "VERB",
    r"[aeiî] \S+(serăm|seserăți|[âi]nd)",
    {IS_LEMMA: "VerbForm=Inf", "[âi]ndu?": "VerbForm=Ger", "[ts]u?": "VerbForm=Part", ANY_FORM: ""},
    {"a": "ați/ă/e/i//at", "i": "iți/e/it", "ea?": "eți/i/ă/"},
)
_NOMINAL_FORMS = {IS_LEMMA: "Definite=Ind", "(ul|lui|lor|le|ei|ii|a)": "Definite=Def", ANY_FORM: ""}
_CLASSES = (
    _VERB,
    WordClass("ADJ", r"[^ăea] \S+(ă|ei)", _NOMINAL_FORMS, {"u?": "ă/e/a/i"}),
    WordClass("NOUN|Gender=Masc", r"lui", _NOMINAL_FORMS, {"u?": "ul/uri/e/ele"}),
    WordClass("NOUN|Gender=Fem", r"[ăea] \S+(ei|lor)", _NOMINAL_FORMS, {"ă": "a/e/ei/ele/elor"}),
)


def _with_commas() -> Iterator[Entry]:
    pairs = chain(simplemma_table("ro").items(), spacy_table("ro_lemma_lookup").items())
    written = ((form.translate(_WITH_COMMA), lemma.translate(_WITH_COMMA)) for form, lemma in pairs)
    paradigms = commonest(paradigms_in(written), "ro", _FORMS)
    yield from classified(paradigms, _CLASSES, "ro")
    for lemma, forms in paradigms.items():
        # The lists have a participle's inflected forms only under an adjective.
        participle = next((x for x in (lemma + "t", lemma[:-1] + "ut") if x in forms), None)
        if participle and _VERB.has(lemma, forms):
            for form in (participle + "ă", participle + "e", participle[:-1] + "ți"):
                yield tagged(form, lemma, "VERB", "VerbForm=Part")


def _entries() -> Iterator[Entry]:
    """A form is also listed as it is often typed, unless that is another word."""
    entries, common = list(_with_commas()), frequencies("ro")
    yield from entries
    listed = {entry.form for entry in entries}
    for table in (_WITH_CEDILLA, _UNMARKED):
        for entry in entries:
            if entry.form in common and (form := entry.form.translate(table)) not in listed:
                yield entry._replace(form=form)


def _with_commands(sentence: Sentence) -> list[Sentence]:
    """The treebank has hardly any. But only a command or a gerund has a pronoun after it."""
    for verb, after in pairwise(sentence):
        may_be_command = verb.upos == "VERB" and not verb.form.endswith("u") and not verb.head
        if may_be_command and after.upos == "PRON" and after.form in _ENCLITICS:
            number = "Plur" if verb.form.endswith(("ți", "ţi")) else "Sing"
            verb.xpos = f"Vmm-2{number[0].lower()}"
            verb.feats = f"Mood=Imp|Number={number}|Person=2|VerbForm=Fin"
    return [sentence]


def _uninflected(word: Word) -> str | None:
    return word.form if word.upos == "PROPN" and word.feats == BLANK else None


ROMANIAN = Language(
    code="ro",
    treebanks=("ro_rrt", "ro_simonero"),
    credit=(
        "Trained on parts of UD Romanian-RRT and SiMoNERo, by Verginica Barbu Mititelu, Elena "
        "Irimia, Maria Mitrofan and others, and on model-labelled text from Common Voice, Tatoeba, "
        "Wikipedia and news. Its lexicon is from the word lists of simplemma and spaCy"
    ),
    example="O firmă daneză a proiectat podul. Ana și Mihai nu au cumpărat casa.",
    lexicon=_entries,
    function_words="""
        VERB fi sunt ești este e suntem sunteți eram erai era erați erau fost fiu fii fie fim fiți
        VERB avea am ai a ați au aș ar
        VERB vrea voi vei va vom veți vor
        PRON eu mine mă m- -mă mie îmi mi mi- -mi -mi- noi ne ne- -ne -ne- nouă
        PRON tu tine te te- -te ție îți ți ți- -ți -ți- vă v- -vă vouă
        PRON el ea ei ele îl l- -l -l- -o îi i- -i -i- le le- -le li
        DET acesta ăsta asta ăștia astea
        DET acela ăla aia ăia alea
        DET meu mea mei mele nostru noastră noștri noastre
        DET tău ta tăi tale vostru voastră voștri voastre
    """,
    abbreviations={
        LEADING: "dl dna dra d-l dr prof ing av conf lect acad Sf str bd jud com cca aprox ex tel",
        PLAIN: "mil mld min sec ian feb apr aug sept oct nov dec î.Hr d.Hr dvs S.A S.R.L bl sc ap",
        CLOSING: "etc ș.a ș.a.m.d",
        NUMBERED: "nr art alin pag p fig vol cap lit",
    },
    cues=Cues.of(
        additive="și şi si & precum iar",
        adversative="dar însă ci",
        disjunctive="sau ori fie și/sau /",
        collective="între dintre împreună respectiv reciproc",
        factual="pentru deoarece fiindcă întrucât deși după înainte când fără încât că",
        qualifying="""
            dacă daca caz condiție potrivit conform părere opinie poate probabil posibil eventual
            aparent cică rareori uneori aproape
            """,
        negative="nu n- nici niciodată nimeni nimic niciun nicio nicăieri",
        idioms="nu+numai nu+doar",
        titles="dl dna dr prof domn doamnă domnișoară doctor profesor",
    ),
    interjections="salut alo pa mersi ah oh of vai uau haha ok hei bravo",
    shortened="pentru:pt foarte:f că:k și:si",
    respellings=(
        Respelling(lambda form: form.translate(_WITH_CEDILLA), 0.05),
        Respelling(lambda form: form.translate(_UNMARKED), 0.12),
    ),
    corrected=_with_commands,
    sure_lemma=_uninflected,
    fixed_lemmas="da:da n-:nu copiii:copil copiilor:copil",
    spliced_copies=3,
    student_words=7_500_000,
    social_media_tags=Tags("X", "Np"),
)
