"""The bundled models other than English, and the note on another language."""

import functools
import lzma
import re
from pathlib import Path

import pytest

import depparse
from depparse.data.sentence import raw_text
from depparse.segment.language import LanguageProfile
from depparse.store.installed import BUNDLED, bundled_path
from tests.samples import RELEASED, make

bundled = functools.cache(depparse.load)
NOTE = "train --treebank"
POLISH = (
    "Łódź odpłynęła przed południem i nikt nie widział, jak wraca. Rybacy ze wsi czekali na "
    "nabrzeżu przez wiele godzin. Jakaś kobieta patrzyła na morze bez słowa. "
    "Kiedy zapadła noc, wrócili do swoich domów, żeby zjeść ciepłą zupę. "
)


def words(code, text):
    return [" ".join(sentence.forms) for sentence in bundled(code).parse(text)]


@pytest.mark.parametrize("code", list(BUNDLED)[1:])
def test_credit(code):
    facts = bundled(code).info()
    assert facts["language"] == code and "CC BY-SA" in facts["licence"] and "UD " in facts["credit"]


def test_the_models_are_small():
    sizes = [bundled_path(code).stat().st_size for code in BUNDLED]
    assert max(sizes) <= 5_000_000 and sum(sizes[:3]) <= 4_000_000 * 3
    assert sum(sizes) <= 3_500_000 * len(sizes)


@pytest.mark.parametrize("code", BUNDLED)
def test_the_example_is_in_its_language_and_gives_a_triple(run, code):
    rows = run("extract", "triples", input=bundled(code).info()["example"]).stdout.splitlines()
    assert len(rows) > 1 and all(row.endswith(f"\t{code}") for row in rows[1:])


def analysis(code, text):
    return {w.form: (w.lemma, w.upos, w.deprel) for each in bundled(code).parse(text) for w in each}


def test_everyday_portuguese():
    assert words("pt", "Comprá-lo-emos amanhã.") == ["Compraremos lo amanhã ."]
    assert analysis("pt", "Tu és o meu melhor amigo.")["és"] == ("ser", "AUX", "cop")
    assert analysis("pt", "Tu foste o melhor.")["foste"] == ("ser", "AUX", "cop")
    post = analysis("pt", "@rui adorei o filme 😍 #cinema")
    labels = [post[form][2] for form in ("@rui", "adorei", "😍", "#cinema")]
    assert labels == ["vocative", "root", "discourse", "parataxis"]


def test_everyday_german():
    assert words("de", "Gibt's das z.B. im Laden?") == ["Gibt 's das z.B. in dem Laden ?"]
    question = analysis("de", "Hast du die Kinderbücher gefunden?")
    assert question["Hast"] == ("haben", "AUX", "aux")
    assert question["Kinderbücher"] == ("Kinderbuch", "NOUN", "obj")


def test_everyday_spanish():
    assert words("es", "Cómpralo en el mercado del Sr. Ruiz.") == [
        "Compra lo en el mercado de el Sr. Ruiz ."
    ]
    assert analysis("es", "Eres muy amable.")["Eres"] == ("ser", "AUX", "cop")


def test_everyday_french():
    assert words("fr", "Va-t-il au cinéma aujourd'hui ?") == ["Va -t-il à le cinéma aujourd'hui ?"]
    command = analysis("fr", "Montre-moi tes dessins.")
    assert (command["Montre"][:2], command["-moi"]) == (
        ("montrer", "VERB"),
        ("moi", "PRON", "iobj"),
    )
    assert "Mood=Imp" in bundled("fr").parse("Lave tes mains.")[0][0].feats


def test_everyday_italian():
    assert words("it", "Portalo nell'ufficio del dott. Riva.") == [
        "Porta lo in l' ufficio di il dott. Riva ."
    ]
    assert analysis("it", "Dammi la penna rossa.")["Da"] == ("dare", "VERB", "root")


def test_everyday_dutch():
    parse = analysis("nl", "Hij belde gisteren de fietsenwinkels op.")
    assert parse["belde"] == ("op_bellen", "VERB", "root")
    assert parse["fietsenwinkels"] == ("fiets_winkel", "NOUN", "obj")


