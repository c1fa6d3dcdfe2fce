import json
import re
from pathlib import Path

import pytest

GOLD = "( (S (NP-SBJ (DT a) (NN b)) (VP (VB c) (PRT (RP d)) (NP (-NONE- *))) (. .)))\n"


def scores(run, predicted, *options):
    Path("gold.mrg").write_text(GOLD * predicted.count("\n"))
    Path("predicted.mrg").write_text(predicted)
    return json.loads(run("eval", "gold.mrg", "predicted.mrg", "--json", *options).stdout)[
        "brackets"
    ]


def test_wrappers_tags_traces_and_punctuation_do_not_count(run):
    report = scores(run, "(ROOT (S (NP (DT a) (NN b)) (VP (VB c) (ADVP (RB d)) (. .))))\n")
    assert report["all"]["f1"] == report["up_to_40"]["complete_match"] == 100
    assert report["all"]["tagging"] == 75


def test_crossing_brackets_and_node_height(run):
    report = scores(run, "(S (DT a) (NP (NN b) (VB c)) (PRT (RP d)) (. .))\n")["all"]
    assert (report["recall"], report["precision"]) == pytest.approx((50, 200 / 3))
    assert (report["crossing"], report["no_crossing"], report["two_or_less_crossing"]) == (
        1,
        0,
        100,
    )
    # Only the gold's NP and PRT, and the prediction's, are at height 2.
    assert report["f1_by_height"]["2"] == 50 and report["f1_by_height"]["4"] == report["f1"]


def test_failed_parses_are_counted(run):
    report = scores(run, f"{GOLD}(())\n{GOLD.replace(' b', ' x')}")["all"]
    assert [report[key] for key in ("sentences", "valid", "skipped", "errors")] == [3, 1, 1, 1]


def test_a_parameter_file(run):
    Path("prm").write_text(
        "# mine\nLABELED 0\nCUTOFF_LEN 4\nDELETE_LABEL -NONE-\nDELETE_LABEL TOP\n"
    )
    report = scores(run, GOLD.replace("VP", "XP"), "--parameters=prm")
    assert report["all"]["f1"] == 100 and report["up_to_4"]["sentences"] == 0
    Path("prm").write_text("LABELED maybe\n")
    assert "prm:1: " in run("eval", "gold.mrg", "gold.mrg", "--parameters=prm", status=1).stderr


def test_evalbs_own_sample(run, reference):
    folder = reference / "evalb"
    files = [folder / "sample.gld", folder / "sample.tst", "--parameters", folder / "sample.prm"]
    report = json.loads(run("eval", *files, "--json").stdout)["brackets"]
    keys = "sentences errors skipped valid recall precision complete_match crossing no_crossing"
    keys += " two_or_less_crossing tagging"
    ours = [round(report[group][key], 2) for group in ("all", "up_to_40") for key in keys.split()]
    summary = (folder / "sample.rsl").read_text().partition("Summary")[2]
    assert ours == [float(figure) for figure in re.findall(r" = +([\d.]+)", summary)]


def test_the_defaults_are_collins_parameters(reference):
    from depparse.metrics.parseval import EvalbParameters

    assert EvalbParameters.read(reference / "evalb" / "COLLINS.prm") == EvalbParameters()
