"""What is learned from plain text, on a made-up language, so that nothing English can help."""

import random
from pathlib import Path

import pytest

import depparse
from depparse.data.text import Text
from depparse.segment import passages
from depparse.segment.sentences import segment
from depparse.segment.tokenizers import train_tokenizer
from depparse.segment.training.plain_text import PlainText
from tests.samples import TRAIN
from tests.segment.test_learned import written

WORDS = "kalamo tiruve somena daluki penora vistuma loreki manudo".split()
NAMES = "Obari Kesu Tamin Ulor".split()
PLAIN = ["Su|kalamo|ne|tiruve+.", "Ti|somena|Obari|daluki+.", "Su|penora+,|ne|loreki+."]


def prose():
    draw = random.Random(0)
    for _ in range(150):
        a, b, c, d = draw.sample(WORDS, 4)
        name = draw.choice(NAMES)
        yield draw.choice(
            [
                f"Su {a} ne Dk. {name} {b}. Ti {c} ne {d}.",
                f"Ti {a} su 4 kg. {b} ti {c}. Su {d} ne {name}.",
                f"Su {a} ne Bil. {draw.randrange(90)} {b}. Ti Bil ne {c} Bil {d}.",
                f'"Su {a} ne {b}," {name} gavori. Ti {c} su {d}.',
            ]
        )


def tokenizer_of(specs, text=()):
    corpus = [written(spec) for spec in random.Random(0).choices(specs, k=200)]
    return train_tokenizer(corpus, 1, None, text)


def split(tokenizer, text):
    batches = segment(tokenizer, [Text([text])], "text")
    return " | ".join(" ".join(sentence.forms) for batch in batches for sentence in batch)


@pytest.fixture(scope="module")
def taught():
    return tokenizer_of(PLAIN, prose())


def test_text_shows_abbreviations_and_their_roles():
    statistics = PlainText.read(prose(), 1).counts.statistics()
    assert statistics.abbreviations == {"Dk": "leading", "kg": "plain", "Bil": "numbered"}
    assert statistics.dialogue_verbs == {"gavori"} and statistics.sentence_starters == {"su", "ti"}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Su kalamo ne Dk. Wenu.", "Su kalamo ne Dk. Wenu ."),
        ("Su 4 kg. somena. Ti 4 kg. Su penora.", "Su 4 kg. somena . | Ti 4 kg . | Su penora ."),
        ("Su Bil. 7 ne Bil. Wenu daluki.", "Su Bil. 7 ne Bil . | Wenu daluki ."),
        ("Su ne W. E. Wenu. Ti ne W. Su ne.", "Su ne W. E. Wenu . | Ti ne W . | Su ne ."),
        ('"Su kalamo?" Wenu gavori.', '" Su kalamo ? " Wenu gavori .'),
        ("Su kalamo.[1][2] Ti ne.", "Su kalamo . [ 1 ] [ 2 ] | Ti ne ."),
        ("Su kalamo: ne tiruve; ne somena.", "Su kalamo : ne tiruve ; ne somena ."),
        ("Su kalamo 🌧 Ti ne 🌧 Obari.", "Su kalamo 🌧 | Ti ne 🌧 Obari ."),
        ("Su kalamo... ne tiruve.", "Su kalamo ... ne tiruve ."),
    ],
)
def test_sentence_boundaries(taught, text, expected):
    assert split(taught, text) == expected


def test_without_the_text_the_abbreviation_is_unknown():
    assert split(tokenizer_of(PLAIN), "Su kalamo ne Dk. Wenu.") == "Su kalamo ne Dk . | Wenu ."


def test_a_treebank_that_parts_an_abbreviation_from_its_period_is_followed():
    tokenizer = tokenizer_of([*PLAIN, "Su|ne|Dk+.|Obari|daluki+."], prose())
    assert split(tokenizer, "Su 4 kg. somena ne Dk. Wenu.") == "Su 4 kg . somena ne Dk . Wenu ."


def test_look_alikes_in_a_treebank_do_not_hide_a_missing_space():
    tokenizer = tokenizer_of([*PLAIN, "Su|kalamo+...+Ti|ne|loreki+."], prose())
    assert split(tokenizer, "Su kalamo.Ti ne daluki.") == "Su kalamo . | Ti ne daluki ."


def test_the_treebank_outweighs_corrupted_sentences():
    tokenizer = tokenizer_of(["su|kalamo+...", "ne|tiruve+..."])
    assert split(tokenizer, "su kalamo... ne tiruve...") == "su kalamo ... | ne tiruve ..."