def test_everyday_russian():
    assert words("ru", "Кто-то живёт на ул. Мира.") == ["Кто-то живёт на ул. Мира ."]
    question = analysis("ru", "Ты купишь детям новые книги?")
    assert question["купишь"] == ("купить", "VERB", "root")
    assert question["книги"] == ("книга", "NOUN", "obj")


def test_finnish_divides_only_its_contractions():
    assert words("fi", "Sanoin okei, ettei hän suutu.") == ["Sanoin okei , että ei hän suutu ."]


@pytest.mark.parametrize(
    ("code", "text", "expected"),
    [
        ("de", "Sie wohnt in der Birkenstr. 8 oben.", ["Sie wohnt in der Birkenstr. 8 oben ."]),
        ("sv", "FN:s chef kom sent.", ["FN:s chef kom sent ."]),
        ("tr", "Takım 4. sırada kaldı.", ["Takım 4. sırada kaldı ."]),
        ("pt", "Gostei da comida. 5 estrelas.", ["Gostei de a comida .", "5 estrelas ."]),
        ("id", "Harga cukup murah. 2 hari sampai.", ["Harga cukup murah .", "2 hari sampai ."]),
    ],
)
def test_a_period_or_colon_beside_a_number_or_an_ending(code, text, expected):
    assert words(code, text) == expected


def test_a_finnish_acronym_loses_its_ending():
    assert analysis("fi", "Hän opiskeli MIT:ssä.")["MIT:ssä"][0] == "MIT"


def test_everyday_japanese():
    assert words("ja", "ねこがさかなをたべた。") == ["ねこ が さかな を たべ た 。"]
    post = analysis("ja", "うん、ラーメン食べたい😂 #東京")
    assert post["うん"] == ("うん", "INTJ", "discourse") and post["😂"][2] == "discourse"
    assert post["#東京"] == ("#東京", "PROPN", "parataxis")


def test_portuguese_contractions_abbreviations_and_dialogue():
    assert words("pt", "A Profa. Lima gosta dos livros. — Vens? — disse ela.") == [
        "A Profa. Lima gosta de os livros .",
        "— Vens ? — disse ela .",
    ]
    dash = bundled("pt").parse("— Chegou tarde.")[0][0]
    assert (dash.lemma, dash.upos) == ("—", "PUNCT")


def test_japanese_wide_marks_lists_and_wrapped_lines():
    assert words("ja", "雨ですか？雪です。") == ["雨 です か ？", "雪 です 。"]
    assert words("ja", "持ち物\n・傘\n・財布") == ["持ち物", "・ 傘", "・ 財布"]
    text = "私たちは来週の金曜日に新しい図書館で会議を開くことに決めました。"
    for cut in range(16, 22):
        wrapped = f"{text[:cut]}\r\n{text[cut:]}"
        (sentence,) = bundled("ja").parse(wrapped)
        assert sentence.forms == bundled("ja").parse(text)[0].forms and sentence.text == text
        spans = [wrapped[word.start : word.end] for word in sentence]
        assert [span.strip() for span in spans] == spans
        assert "".join(spans).replace("\r\n", "") == text


def test_the_note_comes_once(run, english):
    make({f"in/{number}.txt": POLISH.encode() for number in range(3)})
    for options in ([], ["--output-dir", "out"], ["-m", "pt"], ["-m", "ja"]):
        assert run("parse", "in", *options).stderr.count(NOTE) == 1
    assert NOTE in run("parse", input=POLISH[:130]).stderr
    assert NOTE not in run("parse", "in", "-m", RELEASED / "format-1" / "c.depparse").stderr


