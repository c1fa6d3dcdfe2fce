"""Any text gives valid output, and no visible character is lost or invented."""

import functools
import re
import unicodedata
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import depparse
from depparse.base import limits
from depparse.base.characters import pattern
from depparse.data.batch import Batch
from depparse.data.text import Text
from depparse.io.documents.opening import ReadOptions
from depparse.io.writers.sentences import as_conllu
from depparse.jobs.files import FileJob
from depparse.segment import passages
from depparse.segment.cleaning import cleaned
from depparse.segment.learned.atoms import ATOM, atoms_of
from depparse.segment.sentences import segment
from tests.samples import TRAIN, assert_valid, is_tree

AWKWARD = [
    *"\n\r\t \xa0\u2028\u2029\x85\x0c\x00\x1c\u200b\u200d\ufeff\xad\u0301\u0338\u3000#_|=.'’İßǅ",
    *(
        "\n\n",
        "e\u0301",
        "\u1100\u1161\u11a8",
        "👩‍👩‍👧",
        "🇫🇷",
        "don't",
        "http://a.b/c",
        "# text = ",
    ),
]
any_text = st.lists(st.text(max_size=8) | st.sampled_from(AWKWARD), max_size=25).map("".join)

bundled = functools.cache(depparse.load)


def visible(text):
    kept = (c for c in unicodedata.normalize("NFD", text) if not c.isspace())
    return sorted(c for c in kept if unicodedata.category(c) not in ("Cc", "Cf"))


@pytest.fixture(scope="module", params=["learned", "detokenized"])
def parser(request):
    if request.param == "learned":
        return depparse.load()
    corpus = list(depparse.read(TRAIN))
    for sentence in corpus:
        sentence.comments, sentence.multiwords, sentence.misc = [], [], ["_"] * len(sentence)
    return depparse.train(corpus, kind="c")


@pytest.mark.parametrize("form", ["text", "lines", "tokens"])
def test_any_text_gives_valid_conllu(parser, form):
    everything = []

    @given(any_text)
    @settings(max_examples=120)
    def check(text):
        sentences = parser.parse(text, input=form)
        tokens = [token.form for sentence in sentences for token in sentence.tokens()]
        assert visible("".join(tokens)) == visible(text)
        for sentence in sentences:
            assert is_tree(sentence.heads)
            first, last = sentence[0], sentence[-1]
            assert visible(text[first.start : last.end]) == visible(sentence.text)
        everything.extend(sentences)

    check()
    for number, sentence in enumerate(everything):
        sentence.comments = [f"# sent_id = {number}", f"# text = {sentence.text}"]
    depparse.write(everything, "out")
    assert list(depparse.read("out")) == everything
    assert_valid("out")


@pytest.mark.parametrize(
    "text",
    [
        "We met at the\r\ncafé.\r\n\r\nIt rained.",
        "\ufeffWe met\tat the cafe\u0301.\n \n\ufeffIt\xa0rained.\n\n\n",
        "We met\u2028at \u200b the café.\u2029It\x00rained.",
        "We met at the café.\r\rIt   rained.",
    ],
)
def test_how_text_was_saved_makes_no_difference(parser, text):
    assert parser.parse(text) == parser.parse("We met at the café.\n\nIt rained.")


def test_a_word_keeps_the_invisible_marks_that_touch_it_and_is_parsed_without_them(parser):
    text = "\u200eThe fer\xadry\u200b left\u2060."
    (marked,), (plain,) = parser.parse(text), parser.parse("The ferry left.")
    assert (
        marked.forms == ["\u200eThe", "fer\xadry\u200b", "left\u2060", "."] and marked.text == text
    )
    assert (marked.upos, marked.heads, marked.lemmas) == (plain.upos, plain.heads, plain.lemmas)


@given(any_text, st.sampled_from(["", " ab@c.de,", "x(www.f.g/h).", "-i@j k@l.m@n.o", "कि1"]))
@settings(max_examples=300)
def test_the_kernel_finds_the_atoms_of_their_definition(text, extra):
    text = cleaned(extra + text + extra)[0] + "\n"
    atoms = atoms_of(text)
    expected = [match.span() for match in pattern(ATOM).finditer(text)]
    assert list(zip(atoms.starts, atoms.ends, strict=True)) == expected


@given(any_text, st.sampled_from(["text", "lines", "tokens"]))
def test_bytes_written_in_bulk_are_those_of_each_sentence_parsed_alone(text, form):
    text = f"We can't, ça va 😀 etc. {text.encode(errors='replace').decode()} I'm off"
    Path("in").write_bytes(b"\xef\xbb\xbf" + re.sub("[\r\0]", " ", text).encode())
    FileJob(ReadOptions(form)).run(bundled()._pipeline, [("in", "in")], "out", jobs=1)
    in_bulk = bundled().parse(Path("in").read_text("utf-8-sig"), input=form)
    alone = [bundled().parse([each.without_annotation()])[0] for each in in_bulk]
    expected = b"".join(as_conllu(Batch.of([each])) for each in alone)
    assert b"# newdoc id = in\n" + expected == Path("out").read_bytes()


def test_offsets_point_into_the_text_as_given(parser):
    text = "\ufeffThe cafe\u0301\r\n\r\nclosed."
    words = [word for sentence in parser.parse(text) for word in sentence]
    assert [text[w.start : w.end] for w in words] == ["The", "cafe\u0301", "closed", "."]


def test_empty_input_gives_empty_output(run):
    assert run("parse", input=" \n\ufeff\n").stdout == run("parse", input="").stdout == ""


@given(st.integers(1, 400))
@settings(max_examples=15)
def test_neither_chunks_nor_windows_change_the_result(parser, size):
    text = "The ferry left at noon. We didn't know the answer. " * 12 + "\n\nIt rained.\n \nYes"

    def split(chunks):
        batches = segment(parser._pipeline.tokenizer, [Text(chunks)], "text")
        return [(s, s.starts, s.lines) for batch in batches for s in batch]

    whole = split([text])
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(passages, "WINDOW", 90)
        assert split([text[k : k + size] for k in range(0, len(text), size)]) == whole


def test_run_on_text_is_cut_at_its_best_boundary(parser):
    sentences = parser.parse("and the " * 60 + "; " + "and the " * 600)
    assert max(map(len, sentences)) <= limits.RUN_ON_TOKENS
    assert sum(map(len, sentences)) == 1321
    assert sentences[0].forms[-1] == ";"


def test_an_endless_token_is_cut_and_costs_no_other_sentence(run):
    run("parse", "-o", "out", input="Fine.\n\n" + "x" * 1_000_000 + "\n\nIt fell.")
    first, *pieces, last = depparse.read("out")
    assert (first.forms, last.deprels) == (["Fine", "."], ["nsubj", "root", "punct"])
    assert "".join(each.text for each in pieces) == "x" * 1_000_000
    assert max(len(each.text) for each in pieces) < 2 * limits.RUN_ON_CHARACTERS


def test_other_peoples_hard_cases(run, reference):
    files = sorted((reference.parent / "cases" / "text").iterdir())
    run("parse", *files, "-o", "out")
    assert_valid("out")
    tokens = "".join(token.form for each in depparse.read("out") for token in each.tokens())
    text = "".join(Path(file).read_text("utf-8") for file in files)
    # Two hyphens there only split a word at the end of a line.
    assert visible(tokens + "--") == visible(text)
