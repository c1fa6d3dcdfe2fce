"""Any script is cut at its own marks. The sentences are model-written."""

import random

import pytest

from depparse.base.characters import Casing, caseless, ends_sentence
from depparse.segment.learned.atoms import atoms_of
from depparse.segment.tokenizers import train_tokenizer
from depparse.segment.training.plain_text import PlainText
from tests.segment.test_learned import written
from tests.segment.test_plain_text import split

# A corpus, and a new text that has marks which the corpus lacks.
SCRIPTS = {
    "Devanagari": (
        ["राम|घर|गया+।", "वह|किताब|पढ़ती|है+।"],
        "मैं हिन्दी बोलता हूँ+। | क्या तुम आओगे+? | सत्य की जय हो+॥ | वह सो गया+।",
    ),
    "Arabic": (
        ["ذهب|الولد|إلى|البيت+.", "هي|تقرأ|الكتاب+."],
        "هل أنتَ بخير+؟ | نعم+، شكرًا+. | یہ کتاب ہے+۔ | مع السلامة+!",
    ),
    "Hangul": (
        ["나는|학교에|간다+.", "비가|많이|온다+."],
        "어디에 가세요+? | 값은 3.5 달러입니다+. | 정말 좋아요+! | 내일 봐요+.",
    ),
    "Cyrillic": (
        ["Он|читает|книгу+.", "Мы|идём|домой+."],
        "«+Уже поздно+.+» | Где ты+? | Я жду+… | Приходи скорей+!",
    ),
    "Greek": (
        ["Το|παιδί|παίζει+.", "Πού|είναι|το|σπίτι+;", "Η|μέρα|είναι|ωραία+·|ο|ήλιος|λάμπει+."],
        "Τι ώρα είναι+\u037e | Είναι αργά+· πάμε σπίτι+. | Καλή νύχτα+!",
    ),
    "Han": (
        ["我們+喜歡+音樂+。", "他+是+學生+。", "學生+喜歡+他+。"],
        "他+是+學生+？|我們+喜歡+他+！|學生+喜歡+“+他+是+學生+。+我們+喜歡+他+。+”+音樂+。",
    ),
}


@pytest.mark.parametrize("script", SCRIPTS)
def test_a_script_is_cut_at_its_own_marks(script):
    specs, marked = SCRIPTS[script]
    tokenizer = train_tokenizer([written(x) for x in random.Random(0).choices(specs, k=100)], 1)
    text = marked.replace("+", "").replace("| ", "").replace("|", "")
    expected = " ".join(marked.replace("+", " ").replace("|", " | ").split())
    assert split(tokenizer, text) == expected.replace("\u037e", ";")


def test_statistics_have_whole_words_and_starters_without_capitals():
    lines = ["लेकिन वह हिन्दी बोलता है।", "그러나 나는 한국어를 배운다.", "فهو يتكلم العربية."] * 3
    statistics = PlainText.read(lines, 1).counts.statistics()
    assert "हिन्दी" in statistics.common_words and not statistics.abbreviations
    assert statistics.sentence_starters == {"लेकिन", "그러나", "فهو"}


@pytest.mark.parametrize("text", ["हो।", "بخير؟", "« Il est tard. »", "“走吧。”", "(So!) "])
def test_the_end_of_a_sentence(text):
    assert ends_sentence(text) and not ends_sentence(f"{text} x")


def test_letter_case():
    turkish = Casing.of(["kapı", "sıra", "bir"])
    assert [turkish.lower("IŞIK"), turkish.upper("izmir")] == ["ışık", "İZMİR"]
    assert [Casing().lower("ICE"), Casing().capitalize("İZMİR")] == ["ice", "İzmir"]
    assert caseless("Işık") == caseless("ışık") and caseless("İzmir") == caseless("izmir")


@pytest.mark.parametrize(
    "marked",
    [
        "地|図|は|https://example.org/map|に|あ|る|。",
        "（|https://example.org/|）|と|a@example.jp|へ",
        "https://example.org/wiki/東京|に|あ|る|。",
        "«|https://example.org/l'eau|»",
        "1️⃣|ที่|👩‍🔬",
    ],
)
def test_urls_and_graphemes_are_atoms(marked):
    assert atoms_of(marked.replace("|", "") + "\n").forms == marked.split("|")