@pytest.mark.parametrize(
    "text",
    [
        "public static final int zork = frob(x, y);\nreturn new byte buffer of zork;\n" * 50,
        Path(depparse.data.phrases.__file__).read_text("utf-8"),
        "Aino Virtanen\nOluwaseun Adeyemi\nMaria da Silva\n" * 100,
        "aino virtanen, wei zhang, jean dupont, ivan petrov. " * 100,
        "Aino Virtanen Wei Zhang Jean Dupont. " * 100,
        "山田太郎、佐藤花子、鈴木一郎。\n" * 100,
    ],
    ids=range(6),
)
@pytest.mark.parametrize("model", ["en", "auto"])
def test_code_and_names_get_no_note_and_are_not_refused(run, model, text):
    assert NOTE not in run("parse", "-m", model, "--only", "tokens", input=text).stderr


def test_each_treebank_is_foreign_to_the_other_languages_alone(treebanks):
    def part(folder, *names):
        path = next(path for name in names for path in folder.glob(f"*-{name}.conll*"))
        return list(depparse.read(path))

    folders = [each for each in treebanks.iterdir() if each.is_dir()]
    language = {each: each.name[:2].replace("ws", "en") for each in folders}
    texts = {each: raw_text(part(each, "dev", "test")) for each in folders}
    profiles = [(code, bundled(code)._pipeline.profile) for code in ("en", "pt", "ja")]
    others = (each for each in folders if language[each] not in ("en", "pt", "ja"))
    profiles += [
        (language[each], LanguageProfile.of(part(each, "train", "test"))) for each in others
    ]
    for code, profile in profiles:
        foreign = {each.name for each in folders if profile.is_foreign(texts[each])}
        assert foreign == {each.name for each in folders if language[each] != code}
    for path in (treebanks.parent / "english").glob("*.xz"):
        with lzma.open(path, "rt", encoding="utf-8") as file:
            assert not profiles[0][1].is_foreign(file.read(50_000))


@pytest.mark.parametrize(
    ("code", "text", "expected"),
    [
        ("zh", "我们昨天没有买到火车票。", {"昨天": "昨天 NOUN", "买": "买 VERB"}),
        ("zh", "他們的經濟發展得很快。", {"他們": "他 PRON", "經濟": "經濟 NOUN"}),
        (
            "ko",
            "아이가 학교에서 사과를 먹었다.",
            {"사과를": "사과+를 NOUN", "먹었다": "먹+었+다 VERB"},
        ),
        (
            "tr",
            "Kitaplarımı İzmir'de unuttum.",
            {"Kitaplarımı": "kitap NOUN", "unuttum": "unut VERB"},
        ),
        ("id", "Temanku membeli sepeda baru.", {"ku": "aku PRON", "membeli": "beli VERB"}),
        ("uk", "Ти купиш дітям м’ясо?", {"купиш": "купити VERB", "дітям": "дитина NOUN"}),
        (
            "vi",
            "Sinh viên mua xe đạp ở Hà Nội.",
            {"xe đạp": "xe đạp NOUN", "Hà Nội": "Hà Nội PROPN"},
        ),
        ("sv", "Stäng dörrarna, t.ex. i mars.", {"dörrarna": "dörr NOUN", "mars": "mars NOUN"}),
        ("da", "Har du læst bøgerne?", {"læst": "læse VERB", "bøgerne": "bog NOUN"}),
        ("no", "Har du solgt bilene?", {"solgt": "selge VERB", "bilene": "bil NOUN"}),
        (
            "fi",
            "Asutko kerrostalossa?",
            {"Asutko": "asua VERB", "kerrostalossa": "kerros#talo NOUN"},
        ),
        ("ro", "N-am găsit cărţile.", {"N-": "nu PART", "cărţile": "carte NOUN"}),
    ],
)
def test_everyday_words_lemmas_and_tags(code, text, expected):
    found = {form: f"{lemma} {upos}" for form, (lemma, upos, _) in analysis(code, text).items()}
    assert {form: found.get(form) for form in expected} == expected


@pytest.mark.parametrize("code", BUNDLED)
def test_every_feature_has_a_name_and_a_value(code):
    inventory = bundled(code)._pipeline.model.inventory
    features = {each for feats in inventory.feats.values for each in feats.split("|")} - {"_"}
    assert all(re.fullmatch(r"[A-Z][\w\[\]]*=[A-Z0-9][\w,]*", each) for each in features)
