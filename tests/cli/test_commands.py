import json
import subprocess
import sys
from pathlib import Path

import pytest

from tests.samples import ROOT, TEST, TRAIN, assert_valid


def test_train_then_parse_then_eval(run):
    assert "wrote model.depparse" in run("train", TRAIN, "--kind", "c").stderr
    parsed = run("parse", input=(ROOT / "data/sample.txt").read_text())
    assert "./model.depparse" in parsed.stderr
    assert parsed.stdout.count("# text =") == 3
    Path("text.conllu").write_text(parsed.stdout)
    assert_valid("text.conllu")

    assert run("parse", TEST, "-o", "out", "--quiet").output == ""
    from_file = json.loads(run("evaluate", TEST, "out", "--json").stdout)
    from_model = json.loads(run("eval", TEST, "-m", "model.depparse", "--json").stdout)
    assert from_file["classes"] == from_model["classes"]
    assert from_model["metrics"]["Lemmas"]["f1"] == 0, "gold lemmas must not be scored as predicted"
    raw = json.loads(run("eval", TEST, "-m", "model.depparse", "--raw", "--json").stdout)
    assert raw["metrics"]["Words"]["f1"] > 90


def test_eval_has_a_column_for_each_prediction(run, model_file):
    run("parse", TEST, "-m", model_file, "-o", "ours")
    lines = run("eval", TEST, "ours", TEST).stdout.splitlines()
    assert lines[0].split()[-2:] == ["ours", str(TEST)]
    assert lines[2].startswith("All tokens") and lines[2].endswith("100.00")


def test_the_model_comes_from_the_flag_then_the_environment(run, model_file, monkeypatch):
    monkeypatch.setenv("DEPPARSE_MODEL", "missing")
    assert "missing: cannot read the model" in run("parse", input="Hi", status=1).stderr
    run("parse", "-m", model_file, input="Hi")
    monkeypatch.setenv("DEPPARSE_MODEL", str(model_file))
    assert json.loads(run("info", "--json").stdout)["kind"] == "c"
    assert "format version: 4" in run("info").stdout


@pytest.mark.parametrize(
    ("form", "lengths"), [("text", [3, 5]), ("lines", [6, 2]), ("tokens", [4, 2])]
)
def test_input_forms(run, model_file, form, lengths):
    arguments = ["parse", "-m", model_file, "--input", form, "--format", "conllx"]
    output = run(*arguments, input="It fell. Tomas, Mara\nand Ito\n").stdout
    assert [block.count("\n") + 1 for block in output.strip().split("\n\n")] == lengths


@pytest.mark.parametrize(
    "arguments",
    [
        ["train", TRAIN, "--kind", "c", "--ngram", "2"],
        ["train", TRAIN, "--kind", "c", "--tag-beam", "nan"],
        ["train", TRAIN, "--kind", "z"],
        ["eval", TEST],
        ["eval", TEST, TEST, "--raw"],
        ["eval", TEST, TEST, "--significance"],
        ["convert", TEST, "--encoding", "rot13"],
    ],
)
def test_bad_usage_is_one_line_and_status_2(run, arguments):
    assert len(run(*arguments, status=2).stderr.splitlines()) == 1


def test_help_groups_options_by_kind(run):
    text = run("train", "--help").stdout
    assert text.index("Options for a, b, x:") < text.index("--ngram")


@pytest.mark.parametrize("arguments", [["--help"], ["train", "--help"], ["eval", TEST, TEST]])
def test_light_commands_do_not_import_numba(arguments):
    command = [sys.executable, "-X", "importtime", "-m", "depparse", *arguments]
    imports = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert "click" in imports and "numba" not in imports
