"""Swedish. Its lexicon is from the word lists of simplemma and spaCy."""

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
from scripts.recipes.social_media import Tags

_FORMS = 450_000
_NOUN_FORMS = {
    IS_LEMMA: "Definite=Ind|Number=Sing",
    "na": "Definite=Def|Number=Plur",
    "[nt]": "Definite=Def",
    "s": "Case=Gen",
    ANY_FORM: "Definite=Ind|Number=Plur",
}
_CLASSES = (
    WordClass(
        "NOUN|Gender=Com", r"[aeo]rnas|^(\S+[^t]) \1e?ns", _NOUN_FORMS, {"[ae]?": "ar/er/en"}
    ),
    WordClass(
        "NOUN|Gender=Neut", r"^(\S+[^an]) \1\w?e?ts(?<=ets)|^(\S+)e([lr]) \2\3et", _NOUN_FORMS
    ),
    WordClass(
        "VERB",
        r"^(\S+)a \1ande|^(\S+[eoyå]) \2ende|^(\S+)as \3(ade|de|te)s",
        {
            IS_LEMMA: "VerbForm=Inf",
            "[ae]nde": "VerbForm=Part",
            r"^(\S+)a \1": "Mood=Imp",
            "r": "Tense=Pres",
            "[dt]e": "Tense=Past",
            "t": "VerbForm=Sup",
            "s": "Voice=Pass",
            ANY_FORM: "",
        },
        {"a": "ar/er/at/ade/as/"},
    ),
    WordClass(
        "ADJ",
        r"^\S+[^a] \S+(aste|sts)|^\S+(ig|isk|bar|lös|ell|iv) \S+t|^(\S+[^ae]) \3t",
        {IS_LEMMA: "Degree=Pos", "re": "Degree=Cmp", "st[ae]?": "Degree=Sup", "[aet]": ""},
        {"": "a/t"},
    ),
)


def _participle(form: str) -> list[str]:
    """Its three forms, from a weak verb's past tense or a strong one's supine."""
    if form.endswith("ade"):
        return [form[:-1], form[:-2] + "t", form]
    if form.endswith(("de", "te")):
        return [
            form[:-1],
            form[:-2].removesuffix("d") + "t" * (1 + form.endswith("dde")),
            form[:-1] + "a",
        ]
    return [form[:-2] + ending for ending in ("en", "et", "na")] if form.endswith("it") else []


def _entries() -> Iterator[Entry]:
    paradigms = paradigms_in(simplemma_table("sv").items(), spacy_table("sv_lemma_lookup").items())
    entries = classified(commonest(paradigms, "sv", _FORMS), _CLASSES, "sv")
    yield from entries
    for form, _, tag in entries:  # in the treebank a participle is its own lemma
        if tag.startswith("VERB") and not form.endswith("nde") and (forms := _participle(form)):
            yield from (tagged(each, forms[0], "ADJ", "VerbForm=Part") for each in forms)


SWEDISH = Language(
    code="sv",
    treebanks=("sv_talbanken", "sv_swell"),
    credit=(
        "Trained on parts of UD Swedish-Talbanken and SweLL, by Joakim Nivre, Aaron Smith, Arianna "
        "Masciolini and others, and on model-labelled text from Tatoeba, Wikipedia, Common Voice "
        "and news. Its lexicon is from the word lists of simplemma and spaCy"
    ),
    example="Ett danskt företag ritade bron. Anna och Erik köpte inte huset.",
    lexicon=_entries,
    function_words="""
        VERB vara är var varit vore
        VERB ha har hade haft
        VERB kunna kan kunde kunnat
        VERB skola ska skall skulle
        VERB vilja vill ville velat
        VERB få får fick fått
        VERB böra bör borde
        PRON|Case=Nom|Definite=Def|Gender=Com|Number=Sing|PronType=Prs du du
        PRON|Case=Acc|Definite=Def|Gender=Com|Number=Sing|PronType=Prs du dig dej
        PRON|Case=Nom|Definite=Def|Gender=Com|Number=Plur|PronType=Prs ni ni
    """,
    abbreviations={
        LEADING: """
            dr prof hr t.ex bl.a s.k d.v.s dvs p.g.a pga fr.o.m t.o.m f.d ca inkl exkl resp ev jfr
            enl ang kl tel
        """,
        PLAIN: "kr st min sek milj mdr feb apr aug sep sept okt nov dec f.Kr e.Kr mvh Jr red",
        CLOSING: "osv o.s.v m.m m.fl etc o.d",
        NUMBERED: "nr s sid kap jan fig",
    },
    cues=Cues.of(
        additive="och & samt både",
        adversative="men utan fast",
        disjunctive="eller och/eller antingen /",
        collective="mellan tillsammans ihop varandra respektive gemensamt",
        factual="eftersom därför då trots fastän medan efter innan sedan att för genom",
        qualifying="""
            ifall såvida när fall enligt åsikt kanske möjligen troligen förmodligen antagligen
            sannolikt tydligen eventuellt förhoppningsvis nog sällan ibland vanligtvis om/SCONJ
            vanligen nästan
            """,
        negative="inte ej icke ingen inget inga aldrig ingenting ingenstans varken knappast",
        idioms="inte+bara inte+endast inte+enbart",
        titles="herr hr fru fröken dr prof doktor professor",
    ),
    rare_tokens=("{acronym}:s", "{acronym}:s", "{acronym}:n", "tv:n", "{number}:e", "{number}:an"),
    interjections="hej hejsan tjena hejdå tack åh oj aj usch wow haha ok okej ja nej",
    shortened="och:o är:e någon:nån något:nåt sådan:sån de:dom dem:dom mig:mej dig:dej sedan:sen",
    needs_subject=True,
    sure_lemma=uninflected_name,
    fixed_lemmas="mars:mars",
    spliced_copies=4,
    social_media_tags=Tags("MID", "PM|NOM", "Case=Nom"),
)
