"""The bundled tokenizers on text as people type, paste and print it."""

import functools
from pathlib import Path

import pytest

import depparse
from depparse.data.sentence import misc_value

loaded = functools.cache(depparse.load)


def parsed(language, text, **options):
    return loaded(language).parse(text, only="tokens", jobs=1, **options)


@pytest.mark.parametrize(
    ("language", "marked"),
    [
        ("en", "He lives in Erie, PA.| Rent is cheap.| It took 300 ms.| Redis was slower."),
        ("en", "Ask dr. Novak or MR. JONES.| I asked my prof.| Nobody knew."),
        ("en", "I saw the Dr.| He was kind to Dr. He Jiankui."),
        ("en", "Is it in the U.S.?| Yes.| Come at 9 a.m.!| We start early."),
        ("en", "Great food!|Service was slow.|I liked it.|It cost $20.|That hurts."),
        ("en", 'He said "stop."|Then he left.'),
        ("en", "Call config.Load() or System.Out.Write on Amazon.Com today."),
        ("pt", "Moro em Salvador, BA.| Fica longe.| Gostei muito.|O hotel é bom."),
        ("pt", "Peço a V. Sa. que venha."),
        ("ja", "えっ？？？|本当なの？|すごいね!!|また来ます。"),
        ("ja", "結果を表に示す．|精度は９５．３％であった．"),
        ("ja", "ありがとう😊😊|明日もよろしく。|私は🍣が好きです。|昨日🍣食べた。"),
        ("ja", "母は「寒いね。窓を閉めて。」と頼んだ。|「はい。」|「ありがとう。」"),
    ],
)
def test_sentences(language, marked):
    found = [sentence.text for sentence in parsed(language, marked.replace("|", ""))]
    assert found == [each.strip() for each in marked.split("|")]


@pytest.mark.parametrize(
    "spaced",
    [
        "Bakers and plumbers like its wholly owned shops",
        "I do+nt know if it+s the end+, but she is+n´t here",
        "The 76ers won 10/10 games and 4.5/5 stars+.",
        "Nice+:) oh :-/ no >:( </3 ^_^",
        "See (+note 8+) if x+<+3",
        "Coffee w/ milk b/c it is n/a",
        "Use -rf+, -O2 or --dry-run+.",
        "He waited --+and left",
        "Parts X12B and #30days for @2pac",
        "O´Brien does+n`t miss you+<3<3",
    ],
)
def test_words(spaced):
    (sentence,) = parsed("en", spaced.replace("+", ""))
    assert sentence.forms == spaced.replace("+", " ").split()


def test_the_names_of_programming_languages():
    assert parsed("en", "Try clang++, C++17 or F#.")[0].forms[1::2] == ["clang++", "C++17", "F#"]


@pytest.mark.parametrize("end", ["\n", "\r\n", " \n    "])
@pytest.mark.parametrize(
    ("language", "printed", "meant"),
    [
        (
            "en",
            "a manip-|ulation of inter‐|national trans\xad|fers",
            "a manipulation of international transfers",
        ),
        ("en", "a well-|known state-of-|the-art e-|mail", "a well-known state-of-the-art e-mail"),
        (
            "en",
            "pre-|and post-war non-|English 1990-|1995",
            "pre- and post-war non-English 1990-1995",
        ),
        ("en", "short-|term back-|ground work", "short-term background work"),
        ("pt", "vou vendê-|lo ao gover-|nador, disse-|-me", "vou vendê-lo ao governador, disse-me"),
    ],
)
def test_a_word_that_is_split_at_a_lines_end(language, printed, meant, end):
    text = printed.replace("|", end)
    (sentence,), (expected,) = parsed(language, text, offsets=True), parsed(language, meant)
    assert (sentence.text, sentence.forms) == (meant, expected.forms)
    spans = dict.fromkeys((word.start, word.end) for word in sentence)
    assert "".join("".join(text[a:b] for a, b in spans).split()) == "".join(text.split())


def test_offsets_keep_the_hyphen_that_the_word_has_lost():
    word = parsed("en", "No infor-\nmation came.", offsets=True)[0][1]
    assert (word.form, word.start, word.end) == ("information", 3, 16)
    assert misc_value(word.misc, "SpacesInToken") == r"infor-\nmation"


def test_terminal_codes_are_blanks():
    text = "\x1b[1;32mThe build\x1b(B\x1b[m \x1b]8;;http://a.org\x1b\\passed\x1b]8;;\x07\x1b[K"
    (sentence,) = parsed("en", text)
    assert sentence.forms == [text[w.start : w.end] for w in sentence] == ["The", "build", "passed"]


def test_a_message_a_line_gets_advice(run):
    Path("chat").write_text("hi all\nis the site down\nyes for me too\non it\nfixed now\nthanks\n")
    Path("prose").write_text("the committee met on that day and then agreed that the old\n" * 6)
    assert run("parse", "chat", "chat", "--only=tokens").stderr.count("--input lines") == 1
    Path("page.html").write_text(f"<pre>{Path('chat').read_text()}")
    for quiet in (["prose"], ["page.html"], ["chat", "--input=text"]):
        assert "--input lines" not in run("parse", *quiet, "--only=tokens").stderr