@pytest.mark.parametrize(
    ("joint", "expected"), [("", "Su 9mg ne 3/4 ."), ("+", "Su 9 mg ne 3 / 4 .")]
)
def test_special_tokens_follow_the_treebank(joint, expected):
    specs = ["Su|4^kg|ne+.", "Su|7^km|ne+.", "Ti|1^/^2|ne+.", "Ti|1^/^3|ne+."]
    tokenizer = tokenizer_of(PLAIN + [spec.replace("^", joint) for spec in specs])
    assert split(tokenizer, "Su 9mg ne 3/4.") == expected


def test_a_hyphen_is_cut_on_both_sides_or_neither_by_its_prefix():
    specs = [f"Su|{word}+-+ne+." for word in WORDS] + ["Su|ka-loreki+.", "Ti|ka-somena+."]
    assert split(tokenizer_of(specs), "Su ka-wenu wenu-ka.") == "Su ka-wenu wenu - ka ."


@pytest.mark.parametrize(
    "token", ["#kalamo", "2031-07-04", "4.10.2", "ne_su_ti", "loreki.csv", "C++", "/su/ti/ne.py"]
)
def test_special_tokens_that_the_treebank_lacks_stay_whole(taught, token):
    assert split(taught, f"Su ({token}) ne {token}.") == f"Su ( {token} ) ne {token} ."


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Kalamo\nSu tiruve ne somena.", "Kalamo | Su tiruve ne somena ."),
        ("Su ne:\n- kalamo\n- tiruve\n  somena", "Su ne : | - kalamo | - tiruve somena"),
        ("1. Su kalamo.\r\n2. Ti somena", "1 . Su kalamo . | 2 . Ti somena"),
        ("• kalamo\n• tiruve", "• kalamo | • tiruve"),
        ("Su kalamo tiruve somena ne\nObari daluki.", "Su kalamo tiruve somena ne Obari daluki ."),
        ("Su kalamo tiruve somena\n- ne daluki.", "Su kalamo tiruve somena - ne daluki ."),
        (
            "Su kalamo tiruve somena ne\n12. Ti daluki.",
            "Su kalamo tiruve somena ne 12 . | Ti daluki .",
        ),
    ],
)
def test_layout(taught, text, expected):
    assert split(taught, text) == expected


def test_windows_do_not_make_wrapped_lines_look_short(taught, monkeypatch):
    text = "Obari ne somena tiruve penora vistuma loreki manudo daluki. Su kalamo\n" * 30
    whole = split(taught, text)
    assert whole.count("|") == 30
    for size in range(150, 220, 7):
        monkeypatch.setattr(passages, "WINDOW", size)
        assert split(taught, text) == whole


def test_the_command_takes_several_files_and_refuses_a_treebank(run):
    paragraphs = list(prose())
    Path("a.txt").write_text("\n\n".join(p for p in paragraphs if "Dk." in p))
    Path("b.txt").write_text("\n\n".join(p for p in paragraphs if "Dk." not in p), "utf-16")
    run("train", TRAIN, "--text", "a.txt", "b.txt", "--kind", "c", "-o", "model")
    (sentence,) = depparse.load("model").parse("We met Dk. Wenu at Bil. 7 today.")
    assert {"Dk.", "Bil."} <= set(sentence.forms)
    assert "this is a treebank" in run("train", TRAIN, "--text", TRAIN, status=1).stderr


def test_a_period_that_no_line_ends_with_is_no_boundary():
    """As with German's ordinals, which no statistic of words would show."""
    draw = random.Random(0)
    lines = [
        f"Su {draw.choice(WORDS)} ne {draw.randrange(1, 30)}. {draw.choice(NAMES)} {word}."
        for word in WORDS * 30
    ]
    text = "Ti somena ne 12. Tamin loreki."
    assert split(tokenizer_of(PLAIN), text).count("|") == 1
    assert split(tokenizer_of(PLAIN, ["\n".join(lines)]), text).count("|") == 0


def test_a_hyphen_at_a_lines_end_is_suspended_before_a_conjunction_that_the_text_shows():
    text = "Su ne Kala-\nund Tiruve somena."
    tokenizer = tokenizer_of(PLAIN, [f"Su {word}- und {word}ne ti." for word in WORDS])
    (sentence,) = next(segment(tokenizer, [Text([text])], "text"))
    assert sentence.text == "Su ne Kala- und Tiruve somena."


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("« Su ne kalamo. » Ti penora.", "« Su ne kalamo . » | Ti penora ."),
        ("„Su kalamo ne.“ Ti penora.", "„ Su kalamo ne . “ | Ti penora ."),
        ("Su ne ZK9-44B tiruve.", "Su ne ZK9-44B tiruve ."),
        ("Su ne kalamo. 20 ne penora.", "Su ne kalamo . | 20 ne penora ."),
    ],
)
def test_what_only_corrupted_sentences_show(taught, text, expected):
    assert split(taught, text) == expected
