"""Russian. Its lexicon is the commoner words of OpenCorpora's dictionary, as pymorphy3 has it."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

from depparse.data.sentence import Word
from depparse.extraction.cues import Cues
from depparse.io.lexicon import Entry
from depparse.segment.statistics import CLOSING, LEADING, NUMBERED, PLAIN
from scripts.recipes.adapted.language import Language, tagged
from scripts.recipes.adapted.word_lists import frequencies
from scripts.recipes.social_media import Tags
from scripts.recipes.typing_habits import pairs_in

# The lexicon has the words of so many forms. The dictionary's five million would not fit.
_COMMON_FORMS = 180_000
_UPOS = pairs_in("""
    NOUN:NOUN ADJF:ADJ ADJS:ADJ COMP:ADJ VERB:VERB INFN:VERB PRTF:VERB PRTS:VERB GRND:VERB NUMR:NUM
    ADVB:ADV NPRO:PRON INTJ:INTJ
""")
_FEATURES = pairs_in("""
    anim:Animacy=Anim inan:Animacy=Inan masc:Gender=Masc femn:Gender=Fem neut:Gender=Neut
    sing:Number=Sing plur:Number=Plur nomn:Case=Nom gent:Case=Gen datv:Case=Dat accs:Case=Acc
    ablt:Case=Ins loct:Case=Loc loc2:Case=Loc gen2:Case=Gen perf:Aspect=Perf impf:Aspect=Imp
    1per:Person=1 2per:Person=2 3per:Person=3 excl:Person=2 incl:Person=1 past:Tense=Past
    pres:Tense=Pres futr:Tense=Fut indc:Mood=Ind impr:Mood=Imp VERB:VerbForm=Fin INFN:VerbForm=Inf
    PRTF:VerbForm=Part PRTS:VerbForm=Part GRND:VerbForm=Conv PRTS:Variant=Short ADJS:Variant=Short
    COMP:Degree=Cmp
""")
_NAMES = {"Name", "Surn", "Patr", "Geox"}
_ODDITIES = {"Abbr", "Init", "Erro", "Dist", "Arch", "Cmp2", "voct", "Supr", "Orgn", "Trad"}
_LONGEST_ACRONYM = 5
_SELDOM_USED = {"PRTF", "GRND", "COMP", "ADJS"}  # these forms are listed only if they are common


def _without_dots(word: str) -> str:
    """Most text is written so, and so are the treebank's lemmas."""
    return word.replace("ё", "е")


def _entry(form: str, lemma: str, grammemes: frozenset[str]) -> Entry | None:
    upos = next((_UPOS[each] for each in grammemes if each in _UPOS), None)
    if not upos or grammemes & _ODDITIES:
        return None
    features = {_FEATURES[each] for each in grammemes if each in _FEATURES}
    if "PRTS" in grammemes:
        features.add("VerbForm=Part")
    if upos == "PRON" or "Apro" in grammemes:  # the treebank knows them better
        return tagged(form, lemma, "X")
    if upos == "NOUN" and grammemes & _NAMES:
        return tagged(form, lemma.title(), "PROPN", *features)
    return tagged(form, lemma, upos, *features)


def _lemma(reading: Any, lexeme: list[Any]) -> str:
    """In the treebank a woman's surname or patronymic keeps its gender."""
    if reading.tag.grammemes & {"Surn", "Patr"} and "femn" in reading.tag:
        return next((x.word for x in lexeme if {"femn", "nomn"} in x.tag), reading.word)
    return str(reading.normal_form)


