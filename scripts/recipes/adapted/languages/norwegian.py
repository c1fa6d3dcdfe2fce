"""Norwegian Bokmål. Its lexicon is the commoner words of Norsk Ordbank, as spaCy has it."""

from collections.abc import Iterator

from depparse.extraction.cues import Cues
from depparse.io.lexicon import Entry
from depparse.segment.statistics import CLOSING, LEADING, NUMBERED, PLAIN
from scripts.recipes.adapted.language import Language, tagged, uninflected_name
from scripts.recipes.adapted.paradigms import (
    ANY_FORM,
    IS_LEMMA,
    WordClass,
    classified,
    commonest,
    paradigms_in,
)
from scripts.recipes.adapted.word_lists import frequencies, spacy_table
from scripts.recipes.social_media import Tags

_FORMS = 300_000  # of one class
_NOUN_FORMS = {
    IS_LEMMA: "Definite=Ind|Number=Sing",
    "ne": "Definite=Def|Number=Plur",
    "(en|et|a)": "Definite=Def",
    ANY_FORM: "Definite=Ind|Number=Plur",
}
_VERB_FORMS = {
    IS_LEMMA: "VerbForm=Inf",
    "ende": "VerbForm=Part",
    r"^(\S+)\w?e \1": "Mood=Imp",
    "r": "Tense=Pres",
    "[dt]e": "Tense=Past",
    "[dt]": "VerbForm=Part",
    "s": "Voice=Pass",
    ANY_FORM: "",
}
_ADJECTIVE_FORMS = {IS_LEMMA: "Degree=Pos", "ere": "Degree=Cmp", "ste?": "Degree=Sup", ANY_FORM: ""}
_CLASSES = {
    "noun": (
        WordClass("NOUN|Gender=Neut", r"^(\S+) (?!\1$)\S+et", _NOUN_FORMS, {"e?": "ene"}),
        WordClass("NOUN", "en|er|het|ing", _NOUN_FORMS, {"e?": "en/er/ene"}, is_default=True),
    ),
    "verb": (WordClass("VERB", ANY_FORM, _VERB_FORMS, {"e": "er/et/"}),),
    "adj": (WordClass("ADJ", ANY_FORM, _ADJECTIVE_FORMS, {"": "e/t"}),),
    "adv": (WordClass("ADV", ANY_FORM, {ANY_FORM: ""}),),
}


def _entries() -> Iterator[Entry]:
    """Ordbank has no genitives, so those are added that are in use."""
    in_use = frequencies("nb")
    for name, table in spacy_table("nb_lemma_exc").items():
        pairs = (
            (form, lemma) for form, lemmas in table.items() for lemma in lemmas if lemma.islower()
        )
        for entry in classified(commonest(paradigms_in(pairs), "nb", _FORMS), _CLASSES[name], "nb"):
            yield entry
            if name == "noun" and entry.form + "s" in in_use and entry.form + "s" not in table:
                yield tagged(entry.form + "s", entry.lemma, "NOUN", "Case=Gen")


NORWEGIAN = Language(
    code="no",
    treebanks=("no_bokmaal",),
    credit=(
        "Trained on part of UD Norwegian-Bokmaal, by Lilja Øvrelid, Fredrik Jørgensen, Petter "
        "Hohle and others, and on model-labelled text from Wikipedia, Tatoeba and news. Its "
        "lexicon is from Norsk Ordbank"
    ),
    example="Et norsk selskap har tegnet broen. Anna og Ola kjøpte ikke noe hus etter møtet.",
    lexicon=_entries,
    function_words="""
        VERB være er var vært vær
        VERB ha har hadde hatt
        VERB kunne kan kunnet
        VERB skulle skal
        VERB ville vil villet
        VERB måtte må måttet
        VERB burde bør
    """,
    abbreviations={
        LEADING: """
            hr dr prof adm St ca f.eks bl.a dvs pga ifm iht vedr inkl ekskl evt hhv jf mht pr ang kl
            tlf f.o.m t.o.m
        """,
        PLAIN: "kr mill mrd pst stk min sek feb apr aug sep sept okt nov des f.Kr e.Kr mvh jr red",
        CLOSING: "osv m.m m.v mv m.fl mfl etc o.l",
        NUMBERED: "nr s kap jan fig",
    },
    cues=Cues.of(
        additive="og & samt både",
        adversative="men",
        disjunctive="eller og/eller enten /",
        collective="mellom sammen tilsammen hverandre henholdsvis innbyrdes",
        factual="fordi da ettersom idet siden enda mens etter før at å for uten ved slik",
        qualifying="""
            hvis dersom såfremt når tilfelle ifølge mening kanskje muligens trolig sannsynligvis
            antakelig antagelig angivelig visstnok tilsynelatende eventuelt forhåpentligvis sjelden
            iblant vanligvis om/SCONJ nesten
            """,
        negative="ikke ei ingen intet aldri ingenting verken hverken neppe",
        idioms="ikke+bare ikke+kun",
        titles="herr hr fru frøken dr prof doktor professor",
    ),
    interjections="hei heisann hallo hadet takk åh oi uff huff au wow haha ok okei ja nei",
    shortened="ikke:ikk kanskje:kansje jeg:eg det:d er:e",
    needs_subject=True,
    sure_lemma=uninflected_name,
    spliced_copies=3,
    social_media_tags=Tags("symb", "subst"),
)
