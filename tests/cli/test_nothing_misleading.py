"""A figure, an option or a name that could mislead gets a word on stderr."""

import gzip
import json
import re
import shutil
import subprocess
from itertools import islice
from pathlib import Path

import openpyxl
import pytest
from openpyxl.utils.escape import unescape

import depparse
from depparse.base import limits
from depparse.store.archive import read_archive, write_archive
from depparse.store.installed import bundled_path
from tests.samples import DEPPARSE, RELEASED, TEST, TRAIN

PENN = "1\tDogs\t_\tNNS\t{}\t_\t2\t_\n2\tbark\t_\tVBP\t{}\t_\t0\t_\n\n"


@pytest.mark.parametrize("xpos", [("NNS", "VBP"), ("_", "_")])
def test_penn_tags_in_the_upos_column(run, xpos):
    Path("gold").write_text(PENN.format(*xpos))
    result = run("eval", "gold", "-m", "en", "--json")
    report = json.loads(result.stdout)
    assert report["classes"]["all"]["tagging"] == 100 and report["metrics"]["UPOS"]["f1"] == 0
    assert "UPOS follows different schemes, with NNS VBP in the gold" in result.stderr
    assert "with the predicted XPOS" in result.stderr
    assert "no LEMMA, so these mean nothing: Lemmas" in result.stderr
    assert "no DEPREL, so these mean nothing: LAS, CLAS" in result.stderr


def test_wrong_tags_are_not_another_scheme(run):
    Path("gold").write_text("1\tGo\tgo\tVERB\tVB\tMood=Imp\t0\troot\t_\t_\n\n")
    Path("pred").write_text(Path("gold").read_text().replace("VERB", "NOUN"))
    result = run("eval", "gold", "pred", "--json")
    assert json.loads(result.stdout)["classes"]["all"]["tagging"] == 0 and not result.stderr


def test_parse_says_which_columns_it_copied(run, model_file):
    assert "does not predict them: LEMMA" in run("parse", TEST, "-m", model_file).stderr
    assert "LEMMA" not in run("parse", TEST, "-m", model_file, "--keep=lemma").stderr
    assert "copied" not in run("parse", TEST, "-m", "en").stderr


def test_repeated_options_add_up_or_say_which_was_used(run, model_file):
    parse = ["parse", TEST, "-m", model_file]
    both = run(*parse, "--keep=head", "--keep=upos")
    assert (
        both.stdout == run(*parse, "--keep=head,upos").stdout != run(*parse, "--keep=upos").stdout
    )
    assert "takes one value" not in both.stderr
    report = json.loads(run("eval", TEST, "-m", model_file, "-m", "en", "--json").stdout)
    assert list(report["predictions"]) == [str(model_file), "en"]
    twice = [*parse, "--format=tsv", "--format", "jsonl"]
    assert "--format takes one value and was given 2; using the last, jsonl" in run(*twice).stderr
    assert not run(*twice, "-q").stderr


@pytest.mark.parametrize(
    ("command", "opening"),
    [
        ("convert -o a.csv", b"\xef\xbb\xbfdoc_id,"),
        ("convert -o a.JSON", b'{"id"'),
        ("convert -o a.csv --format tsv", b"doc_id\t"),
        ("convert -o a.txt", b"# "),
        ("parse -o a.tsv", b"doc_id\t"),
        ("extract triples -o a.xlsx", b"PK"),
        ("show -o a.svg", b"<svg"),
        ("show -o a.tex", b"% Compile with lualatex"),
    ],
)
def test_a_known_suffix_chooses_the_format(run, command, opening):
    run(*command.split(), TEST)
    (written,) = Path().glob("a.*")
    assert written.read_bytes().startswith(opening)


def test_a_name_that_promises_a_format_which_cannot_be_written(run, gold):
    assert "a.png is named as png" in run("show", TEST, "-o", "a.png", status=2).stderr
    assert "it gets csv" in run("convert", TEST, "-o", "a.xls", "--format=csv").stderr
    depparse.write(gold, "a.tsv.gz")
    assert gzip.decompress(Path("a.tsv.gz").read_bytes()).startswith(b"doc_id\t")


def test_every_cell_of_text_in_a_workbook_is_text(run, monkeypatch):
    ids = ["=1+1", "007", "#N/A", "1/2", "a\x01_x0041_"]
    rows = "".join(json.dumps({"id": id, "text": "12"}) + "\n" for id in ids)
    run("parse", "-o", "a.xlsx", input=rows)
    _, *cells = openpyxl.load_workbook("a.xlsx").active.iter_rows()
    assert [unescape(row[0].value) for row in cells] == ids
    assert {(row[0].data_type, row[3].value, row[4].value) for row in cells} == {("s", 1, "12")}
    monkeypatch.setattr(limits, "EXCEL_ROWS", 5)
    assert "more than Excel's 5 rows" in run("parse", "-o", "b.xlsx", input=rows, status=1).stderr
    assert not Path("b.xlsx").exists()


def test_a_column_that_the_gold_lacks_gets_no_score(run):
    Path("gold").write_text(PENN.format("NNS", "VBP"))
    assert re.search(r"\nLemmas +- +- +-\n", run("eval", "gold", "gold", "--html=a.html").stdout)
    page = Path("a.html").read_text()
    assert "<td>Lemmas</td><td>-</td>" in page and "the gold has no LEMMA" in page


def test_scores_on_a_models_own_training_data(run, model_file):
    assert "was trained on 100% of the gold" in run("eval", TRAIN, "-m", model_file).stderr
    assert "was trained on" not in run("eval", TEST, "-m", model_file).stderr


def test_the_bundled_model_knows_its_training_data(run, treebanks):
    for part in ("train", "test"):
        sentences = depparse.read(treebanks / "en_ewt" / f"en_ewt-ud-{part}.conllu")
        depparse.write(islice(sentences, 50), part)
        assert ("was trained on" in run("eval", part, "-m", "en").stderr) == (part == "train")


@pytest.mark.parametrize("command", ["parse", "train", "eval"])
def test_the_short_help_option(command):
    assert subprocess.check_output([*DEPPARSE, command, "-h"]).startswith(b"Usage: depparse")


def test_a_copy_of_the_english_model_is_whole():
    shutil.copy(bundled_path("en"), "mine")
    facts = depparse.load("mine").info()
    assert facts == depparse.load("en").info() and facts["language"] == "en" and facts["scores"]


def test_a_copy_of_an_earlier_english_model_is_whole():
    """That model is too large for a fixture, so another is given the sizes that it is known by."""
    sizes = {"sentences": 19969, "words": 334382, "model_labelled_words": 4454840}
    state = read_archive(RELEASED / "format-2" / "c.depparse")
    write_archive("earlier", state | {"about": sizes})
    write_archive("other", state | {"about": sizes | {"words": 5}})
    facts = depparse.load("earlier").info()
    assert facts["language"] == "en" and facts["scores"]["LAS"] == 87.98
    assert "language" not in depparse.load("other").info()


@pytest.mark.parametrize("given", [["2", None], [None, "1"], [None, "3", None, "a", None, "5"]])
def test_generated_ids_repeat_no_given_one(run, model_file, given):
    row = "1\tGo" + "\t_" * 8 + "\n\n"
    Path("a.conllu").write_text("".join(f"# sent_id = {id}\n" * bool(id) + row for id in given))
    run("parse", "a.conllu", "-m", model_file, "-o", "out")
    ids = [sentence.comment("sent_id") for sentence in depparse.read("out")]
    assert len(set(ids)) == len(given)
    assert all(id in (None, new) for id, new in zip(given, ids, strict=True))