def _entries() -> Iterator[Entry]:
    """A form has one entry for each word that it belongs to, and one for each finite reading."""
    from pymorphy3 import MorphAnalyzer
    from pymorphy3.units import DictionaryAnalyzer

    analyzer = MorphAnalyzer(lang="ru", units=[DictionaryAnalyzer()])
    common = dict(islice(frequencies("ru").items(), _COMMON_FORMS))
    lexemes: dict[tuple[str, int], list[Any]] = {}
    for form in filter(re.compile("[а-яё-]+").fullmatch, common):
        for reading in analyzer.parse(form):
            if (key := (reading.normal_form, reading.methods_stack[0][2])) not in lexemes:
                lexemes[key] = reading.lexeme

    def uses(lexeme: list[Any]) -> float:
        """By its median form, as its commonest may be another word's too."""
        counts = sorted(common.get(x, 0) for x in {_without_dots(x.word) for x in lexeme[:14]})
        return counts[len(counts) // 2] + counts[-1] / 1000

    entries: dict[tuple[str, ...], Entry] = {}
    for lexeme in sorted(lexemes.values(), key=uses, reverse=True):
        for reading in lexeme:
            grammemes, plain = reading.tag.grammemes, _without_dots(reading.word)
            if plain in common or not grammemes & _SELDOM_USED:
                for form in dict.fromkeys((reading.word, plain)):
                    lemma = _without_dots(_lemma(reading, lexeme))
                    if entry := _entry(form, lemma, grammemes):
                        kind = entry.tag if "VERB" in grammemes else entry.tag.partition("|")[0]
                        entries.setdefault((form, lemma, kind), entry)
    yield from entries.values()


def _uninflected(word: Word) -> str | None:
    """An acronym, or a noun or a name in the nominative singular."""
    if word.upos == "PROPN" and word.form.isupper():
        return word.form if len(word.form) <= _LONGEST_ACRONYM else None
    if word.upos in ("NOUN", "PROPN") and "Case=Nom" in word.feats and "Number=Sing" in word.feats:
        return _without_dots(word.form if word.upos == "PROPN" else word.form.lower())
    return None


RUSSIAN = Language(
    code="ru",
    treebanks=("ru_gsd", "ru_taiga"),
    credit=(
        "Trained on parts of UD Russian-GSD and Taiga, by Olga Lyashevskaya, Ryan McDonald, Vitaly "
        "Nikolaev and others, and on model-labelled text from Tatoeba, Wikipedia, Common Voice and "
        "news. Its lexicon is from the dictionary of OpenCorpora"
    ),
    example="Датская фирма спроектировала мост. Анна и Иван не купили дом.",
    lexicon=_entries,
    function_words="",
    abbreviations={
        LEADING: """
            ул пр пер пл наб им св проф акад доц тов г-н гр т.е т.к т.н напр ср англ нем фр лат греч
            ок пос дер оз просп
        """,
        PLAIN: """
            г гг в вв руб коп долл тыс млн млрд чел шт тел обл мин сек см кв корп ред изд янв февр
            апр авг сент окт нояб дек н э т е к
        """,
        CLOSING: "др т.д т.п",
        NUMBERED: "д стр рис табл ст гл с п ч",
    },
    cues=Cues.of(
        additive="и & да а+также также",
        adversative="но а однако зато",
        disjunctive="или либо и/или /",
        collective="между вместе совместно соответственно взаимно",
        factual="""
            потому+что так+как поскольку ибо хотя несмотря после когда пока прежде чем чтобы
            """,
        qualifying="""
            если ли бы б условие согласно мнение возможно вероятно наверное видимо по-видимому якобы
            пожалуй редко иногда обычно в+случае по+словам по+данным по+информации по+сообщению
            по+сообщениям по+оценке по+оценкам по+версии на+взгляд как+правило похоже кажется
            скорее+всего скорее вряд+ли вряд едва почти
            """,
        negative="не ни нет никогда никто ничто никакой нигде нельзя",
        idioms="не+только",
        verbless="ADJ ADV NOUN NUM PRON PROPN",
        titles="г-н г-жа господин госпожа доктор профессор проф",
    ),
    interjections="привет ах ох ой эх ура увы ого ага эй алло ха-ха ок",
    shortened="сейчас:щас пожалуйста:пжл спасибо:спс очень:оч что:чё вообще:ваще нормально:норм",
    sure_lemma=_uninflected,
    fixed_lemmas="ул:улица ул.:улица мин:минута мин.:минута проф.:профессор летом:лето",
    spliced_copies=3,
    social_media_tags=Tags("SYM", "NNP"),
    silver_words=370_000,
    teacher_options=(),
)
