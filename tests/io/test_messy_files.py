"""Files as people really have them."""

import bz2
import gzip
import lzma
import os
import subprocess
import unicodedata
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import depparse
from depparse.base import limits
from depparse.io.files import source
from tests.oracles import all_trees
from tests.samples import DEPPARSE, TEST

ROWS = [
    ["1", "Noël", "Noël", "PROPN", "NNP", "_", "2", "nsubj", "_", "_"],
    ["2", "typed", "type", "VERB", "VBD", "_", "0", "root", "_", "_"],
    ["3", "#", "#", "SYM", "NN", "_", "2", "obj", "_", "_"],
    ["4", '"', '"', "PUNCT", "''", "_", "2", "punct", "_", "_"],
    ["5", "_", "_", "SYM", "NFP", "_", "3", "dep", "_", "_"],
    ["6", ",", ",", "PUNCT", ",", "_", "2", "punct", "_", "_"],
]


def laid_out(columns=range(10), join="\t".join, gap="\n"):
    block = "".join(join([row[k] for k in columns]) + "\n" for row in ROWS)
    return block + gap + block + "\n"


def quoting(needed):
    def join(cells):
        return "\t".join('"' + c.replace('"', '""') + '"' if needed(c) else c for c in cells)

    return join


CLEAN = laid_out()
SAME_IN_FULL = {
    "mark": "\ufeff" + CLEAN,
    "concatenated": "\ufeff" + laid_out(gap="\n\ufeff"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "crcrlf": CLEAN.replace("\n", "\r\r\n"),
    "decomposed": unicodedata.normalize("NFD", CLEAN),
    "spaces": laid_out(join="   ".join),
    "mixed": CLEAN.replace("\t", " ", 3),
    "trailing": CLEAN.replace("\n", " \t \n"),
    "padded": laid_out(join=" \t".join),
    "title": "My treebank, 2nd draft\n\n" + CLEAN,
    "header": "ID\tFORM\tLEMMA\tUPOS\tXPOS\tFEATS\tHEAD\tDEPREL\tDEPS\tMISC\n" + CLEAN,
    "tab rows": laid_out(gap="\t" * 9 + "\n"),
    "some quoted": laid_out(join=quoting(lambda cell: cell in '",')),
    "all quoted": laid_out(join=quoting(bool)),
    "empty cells": CLEAN.replace("\t_\t_\n", "\t\t\n"),
    "no blank lines": laid_out(gap="").rstrip(),
    "extra blank lines": "\n\n" + CLEAN.replace("\n", "\n\n"),
    "eight columns": laid_out(range(8)),
}
SAME_TREES = {
    "2009": laid_out([0, 1, 2, 2, 4, 4, 5, 5, 6, 6, 7, 7, 8, 8, 8]),
    "plus": "# global.columns = ID FORM HEAD X:OTHER XPOS\n" + laid_out([0, 1, 6, 3, 4]),
    "malt": laid_out([1, 4, 6, 7]),
    "three": laid_out([1, 4, 6]),
    "three with spaces": laid_out([1, 4, 6], " ".join),
}
AS_BYTES = {
    **{name: text.encode() for name, text in SAME_IN_FULL.items()},
    **{name: CLEAN.encode(name) for name in ("utf-16", "utf-16-be", "utf-32", "utf-32-le")},
    **{pack.__name__: pack.compress(CLEAN.encode()) for pack in (gzip, bz2, lzma)},
}


@pytest.mark.parametrize("name", AS_BYTES)
def test_the_same_as_a_clean_file(run, name, model_file, monkeypatch):
    monkeypatch.setattr(source, "CHUNK_BYTES", 13)
    Path("in").write_bytes(AS_BYTES[name])
    assert run("convert", "in").stdout == run("convert", "-", input=AS_BYTES[name]).stdout == CLEAN
    parse = ["parse", "-m", model_file]
    assert run(*parse, input=AS_BYTES[name]).stdout == run(*parse, input=CLEAN).stdout


@pytest.mark.parametrize("name", SAME_TREES)
def test_dialects(run, name, model_file):
    Path("in").write_text(SAME_TREES[name], "utf-8")
    expected = [(row[1], row[4], int(row[6])) for row in ROWS]
    assert [[(w.form, w.xpos, w.head) for w in s] for s in depparse.read("in")] == [expected] * 2
    assert run("parse", "in", "-m", model_file, "--format=conllx").stdout.count("\t") == 9 * 12


def test_a_legacy_encoding_must_be_named(run):
    Path("in").write_bytes(("# a\r\n" + CLEAN).encode("cp1252"))
    error = run("convert", "in", status=1).stderr
    assert error.startswith("in:2: ") and "--encoding" in error
    assert run("convert", "in", "--encoding", "cp1252").stdout == "# a\n" + CLEAN


def test_the_locale_does_not_matter():
    environment = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONIOENCODING": "ascii"}
    output = subprocess.check_output([*DEPPARSE, "convert"], input=CLEAN.encode(), env=environment)
    assert output == CLEAN.encode()


@pytest.mark.parametrize(("suffix", "pack"), [("gz", gzip), ("bz2", bz2), ("xz", lzma)])
def test_compressed_output_and_damaged_compressed_input(run, suffix, pack):
    path = Path(f"out.{suffix}")
    run("convert", TEST, "-o", path)
    assert pack.decompress(path.read_bytes()) == TEST.read_bytes()
    path.write_bytes(path.read_bytes()[:-20])
    assert "damaged" in run("convert", path, status=1).stderr


def test_a_folder_is_its_files(run):
    Path("bank/part").mkdir(parents=True)
    for name, text in {
        "a": CLEAN,
        "part/b": SAME_TREES["malt"],
        "README.md": "Hi",
        ".x": "?",
    }.items():
        Path("bank", name).write_text(text, "utf-8")
    assert len(list(depparse.read("bank"))) == 4


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("\t0\troot", "\t3\troot", 2, "cycle"),
        ("\t3\tdep", "\t7\tdep", 5, "HEAD is 7"),
        ("\t3\tdep", "\t-1\tdep", 5, "HEAD is '-1'"),
        ("6\t", "#REF!\t", 6, "ID is '#REF!'"),
        ("4\t", "7\t", 4, "ID is '7'"),
        ("3\t#", "3-9\tx" + "\t_" * 8 + "\n3\t#", 3, "range"),
        ("\tobj\t_", "", 3, "8 columns"),
        ("typed", "", 2, "FORM is empty"),
    ],
)
def test_broken_annotation_names_its_line_or_is_skipped(run, old, new, line, cause):
    Path("in").write_text(CLEAN.replace(old, new, 1), "utf-8")
    error = run("train", "in", "--kind=c", status=1).stderr
    assert error.startswith(f"in:{line}: ") and cause in error and error.count("\n") == 1
    result = run("convert", "in", "--skip-invalid")
    assert result.stdout * 2 == CLEAN and "skipped 1 invalid sentence" in result.stderr


