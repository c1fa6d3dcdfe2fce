"""Danish. Its lexicon is from the word lists of simplemma and spaCy."""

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
from scripts.recipes.adapted.word_lists import simplemma_table, spacy_table

_FORMS = 400_000
_NOUN_FORMS = {
    IS_LEMMA: "Definite=Ind|Number=Sing",
    "(ende|ede)": "",
    "(ene|rne)": "Definite=Def|Number=Plur",
    "e[nt]": "Definite=Def|Number=Sing",
    "s": "Case=Gen",
    ANY_FORM: "Definite=Ind|Number=Plur",
}
_CLASSES = (
    WordClass("NOUN|Gender=Com", r"^(\S+) (?!\1s$)\S+ens", _NOUN_FORMS, {"e?": "en/er/e"}),
    WordClass("NOUN|Gender=Neut", r"^(\S+) (?!\1s$)\S+ets", _NOUN_FORMS, {"e?": "et/er"}),
    WordClass(
        "VERB",
        r"^(\S+?)e? \1ende|^(\S+)e \2(ede|te)s?",
        {
            IS_LEMMA: "VerbForm=Inf",
            r"^(\S+) \1r": "Tense=Pres",
            "(ende|t)": "VerbForm=Part",
            "(de|te)": "Tense=Past",
            "s": "Voice=Pass",
            r"^(\S+)\w?e \1": "Mood=Imp",
            ANY_FORM: "",
        },
        {"e": "er/es/et/ede", r"(?<=(\w))\1?e": ""},
    ),
    WordClass(
        "ADJ",
        r"^(\S+[^e]) \1(t|\w?ere)|^\S+(ig|sk|som) \S+|^\S+[^et] \S+(este|st)",
        {IS_LEMMA: "Degree=Pos", "ere": "Degree=Cmp", "este?": "Degree=Sup", "[et]": ""},
        {"": "e/t"},
    ),
)


def _entries() -> Iterator[Entry]:
    paradigms = paradigms_in(simplemma_table("da").items(), spacy_table("da_lemma_lookup").items())
    entries = classified(commonest(paradigms, "da", _FORMS), _CLASSES, "da")
    yield from entries
    for form, _, tag in entries:  # a participle that is tagged as an adjective is its own lemma
        if tag.startswith("VERB") and form.endswith("ede"):
            yield tagged(form, form.removesuffix("de") + "t", "ADJ", "VerbForm=Part")


DANISH = Language(
    code="da",
    treebanks=("da_ddt",),
    credit=(
        "Trained on part of UD Danish-DDT, by Anders Johannsen, Héctor Martínez Alonso and Barbara "
        "Plank, and on model-labelled text from Tatoeba, Wikipedia and news. Its lexicon is from "
        "the word lists of simplemma and spaCy"
    ),
    example="Et dansk firma har tegnet broen. Anna og Mads købte ikke huset.",
    lexicon=_entries,
    function_words="""
        VERB være er var været vær
        VERB have har havde haft
        VERB kunne kan kunnet
        VERB skulle skal skullet
        VERB ville vil villet
        VERB måtte må måttet
        VERB burde bør burdet
        PRON|Case=Nom|Gender=Com|Number=Sing|Person=2|PronType=Prs du du
        PRON|Case=Acc|Gender=Com|Number=Sing|Person=2|PronType=Prs du dig
        PRON|Case=Acc|Gender=Com|Number=Plur|Person=2|PronType=Prs I jer
    """,
    abbreviations={
        LEADING: """
            hr fr frk dr prof adm cand Skt Sct St ca f.eks fx bl.a dvs pga ifm iflg vedr inkl ekskl
            evt hhv jf mht pr ang kl tlf Gl
        """,
        PLAIN: """
            kr mio mia pct stk min sek feb apr aug sep sept okt nov dec f.Kr e.Kr mvh Jr ApS red
        """,
        CLOSING: "osv m.m m.v mv m.fl etc o.l",
        NUMBERED: "nr s d kap jan fig",
    },
    cues=Cues.of(
        additive="og & samt både",
        adversative="men",
        disjunctive="eller og/eller enten /",
        collective="mellem sammen tilsammen hinanden henholdsvis indbyrdes",
        factual="fordi da eftersom idet selvom skønt mens efter før inden siden at for uden ved",
        qualifying="""
            hvis såfremt medmindre når tilfælde ifølge mening måske muligvis sandsynligvis
            formentlig formodentlig angiveligt tilsyneladende eventuelt forhåbentlig vist sjældent
            sommetider normalt om/SCONJ næsten
            """,
        negative="ikke ej ingen intet aldrig ingenting hverken næppe",
        idioms="ikke+kun ikke+blot ikke+bare ikke+alene",
        titles="hr fru fr frk frøken dr prof doktor professor",
    ),
    interjections="hej hejsa goddag godmorgen farvel tak åh øv av nå hov wow haha ok okay ja nej",
    shortened="ikke:ik måske:mske også:osse skal:ska hvad:hva",
    needs_subject=True,
    sure_lemma=uninflected_name,
    fixed_lemmas="ha':have ka':kunne sku':skulle kr:krone kr.:krone",
    spliced_copies=4,
)
