"""Finnish. Its lexicon is from simplemma's word list.

The treebank marks the parts of a compound in its lemma, as in `kerros#talo`. So the lexicon leaves
compounds out and lists their first parts, and the lemmatizer joins them.
"""

import re
from collections.abc import Iterator, Mapping

from depparse.data.sentence import Sentence, Word
from depparse.extraction.cues import Cues
from depparse.io.lexicon import Entry
from depparse.lemmas.readings import MODIFIER_TAG
from depparse.segment.statistics import CLOSING, LEADING, NUMBERED, PLAIN
from scripts.recipes.adapted.checking import feats_of
from scripts.recipes.adapted.enclitics import Spelling
from scripts.recipes.adapted.language import Language, tagged
from scripts.recipes.adapted.paradigms import (
    ANY_FORM,
    IS_LEMMA,
    Paradigms,
    WordClass,
    classified,
    commonest,
    paradigms_in,
)
from scripts.recipes.adapted.word_lists import frequencies, simplemma_table
from scripts.recipes.social_media import Tags

_FORMS = 520_000
_PART_FORMS = 400_000  # a compound is made of words as common as these
_SHORTEST_PART = 3
_VERB = WordClass(
    "VERB",
    r"[aä] \S+(isiv[aä]t|tt?[aä]isiin)",
    {
        IS_LEMMA: "VerbForm=Inf",
        "[nlrs][uy]t|eet|koot|kööt": "",
        "t|mme|tte": "VerbForm=Fin",
        ANY_FORM: "",
    },
)
_NOMINAL = WordClass(
    "NOUN",
    "lle|ksi",
    {IS_LEMMA: "Case=Nom|Number=Sing", ANY_FORM: ""},
    {"": "a/ä/n/t/ssa/ssä/sta/stä/lla/llä/na/nä/ksi"},
)
# How a participle's ending is changed to give some other form of its verb.
_PARTICIPLES = {
    "v([aä])$": r"m\1ss\1",
    "m([aä])$": r"m\1ss\1",
    "(?<=[nlrs])[uy]t$": "ee",
    "t([uy]|[aä]v[aä])$": "tiin",
}
_PREFIXES = """
    ala ali avo eri epä esi etu etä irto itse jatko jälki kanssa keski koe lisä lähi läpi moni oma
    perus pien pika pohjois etelä länsi itä sisä suur taka täys ulko uudelleen vasta väli yksi ylä
    yli yleis yhteis ympäri
""".split()
# These are words, but mostly end one that is no compound.
_SUFFIXES = "nen ton tön kas käs sto mus tus nti tti kko kka ija inen lainen läinen minen".split()
_CLITIC = re.compile(r"(kin|k[aä][aä]n|k[oö]|h[aä]n|p[aä]|ns[aä]|ni|si|mme|nne|[aäe]n)$")
_PERSONS = {
    "(?<!^o)n": ("Sing", "1"),
    "(?<!v[aä])t": ("Sing", "2"),
    "mme": ("Plur", "1"),
    "tte": ("Plur", "2"),
}
_NEGATIVES = "en et ei emme ette eivät".split()
_BEFORE_NEGATIVE = {"ett": "että", "ell": "jos", "joll": "jos", "vaikk": "vaikka", "miks": "miksi"}
_CONTRACTIONS = {
    stem + negative: (word, negative)
    for stem, word in (_BEFORE_NEGATIVE | {"mutt": "mutta"}).items()
    for negative in _NEGATIVES
    if stem + negative != "ellen"  # which is a name too, and in the treebank
}


def _modifiers(nominals: Paradigms) -> set[str]:
    """A word's nominative and genitive, and the stem in -s of one in -nen."""
    found = set(_PREFIXES)
    for lemma, forms in nominals.items():
        genitives = (x[:-3] + "n" for x in forms if x.endswith("lle") and x[-4] != "i")
        found.update((lemma, lemma + "n", re.sub("nen$", "s", lemma), *genitives))
    return {each for each in found if len(each) >= _SHORTEST_PART}


def _participles(paradigms: Paradigms, verbs: Mapping[str, str]) -> Iterator[Entry]:
    """The list has a participle as a word of its own, and the treebank as a form of its verb."""
    for lemma, forms in paradigms.items():
        for ending, other in _PARTICIPLES.items():
            form, changes = re.subn(ending, other, lemma)
            if changes and form in verbs:
                yield from (tagged(each, verbs[form], "VERB", "VerbForm=Part") for each in forms)


def _with_clitics(entries: list[Entry]) -> Iterator[Entry]:
    """Those forms with a clitic or a possessive suffix that are in use."""
    yield from entries
    listed = {entry.form: entry for entry in reversed(entries)}
    for form in (each for each in frequencies("fi") if each not in listed):
        host = _CLITIC.sub("", form)
        entry = listed.get(host) or listed.get(host + "n")  # which a possessive suffix replaces
        if entry and host != form and len(host) > _SHORTEST_PART and entry.tag != "X":
            yield tagged(form, entry.lemma, entry.tag.partition("|")[0])


