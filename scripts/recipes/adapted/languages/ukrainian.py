"""Ukrainian. Its lexicon is from simplemma's word list."""

from depparse.data.sentence import Word
from depparse.extraction.cues import Cues
from depparse.io.lexicon import Entry
from depparse.segment.statistics import CLOSING, LEADING, NUMBERED, PLAIN
from scripts.recipes.adapted.language import Language
from scripts.recipes.adapted.paradigms import (
    ANY_FORM,
    IS_LEMMA,
    WordClass,
    classified,
    commonest,
    paradigms_in,
)
from scripts.recipes.adapted.word_lists import simplemma_table
from scripts.recipes.social_media import Tags

_FORMS = 480_000
_NOUN_FORMS = {IS_LEMMA: "Case=Nom|Number=Sing", ANY_FORM: ""}
_CLASSES = (
    WordClass(
        "VERB",
        r"ти(ся)? \S+(ть|ли|в)(ся)?",
        {
            IS_LEMMA: "VerbForm=Inf",
            "[чш]и(с[яь])?": "VerbForm=Conv",
            "(в|л[аои])(с[яь])?": "Tense=Past",
            "([^еиєї]те|іть|й|[^т]ь|и)(с[яь])?": "Mood=Imp",
            ANY_FORM: "",
        },
    ),
    WordClass("ADJ", r"[иії]й \S+ого", _NOUN_FORMS),
    WordClass("NOUN|Gender=Masc", r"^(?!\S+[иії]й )\S+[^аяоеиі] \S+[оеє]м", _NOUN_FORMS),
    WordClass("NOUN|Gender=Fem", r"[аяь] \S+([оеє]ю|стю)", _NOUN_FORMS),
    WordClass("NOUN|Gender=Neut", r"[оея] \S+(ом|ем|ям)(?<!іям)", _NOUN_FORMS),
)


def _entries() -> list[Entry]:
    paradigms = paradigms_in(simplemma_table("uk").items())
    return classified(commonest(paradigms, "uk", _FORMS), _CLASSES, "uk")


def _uninflected(word: Word) -> str | None:
    """A name or a noun in the nominative singular, or an infinitive."""
    is_noun = word.upos in ("NOUN", "PROPN")
    if is_noun and "Case=Nom" in word.feats and "Number=Sing" in word.feats:
        return word.form if word.upos == "PROPN" or word.form.isupper() else word.form.lower()
    is_infinitive = "VerbForm=Inf" in word.feats and word.form.endswith(("ти", "тися"))
    return word.form.lower() if is_infinitive else None


UKRAINIAN = Language(
    code="uk",
    treebanks=("uk_parlamint",),
    credit=(
        "Trained on part of UD Ukrainian-ParlaMint, by Maria Shvedova and Arsenii Lukashevskyi, "
        "and on model-labelled text from UA-GEC, Wikipedia, Tatoeba and news. Its lexicon is from "
        "simplemma's word list"
    ),
    example="Данська фірма спроєктувала міст. Ганна та Іван не купили будинок.",
    lexicon=_entries,
    function_words="""
        VERB бути є був була було були буду будеш буде будемо будете будуть будь будьте
        PRON|Animacy=Anim|Case=Nom|Number=Sing|Person=2|PronType=Prs ти ти
        PRON|Animacy=Anim|Case=Acc|Number=Sing|Person=2|PronType=Prs ти тебе
        PRON|Animacy=Anim|Case=Gen|Number=Sing|Person=2|PronType=Prs ти тебе
        PRON|Animacy=Anim|Case=Dat|Number=Sing|Person=2|PronType=Prs ти тобі
        PRON|Animacy=Anim|Case=Ins|Number=Sing|Person=2|PronType=Prs ти тобою
    """,
    abbreviations={
        LEADING: "вул просп пров пл ім св проф акад доц напр англ нім фр лат грец оз смт",
        PLAIN: "р рр ст грн коп дол тис млн млрд шт тел обл хв год сек см кв буд ред н е т",
        CLOSING: "ін т.д т.п",
        NUMBERED: "с стор рис табл п ч",
    },
    cues=Cues.of(
        additive="і й та & а+також також",
        adversative="але а проте однак зате",
        disjunctive="або чи і/або /",
        collective="між разом спільно відповідно взаємно",
        factual="бо тому+що оскільки адже хоча хоч після коли поки доки перш щоб",
        qualifying="""
            якщо якби би б умова згідно думка можливо ймовірно імовірно мабуть напевно нібито
            начебто рідко іноді інколи зазвичай у+випадку в+разі у+разі за+словами за+даними
            за+інформацією за+повідомленням за+оцінками за+версією на+погляд як+правило схоже
            здається навряд майже ледь
            """,
        interrogative="чи хіба невже",
        negative="не ні ані немає нема ніколи ніхто ніщо ніякий жоден жодний ніде",
        idioms="не+тільки не+лише",
        verbless="ADJ ADV NOUN NUM PRON PROPN",
        titles="пан пані доктор професор проф",
    ),
    interjections="привіт ах ох ой ех ура овва ого ага гей алло ха-ха ок",
    shortened="дякую:дяк зараз:зара що:шо нормально:норм",
    sure_lemma=_uninflected,
    fixed_lemmas="дітям:дитина дітьми:дитина дітях:дитина",
    spliced_copies=2,
    social_media_tags=Tags("SYM", "PROPN"),
)