@pytest.mark.parametrize(
    "text", [CLEAN.replace("\t_\t_\n", "\n", 3), laid_out(join=";".join), "# sent_id = 1\n1 a\n"]
)
def test_damaged_conll_is_not_taken_for_text(run, model_file, text):
    assert "<stdin>:" in run("parse", "-m", model_file, input=text, status=1).stderr


@pytest.mark.parametrize(
    "text",
    [
        "1\tBuy milk\n2\tCall home\n",
        "Room number 12",
        "1 is a lonely number , they all say .",
        "I am 5",
    ],
)
def test_text_is_not_taken_for_conll(run, model_file, text):
    auto, named = (
        run("parse", "-m", model_file, "--input", f, input=text) for f in ("auto", "text")
    )
    assert auto.stdout == named.stdout


def test_parsing_ignores_broken_heads_but_training_needs_trees(run, model_file):
    run("parse", "-m", model_file, input=CLEAN.replace("\t0\troot", "\t3\troot"))
    Path("in").write_text(laid_out([0, 1, 2, 3, 4, 5, 8, 8, 8, 8]), "utf-8")
    assert "in: there are no trees" in run("train", "in", status=1).stderr


def test_an_endless_sentence_is_refused(run):
    for words in (limits.SENTENCE_WORDS + 1, 10 * limits.SENTENCE_WORDS):
        assert "10,000 words" in run("convert", input="a\tX\t0\n" * words, status=1).stderr


cells = st.text(st.characters(exclude_categories=["Cc", "Cs"], exclude_characters='"'), min_size=1)
cells = cells.map(lambda text: unicodedata.normalize("NFC", text).strip() or "x")


@given(st.lists(st.lists(cells, min_size=12, max_size=12), min_size=1, max_size=3), st.data())
def test_what_is_written_is_read_back(rows, data):
    sentences = []
    for row in rows:
        sentence = depparse.Sentence(row[:3])
        sentence.lemmas, sentence.xpos, sentence.misc = row[3:6], row[6:9], row[9:]
        sentence.heads = list(data.draw(st.sampled_from(all_trees(3, projective=False))))
        sentences.append(sentence)
    depparse.write(sentences, "out")
    assert list(depparse.read("out")) == sentences


@given(
    st.lists(
        st.tuples(
            st.floats(0, 1),
            st.integers(0, 9),
            st.sampled_from(
                [
                    b"",
                    b"\t",
                    b"\n",
                    b" ",
                    b"0",
                    b"99999999999",
                    b"-",
                    b".",
                    b"#",
                    b'"',
                    b"\xff",
                    b"\0",
                    b"(",
                    "²".encode(),
                ]
            ),
        ),
        min_size=1,
        max_size=4,
    )
)
@settings(max_examples=250)
def test_a_mutated_corpus_is_read_or_refused_with_its_line(run, model_file, edits):
    content = TEST.read_bytes()
    for place, length, new in edits:
        start = int(place * len(content))
        content = content[:start] + new + content[start + length :]
    Path("in.conllu").write_bytes(content)
    try:
        sentences = list(depparse.read("in.conllu"))
    except depparse.DepparseError as error:
        assert error.source == "in.conllu" and error.line
    else:
        assert depparse.evaluate(sentences, sentences)["metrics"]["Tokens"]["f1"] == 100
        run("parse", "in.conllu", "-m", model_file)


def test_other_peoples_dialects(reference):
    folder = reference.parent / "cases" / "conll"

    def trees(path):
        encoding = "latin-1" if "latin1" in path.name else None
        return [(s.forms, s.xpos, s.heads) for s in depparse.read(path, encoding=encoding)]

    for path in folder.iterdir():
        assert trees(path) == trees(folder / "clean.conll"), path.name


def test_the_formats_own_test_files(reference, trained):
    for path in (reference / "conllu" / "valid").iterdir():
        depparse.write(depparse.read(path), "out")
        assert Path("out").read_bytes() == path.read_bytes(), path.name
    for path in (reference / "conllu").glob("invalid-*/*"):
        try:
            depparse.write(trained("c").parse(depparse.read(path)), "out")
        except depparse.DepparseError as error:
            assert error.source == str(path) and error.line, path.name