def _entries() -> Iterator[Entry]:
    every = paradigms_in(simplemma_table("fi").items())
    for plural in [each for each in every if each.endswith("t") and each[:-1] in every]:
        every[plural[:-1]] += every.pop(plural)
    ranked = commonest(every, "fi", sum(map(len, every.values())))
    parts = commonest(ranked, "fi", _PART_FORMS)
    heads = {x: forms for x, forms in parts.items() if x.islower() and _NOMINAL.has(x, forms)}
    modifiers = _modifiers(heads)

    def is_compound(lemma: str) -> bool:
        cuts = range(_SHORTEST_PART, len(lemma) - _SHORTEST_PART + 1)
        ends = (lemma[cut:] for cut in cuts if lemma[:cut] in modifiers)
        return any(end in heads and end not in _SUFFIXES for end in ends)

    simple = {lemma: forms for lemma, forms in ranked.items() if not is_compound(lemma)}
    kept = commonest(simple, "fi", _FORMS)
    entries = classified(kept, (_VERB, _NOMINAL), "fi")
    verbs = {each.form: each.lemma for each in entries if each.tag.startswith("VERB")}
    entries += _participles(kept, verbs)
    yield from (each for each in _with_clitics(entries) if each.form not in _CONTRACTIONS)
    for form in sorted(modifiers):
        if not is_compound(form):
            yield Entry(form, f"{form}#", MODIFIER_TAG)
    yield Entry("-", "#", MODIFIER_TAG)


def _name_in_nominative(word: Word) -> str | None:
    return word.form if word.upos == "PROPN" and word.feats == "Case=Nom|Number=Sing" else None


def _with_persons(sentence: Sentence) -> list[Sentence]:
    """The teacher often misses the first and second persons, which a verb's ending shows."""
    for word in sentence:
        features = word.features
        if features.get("Mood") in ("Ind", "Cnd") and features.get("Person"):
            form = re.sub("(?<=\\w\\w)(k[oö]s?|h[aä]n|p[aä])$", "", word.form.lower())
            for ending, (number, person) in _PERSONS.items():
                if re.search(f"{ending}$", form):
                    word.feats = feats_of(features | {"Number": number, "Person": person})
    return [sentence]


_ENDINGS_OF_ACRONYMS = "n ta a ssa ssä sta stä hon lle lla llä lta ksi".split()

FINNISH = Language(
    code="fi",
    treebanks=("fi_tdt", "fi_ood"),
    credit=(
        "Trained on parts of UD Finnish-TDT and OOD, by Filip Ginter, Jenna Kanerva, Veronika "
        "Laippala and others, and on model-labelled text from Tatoeba, Common Voice, news and the "
        "Turku corpus. Its lexicon is from simplemma's word list"
    ),
    example="Tanskalainen yritys suunnitteli sillan. Anna ja Mikko eivät ostaneet taloa.",
    lexicon=_entries,
    function_words="""
        VERB ei en et ei emme ette eivät älä älkää enkö etkö eikö emmekö ettekö eivätkö enkä eikä
        VERB olla olen olet on olemme olette ovat oon oot
        VERB olla olenko oletko onko olemmeko oletteko ovatko
        PRON minä mä mun mua mut mulla mulle musta
        PRON sinä sä sun sua sut sulla sulle susta
    """,
    abbreviations={
        LEADING: "esim mm ns ts vrt ks prof tri hra toim engl ruots lat klo puh os",
        PLAIN: "milj mrd min sek kpl jaa eaa jKr eKr ko ao em yht",
        CLOSING: "jne ym yms tms",
        NUMBERED: "s n nro v",
    },
    cues=Cues.of(
        additive="ja & sekä että ynnä",
        adversative="mutta vaan",
        disjunctive="tai vai joko ja/tai /",
        collective="välillä välinen kesken yhdessä keskenään toisiaan yhteensä",
        factual="koska sillä vaikka kun jotta ennen kuin kunnes joten",
        qualifying="""
            jos mikäli kunhan tapaus mukaan mieli ehkä kenties kai ilmeisesti luultavasti
            todennäköisesti mahdollisesti kuulemma toivottavasti varmaan harvoin joskus yleensä
            melkein lähes
            """,
        negative="ei tuskin",
        idioms="ei+vain ei+ainoastaan",
        titles="herra hra rouva neiti tohtori tri professori prof",
    ),
    rare_tokens=tuple(f"{{acronym}}:{ending}" for ending in _ENDINGS_OF_ACRONYMS),
    interjections="hei moi moikka terve heippa kiitos kiitti oi oho huh vau haha ok okei joo",
    shortened="minä:mä sinä:sä minun:mun sinun:sun olen:oon olet:oot mutta:mut että:et tämä:tää",
    enclitics=Spelling((), lambda entry, cluster: None, 0, _CONTRACTIONS, hosts=()),
    corrected=_with_persons,
    sure_lemma=_name_in_nominative,
    has_few_contractions=True,
    fixed_lemmas="sulje:sulkea",
    spliced_copies=4,
    student_words=7_500_000,
    social_media_tags=Tags("Symb", "N", "Case=Nom|Number=Sing"),
)
