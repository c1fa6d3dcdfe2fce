"""A figure, an option or a name that could mislead gets a word on stderr."""

import json
import shutil
from pathlib import Path

import pytest

import depparse
from depparse.pipeline.archive import read_archive, write_archive
from depparse.pipeline.installed import bundled_path
from tests.samples import TEST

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
    ("command", "said"),
    [
        ("convert -o a.xlsx", "cannot write xlsx"),
        ("convert -o a.xlsx --format csv", "gets csv, as this command cannot write xlsx"),
        ("convert -o a.JSON.gz", "add --format jsonl"),
        ("show -o a.svg", "gets tree; for what its name says, add --format svg"),
        ("show -o a.png", "cannot write png"),
        ("show -o a.tex", "add --format latex"),
        ("show -o a.svg --format svg", ""),
        ("convert -o a.conllu", ""),
        ("convert -o a.txt", ""),
    ],
)
def test_a_name_that_promises_another_format(run, command, said):
    notes = run(*command.split(), TEST).stderr
    assert said in notes and bool(notes) == bool(said)


def test_a_copy_of_the_english_model_is_whole():
    shutil.copy(bundled_path("en"), "mine")
    facts = depparse.load("mine").info()
    assert facts == depparse.load("en").info() and facts["language"] == "en" and facts["scores"]


def test_a_copy_of_an_earlier_english_model_is_whole(model_file):
    """That model is too large for a fixture, so another is given the sizes that it is known by."""
    sizes = {"sentences": 19969, "words": 334382, "model_labelled_words": 4454840}
    state = read_archive(model_file)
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
